"""A refresh keeps the files and records that it replaces, so that it can be undone.

The table `earlier_records` has a row for each record that a refresh changed: a whole copy of one that was replaced or
is gone, only the file and position of one that moved, and only the id of one that is new. Undo and redo exchange these
with the project's own. The copies also let a part that was split off earlier be merged, and a record that was gone come
back with its decisions. So no id is ever given to another record.
"""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from workbench.progress import Progress
from workbench.proposal import Outcome
from workbench.review.entry import Entry
from workbench.review.project.facts import put_fact
from workbench.review.project.indexing import REPEATED_NUMBERS
from workbench.review.project.insertion import insert_records, rows_for
from workbench.review.project.record_rows import StoredRecord, entry_from, stored_records
from workbench.review.project.schema import RECORD_COUNT_FACT, TABLES_BY_RECORD, insert_rows, placeholders
from workbench.review.project.serialization import loads

_COPIES = """
SELECT id AS record, file, position, hash, control_number, cause, warnings, open_items, aside, records.checksum,
    is_encoding_in_doubt, (SELECT body FROM outcomes WHERE record = id),
    (SELECT json_group_object(key, body) FROM decisions WHERE record = id), sources.checksum, data, original
FROM records JOIN sources ON sources.record = id WHERE id IN ({})"""
# This selects the latest copy of each record that is gone from the project, if that copy has decisions.
_GONE = """
FROM earlier_records AS copy WHERE record NOT IN (SELECT id FROM records) AND decisions != '{}' AND step =
    (SELECT max(step) FROM earlier_records JOIN steps ON id = step
    WHERE earlier_records.record = copy.record AND data IS NOT NULL AND NOT undone)"""


class RecordCopy(NamedTuple):
    """A copy holds a record's rows as they are stored, under the same checksums."""

    record: int
    file: int
    position: int
    hash: bytes
    control_number: str
    cause: str
    warnings: str | None
    open_items: int
    aside: int
    checksum: int
    is_encoding_in_doubt: int
    outcomes: str | None
    decisions: str  # a JSON object of their bodies, by key
    source_checksum: int
    data: bytes
    original: bytes | None

    def entry(self) -> Entry:
        """Return the record with every decision that is stored. Raise an error if it fails a checksum."""
        identity = self.file, self.position, self.hash, self.control_number, self.cause, self.warnings
        stored = StoredRecord(self.record, identity, self.open_items, self.aside, self.outcomes, loads(self.decisions))
        stored.verify(self.checksum)
        source = "an earlier file", self.position, self.hash, self.source_checksum, self.data, self.original
        return entry_from(stored, (*source, self.control_number, self.cause, self.warnings))


_COPY_COLUMNS = ", ".join(RecordCopy._fields)


def read_copies(db: sqlite3.Connection, records: Sequence[int]) -> dict[int, RecordCopy]:
    """Return a copy of each record as the project has it, or if it is gone, as the project last had it."""
    rows = db.execute(_COPIES.format(placeholders(records)), records).fetchall()
    if gone := list(set(records) - {record for record, *_ in rows}):
        rows += db.execute(f"SELECT {_COPY_COLUMNS} {_GONE} AND record IN ({placeholders(gone)})", gone)
    return {row[0]: RecordCopy(*row) for row in rows}


def gone_with_decisions(db: sqlite3.Connection) -> sqlite3.Cursor:
    """Return the id and hash of each record that a refresh found to be gone, and that had decisions."""
    return db.execute(f"SELECT record, hash {_GONE}")


def earlier_ids(db: sqlite3.Connection, position: int, content: bytes) -> list[int]:
    """Return the ids of the records that once had this position and hash."""
    sql = "SELECT record FROM earlier_records WHERE position = ? AND hash = ? ORDER BY record"
    return [record for (record,) in db.execute(sql, [position, content])]


def first_unused_id(db: sqlite3.Connection) -> int:
    sql = "SELECT max(id) FROM records UNION ALL SELECT max(record) FROM earlier_records"
    return 1 + max(int(highest or 0) for (highest,) in db.execute(sql))


