"""This module opens the window and runs it, and shows any exception from it in a dialog."""

import gc
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QCoreApplication, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.log import log
from workbench.terminal import print_line
from workbench.ui.display import require_display
from workbench.ui.main_window import MainWindow
from workbench.ui.tasks import Cancelled
from workbench.ui.user import User
from workbench.ui.widgets.messages import show_error, show_message

# Painting takes the interpreter's lock hundreds of times, and by default waits 5 ms for a busy thread each time.
_THREAD_SWITCH_SECONDS = 0.0002
_DISMISS_MILLISECONDS = 20


class ErrorDialogs:
    """This `sys.excepthook` shows one dialog at a time, because a bug in painting recurs with each repaint."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._is_showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        if not isinstance(error, Cancelled) and not self._is_showing:
            self._is_showing = True
            QTimer.singleShot(0, partial(self._show, error))

    def _show(self, error: BaseException) -> None:
        show_error(QApplication.activeModalWidget() or self._window, error)
        self._is_showing = False


def start_window() -> MainWindow:
    require_display()
    QApplication.setApplicationName("MARC Workbench")
    QApplication.setDesktopFileName("marc-workbench")
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    log.info("Opening the window")
    window = MainWindow(User(user_folder()))
    window.show()
    # A full garbage collection walks every dictionary and Qt wrapper, and stalls the window, so make it rare.
    gc.freeze()
    gc.set_threshold(3000, 10, 1000)
    return window


def run_window(files: Sequence[Path], demo: bool, screenshot: Path | None) -> int:
    """Run the window until it is closed, or only until its screenshot is saved. Return the exit code."""
    window = start_window()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every decision is saved already
    if screenshot:
        return _take_screenshot(window, files, demo, screenshot)
    sys.excepthook = ErrorDialogs(window)
    QTimer.singleShot(0, partial(_open_input, window, files, demo, start_over=False))
    return QApplication.exec()


def _open_input(window: MainWindow, files: Sequence[Path], demo: bool, start_over: bool) -> None:
    if window.user.problems and not start_over:
        show_message(window, "\n\n".join(window.user.problems), warning=True)
    if files:
        window.workspace.open(files, start_over)
    elif demo:
        window.workspace.open_demo(start_over)


def _take_screenshot(window: MainWindow, files: Sequence[Path], demo: bool, path: Path) -> int:
    """Save a picture of the loaded window. Nobody can close a dialog, so errors are raised and messages printed."""
    errors: list[BaseException] = []
    sys.excepthook = lambda kind, error, traceback: errors.append(error)
    window.workspace.loading_bar.failed.disconnect()
    window.workspace.loading_bar.failed.connect(errors.append)
    dismissing = QTimer(window, interval=_DISMISS_MILLISECONDS)
    dismissing.timeout.connect(_dismiss_message)
    dismissing.start()
    try:
        _open_input(window, files, demo, start_over=True)
        while not errors and (window.workspace.loading_bar.is_loading or not window.review.is_current):
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QCoreApplication.processEvents()
        if errors:
            raise errors[0]
        if not window.grab().save(str(path)):
            raise WorkbenchError(f"{path} cannot be written. Give a name ending in .png, in a folder that exists.")
    finally:
        window.close()
        dismissing.stop()
    return 0


def _dismiss_message() -> None:
    if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
        print_line(box.text(), sys.stderr)
        box.reject()
