"""This module connects to a project file, and knows the files that SQLite keeps beside it."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from workbench.review.project.schema import APPLICATION_ID, header_of

_WAL_OFF, _WAL_ON = b"\1\1", b"\2\2"  # bytes 18 and 19 of an SQLite file
_BUSY_TIMEOUT_SECONDS = 60  # on a share, a decision waits for the queue to be read, and the other way round


def side_file(path: Path, ending: str) -> Path:
    """Return the path of a -wal or similar file. SQLite keeps it beside the file itself, not beside a link to it."""
    return Path(os.path.realpath(path) + ending)


def connect(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(path.absolute(), timeout=_BUSY_TIMEOUT_SECONDS, isolation_level=None, check_same_thread=False)
    # On macOS only a full sync gets past the drive's cache.
    db.executescript("PRAGMA trusted_schema = OFF; PRAGMA fullfsync = ON;")
    return db


def connect_read_only(path: Path) -> sqlite3.Connection:
    # After a kill, the last decisions are in the -wal file. Without one, `immutable` makes no side files.
    mode = "mode=ro" if _has_wal(path) or side_file(path, "-journal").exists() else "immutable=1"
    location = path.absolute().as_posix()
    uri = f"file://{'' if location.startswith('/') else '/'}{quote(os.fsencode(location))}?{mode}"
    db = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
    db.execute("PRAGMA trusted_schema = OFF")
    return db


def has_lost_its_wal(path: Path) -> bool:
    """Return whether the project was copied while open, without the -wal file that holds the latest decisions."""
    return header_of(path)[18:20] == _WAL_ON and not side_file(path, "-wal").exists()


def has_foreign_wal(path: Path) -> bool:
    """Return whether a project that was closed lies beside a -wal file, which must then be another project's."""
    return header_of(path)[18:20] == _WAL_OFF and _has_wal(path)


def roll_back_journal(path: Path) -> None:
    """Roll back a transaction that a kill or a lost connection left half written. The caller holds the lock."""
    if side_file(path, "-journal").exists() and header_of(path)[68:72] == APPLICATION_ID.to_bytes(4):
        with closing(connect(path)) as db:
            db.execute("PRAGMA user_version")


def _has_wal(path: Path) -> bool:
    wal = side_file(path, "-wal")
    return wal.exists() and wal.stat().st_size > 0
