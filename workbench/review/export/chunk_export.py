"""This module turns a chunk of records into the bytes, counts and report lines of an export, in a worker process."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from pymarc import Field, Record

from workbench import marc
from workbench.catalog_systems import CatalogSystem
from workbench.log import log
from workbench.options import Options, Stamp
from workbench.proposal import Job
from workbench.provenance import REMOVED_RULE, UPDATED_RULE, provenances
from workbench.review.corrections import corrections_of
from workbench.review.entry import Entry
from workbench.review.export.account import Account, account_for
from workbench.review.export.changed_only import needs_loading
from workbench.review.export.linked_883s import with_883s
from workbench.review.export.load_check import LoadRow, load_row
from workbench.review.export.modifying_agency import creates_040, with_005_040
from workbench.review.export.originals import OriginalsFile
from workbench.review.export.reports.source_headings import Occurrence, occurrences
from workbench.review.matching import lapsed_among, match_decisions
from workbench.review.revision import RevisedRecord, revise
from workbench.review.run.chunks import FrameChunk
from workbench.review.run.examiner import NOT_EXAMINED, Examiner
from workbench.review.run.jobs import JOBS
from workbench.review.run.tally import Count, Tally
from workbench.review.run.worn_records import is_worn, unexpected_notes
from workbench.review.status import ItemState, state_of

# A route names the output file that a record goes to. A review set's route is its name.
MAIN = "main"
NOT_CHOSEN = "not chosen"

_PINYIN_COUNTS = {"c": Count.FULLY_CONVERTED, "r": Count.PARTLY_CONVERTED}
_EARLIER_FIELD_COUNTS = {REMOVED_RULE: Count.FIELDS_REMOVED, UPDATED_RULE: Count.FIELDS_UPDATED}

# These 042 codes mark a serial as authenticated in the CONSER database.
_CONSER_CODES = frozenset({"pcc", "lc", "lcd", "msc", "nlc", "nsdp", "isds/c", "nst", "premarc", "lccopycat"})


class ReviewSet(StrEnum):
    """A review set is a file of records that the pinyin specification asks for after a conversion (3.5 to 3.7)."""

    SELECTED = "selected"
    FLAGGED = "flagged"
    CONSER = "conser"


class Problem(NamedTuple):
    text: str  # names the file and the record
    rejected: bool = False


class LoadWarning(Problem):
    """This problem could do harm when the export is loaded into a catalog."""


@dataclass
class ExportedChunk:
    """This is all that one chunk adds to the output files and the reports."""

    records: dict[str, list[bytes]]  # by route
    rejects: list[bytes] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    tally: Tally = field(default_factory=Counter)
    accounts: list[Account] = field(default_factory=list)
    originals: list[bytes] = field(default_factory=list)
    load_rows: list[LoadRow] = field(default_factory=list)
    headings: list[Occurrence] = field(default_factory=list)


class InputChunk(NamedTuple):
    """This is a chunk of input, with the entries that a project holds for its records, by position."""

    input: FrameChunk
    entries: Mapping[int, Entry]
    same_rules: bool  # whether the project's proposals stand, or only its decisions

    @property
    def needs_rules(self) -> bool:
        return not self.same_rules or len(self.entries) < len(self.input.frames)


@dataclass
class ChunkExporter:
    """An exporter applies each record's items, encodes it for its output files, and counts what was done."""

    options: Options
    stamp: Stamp
    formats: Mapping[str, marc.Format]  # by route
    reporting: bool
    lists_headings: bool = False
    changed_only: bool = False
    originals: OriginalsFile | None = None
    system: CatalogSystem | None = None

    @cached_property
    def _examiner(self) -> Examiner:
        return Examiner(self.options)

    def from_files(self, chunk: InputChunk) -> ExportedChunk:
        file, frames = chunk.input
        reused = chunk.entries if chunk.same_rules else {}
        fresh = FrameChunk(file, [frame for frame in frames if frame.position not in reused])
        records = self._examiner.read(fresh) if fresh.frames else []
        if chunk.entries:
            from workbench.review.export.stored_decisions import with_stored_decisions  # only a project needs this

            records = [
                (with_stored_decisions(entry, chunk.entries.get(entry.position), self._examiner), record)
                for entry, record in records
            ]
            records += [(entry._replace(file=file), None) for entry in reused.values()]
            records.sort(key=lambda pair: pair[0].position)
        return self._export(records)

    def from_project(self, entries: Sequence[Entry]) -> ExportedChunk:
        return self._export([(entry, None) for entry in entries])

    def _export(self, records: Sequence[tuple[Entry, Record | None]]) -> ExportedChunk:
        result = ExportedChunk({route: [] for route in self.formats}, tally=Counter({Count.SCANNED: len(records)}))
        for entry, record in records:
            if entry.cause:
                self._reject(entry, Count.UNREADABLE, result)
                continue
            try:
                self._write(entry, self._revise(entry, record), result)
            except marc.Unwritable as error:
                self._reject(entry._replace(cause=str(error)), Count.UNWRITABLE, result)
        return result

    def _revise(self, entry: Entry, record: Record | None) -> RevisedRecord | None:
        """Apply the entry's items, or return None if no job selected the record and nobody decided on it."""
        if not (entry.outcomes or entry.decisions):
            return None
        record = record or marc.parse(entry.data)
        items = match_decisions(entry.proposals, entry.decisions)
        try:
            revision, marker, corrected = revise(record, entry.outcomes, items, self.stamp)
            revision = with_883s(corrected, revision, items, self.stamp)
        except Exception as error:  # one odd record must not end the batch
            log.exception("The changes to %s cannot be applied", entry.location)
            raise marc.Unwritable(f"its changes cannot be applied ({type(error).__name__}: {error})") from error
        return RevisedRecord(corrected, items, revision, marker, _pinyin_status(entry, marker))

    def _route(self, entry: Entry, revised: RevisedRecord | None) -> str | None:
        """Return where a record goes, or None if it is left out because there is nothing in it to load."""
        if revised is None and NOT_CHOSEN in self.formats:
            return NOT_CHOSEN
        if not self.changed_only:
            return MAIN
        if revised is None:
            return None
        source = marc.parse(entry.data) if corrections_of(entry) else revised.record
        return MAIN if needs_loading(source, revised.revision, revised.marker) else None

    def _write(self, entry: Entry, revised: RevisedRecord | None, result: ExportedChunk) -> None:
        """Add a record to the result. If any of its files cannot hold it, raise an error and add nothing."""
        route = self._route(entry, revised)
        if revised and route is None:
            revised = revised._replace(revision=None, marker=None)
        revision = with_005_040(revised.record, revised.revision, self.stamp) if revised else None
        data, warnings = marc.encode(entry.data, revision, self.formats[route]) if route else (b"", ())
        review_sets = [name for name in _review_sets(revised) if name in self.formats] if revised else []
        copies = {name: marc.encode(entry.data, revision, self.formats[name]) for name in review_sets}
        if self.originals and route == MAIN:
            original = self.originals.original_of(entry)
            result.originals.append(original.data)
            result.tally[Count.ORIGINALS_REWRITTEN] += not original.is_exact
            warnings += original.warnings
        if route:
            result.records[route].append(data)
        else:
            result.tally[Count.NOTHING_TO_LOAD] += 1
        result.load_rows.append(load_row(entry, self.system, is_written=route == MAIN))
        warnings = entry.warnings + warnings
        if revised:
            warnings += _count(entry, revised, result.tally)
            self._count_by_options(entry, revised, result.tally)
        for name, copy in copies.items():
            result.records[name].append(copy.data)
            warnings += tuple(warning for warning in copy.warnings if warning not in warnings)
        result.problems += [Problem(f"{entry.location}: {warning}") for warning in warnings]
        if self.lists_headings and revised and _is_selected(entry, Job.MUSIC):
            result.headings += occurrences(revised.record, revised.items)
        if self.reporting and (revised or warnings or entry.aside):
            result.accounts.append(account_for(entry._replace(warnings=warnings), revised))

    def _count_by_options(self, entry: Entry, revised: RevisedRecord, tally: Tally) -> None:
        """Add a record to the counts that depend on the options or the stamp."""
        record = revised.record
        tally[Count.NEW_040] += creates_040(record, revised.revision, self.stamp)
        if self.stamp.provenance and not self.options.provenance:
            tally[Count.EARLIER_883S] += any(each.is_intact for each in provenances(record.fields))
        if revised.pinyin_status == "r":
            tally[Count.WORN] += is_worn(record, entry.proposals, unexpected_notes(self.options))

    def _reject(self, entry: Entry, count: Count, result: ExportedChunk) -> None:
        result.rejects.append(entry.original)
        result.tally[count] += 1
        result.problems.append(Problem(f"{entry.location}: {count.lower()}: {entry.cause}", rejected=True))
        if self.reporting:
            result.accounts.append(account_for(entry, None))


