"""This module reads a record's rows through a database connection, and checks them against their checksums."""

import sqlite3
import zlib
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple, Self

from workbench.proposal import MANUAL_KEY_PREFIX, Action, Item, Job, Level, Outcome, Proposal
from workbench.review.entry import Entry, SignedDecision, Standing, content_hash
from workbench.review.matching import match_decisions, reattach_decisions
from workbench.review.project.schema import placeholders
from workbench.review.project.serialization import (
    CorruptDataError,
    checksum,
    decision_from_json,
    loads,
    outcomes_from_json,
)

# Putting a record aside is stored, undone and audited as a decision on this proposal.
ASIDE = Proposal(Job.MANUAL, "Put aside", Level.CHECK, "Put aside by the reviewer.", Action.NOTICE)
OUTCOMES_KEY = "outcomes"  # the key under which `swaps` keeps the proposals that a correction replaced

_RECORDS = """
SELECT id, checksum, file, position, hash, control_number, cause, warnings, open_items, aside, outcomes.body,
    key, decisions.body
FROM records LEFT JOIN outcomes ON outcomes.record = id LEFT JOIN decisions ON decisions.record = id
WHERE id IN ({}) ORDER BY id"""
_SOURCES = """
SELECT records.id, name, position, hash, sources.checksum, data, original, control_number, cause, warnings
FROM records JOIN files ON files.id = records.file JOIN sources ON sources.record = records.id
WHERE records.id IN ({})"""


class StoredRecord(NamedTuple):
    """These are the values that a record's checksum covers, with its outcomes and decisions still as JSON."""

    record: int
    identity: Sequence[object]  # the columns of _RECORDS from `file` to `warnings`
    open_items: int
    aside: int
    outcomes: str | None
    decisions: dict[str, str]  # by key

    @property
    def checksum(self) -> int:
        values = (*self.identity, self.open_items, self.aside, self.outcomes)
        return record_checksum(self.record, values, self.decisions)

    def verify(self, saved_checksum: int) -> None:
        if self.checksum != saved_checksum:
            raise CorruptDataError(f"what it holds on its record {self.record} is not as it was saved")


class RecordState(NamedTuple):
    """A record's state is its proposals and decisions, without its bytes."""

    proposals: list[Proposal]
    decisions: dict[str, SignedDecision]  # by key, including corrections and the note that puts the record aside

    @classmethod
    def of(cls, proposals: list[Proposal], decisions: Iterable[SignedDecision]) -> Self:
        """Return the state, with each decision under the key that its proposal has now, whatever was stored."""
        return cls(proposals, {signed.key: signed for signed in reattach_decisions(proposals, decisions)})

    @property
    def items(self) -> list[Item]:
        return match_decisions(self.proposals, [signed for key, signed in self.decisions.items() if key != ASIDE.key])

    @property
    def corrections(self) -> dict[str, SignedDecision]:
        return {key: signed for key, signed in self.manual_decisions.items() if signed.is_correction}

    @property
    def manual_decisions(self) -> dict[str, SignedDecision]:
        """Return the decisions on what no rule proposed: corrections, a note, and the opinions that a merge kept."""
        return {key: signed for key, signed in self.decisions.items() if key.startswith(MANUAL_KEY_PREFIX)}

    @property
    def aside(self) -> SignedDecision | None:
        return self.decisions.get(ASIDE.key)


def read_state(db: sqlite3.Connection, record: int) -> RecordState:
    return state_from(stored_records(db, [record])[0])


def state_from(stored: StoredRecord) -> RecordState:
    """Decode a stored record's proposals and decisions."""
    return _state_with(outcomes_from_json(stored.outcomes), stored)


