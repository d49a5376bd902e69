"""Reads records, with their proposals and decisions, out of a project."""

import sqlite3
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from workbench import marc
from workbench.progress import Progress
from workbench.proposal import Action, Item, Job, Level, Outcome, Proposal
from workbench.review.entry import Entry, Signed, content_hash
from workbench.review.project.store import Project
from workbench.review.project.stored import Garbled, checksum, loads, outcomes_from, signed_from
from workbench.review.run.chunks import Frames, chunked
from workbench.review.settle import settle

# Putting a record aside is stored, undone and audited as a decision on this.
ASIDE = Proposal(Job.MANUAL, "Put aside", Level.CHECK, "Put aside by the reviewer.", Action.NOTICE)

_RECORD = """
SELECT checksum, file, position, hash, control_number, cause, warnings, open_items, aside, outcomes.body,
    key, decisions.body
FROM records LEFT JOIN outcomes ON outcomes.record = id LEFT JOIN decisions ON decisions.record = id
WHERE id = ? ORDER BY key"""
_SOURCE = """
SELECT name, position, hash, sources.checksum, data, original, control_number, cause, warnings
FROM records JOIN files ON files.id = records.file JOIN sources ON sources.record = records.id WHERE records.id = ?"""


class Standing(NamedTuple):
    """A record's proposals and decisions, without its bytes."""

    proposals: list[Proposal]
    decisions: dict[str, Signed]  # by key, a note that puts it aside included

    @property
    def items(self) -> list[Item]:
        return settle(self.proposals, [signed for key, signed in self.decisions.items() if key != ASIDE.key])


def standing_of(db: sqlite3.Connection, record: int) -> Standing:
    outcomes, decisions = _verified(db, record)
    return Standing([proposal for outcome in outcomes for proposal in outcome.proposals], decisions)


def renew_checksum(db: sqlite3.Connection, record: int) -> None:
    """After a change to a record that has just been read, and so found sound."""
    (_, *values), decisions = _stored(db, record)
    db.execute("UPDATE records SET checksum = ? WHERE id = ?", [record_checksum(record, values, decisions), record])


def record_checksum(record: int, values: Sequence[object], decisions: Mapping[str, str]) -> int:
    """`values` are the columns of _RECORD from `file` to the outcomes."""
    return checksum(record, *values, *decisions, *decisions.values())


def entry_of(project: Project, record: int) -> Entry:
    with project.reading() as db:
        return _entry(db, record)


def entries_of(project: Project, records: Sequence[int], progress: Progress) -> Iterator[list[Entry]]:
    done = 0
    for chunk in chunked(_entries(project, records), lambda entry: len(entry.original)):
        done += len(chunk)
        progress(done, len(records))
        yield chunk


def record_ids(project: Project, condition: str = "1", values: dict[str, object] | None = None) -> Sequence[int]:
    return project.numbers(f"SELECT id FROM records WHERE {condition} ORDER BY id", values or {})


def decided_records(project: Project) -> list[int]:
    return [record for (record,) in project.query("SELECT DISTINCT record FROM decisions ORDER BY record")]


def find_records(project: Project, chunk: Frames) -> dict[int, int]:
    """The project's records among these frames, by position. One is known by its position and content."""
    hashes = {frame.position: content_hash(marc.own_bytes(frame)) for frame in chunk.frames}
    rows = project.query(
        "SELECT position, hash, name, records.id FROM records JOIN files ON files.id = file"
        " WHERE position BETWEEN ? AND ? ORDER BY records.id DESC",
        [min(hashes), max(hashes)],
    )
    found = [row for row in rows if hashes.get(row[0]) == row[1]]
    # A file may have been moved or renamed. Its name decides only between identical records.
    name = PureWindowsPath(chunk.file).name  # which knows either slash, as a project may come from another system
    found.sort(key=lambda row: (row[2] == chunk.file, PureWindowsPath(row[2]).name == name))
    return {position: record for position, _, _, record in found}


def source_row(entry: Entry) -> tuple[bytes, bytes | None, int]:
    """The input's own bytes are kept for the rejects file, where they are not the stored form already."""
    original = None if entry.original == entry.data else zlib.compress(entry.original, 1)
    return entry.data, original, zlib.crc32(entry.data + (original or b""))


def _entries(project: Project, records: Sequence[int]) -> Iterator[Entry]:
    remaining = iter(records)
    while some := list(islice(remaining, 100)):
        with project.reading() as db:
            entries = [_entry(db, record) for record in some]
        yield from entries


def _entry(db: sqlite3.Connection, record: int) -> Entry:
    outcomes, decisions = _verified(db, record)
    if (row := db.execute(_SOURCE, [record]).fetchone()) is None:
        raise Garbled("a record is missing")
    name, position, known_as, saved, data, packed, number, cause, warnings = row
    try:
        original = data if packed is None else zlib.decompress(packed)
        is_sound = zlib.crc32(data + (packed or b"")) == saved and content_hash(original) == known_as
    except (TypeError, zlib.error):
        is_sound = False
    if not is_sound:
        raise Garbled(f"record {position} of {name} is not as it was saved")
    aside = decisions.pop(ASIDE.key, None)
    warnings = tuple(loads(warnings)) if warnings else ()
    return Entry(name, position, original, data, number, cause, warnings, outcomes, tuple(decisions.values()), aside)


def _verified(db: sqlite3.Connection, record: int) -> tuple[tuple[Outcome, ...], dict[str, Signed]]:
    (saved, *values), decisions = _stored(db, record)
    if record_checksum(record, values, decisions) != saved:
        raise Garbled(f"what it holds on its record {record} is not as it was saved")
    return outcomes_from(values[-1]), {key: signed_from(body) for key, body in decisions.items()}


def _stored(db: sqlite3.Connection, record: int) -> tuple[Sequence[Any], dict[str, str]]:
    # One statement, so that a decision saved meanwhile by another thread is seen in both tables or in neither.
    if not (rows := db.execute(_RECORD, [record]).fetchall()):
        raise Garbled("a record is missing")
    return rows[0][:-2], {key: body for *_, key, body in rows if key is not None}
