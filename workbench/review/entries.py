"""Reads records, with their proposals and decisions, out of a project."""

import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from workbench.proposal import Action, Item, Job, Level, Proposal
from workbench.review.entry import Entry, Signed, content_hash
from workbench.review.inputs import Frames, Progress, chunked
from workbench.review.schema import damaged
from workbench.review.settle import settle
from workbench.review.store import Project
from workbench.review.stored import Garbled, loads, outcomes_from, signed_from

# Putting a record aside is stored, undone and audited as a decision on this.
ASIDE = Proposal(Job.MANUAL, "Put aside", Level.CHECK, "Put aside by the reviewer.", Action.NOTICE)

_ENTRY = """
SELECT name, position, checksum, data, original, control_number, cause, warnings, body
FROM records JOIN files ON files.id = records.file JOIN sources ON sources.record = records.id
LEFT JOIN outcomes ON outcomes.record = records.id WHERE records.id = ?"""


class Standing(NamedTuple):
    """A record's proposals and decisions, without its bytes."""

    proposals: list[Proposal]
    decisions: dict[str, Signed]  # by key, a note that puts it aside included

    @property
    def items(self) -> list[Item]:
        return settle(self.proposals, [signed for key, signed in self.decisions.items() if key != ASIDE.key])


def standing_of(db: sqlite3.Connection, record: int) -> Standing:
    row = db.execute("SELECT body FROM outcomes WHERE record = ?", [record]).fetchone()
    proposals = [proposal for outcome in outcomes_from(row and row[0]) for proposal in outcome.proposals]
    return Standing(proposals, decisions_on(db, record))


def decisions_on(db: sqlite3.Connection, record: int) -> dict[str, Signed]:
    rows = db.execute("SELECT key, body FROM decisions WHERE record = ? ORDER BY key", [record])
    return {key: signed_from(body) for key, body in rows.fetchall()}


def entry_of(project: Project, record: int) -> Entry:
    with project.reading() as db:
        return _entry(project, db, record)


def entries_of(project: Project, records: Sequence[int], progress: Progress) -> Iterator[list[Entry]]:
    done = 0
    for chunk in chunked(_entries(project, records), lambda entry: len(entry.original)):
        done += len(chunk)
        progress(done, len(records))
        yield chunk


def find_records(project: Project, chunk: Frames) -> dict[int, int]:
    """The project's records among these frames, by position. One is known by its position and content."""
    hashes = {frame.position: content_hash(frame.data) for frame in chunk.frames}
    rows = project.query(
        "SELECT position, hash, name, records.id FROM records JOIN files ON files.id = file"
        " WHERE position BETWEEN ? AND ? ORDER BY records.id DESC",
        [min(hashes), max(hashes)],
    )
    found = [row for row in rows if hashes.get(row[0]) == row[1]]
    # A file may have been moved or renamed. Its name decides only between identical records.
    found.sort(key=lambda row: (row[2] == chunk.file, PurePath(row[2]).name == PurePath(chunk.file).name))
    return {position: record for position, _, _, record in found}


def source_row(entry: Entry) -> tuple[bytes, bytes | None, int]:
    """The input's own bytes are kept for the rejects file, where they are not the stored form already."""
    original = None if entry.original == entry.data else zlib.compress(entry.original, 1)
    return entry.data, original, zlib.crc32(entry.data + (original or b""))


def _entries(project: Project, records: Sequence[int]) -> Iterator[Entry]:
    remaining = iter(records)
    while some := list(islice(remaining, 100)):
        with project.reading() as db:
            entries = [_entry(project, db, record) for record in some]
        yield from entries


def _entry(project: Project, db: sqlite3.Connection, record: int) -> Entry:
    if (row := db.execute(_ENTRY, [record]).fetchone()) is None:
        raise Garbled("a record is missing")
    name, position, checksum, data, packed_original, number, cause, warnings, outcomes = row
    if not isinstance(data, bytes) or zlib.crc32(data + (packed_original or b"")) != checksum:
        raise damaged(project.path, f"record {position} of {name} is not as it was saved")
    original = data if packed_original is None else zlib.decompress(packed_original)
    decisions = decisions_on(db, record)
    aside = decisions.pop(ASIDE.key, None)
    warnings = tuple(loads(warnings)) if warnings else ()
    return Entry(
        name,
        position,
        original,
        data,
        number,
        cause,
        warnings,
        outcomes_from(outcomes),
        tuple(decisions.values()),
        aside,
    )
