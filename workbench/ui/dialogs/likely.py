"""This dialog asks how likely a first offer must be to be accepted unseen, and shows what that would come to."""

from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from workbench.review.browse.likely import LikelyOffers
from workbench.ui.shortcuts import key_text
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.messages import format_count, plain_label

_DEFAULT_PERCENT = 95


class LikelyDialog(Dialog):
    def __init__(self, parent: QWidget, offers: LikelyOffers) -> None:
        super().__init__(parent, "Accept the likely first offers")
        self._offers = offers
        self.level = QSpinBox(minimum=1, maximum=100, value=_DEFAULT_PERCENT, suffix="%")
        self.count, self.errors = plain_label(role="title"), plain_label()
        advice = (
            f"Nobody will have seen them. A spot check ({key_text('show_spot_check')}) can sample them afterwards, "
            f"and {key_text('undo')} takes it all back."
        )
        form = QFormLayout(self)
        form.addRow("&Likelihood, at least:", self.level)
        for row in (self.count, self.errors, plain_label(advice, "muted"), self.make_buttons("Accept")):
            form.addRow(row)
        self.setMinimumWidth(480)
        self.level.valueChanged.connect(self._show_forecast)
        self.level.selectAll()
        self._show_forecast()

    def choose(self) -> int | None:
        """Return the level in percent, or None if the user cancelled."""
        return self.level.value() if self.run() else None

    def _show_forecast(self) -> None:
        (items, errors), (total, _) = self._offers.forecast(self.level.value()), self._offers.forecast(0)
        self.accept_button.setEnabled(bool(items))
        self.count.setText(f"Accept {items:,} of the {format_count(total, 'open item')} with a likelihood?")
        expected = f"{errors:,.0f}" if errors >= 10 else f"{errors:.1f}"
        self.errors.setText(f"Errors to expect among them: about {expected} ({errors / items:.1%})." if items else "")
