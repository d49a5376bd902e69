"""Turns what the reviewer edits into saved corrections, after which the rules run again on the record."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from workbench.cjk.pairing import partners
from workbench.proposal import Action
from workbench.review.editing.checks import Checker
from workbench.review.editing.draft import Corrections, RecordDraft, exported_lines, signed_corrections
from workbench.review.editing.replacing import Substitution, make_replacements
from workbench.review.editing.typed_lines import from_clipboard, in_box, is_field_line
from workbench.review.project.history import History, Target
from workbench.review.project.records import entry_of
from workbench.review.project.rules import rules_for
from workbench.review.settle import lapsed, settle
from workbench.ui.editing.record_editor import RecordEditor, edited_positions
from workbench.ui.editing.replace_dialog import ReplaceDialog
from workbench.ui.messages import ask, counted
from workbench.ui.review_page import ReviewPage
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.user import User

_VERBS = {Action.ADD_FIELD: "add", Action.REMOVE_FIELD: "delete"}


class Correcting(QObject):
    saved = Signal(str)  # with anything more to be said
    said = Signal(str)

    def __init__(self, page: ReviewPage, user: User, history: Callable[[], History]) -> None:
        super().__init__(page)
        self._page, self._user, self._history = page, user, history
        self._last = Substitution("", "")
        page.pane.record_wanted.connect(self._edit)
        on_page: dict[str, Callable[[], object]] = {
            "edit_record": lambda: self._edit(),
            "add_field": lambda: self._edit([""]),
            "edit_positions": self._edit_positions,
            "replace": self._replace,
        }
        in_pane = {"delete_field": self._delete, "copy_field": self._copy, "paste_fields": self._paste}
        self.commands = {name: make_action(name, page, slot) for name, slot in on_page.items()}
        self.commands |= {name: make_action(name, page.pane, slot) for name, slot in in_pane.items()}

    def correct_subfield(self, field: int, subfield: int, text: str) -> None:
        if shown := self._page.shown:
            self.save(RecordDraft(shown.entry).with_subfield(field, subfield, text))

    def save(self, corrections: Corrections, label: str = "") -> None:
        """For the record on show. The reviewer is then at any question that the corrected field raises."""
        page, history = self._page, self._history()
        if not (corrections and (project := page.project) and page.place and page.shown):
            return
        record, before = page.place.record, page.shown.entry
        key, first = next(((key, p) for key, p in corrections.items() if p), (next(iter(corrections)), None))
        if first and len(corrections) == 1:
            label = f"{_VERBS.get(first.action, 'correct')} {first.tag}"
        changes = {record: signed_corrections(corrections, history)}
        label = label or f"correct {counted(len(corrections), 'field')}"
        wait_for(
            page,
            "Running the rules on the corrected record…",
            partial(history.change, changes, label, Target(record, key)),
        )
        entry = entry_of(project, record)
        was_lapsed = {signed.decision for signed in lapsed(before.proposals, before.decisions)}
        stale = sum(signed.decision not in was_lapsed for signed in lapsed(entry.proposals, entry.decisions))
        self.saved.emit(
            f"No longer fitting, and named above the record: {counted(stale, 'decision')}." if stale else ""
        )
        fields = {proposal.field for proposal in corrections.values() if proposal}
        raised = (
            i.proposal.key for i in settle(entry.proposals, entry.decisions) if i.is_open and i.proposal.field in fields
        )
        page.go_to(record, next(raised, key if first else None))

    def _draft(self) -> RecordDraft | None:
        shown = self._page.shown
        return RecordDraft(shown.entry) if shown and shown.record and self._page.pane.may_leave() else None

    def _edit(self, new: Sequence[str] = ()) -> None:
        page, user = self._page, self._user
        if not ((draft := self._draft()) and page.project and page.shown):
            return
        rules = rules_for(page.project, user.dictionaries, user.home)
        export = partial(exported_lines, page.shown.entry, examine=rules, stamp=user.settings.stamp())
        checker, record = Checker.of(user.dictionaries, user.home), page.place and page.place.record
        editor = RecordEditor(page, draft, export, checker, user.dictionaries, page.pane.look)
        editor.setWindowTitle(f"Edit {page.shown.heading}")
        source = page.item.proposal.field if page.item else None  # of a derived field
        corrections = editor.edit(source if page.pane.selected_field is None else page.pane.selected_field, new)
        self._save_on(record, corrections)

    def _edit_positions(self) -> None:
        page = self._page
        record = page.place and page.place.record
        if (draft := self._draft()) and (
            lines := edited_positions(page, [text for _, text in draft.lines], self._user.dictionaries)
        ):
            self._save_on(record, draft.rewritten(lines))

    def _save_on(self, record: int | None, corrections: Corrections) -> None:
        """While a dialog is open, a batch that is still being read may bring another record into view."""
        page = self._page
        if corrections and record and not (page.place and page.place.record == record):
            page.go_to(record, None)
        self.save(corrections)

    def _delete(self) -> None:
        pane = self._page.pane
        if (draft := self._draft()) is None:
            return
        if (number := pane.selected_field) is None:
            if pane.selected_line:
                pane.action("keep").trigger()  # a derived field is rejected
            return
        pairs = partners(draft.record)
        if (partner := (pairs | {script: roman for roman, script in pairs.items()}).get(number)) is None:
            self.save(draft.with_fields({number: ""}))
            return
        tag, other = draft.record.fields[number].tag, draft.record.fields[partner].tag
        both, one = "Delete &both", f"Delete &only the {tag}"
        if answer := ask(self._page, f"This {tag} is linked to a field {other}.", both, one):
            self.save(draft.with_fields({number: "", partner: "" if answer == both else draft.unlinked(partner)}))

    def _copy(self) -> None:
        page = self._page
        if line := page.pane.selected_line:
            QApplication.clipboard().setText(in_box(line))
            self.said.emit(f"The {line[:3]} is copied. {key_text('paste_fields')} adds it to another record.")
        elif page.shown and page.shown.record:
            lines = exported_lines(page.shown.entry, {}, lambda entry: entry.outcomes, self._user.settings.stamp())
            QApplication.clipboard().setText("\n".join(map(in_box, lines)))
            self.said.emit("The record is copied, as it would be exported.")

    def _paste(self) -> None:
        lines = [line for line in from_clipboard(QApplication.clipboard().text()) if not line.startswith("LDR ")]
        if lines and is_field_line(lines[0]):
            self._edit(lines)
        else:
            self.said.emit("The clipboard holds no field, such as: 650 #0 $a Organ music.")

    def _replace(self) -> None:
        page, user = self._page, self._user
        if not ((project := page.project) and page.pane.may_leave()):
            return
        if project.query("SELECT 1 FROM files WHERE NOT complete"):
            self.said.emit("Not every record has been read yet, so some would be missed. Replace when they have been.")
            return
        dialog = ReplaceDialog(page, project, page.filters.filter, Checker.of(user.dictionaries, user.home), self._last)
        replacements, self._last = dialog.choose(), dialog.substitution
        if replacements:
            wait_for(page, "Replacing…", partial(make_replacements, project, self._history(), replacements))
            self.saved.emit("")
            page.refresh_now()