def stored_records(db: sqlite3.Connection, records: Sequence[int]) -> list[StoredRecord]:
    """Return the records in the order of their ids. Raise an error if one is missing or fails its checksum."""
    # One statement, so that a decision saved meanwhile by another thread is seen in both tables or in neither.
    rows = db.execute(_RECORDS.format(placeholders(records)), records).fetchall()
    results = []
    for record, group in groupby(rows, itemgetter(0)):
        record_rows = list(group)  # one for each decision
        _, saved_checksum, *identity, open_items, aside, outcomes, _, _ = record_rows[0]
        decisions = dict(sorted((key, body) for *_, key, body in record_rows if key is not None))
        stored = StoredRecord(record, identity, open_items, aside, outcomes, decisions)
        stored.verify(saved_checksum)
        results.append(stored)
    if len(results) < len(records):
        raise CorruptDataError("a record is missing")
    return results


def record_checksum(record: int, values: Sequence[object], decisions: Mapping[str, str]) -> int:
    """Return the checksum of a record. `values` are the columns of _RECORDS from `file` to the outcomes."""
    keys = sorted(decisions)
    return checksum(record, *values, *keys, *(decisions[key] for key in keys))


def swap_row(step: int, record: int, key: str, body: str | None) -> tuple[object, ...]:
    """Return the row of `swaps` that keeps a value which a step replaced. None says that the key had no value."""
    return step, record, key, body, checksum(step, record, key, body)


def source_row(entry: Entry) -> tuple[bytes, bytes | None, int]:
    """Return the entry's row of `sources`. The input's own bytes, if they differ, are kept for the rejects file."""
    original = None if entry.original == entry.data else zlib.compress(entry.original, 1)
    return entry.data, original, zlib.crc32(entry.data + (original or b""))


def read_entry(db: sqlite3.Connection, record: int) -> Entry:
    return read_entries(db, [record])[record]


def read_entries(db: sqlite3.Connection, records: Sequence[int]) -> dict[int, Entry]:
    return complete_entries(db, stored_records(db, records))


def complete_entries(db: sqlite3.Connection, records: Sequence[StoredRecord]) -> dict[int, Entry]:
    """Return the entry of each stored record, by its id. Only the sources are read from the database."""
    ids = [stored.record for stored in records]
    sources = {record: rest for record, *rest in db.execute(_SOURCES.format(placeholders(ids)), ids)}
    return {stored.record: _without_take_backs(entry_from(stored, sources.get(stored.record))) for stored in records}


def complete_entry(db: sqlite3.Connection, stored: StoredRecord) -> Entry:
    return complete_entries(db, [stored])[stored.record]


def entry_from(stored: StoredRecord, source: Sequence[Any] | None) -> Entry:
    """Return an entry with every decision that is stored. `source` is the columns of _SOURCES after the id."""
    outcomes = outcomes_from_json(stored.outcomes)
    decisions = _state_with(outcomes, stored).decisions
    if source is None:
        raise CorruptDataError("a record is missing")
    file, position, saved_hash, saved_checksum, data, compressed, control_number, cause, warnings = source
    try:
        original = data if compressed is None else zlib.decompress(compressed)
        is_intact = zlib.crc32(data + (compressed or b"")) == saved_checksum and content_hash(original) == saved_hash
    except (TypeError, zlib.error):
        is_intact = False
    if not is_intact:
        raise CorruptDataError(f"record {position} of {file} is not as it was saved")
    aside = decisions.pop(ASIDE.key, None)
    entry = Entry(file, position, original, data, control_number, cause, tuple(loads(warnings)) if warnings else ())
    return entry._replace(outcomes=outcomes, decisions=tuple(decisions.values()), aside=aside)


def _without_take_backs(entry: Entry) -> Entry:
    """Return the entry without the notes of what a part has taken back, which only the next merge needs."""
    if not entry.decisions:
        return entry
    return entry._replace(decisions=tuple(s for s in entry.decisions if s.standing is not Standing.TAKEN_BACK))


def _state_with(outcomes: Iterable[Outcome], stored: StoredRecord) -> RecordState:
    proposals = [proposal for outcome in outcomes for proposal in outcome.proposals]
    return RecordState.of(proposals, map(decision_from_json, stored.decisions.values()))