def mark_proposals_as_stale(db: sqlite3.Connection) -> None:
    """Note that the rules have run again since the copies were made, so that an undo must examine those afresh."""
    db.execute("UPDATE earlier_records SET is_stale = 1 WHERE data IS NOT NULL AND NOT is_stale")


def is_stale(db: sqlite3.Connection, record: int) -> bool:
    """Return whether a record is gone, and the rules have run again since."""
    return bool(db.execute(f"SELECT 1 {_GONE} AND is_stale AND record = ?", [record]).fetchone())


class SourceChange:
    """This changes a project's files and records within one step, and keeps what it replaces."""

    def __init__(self, db: sqlite3.Connection, step: int) -> None:
        self._db, self._step = db, step

    def replace_files(self, rows: Sequence[Sequence[object]]) -> None:
        self._db.execute("INSERT INTO earlier_files SELECT ?, * FROM files", [self._step])
        self._db.execute("DELETE FROM files")
        insert_rows(self._db, "files", rows)

    def vacate(self, records: Sequence[int]) -> None:
        """Make way for new rows under these ids. Keep a copy of each record for undo, or note that there was none."""
        db, listed = self._db, placeholders(records)
        db.execute(f"INSERT INTO earlier_records SELECT {self._step:d}, 0, * FROM ({_COPIES.format(listed)})", records)
        absent = "INSERT OR IGNORE INTO earlier_records (step, is_stale, record) VALUES (?, 0, ?)"
        db.executemany(absent, [(self._step, record) for record in records])
        db.execute(f"DELETE FROM records WHERE id IN ({listed})", records)
        for table in TABLES_BY_RECORD:
            db.execute(f"DELETE FROM {table} WHERE record IN ({listed})", records)

    def move(self, positions: Mapping[int, tuple[int, int]]) -> None:
        """Give records that are unchanged their new file and position."""
        earlier, updates = [], []
        for stored in stored_records(self._db, list(positions)):
            file, position, content, *rest = stored.identity
            if (new := positions[stored.record]) != (file, position):
                earlier.append((self._step, stored.record, file, position, content))
                updates.append((*new, stored._replace(identity=(*new, content, *rest)).checksum, stored.record))
        columns = "step, is_stale, record, file, position, hash"
        self._db.executemany(f"INSERT INTO earlier_records ({columns}) VALUES (?, 0, ?, ?, ?, ?)", earlier)
        self._db.executemany("UPDATE records SET file = ?, position = ?, checksum = ? WHERE id = ?", updates)

    def finish(self) -> None:
        """Renew what depends on all the records together: the list of repeated 001s, and the count."""
        db = self._db
        db.execute("DELETE FROM repeated")
        db.execute(f"INSERT INTO repeated {REPEATED_NUMBERS}")
        put_fact(db, RECORD_COUNT_FACT, db.execute("SELECT count(*) FROM records").fetchone()[0])


def reverse_refresh(
    db: sqlite3.Connection, step: int, examine: Callable[[Entry], tuple[Outcome, ...]], progress: Progress
) -> None:
    """Undo or redo a refresh. `examine` runs the rules on a record whose proposals are stale."""
    change = SourceChange(db, step)
    files = db.execute("SELECT * FROM earlier_files WHERE step = ?", [step]).fetchall()
    db.execute("DELETE FROM earlier_files WHERE step = ?", [step])
    change.replace_files([row for _, *row in files])
    records = [record for (record,) in db.execute("SELECT record FROM earlier_records WHERE step = ?", [step])]
    for done, record in enumerate(records):
        progress(done, len(records))
        where = "FROM earlier_records WHERE record = ? AND step = ?"
        row: Sequence[Any] = db.execute(f"SELECT is_stale, {_COPY_COLUMNS} {where}", [record, step]).fetchone()
        db.execute(f"DELETE {where}", [record, step])
        has_stale_proposals, copy = row[0], RecordCopy(*row[1:])
        if copy.hash and copy.data is None:
            change.move({record: (copy.file, copy.position)})
            continue
        change.vacate([record])
        if copy.hash:
            entry = copy.entry()
            if has_stale_proposals:
                entry = entry._replace(outcomes=examine(entry))
            insert_records(db, copy.file, {record: rows_for(entry, bool(copy.is_encoding_in_doubt))})
    change.finish()
