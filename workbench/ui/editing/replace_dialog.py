"""This dialog finds and replaces text across the batch. It replaces nothing that it has not listed first."""

from collections import Counter
from functools import cache, partial

from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget
from rapidfuzz.distance import Prefix

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display
from workbench.review.browse.filters import Filter
from workbench.review.editing.checks import Checker
from workbench.review.editing.replacing import Replacement, SearchResult, consequences_of, find_replacements
from workbench.review.editing.substitution import Substitution
from workbench.review.project.history import Rules
from workbench.review.project.records import entry_of
from workbench.review.project.store import Project
from workbench.ui.editing.marked_cells import MarkedCells
from workbench.ui.refresher import Refresher
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import Cancelled, wait_for
from workbench.ui.widgets.controls import KeyButton, TextLabel, set_role
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import SPACER, Stretch, hbox, vbox
from workbench.ui.widgets.messages import ask_to_save_anyway, format_count
from workbench.ui.widgets.record_text import ENTER
from workbench.ui.widgets.text_table import TextTable

_MAX_WARNINGS_ASKED = 5
_CONTEXT = 24  # characters shown before the first change


class ReplaceDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        project: Project,
        queue_filter: Filter,
        checker: Checker,
        rules: Rules,
        last: Substitution,
    ) -> None:
        super().__init__(parent, "Find and replace")
        self._project, self._queue_filter, self._checker, self._rules = project, queue_filter, checker, rules
        self._consequences_refresher = Refresher(self._show_consequences)
        self._found = SearchResult([], 0, [])
        self._record_count = self._warning_count = 0
        self._record_name = cache(partial(_record_name, project))
        self.text, self.new_text = QLineEdit(last.find), QLineEdit(last.replace)
        self.tags = QLineEdit(last.tags, placeholderText="all; or such as 245 6xx")
        self.codes = QLineEdit(last.codes, placeholderText="all; or such as a b")
        self.match_case = QCheckBox("Match &case")
        self.whole_words = QCheckBox("&Whole words")
        self.is_pattern = QCheckBox("Regular e&xpression")
        self.match_case.setChecked(last.match_case)
        self.whole_words.setChecked(last.whole_words)
        self.is_pattern.setChecked(last.is_pattern)
        self.filtered = QCheckBox("&Only the records in the queue")
        self.questions = QCheckBox("Also in suggestions to re&view, which decides them")
        self.summary, self.consequences = TextLabel(lines=2), TextLabel("muted", lines=3)
        self.table = TextTable("Replacements", ("Record", "Now", "After replacing", "Warning"), widths=[22])
        self.marked_cells = MarkedCells(self.table, before=1, after=2)
        self._preview_button, self._skip_button, self._cancel_button = KeyButton(), KeyButton(), KeyButton()
        self.replace_all = KeyButton("primary")
        self._lay_out()
        make_action("save_edits", self, self.accept)
        make_action("delete_field", self.table, self._leave_out)
        for box in (self.text, self.new_text, self.tags, self.codes):
            box.textChanged.connect(self._clear_results)
        for switch in self.findChildren(QCheckBox):
            switch.toggled.connect(self._clear_results)
        self.table.selectionModel().selectionChanged.connect(self._find_consequences)
        self._clear_results()
        self.text.selectAll()

    @property
    def substitution(self) -> Substitution:
        return Substitution(
            find=self.text.text(),
            replace=self.new_text.text(),
            tags=self.tags.text(),
            codes=self.codes.text(),
            match_case=self.match_case.isChecked(),
            whole_words=self.whole_words.isChecked(),
            is_pattern=self.is_pattern.isChecked(),
            settles_questions=self.questions.isChecked(),
        )

    def choose(self) -> list[Replacement]:
        """Return the replacements to make. There are none if the user cancelled."""
        is_accepted = self.run()
        self._consequences_refresher.stop()
        return self._found.replacements if is_accepted else []

    def accept(self) -> None:
        QGuiApplication.inputMethod().commit()
        if not self._found.replacements:
            self._search()
        elif not self._warning_count or ask_to_save_anyway(self, self._warnings()):
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self._search()

    def _lay_out(self) -> None:
        left, right = QFormLayout(), QFormLayout()
        left.addRow("&Find", self.text)
        left.addRow("&Replace with", self.new_text)
        right.addRow("In &tags", self.tags)
        right.addRow("In &subfields", self.codes)
        boxes = hbox(Stretch(left, 2), Stretch(right, 1))
        switches = (self.match_case, self.whole_words, self.is_pattern, self.filtered, self.questions)
        buttons = hbox(self._preview_button, self._skip_button, SPACER, self._cancel_button, self.replace_all)
        self.setLayout(
            vbox(
                boxes,
                hbox(*switches, SPACER, spacing=14),
                Stretch(self.table),
                self.consequences,
                self.summary,
                buttons,
            )
        )
        slots = (self._search, self._leave_out, self.reject, self.accept)
        for button, slot in zip(
            (self._preview_button, self._skip_button, self._cancel_button, self.replace_all), slots, strict=True
        ):
            button.setAutoDefault(False)
            button.clicked.connect(slot)
        self._preview_button.show_label("Preview", key_text("confirm"))
        self._cancel_button.show_label("Cancel", key_text("cancel_edit"))
        self.fit_to_screen(1200, 640)

    def _clear_results(self) -> None:
        self._found, self._warning_count = SearchResult([], 0, []), 0
        self._show_results("The records are searched as they would be exported.", "muted")

    def _search(self) -> None:
        QGuiApplication.inputMethod().commit()
        queue_filter = self._queue_filter if self.filtered.isChecked() else Filter()
        find = partial(find_replacements, self._project, queue_filter, self.substitution, self._checker, self._rules)
        try:
            self._found = wait_for(self, "Searching…", find)
        except Cancelled:
            self._clear_results()
        except WorkbenchError as error:
            self._clear_results()
            self._show_results(str(error), "error")
        else:
            self._record_count = len({change.record for change in self._found.replacements})
            self._warning_count = sum(bool(change.warning) for change in self._found.replacements)
            self._show_found()

    def _leave_out(self) -> None:
        if (replacements := self._found.replacements) and (rows := self.table.selected_rows):
            row = rows[0]
            self._warning_count -= bool(replacements[row].warning)
            record = replacements.pop(row).record
            neighbours = replacements[max(row - 1, 0) : row + 1]  # a record's replacements stand together
            if all(other.record != record for other in neighbours):
                self._record_count -= 1
            self._show_found()
            self.table.selectRow(min(row, len(replacements) - 1))

    def _show_found(self) -> None:
        replacements, questions, refusals = self._found
        amount = f"{format_count(len(replacements), 'field')} in {format_count(self._record_count, 'record')}"
        sentences = [f"{amount if replacements else 'Nothing'} would change."]
        if self._warning_count:
            sentences.append(f"With a warning: {format_count(self._warning_count, 'field')}.")
        if questions:
            sentences.append(f"Left out because they wait for review: {format_count(questions, 'field')}.")
        if refusals:
            sentences.append(
                f"Left out because they would be damaged: {format_count(len(refusals), 'field')}. {refusals[0]}"
            )
        self._show_results(" ".join(sentences), "warning" if questions or refusals or self._warning_count else "")

    def _show_results(self, summary: str, role: str) -> None:
        count = len(self._found.replacements)
        self.table.show_rows(self._found.replacements, cells=self._cells)
        self.table.setColumnHidden(3, not self._warning_count)
        self._find_consequences()
        set_role(self.summary, role)
        self.summary.show_text(summary)
        self._skip_button.show_label("Leave this one out" if count else "", key_text("delete_field"))
        self.replace_all.show_label(
            f"Replace in {format_count(count, 'field')}" if count else "", key_text("save_edits")
        )

    def _warnings(self) -> list[str]:
        """Return the commonest warnings, each with the number of fields that it is about."""
        counts = Counter(change.warning for change in self._found.replacements if change.warning)
        lines = [
            f"{warning} ({format_count(count, 'field')})" for warning, count in counts.most_common(_MAX_WARNINGS_ASKED)
        ]
        return [*lines, "The list has further warnings."] if len(counts) > len(lines) else lines

    def _find_consequences(self) -> None:
        """Show what else would change in the selected row's record. The rules run in a thread, as that takes time."""
        self._consequences_refresher.discard()
        self.consequences.show_text("")
        replacements, rows = self._found.replacements, self.table.selected_rows
        if rows and rows[0] < len(replacements):
            in_record = [change for change in replacements if change.record == replacements[rows[0]].record]
            if any(change.correction for change in in_record):
                work = partial(consequences_of, self._project, in_record, self._rules)
                self._consequences_refresher.request(work, urgent=True)

    def _show_consequences(self, sentences: list[str]) -> None:
        self.consequences.show_text(f"Also in this record: {' '.join(sentences)}" if sentences else "")

    def _cells(self, replacement: Replacement) -> tuple[str, ...]:
        """Return the cells of a row. A long field is shown from just before its first change."""
        before, after = for_display(replacement.before), for_display(replacement.after)
        if (start := before.rfind(" ", 0, max(Prefix.similarity(before, after) - _CONTEXT, 0))) > _CONTEXT:
            before, after = (f"{line[:6]} …{line[start:]}" for line in (before, after))
        return self._record_name(replacement.record), before, after or "(the field is deleted)", replacement.warning


def _record_name(project: Project, record: int) -> str:
    entry = entry_of(project, record)
    return f"{entry.position} (001 {entry.control_number})" if entry.control_number else str(entry.position)
