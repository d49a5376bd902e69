"""The audit is a CSV file that says who decided what, and when."""

from collections.abc import Iterator

from workbench.progress import Progress
from workbench.proposal import Choice, Job
from workbench.review.disagreements import SOURCE_CHANGED
from workbench.review.entry import Entry, SignedDecision, Standing
from workbench.review.export.reports.spreadsheet import BYTE_ORDER_MARK, csv_bytes
from workbench.review.matching import match_decisions
from workbench.review.project.record_rows import ASIDE
from workbench.review.project.records import decided_records, entry_chunks
from workbench.review.project.store import Project

_COLUMNS = "when who decision file position control_number job rule tag subfield before suggestion text applies"
_NOT_IN_FORCE = {Standing.IN_CATALOG: "in the catalog"}


def audit_csv(project: Project, progress: Progress) -> Iterator[bytes]:
    yield BYTE_ORDER_MARK + csv_bytes([_COLUMNS.split()])
    for chunk in entry_chunks(project, decided_records(project), progress):
        yield csv_bytes(row for entry in chunk for row in _rows(entry))


def _rows(entry: Entry) -> Iterator[list[object]]:
    items = match_decisions(entry.proposals, entry.decisions)
    in_force = {ASIDE.key, *(item.proposal.key for item in items if item.decision and not item.withdrawn)}
    for signed in filter(None, [*entry.decisions, entry.aside]):
        proposal, (choice, text) = signed.proposal, signed.decision
        decision = "put aside" if signed.key == ASIDE.key else "keep original" if choice is Choice.KEEP else choice
        record = [entry.file, entry.position, entry.control_number]
        subject = [*_job_and_rule(signed), proposal.tag, proposal.code, proposal.before, proposal.after]
        yield [
            signed.at,
            signed.who,
            decision,
            *record,
            *subject,
            text,
            "yes" if signed.key in in_force else _NOT_IN_FORCE.get(signed.standing, "no longer"),
        ]


def _job_and_rule(signed: SignedDecision) -> tuple[str, str]:
    """Return the job and rule of a decision's item, or for an opinion, what became of it."""
    if signed.standing in (Standing.IN_FORCE, Standing.IN_CATALOG):
        return signed.proposal.job, signed.proposal.rule
    if signed.standing is Standing.DISPUTED:
        return Job.MANUAL, "Merged: another correction" if signed.proposal.is_correction else "Merged: disputed"
    return Job.MANUAL, SOURCE_CHANGED if signed.standing is Standing.OVERTAKEN else "Merged: for the record"
