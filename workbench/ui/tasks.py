"""A task runs work in a thread, and always ends in a result, an error or a cancellation."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from workbench.progress import Progress
from workbench.ui.widgets.layouts import vbox
from workbench.ui.widgets.messages import plain_label

Result = TypeVar("Result")

_DIALOG_DELAY_MILLISECONDS = 300  # shorter work shows no dialog
_UNNOTICED_MILLISECONDS = 15  # the window need not repaint during a wait as short as this
_PROGRESS_STEPS = 1000

_quiet_waits: list["Task"] = []


class Cancelled(Exception):
    """The user stopped the work, so no error is shown."""


class Task(QThread):
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__()
        self._work = work
        self._result: Any = None
        self._error: Exception | None = None
        self._is_cancelled = False
        self._fraction: float | None = None

    def run(self) -> None:
        try:
            self._result = self._work(self._report_progress)
        except Exception as error:
            self._error = error

    def cancel(self) -> None:
        self._is_cancelled = True

    def result(self) -> Any:
        """Wait for the work and return its result, or raise its exception in the caller's thread."""
        self.wait()
        if self._error:
            raise self._error
        return self._result

    def _report_progress(self, done: int, total: int) -> None:
        if self._is_cancelled:
            raise Cancelled
        self._fraction = min(done / max(total, 1), 1.0)

    def show_progress(self, bar: QProgressBar) -> None:
        """Set the bar to the work's progress. Callers poll, because a signal per record would flood the event loop."""
        bar.setRange(0, 0 if self._fraction is None else _PROGRESS_STEPS)
        bar.setValue(round(_PROGRESS_STEPS * (self._fraction or 0)))


def wait_for(parent: QWidget, label: str, work: Callable[[Progress], Result]) -> Result:
    """Run `work` in a thread and return its result, while the window still repaints. Keys act afterwards, in order."""
    task, loop, delay = Task(work), QEventLoop(), QTimer(singleShot=True, interval=_DIALOG_DELAY_MILLISECONDS)
    task.finished.connect(loop.quit)
    delay.timeout.connect(loop.quit)
    task.start()
    delay.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    delay.stop()
    if not task.wait(10):
        dialog = ProgressDialog(parent, label, task)
        dialog.exec()
        dialog.deleteLater()
    return cast(Result, task.result())


def wait_quietly(work: Callable[[], Result]) -> Result:
    """Run `work` in a thread and return its result, with no dialog. It is for work that is usually over at once.

    The caller is halfway through showing something, so no refresher delivers a result meanwhile.
    """
    task, loop = Task(lambda _: work()), QEventLoop()
    task.finished.connect(loop.quit)
    task.start()
    if not task.wait(_UNNOTICED_MILLISECONDS):
        _quiet_waits.append(task)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        _quiet_waits.remove(task)
    return cast(Result, task.result())


def is_waiting_quietly() -> bool:
    return bool(_quiet_waits)


class ProgressDialog(QDialog):
    """This dialog stays open until its task has ended, even if cancelled, so that nothing else touches the project."""

    def __init__(self, parent: QWidget, label: str, task: Task) -> None:
        super().__init__(parent)
        self._task = task
        self._label, self._bar = plain_label(label), QProgressBar(textVisible=False)
        self._bar.setAccessibleName(label)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        # The reviewer may press Enter ahead of time to accept the next item, so only Esc cancels.
        buttons.buttons()[0].setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(vbox(self._label, self._bar, buttons))
        self.setMinimumWidth(420)
        timer = QTimer(self, interval=50)
        timer.timeout.connect(self._poll_task)
        timer.start()

    def reject(self) -> None:
        self._label.setText("Stopping…")
        self._task.cancel()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()

    def _poll_task(self) -> None:
        self._task.show_progress(self._bar)
        if self._task.isFinished():
            self.accept()
