"""Connecting to a project file, and the test that it is a sound one, made without writing to it."""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from workbench.review.project.schema import (
    APPLICATION_ID,
    ProjectError,
    create_tables,
    damaged,
    format_version,
    header_of,
)
from workbench.review.status import ItemState, Status

# What other SQLite tools add that runs nothing here: ANALYZE's tables, someone's own table, an index on plain columns.
# A trigger, a view or an index on an expression would be the sender's SQL running in this program.
_HARMLESS = re.compile(r"CREATE TABLE |CREATE INDEX [^()]+\([^()]+\)\s*$")
_KEEPS_NO_LOG, _KEEPS_A_LOG = b"\1\1", b"\2\2"  # bytes 18 and 19 of an SQLite file
_PATIENCE_SECONDS = 60  # on a share, a decision waits for the queue to be read, and the other way round

# Besides a value of the wrong type, what no row of a table may be. Checksums find the rest as each record is read.
_FAULTS = {
    "files": "instr(path, x'00')",
    "records": f"status NOT IN {tuple(map(str, Status))} OR file NOT IN (SELECT id FROM files)",
    "items": f"state NOT IN {tuple(map(str, ItemState))}",
    "steps": "0",
}
_LACKS_RECORDS = """
SELECT (SELECT count(*) FROM records) != (SELECT coalesce(max(id), 0) FROM records)
    OR (SELECT max(id) FROM records) IS NOT (SELECT max(record) FROM sources)"""


def verify(path: Path) -> int:
    """Gives its format, or refuses a foreign, newer or damaged file. An earlier format's rows are not looked at."""
    # A project is closed with its log folded in. Replaying another's would undo this one's decisions.
    if header_of(path)[18:20] == _KEEPS_NO_LOG and _has_log(path):
        log = side_file(path, "-wal")
        raise ProjectError(
            f"{path} was put in the place of a project that had not been closed, whose last decisions are in {log}. "
            "Move one of the two files to another folder."
        )
    try:
        with closing(connect_read_only(path)) as db:
            version = _format_of(path, db)
            if fault := _fault_in_file(db, version) or (version == format_version() and fault_in_rows(db)):
                raise damaged(path, fault)
            return version
    except (sqlite3.Error, UnicodeDecodeError) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
            raise ProjectError(
                f"{path} cannot be read there. Copy it, with any -wal file beside it, to a folder of your own."
            ) from error
        raise damaged(path, str(error)) from error


def has_lost_its_log(path: Path) -> bool:
    """Whether it was copied while open, without the file beside it that holds the latest decisions."""
    return header_of(path)[18:20] == _KEEPS_A_LOG and not side_file(path, "-wal").exists()


def roll_back_journal(path: Path) -> None:
    """Takes back a transaction that a kill or a lost connection left half written. The caller holds the lock."""
    if side_file(path, "-journal").exists() and header_of(path)[68:72] == APPLICATION_ID.to_bytes(4):
        with closing(connect(path)) as db:
            db.execute("PRAGMA user_version")


def _has_log(path: Path) -> bool:
    log = side_file(path, "-wal")
    return log.exists() and log.stat().st_size > 0


def side_file(path: Path, ending: str) -> Path:
    """SQLite keeps these beside the file itself, not beside a link to it."""
    return Path(os.path.realpath(path) + ending)


def connect(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(path.absolute(), _PATIENCE_SECONDS, isolation_level=None, check_same_thread=False)
    # On macOS only a full sync gets past the drive's cache.
    db.executescript("PRAGMA trusted_schema = OFF; PRAGMA fullfsync = ON;")
    return db


def connect_read_only(path: Path) -> sqlite3.Connection:
    # After a kill, the last decisions are in the log beside the file. Without one, `immutable` makes no side files.
    mode = "mode=ro" if _has_log(path) or side_file(path, "-journal").exists() else "immutable=1"
    location = path.absolute().as_posix()
    uri = f"file://{'' if location.startswith('/') else '/'}{quote(os.fsencode(location))}?{mode}"
    db = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
    db.execute("PRAGMA trusted_schema = OFF")
    return db


def _format_of(path: Path, db: sqlite3.Connection) -> int:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise ProjectError(f"{path} is not a MARC Workbench project. It was left as it is.")
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version < 1:
        raise damaged(path, "it has lost its format number")
    if version > format_version():
        raise ProjectError(
            f"{path} was saved by a newer MARC Workbench (project format {version}; this one reads up to "
            f"{format_version()}). Upgrade to open it. It was left as it is."
        )
    return version


def _fault_in_file(db: sqlite3.Connection, version: int) -> str:
    with closing(sqlite3.connect(":memory:")) as model:
        create_tables(model, version)
        expected, found = _definitions(model), _definitions(db)
    if expected - found or not all(map(_HARMLESS.match, found - expected)):
        return "its tables have been altered"
    return "" if db.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok" else "parts of it are missing or overwritten"


def _definitions(db: sqlite3.Connection) -> set[str]:
    return {sql for (sql,) in db.execute("SELECT CAST(sql AS TEXT) FROM sqlite_master WHERE sql IS NOT NULL")}


def fault_in_rows(db: sqlite3.Connection) -> str:
    """Of a project in this release's format."""
    if db.execute(_LACKS_RECORDS).fetchone()[0]:
        return "a record is missing"
    for table, fault in _FAULTS.items():
        columns = db.execute(f"PRAGMA table_info({table})").fetchall()
        mistyped = [f"typeof({name}) NOT IN ('{kind.lower()}', 'null')" for _, name, kind, *_ in columns]
        if db.execute(f"SELECT 1 FROM {table} WHERE {' OR '.join([fault, *mistyped])}").fetchone():
            return f"its list of {table} has been altered"
    return ""
