"""This module defines the project file's tables and their migrations, and recognizes a project."""

import sqlite3
from collections.abc import Callable, Sequence
from pathlib import Path

from workbench.errors import WorkbenchError

APPLICATION_ID = int.from_bytes(b"MWBp")
PROJECT_ENDING = ".marcproj"
RECORD_COUNT_FACT = "records"
TABLES_BY_RECORD = ("sources", "outcomes", "items", "decisions", "repeated")  # their first column is a record's id
_SQLITE_HEADER = b"SQLite format 3\0"

# These are the tables of format 1. They are never edited: a later format is these and the MIGRATIONS.
# `records` is kept narrow, apart from the bytes in `sources`, so that filtering a whole catalog is quick.
# `repeated` lists the records that share a 001.
# `items` only indexes what `outcomes` and `decisions` say. `swaps` holds what each step's undo or redo puts back.
# Whatever an export depends on is under a `checksum`. That of `records` covers its outcomes and decisions.
# A step's `undone` is 1 while it can be redone, and 2 once a later decision has ruled that out.
_FIRST_TABLES = """
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE files (id INTEGER PRIMARY KEY, name TEXT NOT NULL, path BLOB NOT NULL, size INTEGER NOT NULL,
    modified INTEGER NOT NULL, complete INTEGER NOT NULL DEFAULT 0);
CREATE TABLE records (id INTEGER PRIMARY KEY, file INTEGER NOT NULL, position INTEGER NOT NULL, hash BLOB NOT NULL,
    control_number TEXT NOT NULL, title TEXT NOT NULL, search TEXT NOT NULL, cause TEXT NOT NULL, warnings TEXT,
    status TEXT NOT NULL, reason TEXT NOT NULL, open_items INTEGER NOT NULL, aside INTEGER NOT NULL,
    checksum INTEGER NOT NULL);
CREATE INDEX records_by_position ON records (position);
CREATE TABLE repeated (record INTEGER PRIMARY KEY);
CREATE TABLE sources (record INTEGER PRIMARY KEY, data BLOB NOT NULL, original BLOB, checksum INTEGER NOT NULL);
CREATE TABLE outcomes (record INTEGER PRIMARY KEY, body TEXT NOT NULL);
CREATE TABLE items (record INTEGER NOT NULL, key TEXT NOT NULL, number INTEGER NOT NULL, state TEXT NOT NULL,
    aside INTEGER NOT NULL, job TEXT NOT NULL, rule TEXT NOT NULL, level TEXT NOT NULL, tag TEXT NOT NULL,
    alike INTEGER NOT NULL, search TEXT NOT NULL);
CREATE INDEX items_by_record ON items (record);
CREATE INDEX items_alike ON items (alike, record, number, state, aside);
CREATE TABLE decisions (record INTEGER NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (record, key));
CREATE TABLE steps (id INTEGER PRIMARY KEY, label TEXT NOT NULL, record INTEGER NOT NULL, key TEXT NOT NULL,
    size INTEGER NOT NULL, undone INTEGER NOT NULL DEFAULT 0);
CREATE INDEX steps_undone ON steps (undone);
CREATE TABLE swaps (step INTEGER NOT NULL, record INTEGER NOT NULL, key TEXT NOT NULL, body TEXT,
    checksum INTEGER NOT NULL);
CREATE INDEX swaps_by_step ON swaps (step, record);
"""


def _to_format_2(db: sqlite3.Connection) -> None:
    """Add the columns of format 2, which may also hold options, corrections and records that format 1 cannot read.

    An item's `choice` and `typed` are its decision, `changes` says whether the export differs for it, and `derived` and
    `source` are the field lines of a music proposal.
    """
    for column in ("choice", "typed", "derived", "source"):
        db.execute(f"ALTER TABLE items ADD COLUMN {column} TEXT NOT NULL DEFAULT ''")
    db.execute("ALTER TABLE items ADD COLUMN changes INTEGER NOT NULL DEFAULT 0")
    db.execute("ALTER TABLE records ADD COLUMN traits TEXT NOT NULL DEFAULT ''")


