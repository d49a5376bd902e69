"""This module verifies that a project file is sound, without writing to it."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

from workbench.review.project.connections import connect_read_only, has_foreign_wal, side_file
from workbench.review.project.schema import (
    APPLICATION_ID,
    RECORD_COUNT_FACT,
    ProjectError,
    create_tables,
    damage_error,
    format_version,
)
from workbench.review.status import ItemState, Status

# Other SQLite tools may add tables, as ANALYZE does, and indexes on plain columns. Those run nothing here.
# A trigger, a view or an index on an expression would be the sender's SQL running in this program.
_HARMLESS = re.compile(r"CREATE TABLE |CREATE INDEX [^()]+\([^()]+\)\s*$")

# No row may meet its table's condition, or hold a value of the wrong type. Checksums find the rest as records are read.
_INVALID_ROWS = {
    "files": "instr(path, x'00')",
    "records": f"status NOT IN {tuple(map(str, Status))} OR file NOT IN (SELECT id FROM files)",
    "items": f"state NOT IN {tuple(map(str, ItemState))}",
    "steps": "0",
}
# The ids of the records have no gaps until a refresh finds that some are gone, and it notes how many are left.
_LACKS_RECORDS = f"""
SELECT (SELECT count(*) FROM records) != coalesce(
        (SELECT CAST(value AS INTEGER) FROM facts WHERE name = '{RECORD_COUNT_FACT}'), (SELECT max(id) FROM records), 0)
    OR (SELECT max(id) FROM records) IS NOT (SELECT max(record) FROM sources)"""


def verify(path: Path) -> int:
    """Return the format version, or refuse a foreign, newer or damaged file. An old format's rows are not checked."""
    # Replaying another project's write-ahead log would undo this one's decisions.
    if has_foreign_wal(path):
        wal = side_file(path, "-wal")
        raise ProjectError(
            f"{path} was put in the place of a project that had not been closed, whose last decisions are in {wal}. "
            "Move one of the two files to another folder."
        )
    try:
        with closing(connect_read_only(path)) as db:
            version = _format_of(path, db)
            if problem := _problem_in_file(db, version) or (version == format_version() and problem_in_rows(db)):
                raise damage_error(path, problem)
            return version
    except (sqlite3.Error, UnicodeDecodeError) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
            raise ProjectError(
                f"{path} cannot be read there. Copy it, with any -wal file beside it, to a folder of your own."
            ) from error
        raise damage_error(path, str(error)) from error


def _format_of(path: Path, db: sqlite3.Connection) -> int:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise ProjectError(f"{path} is not a MARC Workbench project. It was left as it is.")
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version < 1:
        raise damage_error(path, "it has lost its format number")
    if version > format_version():
        raise ProjectError(
            f"{path} was saved by a newer MARC Workbench (project format {version}; this one reads up to "
            f"{format_version()}). Upgrade to open it. It was left as it is."
        )
    return version


def _problem_in_file(db: sqlite3.Connection, version: int) -> str:
    with closing(sqlite3.connect(":memory:")) as model:
        create_tables(model, version)
        expected, actual = _definitions(model), _definitions(db)
    if expected - actual or not all(map(_HARMLESS.match, actual - expected)):
        return "its tables have been altered"
    return "" if db.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok" else "parts of it are missing or overwritten"


def _definitions(db: sqlite3.Connection) -> set[str]:
    return {sql for (sql,) in db.execute("SELECT CAST(sql AS TEXT) FROM sqlite_master WHERE sql IS NOT NULL")}


def problem_in_rows(db: sqlite3.Connection) -> str:
    """Return what is wrong with the rows of a project in this release's format, or an empty string."""
    if db.execute(_LACKS_RECORDS).fetchone()[0]:
        return "a record is missing"
    for table, condition in _INVALID_ROWS.items():
        columns = db.execute(f"PRAGMA table_info({table})").fetchall()
        mistyped = [f"typeof({name}) NOT IN ('{kind.lower()}', 'null')" for _, name, kind, *_ in columns]
        if db.execute(f"SELECT 1 FROM {table} WHERE {' OR '.join([condition, *mistyped])}").fetchone():
            return f"its list of {table} has been altered"
    return ""
