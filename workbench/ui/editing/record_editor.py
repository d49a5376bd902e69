"""The record editor shows a whole record as text, checks it as it is typed, and previews its export beside it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from threading import Lock

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QWidget

from workbench.cjk.new_pairs import link_pair
from workbench.cjk.pairing import linkage
from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.music.editing import line_to_check
from workbench.review.corrections import LEADER_TAG
from workbench.review.editing.checks import Checker, EditProblem, Repair
from workbench.review.editing.editable_record import Corrections, EditableRecord
from workbench.review.editing.typed_lines import from_box, to_box
from workbench.review.revision import insertion_index
from workbench.tables import Dictionaries
from workbench.ui.editing.lines_box import LinesBox
from workbench.ui.editing.positions_dialog import PositionsDialog
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.offer_list import ListedOffer, OfferButton
from workbench.ui.pane.overrides import term_at
from workbench.ui.refresher import Refresher
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.controls import KeyButton, TextLabel, set_role
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import SPACER, Stretch, hbox, vbox
from workbench.ui.widgets.messages import ask, ask_to_save_anyway, plain_label
from workbench.ui.widgets.record_text import AYN

_PAUSE_MILLISECONDS = 150  # the record is checked after this pause in typing
_MAX_REPAIRS = 5
_BUTTONS = {
    "edit_positions": "Leader and 008",
    "link_880": "Linked 880",
    "delete_line": "Delete field",
    "insert_umlaut": "ü",
    "add_breve": "ŏ ŭ",
    "insert_ayn": "ʻ ayn",
    "cancel_edit": "Cancel",
    "save_edits": "Save",
}


class RecordEditor(Dialog):
    def __init__(
        self,
        parent: QWidget,
        editable: EditableRecord,
        export: Callable[[Corrections], list[str]],
        checker: Checker,
        dictionaries: Dictionaries,
        look: Look,
    ) -> None:
        """Create the editor. `export` returns the lines that an export would write, and is called in a thread."""
        super().__init__(parent)
        self._editable, self._export, self._checker, self._dictionaries = editable, export, checker, dictionaries
        self._theme = look.theme
        self._original_lines = {to_box(text): text for _, text in editable.lines}  # an untouched line is never parsed
        self._corrections: Corrections = {}
        self._problems: list[EditProblem] = []
        self._completed: dict[int, str] = {}  # each edited 382 that is saved in another form, by line number
        self._initial_export: list[str] | None = None  # the export as it was before any edit
        self._refresher, self._preview_lock = Refresher(self._show_preview), Lock()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self.box, self.preview = LinesBox("The record", look), LinesBox("The record as it would be exported", look)
        self.field_name, self.note = TextLabel("muted"), TextLabel(lines=3)
        self.repair_buttons = [OfferButton(look) for _ in range(_MAX_REPAIRS)]
        self._actions = {name: make_action(name, self, slot) for name, slot in self._commands().items()}
        self._lay_out()
        self.box.setPlainText("\n".join(to_box(text) for _, text in editable.lines))
        self._initial_lines = self.box.lines
        self._pause.timeout.connect(self._check)
        self.box.textChanged.connect(self._pause.start)
        self.box.cursorPositionChanged.connect(self._show_problems)
        self._refresher.request(partial(self._preview_lines, {}), urgent=True)

    def edit(self, number: int | None = None, new_lines: Sequence[str] = ()) -> Corrections:
        """Open the editor at field `number`, and return the corrections. There are none if it was cancelled.

        Each of `new_lines` is added in tag order, or after that field if it is empty.
        """
        lines = self.box.lines
        index = next(
            (index for index, line in enumerate(self._editable.lines) if line.number == number and index), None
        )
        for line in new_lines:
            if line:
                index = _index_for_tag(line[:3], lines)
            elif index is None:
                index = len(lines)
            else:
                index += 1
            lines.insert(index, line)
        if new_lines:
            self.box.show_lines(lines)
        self.box.go_to(len(lines) if index is None else index)
        is_saved = self.exec()
        self._pause.stop()
        self._refresher.discard()
        if self._preview_lock.locked():
            wait_for(self.parentWidget() or self, "Running the rules…", lambda _: self._wait_for_preview())
        self._refresher.stop()
        self.deleteLater()
        return self._corrections if is_saved else {}

    @property
    def is_current(self) -> bool:
        """Return whether the checks and the preview have caught up with the typing."""
        return not self._pause.isActive() and self._refresher.is_idle

    def accept(self) -> None:
        self.box.commit_composition()
        self._check()
        fatal = [problem for problem in self._problems if problem.is_fatal]
        if not self._problems or (not fatal and ask_to_save_anyway(self, [problem.text for problem in self._problems])):
            super().accept()
        else:
            self.box.go_to((fatal or self._problems)[0].line)
            self._show_problems()

    def reject(self) -> None:
        self.box.commit_composition()
        is_changed = list(filter(str.strip, self.box.lines)) != self._initial_lines
        if not is_changed or ask(self, "Your changes have not been saved.", "&Discard them", refusal="Go back"):
            super().reject()

    def _commands(self) -> dict[str, Callable[[], object]]:
        box = self.box
        return {
            **{f"offer_{n + 1}": partial(self._apply_repair, n) for n in range(_MAX_REPAIRS)},
            "save_edits": self.accept,
            "edit_positions": self._edit_positions,
            "link_880": self._link_880,
            "delete_line": box.delete_line,
            "line_up": partial(box.move_line, -1),
            "line_down": partial(box.move_line, 1),
            "insert_umlaut": partial(box.insertPlainText, "ü"),
            "add_breve": box.add_breve,
            "insert_ayn": partial(box.insertPlainText, AYN),
            "complete_term": partial(self._apply_repair, 0),
        }

    def _lay_out(self) -> None:
        self.preview.setReadOnly(True)
        self.preview.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        sides = QGridLayout()
        titles = ("The record, before the rules. Enter starts a new field.", "As it would be exported")
        for column, (title, box) in enumerate(zip(titles, (self.box, self.preview), strict=True)):
            sides.addWidget(plain_label(title, "muted"), 0, column)
            sides.addWidget(box, 1, column)
            sides.setColumnStretch(column, 3 - column)
        for index, offer in enumerate(self.repair_buttons):
            offer.clicked.connect(partial(self._apply_repair, index))
        buttons = hbox()
        self.setLayout(vbox(Stretch(sides), self.field_name, self.note, hbox(*self.repair_buttons, SPACER), buttons))
        for name, label in _BUTTONS.items():
            buttons.addWidget(button := KeyButton("primary" if name == "save_edits" else ""))
            button.clicked.connect(self.reject if name == "cancel_edit" else self._actions[name].trigger)
            button.show_label(label, key_text(name))
        buttons.insertStretch(list(_BUTTONS).index("cancel_edit"))
        for button in self.findChildren(KeyButton):
            button.setAutoDefault(False)
        self._show_problems()
        self.fit_to_screen(1300, 760)

    def _check(self) -> None:
        """Show the problems in the typed record. If none is fatal, update the corrections and the preview."""
        self._pause.stop()
        typed, line_indexes, problems = [], [], []
        for index, text in enumerate(self.box.lines):
            try:
                if text.strip():
                    typed.append(self._original_lines.get(text) or from_box(text))
                    line_indexes.append(index)
            except WorkbenchError as error:
                problems.append(EditProblem(index, str(error), is_fatal=True))
        before = [text for _, text in self._editable.lines]
        lines = [self._checker.completed(line, before) for line in typed]
        self._completed = {index: new for index, old, new in zip(line_indexes, typed, lines, strict=True) if new != old}
        if not problems:
            checked = self._checker.problems(before, list(map(line_to_check, typed, lines)))
            problems = [problem._replace(line=line_indexes[problem.line] if line_indexes else 0) for problem in checked]
        self._problems = problems
        theme = self._theme
        self.box.mark_lines({problem.line: theme.error if problem.is_fatal else theme.warning for problem in problems})
        self._show_problems()
        if not any(problem.is_fatal for problem in problems):
            self._corrections = self._editable.with_lines(lines)
            self._refresher.request(partial(self._preview_lines, self._corrections))

    def _preview_lines(self, corrections: Corrections) -> list[str]:
        with self._preview_lock:
            try:
                return list(map(to_box, self._export(corrections)))
            except WorkbenchError as error:
                return [str(error)]

    def _wait_for_preview(self) -> None:
        with self._preview_lock:
            return

    def _show_preview(self, lines: list[str]) -> None:
        self._initial_export = self._initial_export or lines
        self.preview.show_lines(lines)
        changed = [index for index, line in enumerate(lines) if index and line not in self._initial_export]
        self.preview.mark_lines(dict.fromkeys(changed, self._theme.success))

    def _sorted_problems(self) -> list[EditProblem]:
        """Return the problems, with those on the cursor's line first, and then the fatal ones."""
        return sorted(self._problems, key=lambda problem: (problem.line != self.box.line_number, not problem.is_fatal))

    def _repairs(self) -> list[tuple[int, Repair]]:
        """Return the terms for a medium that is being typed, or else the repairs for the nearest problem with any."""
        number, line = self.box.line_number, self.box.textCursor().block().text()
        if line not in self._original_lines and (term := term_at(line, self.box.column)):
            head, tail = line[: term.start], line[term.end :]
            tail = f" {tail}" if tail.startswith("$") else tail
            if nearest := self._checker.nearest_media(term.of(line)):
                return [(number, Repair(near, head + near + tail)) for near in nearest]
        problem = next((problem for problem in self._sorted_problems() if problem.repairs), None)
        return [(problem.line, repair) for repair in problem.repairs] if problem else []

    def _show_problems(self) -> None:
        tag = self.box.textCursor().block().text()[:3]
        definition = self._checker.definition(tag)
        self.field_name.show_text(f"{tag}  {definition.name}" if definition else "Leader" if tag == LEADER_TAG else "")
        problems, repairs = self._sorted_problems(), self._repairs()
        remarks = [f"⚠ {problem.text}" for problem in problems]
        if completed := self._completed.get(self.box.line_number):
            remarks.append(f"Will be saved as: {to_box(completed)}")
        set_role(self.note, "error" if any(each.is_fatal for each in problems) else "warning" if problems else "")
        self.note.show_text(" ".join(remarks))
        for index, button in enumerate(self.repair_buttons):
            key = key_text(f"offer_{index + 1}", index=1) if index else key_text("complete_term")
            button.show_offer(ListedOffer(key, repairs[index][1].label if index < len(repairs) else ""))

    def _apply_repair(self, repair_index: int) -> None:
        self._check()
        if repair_index < len(repairs := self._repairs()):
            (index, repair), lines = repairs[repair_index], self.box.lines
            # The cursor stays after a term that was being typed, so that the rest of the field can follow.
            term = term_at(lines[index], self.box.column) if index == self.box.line_number else None
            lines[index] = to_box(repair.line)
            is_completion = term and lines[index].startswith(repair.label, term.start)
            self.box.show_lines(lines)
            self.box.go_to(index, term.start + len(repair.label) if term and is_completion else None)
            self._check()

    def _edit_positions(self) -> None:
        lines, index = self.box.lines, self.box.line_number
        if edited := edit_positions(self, lines, self._dictionaries):
            self.box.show_lines(edited)
            self.box.go_to(index)

    def _link_880(self) -> None:
        """Go to the current field's linked field. If it has none, add an 880 that is linked to it."""
        lines, index, fields = self.box.lines, self.box.line_number, {}
        for number, line in enumerate(lines):
            with suppress(WorkbenchError):
                fields[number] = from_line(line)
        if (field := fields.get(index)) is None or field.control_field:
            self.note.show_text("Go to a field with subfields first.")
            return
        links = {number: link for number, other in fields.items() if (link := linkage(other))}
        if (current := links.get(index)) and current.occurrence:
            for number, link in links.items():
                if (fields[number].tag, link.tag, link.occurrence) == (current.tag, field.tag, current.occurrence):
                    self.box.go_to(number)
                    return
        if field.tag == "880":
            self.note.show_text("This 880 has no romanized field. Type one, with the same number in its $6.")
            return
        # The new 880 starts as a copy, because dates and punctuation are the same in both fields.
        roman, script = link_pair(field, field, 1 + max((link.occurrence for link in links.values()), default=0))
        lines[index], added = to_box(to_line(roman)), to_box(to_line(script))
        index = _index_for_tag("880", lines)
        lines.insert(index, added)
        self.box.show_lines(lines)
        text = script.subfields[1].value if len(script.subfields) > 1 else ""
        start = added.find(text, len(f"880 ## $6 {script['6']} $a"))
        if start > 0:  # select the romanized words, so that typing replaces them
            self.box.go_to(index, start, start + len(text.rstrip(" /:;=,.")))
        else:
            self.box.go_to(index)


def edit_positions(parent: QWidget, lines: Sequence[str], dictionaries: Dictionaries) -> list[str] | None:
    """Let the user edit the leader and 008 by position. Return the record's new lines, or None if cancelled."""
    if not lines or not lines[0].startswith(f"{LEADER_TAG} "):
        raise WorkbenchError("The leader must be the first line.")
    index = next((index for index, line in enumerate(lines) if line.startswith("008 ")), None)
    dialog = PositionsDialog(parent, lines[0][4:], "" if index is None else lines[index][4:], dictionaries)
    if not dialog.run():
        return None
    edited = [f"{LEADER_TAG} {dialog.data[LEADER_TAG]}", *lines[1:]]
    if index is not None:
        edited[index] = f"008 {dialog.data['008']}"
    elif dialog.data["008"]:
        edited.insert(_index_for_tag("008", lines), f"008 {dialog.data['008']}")
    return edited


def _index_for_tag(tag: str, lines: Sequence[str]) -> int:
    """Return where a new field goes among a record's lines, the first of which is the leader."""
    return 1 + insertion_index(tag, [line[:3] for line in lines[1:]])
