"""A step is one thing that a cataloger does at the window. This module has the kinds of step, and performs them."""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer
from PySide6.QtGui import QImage, QKeySequence, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLineEdit, QWidget

from workbench.errors import WorkbenchError
from workbench.ui.main_window import MainWindow
from workbench.ui.tasks import ProgressDialog

_TICK_MILLISECONDS = 50
_QUIET_TICKS = 6  # longer than the pauses after which the window acts on what was typed
_STEP_SECONDS = 120


@dataclass
class Press:
    key: str

    def perform(self, window: MainWindow) -> None:
        combination = QKeySequence(self.key)[0]  # type: ignore[index]
        QTest.keyClick(_focus(window), combination.key(), combination.keyboardModifiers())


@dataclass
class Type:
    text: str

    def perform(self, window: MainWindow) -> None:
        QTest.keyClicks(_focus(window), self.text)


@dataclass
class Choose:
    """Choose a menu item, by its name in the table of shortcuts."""

    command: str

    def perform(self, window: MainWindow) -> None:
        window.commands[self.command].trigger()


@dataclass
class Click:
    """Click the button or tick box whose label begins with this text."""

    label: str

    def perform(self, window: MainWindow) -> None:
        for button in _front(window).findChildren(QAbstractButton):
            if button.isVisible() and button.text().replace("&", "").startswith(self.label):
                return button.click()
        raise WorkbenchError(f"No button is labelled “{self.label}”.")


@dataclass
class NameFile:
    """Answer a dialog that asks for a file."""

    name: str

    def perform(self, window: MainWindow) -> None:
        dialog = _front(window)  # named, because PySide forgets the children of a dialog that Python does not hold
        (box,) = dialog.findChildren(QLineEdit, "fileNameEdit")
        box.setText(self.name)
        QTest.keyClick(box, Qt.Key.Key_Return)


@dataclass
class Resize:
    """Resize the window, or the dialog in front of it, so that a picture has little empty space."""

    width: int
    height: int

    def perform(self, window: MainWindow) -> None:
        _front(window).resize(self.width, self.height)


@dataclass
class Picture:
    """Save a picture of the dialog that is in front, or else of the window or one part of it.

    `shows` is text that must be in a label there, so that a walk which has gone astray stops.
    """

    name: str
    shows: str
    part: Callable[[MainWindow], QWidget] | None = None

    def perform(self, window: MainWindow) -> None:
        widget = self.part(window) if self.part else _front(window)
        if self.shows not in (text := _visible_text(widget)):
            raise WorkbenchError(f"The picture should show “{self.shows}”, but the window has:\n{text}")
        if Path.cwd().name in text:
            raise WorkbenchError("The picture would show the path of a folder on this computer.")
        if not _framed(widget).save(f"{self.name}.png", quality=0):  # for a PNG, this is the strongest compression
            raise WorkbenchError("The picture cannot be written.")


Step = Press | Type | Choose | Click | NameFile | Resize | Picture


def press(keys: str) -> list[Press]:
    """Return a step for each of some keys, which are written with spaces between them."""
    return [Press(key) for key in keys.split()]


class Walk:
    """A walk performs steps in order, each when the window has finished with the one before.

    A step that opens a dialog does not return until the dialog closes, so a timer starts the steps, and not a loop.
    """

    def __init__(self, window: MainWindow, steps: Sequence[Step]) -> None:
        self._window, self._steps = window, list(steps)
        self._loop, self._timer = QEventLoop(), QTimer(interval=_TICK_MILLISECONDS)
        self._timer.timeout.connect(self._tick)
        self._done = self._quiet_ticks = 0
        self._deadline = time.monotonic() + _STEP_SECONDS
        self._error: BaseException | None = None

    def run(self) -> None:
        hook, sys.excepthook = sys.excepthook, lambda kind, error, traceback: self._stop(error)
        self._timer.start()
        self._loop.exec()
        sys.excepthook = hook
        if self._error:
            raise WorkbenchError(f"Step {self._done}, {self._steps[self._done - 1]}: {self._error}") from self._error

    def _tick(self) -> None:
        self._quiet_ticks = self._quiet_ticks + 1 if self._is_idle() else 0
        if time.monotonic() > self._deadline:
            self._stop(WorkbenchError("The window is still busy."))
        elif self._quiet_ticks < _QUIET_TICKS:
            _front(self._window).activateWindow()  # as a window manager would
        elif self._done == len(self._steps):
            self._stop(None)
        else:
            QTimer.singleShot(0, partial(self._steps[self._done].perform, self._window))
            self._done += 1
            self._quiet_ticks, self._deadline = 0, time.monotonic() + _STEP_SECONDS

    def _is_idle(self) -> bool:
        # Each dialog runs an event loop. Any further loop is the window waiting for a worker thread.
        questions = [dialog for dialog in _open_dialogs() if not isinstance(dialog, ProgressDialog)]
        is_waiting = QThread.currentThread().loopLevel() > 1 + len(questions)
        return not is_waiting and not self._window.workspace.loading_bar.is_loading and self._window.is_current

    def _stop(self, error: BaseException | None) -> None:
        self._error = self._error or error
        self._timer.stop()
        for dialog in _open_dialogs():
            QDialog.done(dialog, 0)  # its own way of closing might ask a question
        self._loop.quit()


def _open_dialogs() -> list[QDialog]:
    widgets = QApplication.topLevelWidgets()
    return [widget for widget in widgets if isinstance(widget, QDialog) and widget.isVisible() and widget.isModal()]


def _front(window: MainWindow) -> QWidget:
    return QApplication.activeModalWidget() or window


def _focus(window: MainWindow) -> QWidget:
    front = QApplication.activePopupWidget() or _front(window)
    return front.focusWidget() or front


def _framed(widget: QWidget) -> QImage:
    """Return a picture of a widget, with a line around it that sets it off from a white page."""
    image = QImage(widget.width() + 2, widget.height() + 2, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.gray)
    with QPainter(image) as painter:
        painter.drawPixmap(1, 1, widget.grab())
    return image


def _visible_text(widget: QWidget) -> str:
    texts = (child.property("text") for child in widget.findChildren(QWidget) if child.isVisible())
    return "\n".join([widget.windowTitle(), *filter(None, texts)])
