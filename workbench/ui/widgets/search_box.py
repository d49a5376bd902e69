"""A search box stands above a table, and hands the keys back to it."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from workbench.ui.shortcuts import key_text

_LEAVING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down, Qt.Key.Key_Escape)


class SearchBox(QLineEdit):
    finished = Signal()  # Enter, Down or Esc was pressed. Esc also clears the text

    def __init__(self, name: str) -> None:
        super().__init__(placeholderText=f"{name} ({key_text('search')})", clearButtonEnabled=True)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        is_key = event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if not (is_key and isinstance(event, QKeyEvent) and event.key() in _LEAVING_KEYS):
            return super().event(event)
        if event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self.clear()
            self.finished.emit()
        event.accept()
        return True
