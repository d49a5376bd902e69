"""This module holds what is common to every box in which record text is typed."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QWidget

AYN = "\u02bb"
_WITH_BREVE = dict(zip("ouOU", "ŏŭŎŬ", strict=True))
ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class HeldKeyGuard(QObject):
    """This filter stops the key that opened a text box or a question from typing or answering if it is still held."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self._pressed: int | None = None  # the last key that went down in the widget
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._pressed = None
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.isAutoRepeat() and event.key() != self._pressed:
                return True
            self._pressed = event.key()
        return False


class RecordTextEdit(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        HeldKeyGuard(self)

    @property
    def text(self) -> str:
        # toPlainText() would turn no-break spaces into spaces.
        return self.document().toRawText()

    def add_breve(self) -> None:
        """Give a breve to the o or u before the cursor, as Korean needs. One key then serves capitals too."""
        cursor = self.textCursor()
        cursor.clearSelection()
        cursor.movePosition(QTextCursor.MoveOperation.PreviousCharacter, QTextCursor.MoveMode.KeepAnchor)
        if letter := _WITH_BREVE.get(cursor.selectedText()):
            cursor.insertText(letter)

    def commit_composition(self) -> None:
        """Insert the characters that an input method still holds. They are on the screen, so they must be saved."""
        if self._composition:
            QGuiApplication.inputMethod().commit()
        if pending := self._composition:  # not every input method obeys
            event = QInputMethodEvent()
            event.setCommitString(pending)
            QApplication.sendEvent(self, event)
            QGuiApplication.inputMethod().reset()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._is_command(event):
            event.ignore()
            return True
        return super().event(event)

    @property
    def _composition(self) -> str:
        return self.textCursor().block().layout().preeditAreaText()

    def _is_command(self, event: QKeyEvent) -> bool:
        """Return whether a key belongs to a shortcut. On Linux a text box would use Ctrl+U and Ctrl+K to delete."""
        is_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        return event.key() in (*ENTER, Qt.Key.Key_Tab) or (is_control and event.key() in (Qt.Key.Key_U, Qt.Key.Key_K))
