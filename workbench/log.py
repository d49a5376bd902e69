"""The log in the data folder, and the diagnostics that are made from it.

Give `log` a fixed message and its values apart, never an f-string. Values other than numbers and enums, and the
messages of exceptions, may quote records. They go on lines of their own, which diagnostics leave out unless asked.
"""

import logging
import re
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from workbench.terminal import say
from workbench.version import VERSION

LARGEST_LOG = 1_000_000  # bytes
EARLIER_LOGS = 2
_MOST_REPEATS = 5  # of one fault in one process: a faulty rule may fail on every record
_DIAGNOSTIC_LINES = 300
_PRIVATE = "  | "
# The folders above a package hold the user's name.
_ABOVE_PACKAGE = re.compile(r".*/(?=workbench/)|.*/site-packages/|.*/")
_LIBRARIES = ("PySide6-Essentials", "pymarc", "pypinyin", "rapidfuzz", "filelock")

log = logging.getLogger("workbench")
log.addHandler(logging.NullHandler())  # a script that uses the API sets up its own logging, or has none


class LogSetup(NamedTuple):
    path: Path
    debug: bool = False  # more is logged, and all of it also goes to standard error


def start_log(setup: LogSetup) -> logging.Handler:
    handler = _SharedFile(setup)
    log.addHandler(handler)
    log.setLevel(logging.DEBUG if setup.debug else logging.INFO)
    return handler


@contextmanager
def logging_to(setup: LogSetup) -> Iterator[None]:
    handler = start_log(setup)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(logging.NOTSET)


def log_setup() -> LogSetup | None:
    """For a worker process to start the same log."""
    return next((handler.setup for handler in log.handlers if isinstance(handler, _SharedFile)), None)


def diagnostics(path: Path, private: bool) -> str:
    """Versions and the end of the log. Only if `private` does it hold record text or the names of files."""
    import platform
    import sqlite3
    from importlib import metadata

    versions = [f"Python {platform.python_version()}", f"SQLite {sqlite3.sqlite_version}"]
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):  # a frozen build has no such data
            versions.append(f"{library} {metadata.version(library)}")
    lines: list[str] = []
    for file in _earlier(path, 1), path:
        with suppress(OSError):
            lines += file.read_text("utf-8", "replace").splitlines()
    shown = [line for line in lines if private or not line.startswith(_PRIVATE)][-_DIAGNOSTIC_LINES:]
    return "\n".join([f"MARC Workbench {VERSION} on {platform.platform()}", ", ".join(versions), "", *shown])


class _SharedFile(logging.Handler):
    """Open only while a message is written, under a lock: Windows cannot rename a file that any process has open."""

    def __init__(self, setup: LogSetup) -> None:
        super().__init__()
        self.setup = setup
        self._faults: Counter[object] = Counter()

    def emit(self, record: logging.LogRecord) -> None:
        if not self.setup.debug and self._is_repeat(record):
            return
        lines = list(_lines(record))
        if self.setup.debug:
            for line in lines:
                say(line, sys.stderr)
        from filelock import FileLock

        path = self.setup.path
        with suppress(OSError, NotImplementedError):  # the work goes on without a log
            path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(path.with_name(f"{path.name}.lock"), timeout=2):
                _rotate(path)
                with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                    file.write("\n".join([*lines, ""]))

    def _is_repeat(self, record: logging.LogRecord) -> bool:
        if not record.exc_info or not record.exc_info[2]:
            return False
        *_, (frame, line) = traceback.walk_tb(record.exc_info[2])
        fault = (record.exc_info[0], frame.f_code, line)
        self._faults[fault] += 1
        return self._faults[fault] > _MOST_REPEATS


def _earlier(path: Path, number: int) -> Path:
    return path.with_name(f"{path.name}.{number}")


def _rotate(path: Path) -> None:
    # While a viewer holds the log open on Windows it only grows. It is moved first, so that no earlier one is lost.
    with suppress(OSError):
        if path.stat().st_size >= LARGEST_LOG:
            path.replace(_earlier(path, 0))
            for number in range(EARLIER_LOGS, 0, -1):
                with suppress(FileNotFoundError):
                    _earlier(path, number - 1).replace(_earlier(path, number))


def _lines(record: logging.LogRecord) -> Iterator[str]:
    values = record.args if isinstance(record.args, tuple) else (record.args,)
    harmless = tuple(value if isinstance(value, int | float | Enum) else "…" for value in values)
    message = str(record.msg) % harmless if record.args else str(record.msg)
    yield f"{logging.Formatter().formatTime(record)} [{record.process}] {record.levelname} {message}"
    if harmless != values:
        yield from _private(record.getMessage())
    error = record.exc_info[1] if record.exc_info else None
    seen: set[int] = set()
    while error is not None and id(error) not in seen:
        yield f"  {'after ' * bool(seen)}{type(error).__name__}"
        yield from _private(str(error))
        for frame in traceback.extract_tb(error.__traceback__):
            file = _ABOVE_PACKAGE.sub("", frame.filename.replace("\\", "/"), count=1)
            yield f"    {file}:{frame.lineno} in {frame.name}: {frame.line}"
        seen.add(id(error))
        error = error.__cause__ or error.__context__


def _private(text: str) -> list[str]:
    return [_PRIVATE + line for line in text.splitlines()]
