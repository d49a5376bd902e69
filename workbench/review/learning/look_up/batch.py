"""A look-up searches for some of a project's records, and then makes their proposals again with what was found."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.proposal import Action, Job, Outcome, Proposal
from workbench.review.browse.filters import OPEN
from workbench.review.corrections import apply_corrections
from workbench.review.entry import Entry
from workbench.review.learning.look_up.found_records import FoundRecords
from workbench.review.learning.look_up.searching import Searcher
from workbench.review.matching import lapsed_among, match_decisions
from workbench.review.project.history import forget_replaced_proposals
from workbench.review.project.indexing import replace_outcomes
from workbench.review.project.inputs import options_of, put_options
from workbench.review.project.local_copy import has_local_copy, mark_new_edition
from workbench.review.project.records import entry_chunks, iter_entries
from workbench.review.project.rules import ProjectRules
from workbench.review.project.serialization import outcomes_to_json
from workbench.review.project.store import Project
from workbench.review.run.examiner import index_files
from workbench.sru.client import Client
from workbench.sru.servers import Server

# An offer of a twin's 880s is open too, but it comes of a look-up and needs no other.
_IS_QUESTION = f"job = '{Job.PINYIN}' AND key NOT LIKE '{Job.PINYIN}:{Action.ADD_FIELD}:%' AND {OPEN} AND NOT aside"


class Renewal(NamedTuple):
    """A renewal says what came of making some records' proposals again."""

    questions_before: int  # open items that offer readings
    questions_after: int
    script_offers: int  # how many of the records are offered their twin's 880s
    held_back: list[str]  # the records left as they were, since the new proposals would undo a decision


def records_with_questions(project: Project) -> Sequence[int]:
    return project.numbers(f"SELECT DISTINCT record FROM items WHERE {_IS_QUESTION} ORDER BY record", {})


def records_with_same_questions(project: Project, record: int) -> list[int]:
    """Return this record, and the others that have one of its open items."""
    alike = f"SELECT alike FROM items WHERE record = :record AND {_IS_QUESTION}"
    others = project.numbers(
        f"SELECT record FROM items WHERE alike IN ({alike}) AND {_IS_QUESTION}", {"record": record}
    )
    return sorted({record, *others})


class LookUp:
    """This is one look-up: first `search`, which uses the network, and then `renew`, which changes the project."""

    def __init__(self, project: Project, home: Path) -> None:
        if not has_local_copy(project):
            raise WorkbenchError(
                "This project's proposals are from an earlier release. Run the rules again before you look anything up."
            )
        if Job.PINYIN not in options_of(project, home).jobs:
            raise WorkbenchError("A look-up helps the pinyin job, which this project does not run.")
        self._project, self._home = project, home
        self.searched: list[int] = []  # the records that are done, also if the search is cancelled or fails
        self.files: list[Path] = []  # these hold what was found for them
        self.found_count = 0
        self.problems: list[str] = []

    def search(
        self, servers: Sequence[tuple[Server, Client]], records: Sequence[int], key: str | None, progress: Progress
    ) -> None:
        """Look up each record's twin, and the heading of the item with this key or, with None, of each open item."""
        found = FoundRecords(self._home)
        searcher = Searcher(servers, found.add, lambda: progress(len(self.searched), len(records)))
        try:
            for number, entry in zip(records, iter_entries(self._project, records), strict=True):
                items = match_decisions(entry.proposals, entry.decisions)
                headings = [item for item in items if (item.proposal.key == key if key else item.is_open)]
                searcher.look_up(apply_corrections(marc.parse(entry.data), items), items, headings)
                self.searched.append(number)
        finally:
            self.files, self.found_count, self.problems = found.save(), found.count, list(searcher.problems)

    def renew(self, records: Sequence[int], rules: ProjectRules, progress: Progress) -> Renewal:
        """Add what was found to the project's reference files, and make the proposals of these records again."""
        options = options_of(self._project, self._home)
        index_files(replace(options, authorities=(), reference=tuple(self.files)), progress)
        with self._project.write_access() as db:
            put_options(db, replace(options, reference=tuple(dict.fromkeys([*options.reference, *self.files]))))
            mark_new_edition(db)
        before = after = offers = 0
        held_back, numbers = [], iter(records)
        for entries in entry_chunks(self._project, records, progress):
            renewed = []
            for entry in entries:
                new = entry._replace(outcomes=rules.examine_afresh(entry))
                if not _lapsed_keys(new) <= _lapsed_keys(entry):
                    held_back.append(entry.location)
                    new = entry._replace(outcomes=_with_evidence(entry.outcomes, new.proposals))
                was_open, is_open = _open_proposals(entry), _open_proposals(new)
                before += sum(not proposal.adds_script for proposal in was_open)
                after += sum(not proposal.adds_script for proposal in is_open)
                offers += any(proposal.adds_script for proposal in is_open)
                renewed.append(new.outcomes)
            with self._project.write_access() as db:
                forget_replaced_proposals(db)
                rules.keep_found(db)
                for outcomes, number in zip(renewed, numbers, strict=False):
                    replace_outcomes(db, number, outcomes_to_json(outcomes))
        return Renewal(before, after, offers, held_back)


def _lapsed_keys(entry: Entry) -> set[str]:
    return {signed.key for signed in lapsed_among(entry.proposals, entry.decisions)}


def _with_evidence(outcomes: tuple[Outcome, ...], newer: list[Proposal]) -> tuple[Outcome, ...]:
    """Return the outcomes with the evidence of the newer proposals, so that a reviewer can see what differs."""
    evidence = {proposal.key: proposal.evidence for proposal in newer}
    return tuple(
        outcome._replace(
            proposals=tuple(p._replace(evidence=evidence.get(p.key, p.evidence)) for p in outcome.proposals)
        )
        for outcome in outcomes
    )


def _open_proposals(entry: Entry) -> list[Proposal]:
    items = match_decisions(entry.proposals, entry.decisions)
    return [item.proposal for item in items if item.is_open and item.proposal.job is Job.PINYIN]
