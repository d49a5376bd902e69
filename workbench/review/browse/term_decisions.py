"""This module works out what accepting, rejecting or changing a term across the batch means for each record."""

from collections import Counter
from collections.abc import Callable, Container, Iterable
from enum import StrEnum
from typing import NamedTuple

from workbench import marc
from workbench.music.house_rules.policy import record_has_field
from workbench.progress import Progress, no_progress
from workbench.proposal import Choice, Decision
from workbench.review.browse.terms import UNDECIDED, TermStatus, TermUse
from workbench.review.corrections import corrected_data
from workbench.review.project.history import Target
from workbench.review.project.records import iter_entries
from workbench.review.project.store import Project

Reword = Callable[[str], str]  # from a field line to the one that takes its place


class TermAction(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    CHANGE = "change"
    REOPEN = "take back"


_ALREADY_DONE = {
    TermAction.ACCEPT: (TermStatus.ACCEPTED, TermStatus.TYPED),
    TermAction.REJECT: (TermStatus.REJECTED,),
    TermAction.CHANGE: (),
    TermAction.REOPEN: UNDECIDED,
}
_DECISIONS = {
    TermAction.ACCEPT: Decision(Choice.ACCEPT),
    TermAction.REJECT: Decision(Choice.KEEP),
    TermAction.REOPEN: None,
}


class AffectedFields(NamedTuple):
    """These are the fields that an action would decide. They are shown to the reviewer before it is carried out."""

    uses: list[TermUse]
    records: int
    statuses: Counter[TermStatus]  # how they stand before it
    aside: int  # how many are skipped because their records are put aside


def affected_fields(uses: Iterable[TermUse], verb: TermAction, spared: Container[TermStatus] = ()) -> AffectedFields:
    wanted = [use for use in uses if use.status not in _ALREADY_DONE[verb]]
    taken = [use for use in wanted if not use.aside and use.status not in spared]
    records = {use.target.record for use in taken}
    return AffectedFields(
        taken, len(records), Counter(use.status for use in taken), aside=sum(use.aside for use in wanted)
    )


def decisions_for(affected: AffectedFields, verb: TermAction) -> dict[Target, Decision | None]:
    """Return the decisions that carry out an action. Use `changes_for` to change a term."""
    return dict.fromkeys((use.target for use in affected.uses), _DECISIONS[verb])


def changes_for(
    project: Project, affected: AffectedFields, reword: Reword, progress: Progress = no_progress
) -> dict[Target, Decision | None]:
    """Return the decisions that change a term. If a record has the new field already, the derived one is rejected."""
    decisions: dict[Target, Decision | None] = {}
    entries = iter_entries(project, (use.target.record for use in affected.uses))
    for done, (use, entry) in enumerate(zip(affected.uses, entries, strict=True), 1):
        line = reword(use.line)
        if line == use.derived:
            decisions[use.target] = _DECISIONS[TermAction.ACCEPT]
        elif record_has_field(marc.parse(corrected_data(entry)), line):
            decisions[use.target] = _DECISIONS[TermAction.REJECT]
        else:
            decisions[use.target] = Decision(Choice.OVERRIDE, line)
        progress(done, len(affected.uses))
    return decisions
