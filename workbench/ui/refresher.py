"""A refresher runs a slow computation in the background, one at a time, and passes each result to a callback."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QElapsedTimer, QObject, QTimer

from workbench.ui.tasks import Task, is_waiting_quietly

_MIN_PAUSE_MILLISECONDS = 150
_RETRY_MILLISECONDS = 10
_PAUSE_FACTOR = 4  # the pause lasts this many times the work, so refreshing takes at most a fifth of a core


class Refresher(QObject):
    def __init__(self, callback: Callable[[Any], None]) -> None:
        super().__init__()
        self._callback = callback
        self._pending: Callable[[], Any] | None = None
        self._task: Task | None = None
        self._is_result_wanted = self._is_urgent = False
        self._clock = QElapsedTimer()
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._start)

    @property
    def is_idle(self) -> bool:
        return self._task is None and self._pending is None

    def request(self, work: Callable[[], Any], urgent: bool = False) -> None:
        """Queue `work`, replacing any request that has not started. Urgent work skips the pause between runs."""
        self._pending, self._is_urgent = work, urgent
        if urgent or not self._pause.isActive():
            self._start()

    def discard(self) -> None:
        """Drop the waiting request, and the result of the running one."""
        self._pending, self._is_result_wanted = None, False

    def stop(self) -> None:
        """Discard all requests and wait until nothing is running, so that the project can be closed."""
        self.discard()
        self._pause.stop()
        if task := self._task:
            self._task = None
            with suppress(Exception):
                task.result()

    def _start(self) -> None:
        if self._task is None and (work := self._pending):
            self._pending, self._is_result_wanted, self._task = None, True, Task(lambda _: work())
            self._task.finished.connect(self._finish)
            self._clock.start()
            self._task.start()

    def _finish(self) -> None:
        if self._task and self.sender() is self._task:
            self._deliver(self._task)

    def _deliver(self, task: Task) -> None:
        if task is not self._task:  # it has been stopped since
            return
        if is_waiting_quietly():
            QTimer.singleShot(_RETRY_MILLISECONDS, self, partial(self._deliver, task))
            return
        task.wait()
        self._task = None
        pause = max(_MIN_PAUSE_MILLISECONDS, _PAUSE_FACTOR * self._clock.elapsed())
        self._pause.start(0 if self._pending and self._is_urgent else pause)
        if self._is_result_wanted:
            self._callback(task.result())