def _to_format_3(db: sqlite3.Connection) -> None:
    """Add the tables and columns of format 3, whose proposals and decisions are keyed by content; see format_3.py.

    `local_data` is the project's copy of local rows, terms and authority records, each under a `digest` of it.
    A step's `identity` tells it from the steps of other projects. `earlier_files` and `earlier_records` hold what
    each refresh replaced; see earlier_records.py. An item's `heading` is what it names, if anything (see
    review/headings.py), and its `likelihood` is that of its first offer.
    """
    db.execute("ALTER TABLE items ADD COLUMN heading TEXT")
    db.execute("ALTER TABLE items ADD COLUMN likelihood REAL")
    db.execute("CREATE INDEX items_by_heading ON items (heading) WHERE heading IS NOT NULL")
    db.execute("CREATE TABLE local_data (digest BLOB NOT NULL UNIQUE, kind TEXT NOT NULL, body BLOB NOT NULL)")
    db.execute("ALTER TABLE steps ADD COLUMN identity TEXT NOT NULL DEFAULT ''")
    db.execute("ALTER TABLE steps ADD COLUMN is_merge INTEGER NOT NULL DEFAULT 0")
    db.execute("ALTER TABLE records ADD COLUMN is_encoding_in_doubt INTEGER NOT NULL DEFAULT 0")
    db.execute(
        "CREATE TABLE earlier_files (step INTEGER NOT NULL, id INTEGER NOT NULL, name TEXT NOT NULL,"
        " path BLOB NOT NULL, size INTEGER NOT NULL, modified INTEGER NOT NULL, complete INTEGER NOT NULL)"
    )
    db.execute(
        "CREATE TABLE earlier_records (step INTEGER NOT NULL, is_stale INTEGER NOT NULL, record INTEGER NOT NULL,"
        " file INTEGER, position INTEGER, hash BLOB, control_number TEXT, cause TEXT, warnings TEXT,"
        " open_items INTEGER, aside INTEGER, checksum INTEGER, is_encoding_in_doubt INTEGER, outcomes TEXT,"
        " decisions TEXT, source_checksum INTEGER, data BLOB, original BLOB, UNIQUE (record, step))"
    )
    db.execute("CREATE INDEX earlier_by_position ON earlier_records (position, hash, record)")


# The first takes format 1 to 2, and so on. New projects are made by them too, so each must work on empty tables.
# One that has been released is never edited. They share a transaction, so they use `execute`, not `executescript`.
# They need not fill the columns that only serve the queue, which are made afresh afterwards.
MIGRATIONS: tuple[Callable[[sqlite3.Connection], object], ...] = (_to_format_2, _to_format_3)


class ProjectError(WorkbenchError):
    """This error says that a project cannot be opened, read or saved."""


def is_project(path: Path) -> bool:
    """Recognize a project by content or by name, so that a damaged one is not taken for a file of records."""
    return path.suffix.lower() == PROJECT_ENDING or header_of(path).startswith(_SQLITE_HEADER)


def header_of(path: Path) -> bytes:
    """Return a file's first bytes, or none if it cannot be read or is a pipe, which can be read only once."""
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(100)
    except OSError:
        return b""


def format_version() -> int:
    """Return the version of the project format that this release writes."""
    return 1 + len(MIGRATIONS)


def create_tables(db: sqlite3.Connection, version: int) -> None:
    """Create the tables of this version of the format, and leave the transaction open."""
    db.executescript(f"BEGIN; PRAGMA application_id = {APPLICATION_ID}; {_FIRST_TABLES}")
    migrate(db, 1, version)


def migrate(db: sqlite3.Connection, start: int, end: int) -> None:
    """Migrate from version `start` to `end` within the caller's transaction, which no migration is allowed to end."""
    db.set_authorizer(lambda act, *_: sqlite3.SQLITE_DENY if act == sqlite3.SQLITE_TRANSACTION else sqlite3.SQLITE_OK)
    try:
        for migration in MIGRATIONS[start - 1 : end - 1]:
            migration(db)
    finally:
        db.set_authorizer(None)
    db.execute(f"PRAGMA user_version = {end:d}")


def insert_rows(db: sqlite3.Connection, table: str, rows: Sequence[Sequence[object]]) -> None:
    """Insert whole rows into a table, replacing any that have the same primary key."""
    if rows:
        db.executemany(f"INSERT OR REPLACE INTO {table} VALUES ({placeholders(rows[0])})", rows)


def placeholders(values: Sequence[object]) -> str:
    return ", ".join("?" * len(values))


def damage_error(path: Path, cause: str) -> ProjectError:
    return ProjectError(f"{path} is damaged ({cause}), and was left as it is. Open another copy of the project.")
