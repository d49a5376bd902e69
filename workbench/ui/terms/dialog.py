"""This dialog says how many fields a decision on a term will change, and asks for confirmation."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from workbench.errors import WorkbenchError
from workbench.music.house_rules import HouseRule
from workbench.review.browse.term_decisions import AffectedFields, Reword, TermAction, affected_fields
from workbench.review.browse.terms import UNDECIDED, TermRow, TermStatus, TermUse
from workbench.review.learning.policies import house_rule_for
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.terms.rewording import Rewording
from workbench.ui.terms.wording import source_name
from workbench.ui.widgets.controls import set_role
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import vbox
from workbench.ui.widgets.messages import format_count, plain_label
from workbench.ui.widgets.record_text import HeldKeyGuard


class TermRequest(NamedTuple):
    affected: AffectedFields
    reword: Reword | None
    house_rule: HouseRule | None


class TermDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        term_row: TermRow,
        heading: str,
        verb: TermAction,
        uses: Sequence[TermUse],
        rewording: Rewording | None,
    ) -> None:
        super().__init__(parent, "Across the batch")
        self._term_row, self._heading, self._verb = term_row, heading, verb
        self._uses, self._rewording = uses, rewording
        self._nearest_terms: dict[str, str] = {}  # each with the text that puts it in
        self._affected = affected = affected_fields(uses, verb)
        self._example = affected.uses[0].line if affected.uses else min(term_row.lines, default="")
        self.question, self.preview, self.remark = plain_label(role="title"), plain_label(), plain_label()
        self.keep_as_rule, self.rule_label = QCheckBox("Keep this as a &house rule"), plain_label(role="muted")
        self.text = QLineEdit(rewording.initial_text if rewording else "")
        decided = ", ".join(
            f"{count:,} {status}" for status, count in affected.statuses.items() if status not in UNDECIDED
        )
        self.include_decided = QCheckBox(f"Also where it is &decided already ({decided})")
        self.include_decided.setChecked(True)
        open_count = affected.statuses[TermStatus.OPEN]
        asks_about_open = verb in (TermAction.ACCEPT, TermAction.CHANGE) and 0 < open_count < len(affected.uses)
        self.include_open = QCheckBox(f"Also where it is &open for review, and so not applied yet ({open_count:,})")
        # A decision on one instrument is no reason to apply a 382 whose doubt may be about another.
        self.include_open.setChecked(not (asks_about_open and self._is_medium))
        is_shown = {
            self.question: True,
            plain_label(f"Only where it comes from {source_name(heading)}"): bool(heading),
            **dict.fromkeys((self.text, self.preview, self.remark), rewording is not None),
            self.include_open: asks_about_open,
            self.include_decided: bool(decided) and verb is not TermAction.REOPEN,
            plain_label(f"It passes over {affected.aside:,} in records that are put aside."): bool(affected.aside),
            **dict.fromkeys((self.keep_as_rule, self.rule_label), self._house_rule is not None),
            plain_label(f"{key_text('undo')} takes it all back.", "muted"): True,
        }
        self.setLayout(vbox(*is_shown, self.make_buttons(verb.capitalize()), spacing=8))
        for widget, is_visible in is_shown.items():
            widget.setVisible(is_visible)
        self.text.setAccessibleName("Change it to")
        HeldKeyGuard(self.text)
        if term_row.is_term:
            self.text.selectAll()
        self._complete_action = make_action(
            "complete_term", self.text, lambda: self.text.setText(next(iter(self._nearest_terms.values())))
        )
        self.text.textChanged.connect(self._show_question)
        for box in (self.include_decided, self.include_open, self.keep_as_rule):
            box.toggled.connect(self._recount)
        self._recount()
        self.setMinimumWidth(560)
        (self.text if rewording else self.accept_button).setFocus()

    def choose(self) -> TermRequest | None:
        if not self.run():
            return None
        reword = self._rewording.make_reword(self.text.text()) if self._rewording else None
        return TermRequest(self._affected, reword, self._house_rule if self.keep_as_rule.isChecked() else None)

    @property
    def _is_medium(self) -> bool:
        return self._term_row.tag == "382" and self._term_row.is_term

    @property
    def _house_rule(self) -> HouseRule | None:
        return house_rule_for(self._term_row, self._verb, self.text.text().strip(), self._heading)

    def _recount(self) -> None:
        excluded = set() if self.include_decided.isChecked() else set(TermStatus) - set(UNDECIDED)
        if not self.include_open.isChecked():
            excluded.add(TermStatus.OPEN)
        self._affected = affected_fields(self._uses, self._verb, excluded)
        self._show_question()

    def _show_question(self) -> None:
        affected, name = self._affected, self._term_row.name
        amount = format_count(affected.records, "record")
        if len(affected.uses) != affected.records:
            amount = f"{format_count(len(affected.uses), 'field')} of {amount}"
        subject = f"the decisions on {name}" if self._verb is TermAction.REOPEN else name
        if self._is_medium and self._verb is not TermAction.CHANGE:
            subject += ", with the whole of each field,"
        if affected.uses:
            ending = " to:" if self._rewording else "?"
            self.question.setText(f"{self._verb.capitalize()} {subject} in {amount}{ending}")
        else:
            self.question.setText(f"There is nothing left to {self._verb} of {name}.")
        rule = self._house_rule
        self.rule_label.setText(f"For later batches, that would be: {rule.wording}." if rule else "")
        self.accept_button.setEnabled(self._preview_text() and (bool(affected.uses) or self.keep_as_rule.isChecked()))

    def _preview_text(self) -> bool:
        """Show what the typed text would make of an example field, and return whether the text is valid."""
        self._complete_action.setEnabled(False)
        if self._rewording is None:
            return True
        try:
            line = self._rewording.make_reword(self.text.text())(self._example)
        except WorkbenchError as error:
            line, remark = "", str(error)
        else:
            remark, self._nearest_terms = self._rewording.check(self.text.text(), line)
            if self._nearest_terms:
                remark += f" Nearest: {', '.join(self._nearest_terms)}. {key_text('complete_term')} takes the first."
                self._complete_action.setEnabled(True)
        self.preview.setText(line)
        self.remark.setText(remark)
        set_role(self.remark, "warning" if line else "error")
        return bool(line)
