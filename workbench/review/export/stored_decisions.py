"""This module gives a record that was read from a file again the decisions that a project holds on it."""

from workbench.review.corrections import corrections_of
from workbench.review.entry import Entry
from workbench.review.matching import reattach_decisions
from workbench.review.run.examiner import Examiner
from workbench.review.versions.catalog_opinions import is_catalog_opinion
from workbench.review.versions.corrected_proposals import examine_corrected
from workbench.review.versions.record_version import RecordVersion
from workbench.review.versions.rejected_terms import with_rejected_terms


def with_stored_decisions(entry: Entry, stored: Entry | None, examiner: Examiner) -> Entry:
    """Return a newly examined entry with the decisions of the project's entry for the same record, if there is one."""
    if stored is None:
        return entry
    entry = entry._replace(decisions=stored.decisions, aside=stored.aside)
    if entry.data and (corrections_of(entry) or any(map(is_catalog_opinion, entry.decisions))):
        entry = entry._replace(outcomes=examine_corrected(examiner.examine, entry))
    elif entry.outcomes and entry.decisions:
        anchored = RecordVersion.of(entry).with_anchors(entry.outcomes)
        entry = entry._replace(outcomes=with_rejected_terms(anchored, entry.decisions))
    return entry._replace(decisions=tuple(reattach_decisions(entry.proposals, entry.decisions)))