def _is_selected(entry: Entry, job: Job) -> bool:
    return any(outcome.job is job and outcome.selected for outcome in entry.outcomes)


def _pinyin_status(entry: Entry, marker: Field | None) -> str:
    if marker:
        return marker.get("d") or ""
    # Only a record that arrived marked r is selected and yet keeps its own 987.
    return "r" if _is_selected(entry, Job.PINYIN) else ""


def _count(entry: Entry, revised: RevisedRecord, tally: Tally) -> tuple[str, ...]:
    """Add the record to the tally, and return the warnings that its items call for."""
    states = [state_of(item) for item in revised.items]
    tally[Count.CHANGED] += revised.revision is not None
    tally[Count.MARKERS] += revised.marker is not None
    tally[Count.TO_REVIEW] += ItemState.OPEN in states
    tally[Count.OPEN_ITEMS] += states.count(ItemState.OPEN)
    tally[Count.CHECK_ITEMS] += states.count(ItemState.TO_CHECK)
    tally[Count.DECISIONS] += states.count(ItemState.DECIDED)
    if revised.pinyin_status in _PINYIN_COUNTS:
        tally[_PINYIN_COUNTS[revised.pinyin_status]] += 1
    warnings = []
    for item in revised.items:
        proposal = item.proposal
        if proposal.is_from_house_rule:
            tally[Count.HOUSE_RULES] += 1
        if proposal.rule == NOT_EXAMINED:
            warnings.append(proposal.reason)
        elif proposal.rule in _EARLIER_FIELD_COUNTS:
            tally[_EARLIER_FIELD_COUNTS[proposal.rule]] += item.changes_record
        elif proposal.job in JOBS and (counted := JOBS[proposal.job].counted):
            count, is_counted = counted
            tally[count] += is_counted(item)
    for signed in lapsed_among(entry.proposals, entry.decisions) if entry.decisions else ():
        tally[Count.LAPSED] += 1
        subject = f"{signed.proposal.where} “{signed.proposal.before}”"
        warnings.append(f"the decision on {subject} no longer applies: its text or the proposal has changed.")
    return tuple(warnings)


def _review_sets(revised: RevisedRecord) -> list[ReviewSet]:
    """Return the review sets that a record belongs to. It belongs to none unless it was selected for conversion."""
    if not revised.pinyin_status:
        return []
    record, sets = revised.record, [ReviewSet.SELECTED]
    if revised.pinyin_status == "r":
        sets.append(ReviewSet.FLAGGED)
    pinyin = [item for item in revised.items if item.proposal.job is Job.PINYIN]
    if record.leader[7] in "si" and any(item.result not in (None, item.proposal.before) for item in pinyin):
        codes = {code.strip() for field in record.get_fields("042") for code in field.get_subfields("a")}
        if codes & _CONSER_CODES:
            sets.append(ReviewSet.CONSER)
    return sets
