"""This module brings one record's decisions, corrections and proposals to its fresh source, in any process."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from pymarc import Record

from workbench import marc
from workbench.fieldline import to_line
from workbench.proposal import Item, Job, Outcome
from workbench.review.corrections import corrections_in
from workbench.review.entry import Entry, SignedDecision, Standing
from workbench.review.matching import match_decisions
from workbench.review.project.earlier_records import RecordCopy
from workbench.review.project.insertion import RecordRows, rows_for
from workbench.review.project.loader import Loader, is_encoding_in_doubt
from workbench.review.project.local_copy import LocalRows
from workbench.review.refresh.standings import Standings
from workbench.review.revision import revised_field
from workbench.review.run.chunks import FrameChunk
from workbench.review.versions.carrying import carry
from workbench.review.versions.catalog_opinions import with_catalog_opinions
from workbench.review.versions.corrected_proposals import ExamineData, examine_corrected, outcomes_of_version
from workbench.review.versions.counterparts import Counterparts, ExportedLines
from workbench.review.versions.record_version import RecordVersion


class RefreshCount(StrEnum):
    UNCHANGED = "Records unchanged"
    CHANGED = "Records changed in the catalog"
    NEW = "New records"
    RETURNED = "Records that are back, with their decisions"
    GONE = "Records that are gone"
    UNREADABLE = "Records that cannot be read"
    IN_CATALOG = "Decisions and corrections that are now in the catalog"
    CONFLICTS = "Conflicts, open for review"
    LAPSED = "Decisions that no longer apply"


class FreshRecord(NamedTuple):
    """This is a record of the fresh export whose bytes the project does not hold, with the project's own if any."""

    frame: marc.Frame
    record: int  # its id in the project
    copy: RecordCopy | None
    is_stale: bool = False  # the copy's proposals were made before the rules last ran


class FreshChunk(NamedTuple):
    file: int
    name: str
    records: list[FreshRecord]


class RefreshedChunk(NamedTuple):
    file: int
    rows: dict[int, RecordRows]  # by id
    found: LocalRows
    counts: Counter[RefreshCount]


@dataclass
class RecordRefresher:
    """This makes the rows that the project is to hold for new and changed records. Worker processes get a copy."""

    loader: Loader

    def refresh(self, chunk: FreshChunk) -> RefreshedChunk:
        examined = self.loader.examiner.read(FrameChunk(chunk.name, [fresh.frame for fresh in chunk.records]))
        rows, counts = {}, Counter[RefreshCount]()
        for fresh, (entry, record) in zip(chunk.records, examined, strict=True):
            entry = self._refresh_entry(fresh, entry, record, counts)
            counts[RefreshCount.UNREADABLE] += bool(entry.cause)
            rows[fresh.record] = rows_for(entry, is_encoding_in_doubt(fresh.frame, entry), record)
        return RefreshedChunk(chunk.file, rows, self.loader.local_data.take_found(), counts)

    def _refresh_entry(
        self, fresh: FreshRecord, entry: Entry, record: Record | None, counts: Counter[RefreshCount]
    ) -> Entry:
        """Return the fresh entry, whose proposals have no anchors yet, as the project is to hold it."""

        def examine(data: bytes) -> tuple[Outcome, ...]:
            return entry.outcomes if data is entry.data else self.loader.examiner.examine(data)

        if fresh.copy is None:
            counts[RefreshCount.NEW] += 1
            return entry._replace(outcomes=examine_corrected(examine, entry))
        old = fresh.copy.entry()
        if fresh.is_stale:
            old = old._replace(outcomes=examine_corrected(examine, old))
        counts[RefreshCount.UNCHANGED if old.data == entry.data else RefreshCount.CHANGED] += 1
        if old.data == entry.data or not (old.decisions or entry.outcomes):
            outcomes = old.outcomes if old.data == entry.data else ()
            return entry._replace(outcomes=outcomes, decisions=old.decisions, aside=old.aside)
        refreshed = _with_decisions_of(old, entry, record or marc.parse(entry.data), examine)
        counts[RefreshCount.IN_CATALOG] += len(_in_catalog(refreshed.decisions) - _in_catalog(old.decisions))
        return refreshed


def _with_decisions_of(old: Entry, fresh: Entry, source: Record, examine: ExamineData) -> Entry:
    """Return the fresh entry, whose parsed record is `source`, with all that was decided and corrected in the old."""
    before, items = RecordVersion.of(old), match_decisions(old.proposals, old.decisions)
    uncorrected = Counterparts(before, RecordVersion(source), _exported_lines(before, items))
    carried = carry(old.decisions, uncorrected)
    counterparts = uncorrected.with_corrections(corrections_in(carried))
    after, outcomes = counterparts.new, outcomes_of_version(examine, old, fresh.data, counterparts)
    # A question that an earlier refresh raised is an item like any other, which a decision may be about.
    asked = with_catalog_opinions(outcomes, after, [s for s in carried if s.standing is Standing.OVERTAKEN])
    proposals = [proposal for outcome in asked for proposal in outcome.proposals]
    standings = Standings(counterparts, items, proposals)
    decisions = [signed for signed in carried if signed.proposal.job is Job.MANUAL]
    decisions += standings.renew(_on_rules(old.decisions), _on_rules(carried))
    outcomes = with_catalog_opinions(outcomes, after, decisions)
    return fresh._replace(outcomes=outcomes, decisions=tuple(decisions), aside=old.aside)


def _exported_lines(version: RecordVersion, items: Sequence[Item]) -> ExportedLines:
    changing = [item for item in items if item.changes_record and not item.proposal.is_derived]
    numbers = {number for item in changing if (number := item.proposal.field) is not None and version.line(number)}
    changed = {number: to_line(revised_field(version.record, changing, number)) for number in numbers}
    return ExportedLines(changed, [item.result for item in items if item.proposal.is_derived and item.result])


def _on_rules(decisions: Sequence[SignedDecision]) -> list[SignedDecision]:
    return [signed for signed in decisions if signed.proposal.job is not Job.MANUAL]


def _in_catalog(decisions: Sequence[SignedDecision]) -> set[str]:
    return {signed.identity for signed in decisions if signed.standing is Standing.IN_CATALOG}
