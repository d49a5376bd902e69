"""This module makes the rows that a project stores for an entry, in any process, and inserts them."""

import sqlite3
from collections.abc import Mapping
from typing import NamedTuple

from pymarc import Record

from workbench.review.entry import Entry, content_hash
from workbench.review.matching import match_decisions
from workbench.review.project.indexing import (
    INSERT_ITEM,
    item_rows,
    listing_columns,
    unreadable_reason,
    untouched_reason,
)
from workbench.review.project.record_rows import record_checksum, source_row
from workbench.review.project.schema import insert_rows
from workbench.review.project.serialization import dumps, outcomes_to_json
from workbench.review.status import Status, status_of

_INSERT_RECORD = f"""
INSERT INTO records (id, file, position, hash, control_number, cause, warnings, open_items, aside,
    title, search, traits, status, reason, is_encoding_in_doubt, checksum) VALUES ({"?, " * 15}?)"""


class RecordRows(NamedTuple):
    """These are one record's rows in each table, without its id."""

    record: tuple[object, ...]  # the columns that its checksum covers
    listing: tuple[object, ...]  # the columns that only serve the queue
    source: tuple[object, ...]
    outcomes: str | None
    decisions: dict[str, str]  # by key
    items: list[tuple[object, ...]]


def rows_for(entry: Entry, is_encoding_in_doubt: bool, source: Record | None = None) -> RecordRows:
    """Return the rows that hold an entry. `source` is its parsed record, if the caller has that already."""
    items, is_aside = match_decisions(entry.proposals, entry.decisions), entry.aside is not None
    if entry.cause:
        status, reason = Status.UNREADABLE, unreadable_reason(entry.cause)
    else:
        status, reason = status_of(items), untouched_reason(bool(entry.outcomes))
    warnings = dumps(entry.warnings) if entry.warnings else None
    identity = (entry.position, content_hash(entry.original), entry.control_number)
    return RecordRows(
        record=(*identity, entry.cause, warnings, sum(item.is_open for item in items), int(is_aside)),
        listing=(*listing_columns(entry), str(status), reason, is_encoding_in_doubt),
        source=source_row(entry),
        outcomes=outcomes_to_json(entry.outcomes),
        decisions={signed.key: dumps(signed) for signed in (*entry.decisions, entry.aside) if signed},
        items=item_rows(entry, items, source),
    )


def insert_records(db: sqlite3.Connection, file: int, by_id: Mapping[int, RecordRows]) -> None:
    """Insert records of one file, under ids that no record has."""
    records = by_id.items()
    db.executemany(_INSERT_RECORD, [_record_row(record, file, rows) for record, rows in records])
    insert_rows(db, "sources", [(record, *rows.source) for record, rows in records])
    insert_rows(db, "outcomes", [(record, rows.outcomes) for record, rows in records if rows.outcomes])
    insert_rows(db, "decisions", [(record, *row) for record, rows in records for row in rows.decisions.items()])
    db.executemany(INSERT_ITEM, [(record, *item) for record, rows in records for item in rows.items])


def _record_row(record: int, file: int, rows: RecordRows) -> tuple[object, ...]:
    saved_checksum = record_checksum(record, (file, *rows.record, rows.outcomes), rows.decisions)
    return record, file, *rows.record, *rows.listing, saved_checksum
