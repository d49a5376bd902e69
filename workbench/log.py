"""The log is a file in the data folder, which every process shares. Diagnostics are made from it.

Give `log` a fixed message and pass its values apart, never as an f-string. Values other than numbers and enums, and
the messages of exceptions, may quote records. They go on private lines, which diagnostics leave out unless asked.
"""

import logging
import platform
import re
import sqlite3
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from workbench.terminal import print_line
from workbench.version import VERSION

_MAX_LOG_BYTES = 1_000_000
_EARLIER_LOGS = 2
_MAX_REPEATS = 5  # of one exception in one process, since a rule with a bug may fail on every record
_DIAGNOSTIC_LINES = 300
_PRIVATE_PREFIX = "  | "
# The folders above a package hold the user's name.
_ABOVE_PACKAGE = re.compile(r".*/(?=workbench/)|.*/site-packages/|.*/")
_LIBRARIES = ("PySide6-Essentials", "pymarc", "pypinyin", "rapidfuzz", "filelock")

log = logging.getLogger("workbench")
log.addHandler(logging.NullHandler())  # a script that uses the API sets up its own logging, or has none


class LogSetup(NamedTuple):
    path: Path
    debug: bool = False  # more is logged, and all of it also goes to standard error


def start_log(setup: LogSetup) -> logging.Handler:
    handler = _LogFile(setup)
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
    """Return the setup of the running log, so that a worker process can start the same one."""
    return next((handler.setup for handler in log.handlers if isinstance(handler, _LogFile)), None)


def diagnostics(path: Path, private: bool) -> str:
    """Return version numbers and the end of the log. Record text and file names are included only if `private`."""
    from importlib import metadata  # it is slow to import, and every process keeps a log

    versions = [f"Python {platform.python_version()}", f"SQLite {sqlite3.sqlite_version}"]
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):  # a frozen build may have no such data
            versions.append(f"{library} {metadata.version(library)}")
    lines: list[str] = []
    for file in path.with_name(f"{path.name}.1"), path:
        with suppress(OSError):
            lines += file.read_text("utf-8", "replace").splitlines()
    shown = [line for line in lines if private or not line.startswith(_PRIVATE_PREFIX)][-_DIAGNOSTIC_LINES:]
    return "\n".join([f"MARC Workbench {VERSION} on {platform.platform()}", ", ".join(versions), "", *shown])


class _LogFile(logging.Handler):
    """This handler words the log's lines and limits repeats. It passes them to one that locks and rotates the file."""

    def __init__(self, setup: LogSetup) -> None:
        super().__init__()
        self.setup = setup
        self._exception_counts: Counter[object] = Counter()

    @cached_property
    def _file(self) -> logging.Handler:
        from concurrent_log_handler import ConcurrentRotatingFileHandler  # slow to import, and most runs log nothing

        class QuietHandler(ConcurrentRotatingFileHandler):
            def handleError(self, record: logging.LogRecord) -> None:
                """Print nothing: the work goes on where no log can be written."""

        return QuietHandler(self.setup.path, "a", _MAX_LOG_BYTES, _EARLIER_LOGS, encoding="utf-8", keep_file_open=False)

    def emit(self, record: logging.LogRecord) -> None:
        if self.setup.debug:
            for line in _format_lines(record):
                print_line(line, sys.stderr)
        elif self._has_repeated_too_often(record):
            return
        with suppress(Exception):  # the work goes on even if there is no memory left to write about it
            self.setup.path.parent.mkdir(parents=True, exist_ok=True)
            self._file.emit(logging.makeLogRecord({"msg": "\n".join(_format_lines(record))}))

    def _has_repeated_too_often(self, record: logging.LogRecord) -> bool:
        if not record.exc_info or not record.exc_info[2]:
            return False
        *_, (frame, line) = traceback.walk_tb(record.exc_info[2])
        origin = (record.exc_info[0], frame.f_code, line)
        self._exception_counts[origin] += 1
        return self._exception_counts[origin] > _MAX_REPEATS


def _format_lines(record: logging.LogRecord) -> Iterator[str]:
    """Yield the message and any traceback, with everything that may quote a record on private lines."""
    values = record.args if isinstance(record.args, tuple) else (record.args,)
    harmless = tuple(value if isinstance(value, int | float | Enum) else "…" for value in values)
    message = str(record.msg) % harmless if record.args else str(record.msg)
    yield f"{logging.Formatter().formatTime(record)} [{record.process}] {record.levelname} {message}"
    if harmless != values:
        yield from _private_lines(record.getMessage())
    error = record.exc_info[1] if record.exc_info else None
    seen: set[int] = set()
    while error is not None and id(error) not in seen:
        yield f"  {'after ' if seen else ''}{type(error).__name__}"
        yield from _private_lines(str(error))
        for frame in traceback.extract_tb(error.__traceback__):
            file = _ABOVE_PACKAGE.sub("", frame.filename.replace("\\", "/"), count=1)
            yield f"    {file}:{frame.lineno} in {frame.name}: {frame.line}"
        seen.add(id(error))
        error = error.__cause__ or error.__context__


def _private_lines(text: str) -> list[str]:
    return [_PRIVATE_PREFIX + line for line in text.splitlines()]
