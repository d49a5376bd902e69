"""How long work says how far it has come."""

from collections.abc import Callable, Iterable
from pathlib import Path

from workbench.errors import WorkbenchError

# (done, total), in any unit. It may raise, to cancel the work.
Progress = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    """For callers that show none."""


def part_of(progress: Progress, done: int, total: int) -> Progress:
    """For one stretch of longer work."""
    return lambda part, _: progress(done + part, total)


def size_of(paths: Iterable[Path]) -> int:
    size = 0
    for path in paths:
        try:
            size += path.stat().st_size
        except OSError as error:
            raise WorkbenchError(f"{path} cannot be read: {error.strerror}.") from error
    return size
