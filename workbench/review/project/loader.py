"""A loader examines chunks of records, in any process, and makes the rows that a project stores for them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pymarc import Record

from workbench import marc
from workbench.local_data import LocalData
from workbench.options import Options
from workbench.review.corrected_proposals import examine_corrected
from workbench.review.entry import Entry, content_hash
from workbench.review.matching import match_decisions
from workbench.review.project.indexing import (
    INSERT_ITEM,
    item_rows,
    listing_columns,
    unreadable_reason,
    untouched_reason,
)
from workbench.review.project.local_copy import LocalRows, add_local_data
from workbench.review.project.record_rows import record_checksum, source_row
from workbench.review.project.serialization import dumps
from workbench.review.project.store import Project
from workbench.review.run.chunks import FrameChunk
from workbench.review.run.examiner import Examiner
from workbench.review.status import Status, status_of
from workbench.review.versions import RecordVersion

_INSERT_RECORD = f"""
INSERT INTO records (id, file, position, hash, control_number, cause, warnings, open_items, aside,
    title, search, traits, status, reason, is_encoding_in_doubt, checksum) VALUES ({"?, " * 15}?)"""


class RecordRows(NamedTuple):
    """These are one record's rows in each table, without its id."""

    record: tuple[object, ...]  # the columns that its checksum covers
    listing: tuple[object, ...]  # the columns that only serve the queue
    source: tuple[object, ...]
    outcomes: str | None
    items: list[tuple[object, ...]]


@dataclass
class Loader:
    options: Options
    local_data: LocalData

    @cached_property
    def _examiner(self) -> Examiner:
        return Examiner(self.options, self.local_data)

    def __getstate__(self) -> dict[str, object]:
        """Leave out the examiner, which cannot be pickled. Each worker builds its own."""
        return {"options": self.options, "local_data": self.local_data}

    def read(self, chunk: FrameChunk) -> tuple[list[RecordRows], LocalRows]:
        """Return the rows of each record, and the local data that the rules looked up for them."""
        examined = zip(chunk.frames, self._examiner.read(chunk), strict=True)
        return [_rows_for(frame, entry, record) for frame, (entry, record) in examined], self.local_data.take_found()

    def examine(self, entries: list[Entry]) -> tuple[list[str | None], LocalRows]:
        """Return the new outcomes of each entry as JSON, and the local data that the rules looked up for them."""
        results = [examine_corrected(self._examiner.examine, entry) for entry in entries]
        return [dumps(outcomes) if outcomes else None for outcomes in results], self.local_data.take_found()


def _rows_for(frame: marc.Frame, entry: Entry, record: Record | None) -> RecordRows:
    if record and entry.outcomes:
        entry = entry._replace(outcomes=RecordVersion(record).with_anchors(entry.outcomes))
    # A record that was read without complaint, or in the encoding that its file names, was not guessed at.
    is_in_doubt = bool(entry.cause or (entry.warnings and not frame.charset)) and marc.is_neither_encoding(frame.data)
    items = match_decisions(entry.proposals)
    if entry.cause:
        status, reason = Status.UNREADABLE, unreadable_reason(entry.cause)
    else:
        status, reason = status_of(items), untouched_reason(bool(entry.outcomes))
    warnings = dumps(entry.warnings) if entry.warnings else None
    identity = (entry.position, content_hash(entry.original), entry.control_number)
    return RecordRows(
        (*identity, entry.cause, warnings, sum(item.is_open for item in items), 0),
        (*listing_columns(entry), str(status), reason, is_in_doubt),
        source_row(entry),
        dumps(entry.outcomes) if entry.outcomes else None,
        item_rows(items),
    )


def insert_records(project: Project, file: int, chunk: list[RecordRows], found: LocalRows) -> None:
    with project.write_access(durable=False) as db:
        add_local_data(db, found)
        first = db.execute("SELECT coalesce(max(id), 0) + 1 FROM records").fetchone()[0]
        numbered = list(enumerate(chunk, first))
        db.executemany(_INSERT_RECORD, [_record_row(record, file, rows) for record, rows in numbered])
        db.executemany("INSERT INTO sources VALUES (?, ?, ?, ?)", [(record, *rows.source) for record, rows in numbered])
        db.executemany(
            "INSERT INTO outcomes VALUES (?, ?)",
            [(record, rows.outcomes) for record, rows in numbered if rows.outcomes],
        )
        db.executemany(INSERT_ITEM, [(record, *item) for record, rows in numbered for item in rows.items])


def _record_row(record: int, file: int, rows: RecordRows) -> tuple[object, ...]:
    return record, file, *rows.record, *rows.listing, record_checksum(record, (file, *rows.record, rows.outcomes), {})
