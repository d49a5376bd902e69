"""This module gathers one record of a project as the reviewer sees it."""

from pathlib import PureWindowsPath
from typing import NamedTuple

from pymarc import Field, Record

from workbench import marc
from workbench.fieldline import for_display
from workbench.options import Stamp
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Choice, Item, Job
from workbench.review.browse.deciding import decided_words, offered_items
from workbench.review.corrections import corrected_data
from workbench.review.entry import Entry, SignedDecision, record_location, title_of
from workbench.review.matching import lapsed_among, match_decisions
from workbench.review.project.records import entry_of
from workbench.review.project.store import Project
from workbench.review.revision import revise
from workbench.review.run.examiner import Examiner
from workbench.review.run.jobs import JOB_NAMES
from workbench.tables import Dictionaries


class DisplayedRecord(NamedTuple):
    entry: Entry
    record: Record | None  # with its corrections made; None when it is unreadable
    items: list[Item]
    heading: str
    remarks: list[str]
    marker: Field | None  # the 987 that an export would write now
    decided_words: dict[str, list[Extent]]  # by key, the words of open items that are decided elsewhere in the record

    def item(self, key: str | None) -> Item | None:
        return next((item for item in self.items if item.proposal.key == key), None)


def displayed_record(
    project: Project, number: int, explainer: Examiner, stamp: Stamp, dictionaries: Dictionaries
) -> DisplayedRecord:
    entry = entry_of(project, number)
    location = short_location(entry)
    if entry.cause:
        return DisplayedRecord(entry, None, [], location, [entry.cause], None, {})
    items = match_decisions(entry.proposals, entry.decisions)
    _, marker, record = revise(marc.parse(entry.data), entry.outcomes, items, stamp)
    data = corrected_data(entry)
    remarks = [f"Put aside by {entry.aside.who or 'a reviewer'}: {entry.aside.decision.text}"] if entry.aside else []
    remarks += map(_describe_lapsed, lapsed_among(entry.proposals, entry.decisions))
    remarks += entry.warnings
    if project.query("SELECT 1 FROM repeated WHERE record = ?", [number]):
        remarks.append("Another record of the batch has the same 001.")
    remarks += [f"{JOB_NAMES[outcome.job]}: {outcome.why}" for outcome in entry.outcomes]
    # Once a job has selected the record, only pinyin's reason for passing it over is worth a remark.
    unselected = {Job.PINYIN} - {outcome.job for outcome in entry.outcomes} if entry.outcomes else set(Job)
    explained = explainer.explain(record if data is entry.data else marc.parse(data), unselected)
    remarks += [f"{JOB_NAMES[outcome.job]}, not selected: {outcome.why}" for outcome in explained]
    heading = " · ".join(filter(None, [location, title_of(data)]))
    offered, decided = offered_items(entry, items, dictionaries), decided_words(entry, items, dictionaries)
    return DisplayedRecord(entry, record, offered, heading, remarks, marker, decided)


def short_location(entry: Entry) -> str:
    """Return the words that name the record in a message, without the file's folder."""
    # A Windows path splits at either slash, and the project may come from either system.
    return record_location(PureWindowsPath(entry.file).name, entry.position, entry.control_number)


def _describe_lapsed(signed: SignedDecision) -> str:
    proposal, (choice, text) = signed.proposal, signed.decision
    verb, value = {
        Choice.ACCEPT: ("accepted", proposal.after or proposal.before),
        Choice.PICK: ("picked as", text),
        Choice.OVERRIDE: ("overridden as", text),
        Choice.KEEP: ("kept as", proposal.before),
    }[choice]
    return f"No longer applies: {proposal.where} {verb} “{for_display(value).removeprefix(f'{proposal.tag} ')}”."
