"""These actions save the reviewer's edits as corrections, after which the rules run again on the record."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from workbench.cjk.pairing import partners
from workbench.progress import Progress
from workbench.proposal import Action, Proposal
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.corrections import LEADER_TAG
from workbench.review.editing.checks import Checker
from workbench.review.editing.editable_record import Corrections, EditableRecord, signed_corrections
from workbench.review.editing.preview import consequences, exported_lines, preview_corrections
from workbench.review.editing.replacing import Replacement, make_replacements
from workbench.review.editing.substitution import Substitution
from workbench.review.editing.typed_lines import from_clipboard, is_field_line, to_box
from workbench.review.matching import lapsed_among, match_decisions
from workbench.review.project.history import History, Target
from workbench.review.project.inputs import is_complete
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.ui.editing.record_editor import RecordEditor, edit_positions
from workbench.ui.editing.replace_dialog import ReplaceDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import ask, format_count

_VERBS = {Action.ADD_FIELD: "add", Action.REMOVE_FIELD: "delete"}


class CorrectionActions(QObject):
    saved = Signal(str)  # a remark to add to the status message, or ""
    status_message = Signal(str)

    def __init__(self, page: ReviewPage, user: User, history: Callable[[], History]) -> None:
        super().__init__(page)
        self._page, self._user, self._history = page, user, history
        self._last_substitution = Substitution("", "")
        # The record's id is kept, because a loading batch may show another record while a dialog is open.
        self._edited_record = 0
        page.pane.editor_requested.connect(self._edit_record)
        on_page: dict[str, Callable[[], object]] = {
            "edit_record": lambda: self._edit_record(),
            "add_field": lambda: self._edit_record([""]),
            "edit_positions": self._edit_positions,
            "replace": self._find_and_replace,
        }
        in_pane = {
            "delete_field": self._delete_field,
            "copy_field": self._copy_field,
            "paste_fields": self._paste_fields,
        }
        self.commands = {name: make_action(name, page, slot) for name, slot in on_page.items()}
        self.commands |= {name: make_action(name, page.pane, slot) for name, slot in in_pane.items()}

    def correct_subfield(self, field: int, subfield: int, text: str) -> None:
        if editable := self._start_editing():
            self._save(editable.with_subfield(field, subfield, text))

    def take_back(self, correction: Proposal) -> None:
        if self._start_editing():
            self._save({correction.key: None}, f"take back the correction of {correction.where}")

    def _save(self, corrections: Corrections, label: str = "") -> None:
        """Save corrections to the edited record, and go to any open item that a corrected field raises."""
        page, history, record = self._page, self._history(), self._edited_record
        if not (corrections and (project := page.project)):
            return
        before = entry_of(project, record)
        made = {key: proposal for key, proposal in corrections.items() if proposal}  # the others are taken back
        key = next(iter(made or corrections))
        if made and len(corrections) == 1:
            label = f"{_VERBS.get(made[key].action, 'correct')} {made[key].tag}"
        label = label or f"correct {format_count(len(corrections), 'field')}"
        work = partial(history.change, {record: signed_corrections(corrections, history)}, label, Target(record, key))
        wait_for(page, "Running the rules on the corrected record…", work)
        after = entry_of(project, record)
        lapsed_before, lapsed_after = (len(lapsed_among(entry.proposals, entry.decisions)) for entry in (before, after))
        note = _lapse_note(lapsed_after - lapsed_before, "above the record")
        self.saved.emit(" ".join([note, *consequences(before, after)]).strip())
        fields = {proposal.field for proposal in made.values()}
        items = match_decisions(after.proposals, after.decisions)
        raised = (item.proposal.key for item in items if item.is_open and item.proposal.field in fields)
        page.go_to(record, next(raised, key if made else None))

    def _start_editing(self) -> EditableRecord | None:
        """Return the visible record for editing, and make that the record which `_save` corrects."""
        page = self._page
        if not (page.position and page.shown and page.shown.record and page.pane.can_leave_item()):
            return None
        self._edited_record = page.position.record
        return EditableRecord(page.shown.entry)

    def _edit_record(self, new_lines: Sequence[str] = ()) -> None:
        page, user = self._page, self._user
        if not ((editable := self._start_editing()) and page.project and page.shown):
            return
        rules = ProjectRules(page.project, user.dictionaries, user.home)
        preview = partial(preview_corrections, page.shown.entry, rules=rules, stamp=user.settings.stamp())
        editor = RecordEditor(
            page,
            editable,
            export=lambda corrections: preview(corrections).lines,
            checker=self._checker,
            dictionaries=user.dictionaries,
            look=page.pane.look,
        )
        editor.setWindowTitle(f"Edit {page.shown.heading}")
        field = page.pane.selected_field
        if field is None and page.item:  # a derived field is not in the record, so open at its source
            field = page.item.proposal.field
        self._save(editor.edit(field, new_lines))

    def _edit_positions(self) -> None:
        if (editable := self._start_editing()) is None:
            return
        if lines := edit_positions(self._page, [text for _, text in editable.lines], self._user.dictionaries):
            self._save(editable.with_lines(lines))

    @property
    def _checker(self) -> Checker:
        return Checker.of(self._user.dictionaries, self._user.home)

    def _delete_field(self) -> None:
        pane = self._page.pane
        if (editable := self._start_editing()) is None:
            return
        if (field := pane.selected_field) is None:
            if pane.selected_line:
                pane.action("keep").trigger()  # deleting a derived field means rejecting it
            return
        pairs, tag = partners(editable.record), editable.record.fields[field].tag
        partner = (pairs | {script: roman for roman, script in pairs.items()}).get(field)
        remaining = [text for other, text in editable.lines if other is None or other not in (field, partner)]
        warnings = [problem.text for problem in self._checker.problems([text for _, text in editable.lines], remaining)]
        answers = {"&Delete it": {field: ""}}
        if partner is not None:
            warnings.insert(0, f"This {tag} is linked to a field {editable.record.fields[partner].tag}.")
            answers = {
                "Delete &both": {field: "", partner: ""},
                f"Delete &only the {tag}": {field: "", partner: editable.unlinked_line(partner)},
            }
        answer = ask(self._page, "\n\n".join(warnings), *answers) if warnings else next(iter(answers))
        if answer:
            self._save(editable.with_fields(answers[answer]))

    def _copy_field(self) -> None:
        page = self._page
        if line := page.pane.selected_line:
            QApplication.clipboard().setText(to_box(line))
            self.status_message.emit(f"The {line[:3]} is copied. {key_text('paste_fields')} adds it to another record.")
        elif page.shown and page.shown.record:
            lines = exported_lines(page.shown.entry, self._user.settings.stamp())
            QApplication.clipboard().setText("\n".join(map(to_box, lines)))
            self.status_message.emit("The record is copied, as it would be exported.")

    def _paste_fields(self) -> None:
        lines = [line for line in from_clipboard(QApplication.clipboard().text()) if not line.startswith(LEADER_TAG)]
        if lines and is_field_line(lines[0]):
            self._edit_record(lines)
        else:
            self.status_message.emit("The clipboard holds no field, such as: 650 #0 $a Organ music.")

    def _find_and_replace(self) -> None:
        page = self._page
        if not ((project := page.project) and page.pane.can_leave_item()):
            return
        if not is_complete(project):
            self.status_message.emit(
                "Not every record has been read yet, so some would be missed. Replace when they have been."
            )
            return
        rules = ProjectRules(project, self._user.dictionaries, self._user.home)
        dialog = ReplaceDialog(page, project, page.filters.filter, self._checker, rules, self._last_substitution)
        replacements, self._last_substitution = dialog.choose(), dialog.substitution
        if replacements:
            lapsed_count = wait_for(page, "Replacing…", partial(_replace_all, project, self._history(), replacements))
            self.saved.emit(_lapse_note(lapsed_count, "in the Tools menu"))
            page.refresh_now()


def _replace_all(project: Project, history: History, replacements: list[Replacement], progress: Progress) -> int:
    """Make the replacements, and return the number of decisions that lapse because of them."""
    count_before = len(lapsed_decisions(project))
    make_replacements(project, history, replacements, progress)
    return len(lapsed_decisions(project)) - count_before


def _lapse_note(count: int, where: str) -> str:
    return f"No longer applied, and listed {where}: {format_count(count, 'decision')}." if count > 0 else ""
