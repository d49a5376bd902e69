"""The dialogs of the window share this base class."""

from PySide6.QtCore import QMargins, QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QSpinBox, QWidget

WINDOW_FRAME = QMargins(10, 40, 10, 10)  # room for the title bar and borders


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)

    def run(self) -> bool:
        """Show the dialog and return whether it was accepted. Qt deletes it afterwards, so read its values at once."""
        is_accepted = self.exec()
        self.deleteLater()
        return bool(is_accepted)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # Typing should replace a suggested number. Qt 6.7 drops a selection that is made before the box is shown.
        if isinstance(box := self.focusWidget(), QSpinBox):
            box.selectAll()

    def make_buttons(self, accept: str | QDialogButtonBox.StandardButton) -> QDialogButtonBox:
        """Return a box that holds Cancel and `accept_button`, which is given by its label or as a standard button."""
        if isinstance(accept, str):
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            self.accept_button = buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        else:
            buttons = QDialogButtonBox(accept | QDialogButtonBox.StandardButton.Cancel)
            self.accept_button = buttons.button(accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return buttons

    def fit_to_screen(self, width: int, height: int) -> None:
        """Resize the dialog to this size, or to as much of it as the screen holds."""
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize().shrunkBy(WINDOW_FRAME)))
