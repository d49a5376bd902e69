"""The project file's tables, and the test that a file really is a sound project."""

import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from workbench.errors import WorkbenchError

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"MWBp")
PROJECT_ENDING = ".marcproj"

# `records` is kept narrow, apart from the bytes in `sources`, so that filtering a whole catalog is quick.
# `repeated` lists the records that share a 001.
# `items` only indexes what `outcomes` and `decisions` say. `swaps` holds what each step's undo or redo puts back.
# A step's `undone` is 1 while it can be redone, and 2 once a later decision has ruled that out.
SCHEMA = """
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE files (id INTEGER PRIMARY KEY, name TEXT NOT NULL, path BLOB NOT NULL, size INTEGER NOT NULL,
    modified INTEGER NOT NULL, complete INTEGER NOT NULL DEFAULT 0);
CREATE TABLE records (id INTEGER PRIMARY KEY, file INTEGER NOT NULL, position INTEGER NOT NULL, hash BLOB NOT NULL,
    control_number TEXT NOT NULL, title TEXT NOT NULL, search TEXT NOT NULL, cause TEXT NOT NULL, warnings TEXT,
    status TEXT NOT NULL, reason TEXT NOT NULL, open_items INTEGER NOT NULL, aside INTEGER NOT NULL);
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
CREATE TABLE swaps (step INTEGER NOT NULL, record INTEGER NOT NULL, key TEXT NOT NULL, body TEXT);
CREATE INDEX swaps_by_step ON swaps (step, record);
"""

_SQLITE_HEADER = b"SQLite format 3\0"
_OBJECTS = "SELECT type, name, sql FROM sqlite_master ORDER BY name"


class ProjectError(WorkbenchError):
    """A project that cannot be opened, read or saved."""


def is_project(path: Path) -> bool:
    """By content, or by name: a damaged project is not to be taken for a file of records."""
    if path.suffix.lower() == PROJECT_ENDING:
        return True
    try:
        with path.open("rb") as file:
            return file.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER
    except OSError:
        return False


def create_tables(db: sqlite3.Connection) -> None:
    db.executescript(f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};")
    db.executescript(f"BEGIN; {SCHEMA} COMMIT;")


def verify(path: Path) -> None:
    """Refuses a foreign, newer or damaged file without writing to it."""
    try:
        with closing(_connect_read_only(path)) as db, closing(sqlite3.connect(":memory:")) as model:
            if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
                raise ProjectError(f"{path} is not a MARC Workbench project. It was left as it is.")
            if (version := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT_VERSION:
                raise ProjectError(
                    f"{path} was saved by a newer MARC Workbench (project format {version}; this one reads up to "
                    f"{FORMAT_VERSION}). Upgrade to open it. It was left as it is."
                )
            create_tables(model)
            # Anything else, such as a trigger or a view, would be the sender's SQL running here.
            if db.execute(_OBJECTS).fetchall() != model.execute(_OBJECTS).fetchall():
                raise damaged(path, "its tables have been altered")
            if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise damaged(path, "parts of it are missing or overwritten")
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise damaged(path, str(error)) from error


def damaged(path: Path, cause: str) -> ProjectError:
    return ProjectError(f"{path} is damaged ({cause}), and was left as it is. Open another copy of the project.")


def _connect_read_only(path: Path) -> sqlite3.Connection:
    # After a kill, the last decisions are in the log beside the file. Without one, `immutable` makes no side files.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    location = path.absolute().as_posix()
    uri = f"file://{'' if location.startswith('/') else '/'}{quote(location, errors='surrogateescape')}?{mode}"
    db = sqlite3.connect(uri, uri=True)
    db.execute("PRAGMA trusted_schema = OFF")
    return db
