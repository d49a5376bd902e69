"""These dialogs list remembered overrides, house rules and lapsed decisions."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QWidget

from workbench.fieldline import for_display
from workbench.music.house_rules import read_house_rules
from workbench.proposal import Choice
from workbench.review.browse.overview import LapsedDecision
from workbench.review.learning.overrides import Override, RememberedOverrides
from workbench.review.learning.policies import cancel_house_rule
from workbench.tables import Dictionaries
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import vbox
from workbench.ui.widgets.messages import format_count, plain_label
from workbench.ui.widgets.text_table import TextTable


class ListDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, introduction: str, columns: Sequence[str]) -> None:
        super().__init__(parent, title)
        self.table = TextTable(title, columns)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._buttons.rejected.connect(self.reject)
        self.setLayout(vbox(plain_label(introduction), self.table, self._buttons))
        self.fit_to_screen(900, 480)

    def _add_button(self, text: str) -> QPushButton:
        return self._buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)

    def _add_delete_button(self, text: str, delete: Callable[[], None]) -> QPushButton:
        button = self._add_button(f"{text} ({key_text('delete_field')})")
        button.clicked.connect(delete)
        # A button's own shortcut would repeat while the key is held, and delete the next rows too.
        make_action("delete_field", self, button.click)
        return button


class LapsedDialog(ListDialog):
    def __init__(self, parent: QWidget, lapsed: Sequence[LapsedDecision]) -> None:
        introduction = (
            f"The text or the proposal has changed for {format_count(len(lapsed), 'decided item')}, so these "
            "decisions are not applied. They stay in the project, and apply again if the same proposal returns."
        )
        columns = ("Record", "Field", "Original", "Decision")
        super().__init__(parent, "Decisions that no longer apply", introduction, columns)
        self._lapsed = lapsed
        self.table.show_rows([_lapsed_cells(decision) for decision in lapsed])
        self.table.activated.connect(self.accept)
        self._add_button("&Go to the record").clicked.connect(self.accept)

    def choose(self) -> LapsedDecision | None:
        return self.table.selected_value(self._lapsed) if self.run() else None


class RememberedDialog(ListDialog):
    def __init__(self, parent: QWidget, remembered: RememberedOverrides) -> None:
        introduction = "Each is offered when the same or a similar text comes up, and is never applied without you."
        super().__init__(parent, "Remembered overrides", introduction, ("Original", "Your text"))
        self._remembered = remembered
        self.table.setSelectionMode(TextTable.SelectionMode.ExtendedSelection)
        self.forget = self._add_delete_button("Forget", self._forget)
        self.promote = self._add_button("Add to the local &dictionary")
        self.promote.clicked.connect(self.accept)
        self.table.selectionModel().selectionChanged.connect(self._show_buttons)
        self._fill_table()

    def choose(self) -> Override | None:
        """Show the list, and return the override that the user wants in the local dictionary, if any."""
        return self.table.selected_value(self._overrides) if self.run() else None

    def _forget(self) -> None:
        self._remembered.forget([self._overrides[row] for row in self.table.selected_rows])
        self._fill_table()

    def _fill_table(self) -> None:
        self._overrides = self._remembered.overrides()
        self.table.show_rows([(for_display(entry.before), for_display(entry.after)) for entry in self._overrides])
        self._show_buttons()

    def _show_buttons(self) -> None:
        chosen = [self._overrides[row] for row in self.table.selected_rows]
        self.forget.setEnabled(bool(chosen))
        self.promote.setEnabled(len(chosen) == 1 and chosen[0].kind == "text")


class HouseRulesDialog(ListDialog):
    def __init__(self, parent: QWidget, dictionaries: Dictionaries) -> None:
        self._rules = read_house_rules(dictionaries)
        introduction = "These hold whenever the music rules run. To add one, decide a term in the Terms view."
        super().__init__(parent, "House rules", introduction, ("Rule",))
        self._dictionaries, self._is_changed = dictionaries, False
        self._cancel_button = self._add_delete_button("Cancel the rule", self._cancel_rule)
        self._fill_table()

    def edit_rules(self) -> bool:
        """Show the list, and return whether the user cancelled any rule."""
        self.run()
        return self._is_changed

    def _cancel_rule(self) -> None:
        for row in self.table.selected_rows:
            cancel_house_rule(self._dictionaries, self._rules[row])
            self._is_changed = True
        self._rules = read_house_rules(self._dictionaries)
        self._fill_table()

    def _fill_table(self) -> None:
        self.table.show_rows([(rule.wording[0].upper() + rule.wording[1:],) for rule in self._rules])
        self._cancel_button.setEnabled(bool(self._rules))


def _lapsed_cells(lapsed: LapsedDecision) -> tuple[str, ...]:
    proposal, decision = lapsed.signed.proposal, lapsed.signed.decision
    text = {
        Choice.ACCEPT: f"Accepted: {proposal.after}",
        Choice.PICK: f"Picked: {decision.text}",
        Choice.OVERRIDE: f"Overridden: {decision.text}",
        Choice.KEEP: "Kept the original",
    }[decision.choice]
    return lapsed.location, proposal.where, for_display(proposal.before), for_display(text)
