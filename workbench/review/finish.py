"""Turns a chunk of records into the bytes, counts and report lines of an export. Runs in worker processes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pymarc import Record

from workbench import marc
from workbench.options import Options, Stamp
from workbench.proposal import Item, Job, Level
from workbench.review.account import Account, account_for
from workbench.review.entry import Entry
from workbench.review.examiner import RULE_FAULT, Examiner
from workbench.review.inputs import Frames
from workbench.review.review_sets import review_sets
from workbench.review.revise import Revised, revise
from workbench.review.settle import lapsed, settle
from workbench.review.status import ItemState, state_of
from workbench.review.tally import Count, Tally

# Where records go. A review set's route is its name.
MAIN = "main"
NOT_CHOSEN = "not chosen"

_UNREVISED = Revised(None, None)
_PINYIN_COUNTS = {"c": Count.FULLY_CONVERTED, "r": Count.PARTLY_CONVERTED}


class Problem(NamedTuple):
    text: str  # names the file and the record
    rejected: bool = False


@dataclass
class Parcel:
    records: dict[str, list[bytes]]  # by route
    rejects: list[bytes] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    tally: Tally = field(default_factory=Counter)
    accounts: list[Account] = field(default_factory=list)
    numbers: list[tuple[str, str, int]] = field(default_factory=list)  # 001, file, position


class Known(NamedTuple):
    """Frames of input, with what a project holds on them, by position."""

    input: Frames
    entries: Mapping[int, Entry]
    same_rules: bool  # whether the project's proposals stand, or only its decisions


@dataclass
class Finisher:
    options: Options
    stamp: Stamp
    formats: Mapping[str, marc.Format]  # by route
    reporting: bool

    @cached_property
    def _examiner(self) -> Examiner:
        return Examiner(self.options)

    def from_files(self, chunk: Known) -> Parcel:
        parcel = self._parcel(len(chunk.input.frames))
        for frame in chunk.input.frames:
            known = chunk.entries.get(frame.position)
            if known and chunk.same_rules:
                self._finish(known._replace(file=chunk.input.file), None, parcel)
                continue
            entry, record = self._examiner.read(chunk.input.file, frame)
            self._finish(
                entry._replace(decisions=known.decisions, aside=known.aside) if known else entry, record, parcel
            )
        return parcel

    def from_project(self, entries: Sequence[Entry]) -> Parcel:
        parcel = self._parcel(len(entries))
        for entry in entries:
            self._finish(entry, None, parcel)
        return parcel

    def _parcel(self, scanned: int) -> Parcel:
        return Parcel({route: [] for route in self.formats}, tally=Counter({Count.SCANNED: scanned}))

    def _finish(self, entry: Entry, record: Record | None, parcel: Parcel) -> None:
        if entry.cause:
            self._reject(entry, Count.UNREADABLE, parcel)
            return
        items: list[Item] = []
        revised, status, routes = _UNREVISED, "", [MAIN]
        if entry.outcomes or entry.decisions:
            record = record or marc.parse(entry.data)
            items = settle(entry.proposals, entry.decisions)
            revised = revise(record, entry.outcomes, items, self.stamp)
            status, sets = _pinyin_standing(record, entry, items, revised)
            routes += [name for name in sets if name in self.formats]
        elif NOT_CHOSEN in self.formats:
            routes = [NOT_CHOSEN]
        try:
            encoded = [marc.encode(entry.data, revised.revision, self.formats[route]) for route in routes]
        except marc.Unwritable as error:
            self._reject(entry._replace(cause=str(error)), Count.UNWRITABLE, parcel)
            return
        for route, (data, _) in zip(routes, encoded, strict=True):
            parcel.records[route].append(data)
        if entry.control_number:
            parcel.numbers.append((entry.control_number, entry.file, entry.position))
        warnings = entry.warnings + encoded[0].warnings
        if record is not None:
            warnings += _count(entry, items, revised, status, parcel.tally)
        if warnings:
            parcel.problems += [Problem(f"{entry.place}: {warning}") for warning in warnings]
        if self.reporting and (record is not None or warnings or entry.aside):
            parcel.accounts.append(account_for(entry._replace(warnings=warnings), record, items, revised, status))

    def _reject(self, entry: Entry, count: Count, parcel: Parcel) -> None:
        parcel.rejects.append(entry.original)
        parcel.tally[count] += 1
        parcel.problems.append(Problem(f"{entry.place}: {count.lower()}: {entry.cause}", rejected=True))
        if self.reporting:
            parcel.accounts.append(account_for(entry, None, [], _UNREVISED, ""))


def _pinyin_standing(record: Record, entry: Entry, items: list[Item], revised: Revised) -> tuple[str, Sequence[str]]:
    """The 987 $d that this run gives or leaves open, and the record's review sets."""
    if not any(outcome.job is Job.PINYIN and outcome.selected for outcome in entry.outcomes):
        return "", ()
    pinyin = [item for item in items if item.proposal.job is Job.PINYIN]
    status = (revised.marker.get("d") or "") if revised.marker else "r" * any(item.is_open for item in pinyin)
    converted = any(item.result not in (None, item.proposal.before) for item in pinyin)
    return status, review_sets(record, status, converted)


def _count(entry: Entry, items: list[Item], revised: Revised, status: str, tally: Tally) -> tuple[str, ...]:
    """Adds the record to the tally, and gives the warnings that its items call for."""
    states = [state_of(item) for item in items]
    tally[Count.CHANGED] += revised.revision is not None
    tally[Count.MARKERS] += revised.marker is not None
    tally[Count.TO_REVIEW] += ItemState.OPEN in states
    tally[Count.OPEN_ITEMS] += states.count(ItemState.OPEN)
    tally[Count.CHECK_ITEMS] += states.count(ItemState.TO_CHECK)
    tally[Count.DECISIONS] += states.count(ItemState.DECIDED)
    if status in _PINYIN_COUNTS:
        tally[_PINYIN_COUNTS[status]] += 1
    warnings = []
    for item in items:
        proposal = item.proposal
        if proposal.rule == RULE_FAULT:
            warnings.append(proposal.reason)
        elif proposal.job is Job.MUSIC and item.result is not None:
            tally[Count.FIELDS_DERIVED] += 1
        elif proposal.job is Job.CJK and proposal.level is Level.REVIEW:
            tally[Count.FINDINGS] += 1
    for signed in lapsed(entry.proposals, entry.decisions) if entry.decisions else ():
        tally[Count.LAPSED] += 1
        what = f"{signed.decision.choice} on {signed.proposal.tag} “{signed.proposal.before}”"
        warnings.append(f"the decision to {what} no longer applies: the rules now propose something else.")
    return tuple(warnings)
