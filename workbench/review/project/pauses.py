"""Work that waits until the reviewer pauses."""

import threading
import time
from collections.abc import Callable

PAUSE_SECONDS = 0.7
LONGEST_WAIT_SECONDS = 10.0  # for a reviewer who never pauses


class AtPauses:
    """Does `work` in a thread once `stir` has not been called for a while, and again until it returns True."""

    def __init__(self, work: Callable[[], bool]) -> None:
        self._work = work
        self._state = threading.Condition()
        self._thread: threading.Thread | None = None
        self._first: float | None = None  # when it was first stirred, of the times that the work has not followed
        self._last = 0.0
        self._is_stopped = False

    def stir(self) -> None:
        with self._state:
            self._last = time.monotonic()
            self._first = self._first or self._last
            if self._thread is None and not self._is_stopped:
                self._thread = threading.Thread(target=self._run, daemon=True)
                self._thread.start()

    def stop(self) -> None:
        """Returns once the work is not running, and never will again."""
        with self._state:
            self._is_stopped, thread = True, self._thread
            self._state.notify()
        if thread:
            thread.join()

    def _run(self) -> None:
        while self._await_pause():
            if not self._work():
                self.stir()

    def _await_pause(self) -> bool:
        with self._state:
            while self._first is not None and not self._is_stopped:
                left = min(self._last + PAUSE_SECONDS, self._first + LONGEST_WAIT_SECONDS) - time.monotonic()
                if left <= 0:
                    self._first = None
                    return True
                self._state.wait(left)
            self._thread = None
            return False
