"""The test that a file really is a sound project, made without writing to it."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from workbench.review.project.schema import (
    APPLICATION_ID,
    FORMAT_VERSION,
    ProjectError,
    create_tables,
    damaged,
    header_of,
)
from workbench.review.status import ItemState, Status

_OBJECTS = "SELECT type, name, sql FROM sqlite_master ORDER BY name"
_KEEPS_NO_LOG = b"\1\1"  # bytes 18 and 19 of an SQLite file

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


def verify(path: Path) -> None:
    """Refuses a foreign, newer or damaged file."""
    # A project is closed with its log folded in. Replaying another's would undo this one's decisions.
    if header_of(path)[18:20] == _KEEPS_NO_LOG and (log := side_file(path, "-wal")).exists():
        raise ProjectError(
            f"{path} was put in the place of a project that had not been closed, whose last decisions are in {log}. "
            "Move one of the two files to another folder."
        )
    try:
        with closing(connect_read_only(path)) as db:
            _check_format(path, db)
            if fault := _fault(db):
                raise damaged(path, fault)
    except (sqlite3.Error, UnicodeDecodeError) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
            raise ProjectError(
                f"{path} cannot be read there. Copy it, with any -wal file beside it, to a folder of your own."
            ) from error
        raise damaged(path, str(error)) from error


def side_file(path: Path, ending: str) -> Path:
    """SQLite keeps these beside the file itself, not beside a link to it."""
    return Path(os.path.realpath(path) + ending)


def connect_read_only(path: Path) -> sqlite3.Connection:
    # After a kill, the last decisions are in the log beside the file. Without one, `immutable` makes no side files.
    mode = "mode=ro" if side_file(path, "-wal").exists() else "immutable=1"
    location = path.absolute().as_posix()
    uri = f"file://{'' if location.startswith('/') else '/'}{quote(os.fsencode(location))}?{mode}"
    db = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
    db.execute("PRAGMA trusted_schema = OFF")
    return db


def _check_format(path: Path, db: sqlite3.Connection) -> None:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise ProjectError(f"{path} is not a MARC Workbench project. It was left as it is.")
    if (version := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT_VERSION:
        raise ProjectError(
            f"{path} was saved by a newer MARC Workbench (project format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Upgrade to open it. It was left as it is."
        )


def _fault(db: sqlite3.Connection) -> str:
    with closing(sqlite3.connect(":memory:")) as model:
        create_tables(model)
        # Anything else, such as a trigger or a view, would be the sender's SQL running here.
        if db.execute(_OBJECTS).fetchall() != model.execute(_OBJECTS).fetchall():
            return "its tables have been altered"
    if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        return "parts of it are missing or overwritten"
    if db.execute(_LACKS_RECORDS).fetchone()[0]:
        return "a record is missing"
    for table, fault in _FAULTS.items():
        columns = db.execute(f"PRAGMA table_info({table})").fetchall()
        mistyped = [f"typeof({name}) NOT IN ('{kind.lower()}', 'null')" for _, name, kind, *_ in columns]
        if db.execute(f"SELECT 1 FROM {table} WHERE {' OR '.join([fault, *mistyped])}").fetchone():
            return f"its list of {table} has been altered"
    return ""
