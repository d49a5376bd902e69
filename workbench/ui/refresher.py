"""Keeps something slow to compute up to date in the background, one computation at a time."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QElapsedTimer, QObject, QTimer

from workbench.ui.tasks import Task

_LEAST_REST = 150  # milliseconds
_REST_FACTOR = 4  # so that refreshing takes at most a fifth of a core


class Refresher(QObject):
    def __init__(self, show: Callable[[Any], None]) -> None:
        super().__init__()
        self._show = show
        self._next: Callable[[], Any] | None = None
        self._task: Task | None = None
        self._is_wanted = self._is_urgent = False
        self._clock = QElapsedTimer()
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._start)

    @property
    def is_idle(self) -> bool:
        return self._task is None and self._next is None

    def request(self, work: Callable[[], Any], urgent: bool = False) -> None:
        """Takes the place of any request that has not started."""
        self._next, self._is_urgent = work, urgent
        if urgent or not self._rest.isActive():
            self._start()

    def discard(self) -> None:
        """What was asked for so far is no longer to be shown."""
        self._next, self._is_wanted = None, False

    def stop(self) -> None:
        """Returns once nothing is running, so that the project can be closed."""
        self.discard()
        self._rest.stop()
        if task := self._task:
            self._task = None
            with suppress(Exception):
                task.result()

    def _start(self) -> None:
        if self._task is None and (work := self._next):
            self._next, self._is_wanted, self._task = None, True, Task(lambda _: work())
            self._task.finished.connect(self._finish)
            self._clock.start()
            self._task.start()

    def _finish(self) -> None:
        if (task := self._task) is None or self.sender() is not task:
            return
        task.wait()
        self._task = None
        self._rest.start(
            0 if self._next and self._is_urgent else max(_LEAST_REST, _REST_FACTOR * self._clock.elapsed())
        )
        if self._is_wanted:
            self._show(task.result())
