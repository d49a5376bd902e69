"""One record of a project, as the reviewer sees it."""

from pathlib import PureWindowsPath
from typing import NamedTuple

from pymarc import Field, Record

from workbench import marc
from workbench.options import Stamp
from workbench.proposal import Item, Job
from workbench.review.entry import Entry, place_of, title_of
from workbench.review.project.records import entry_of
from workbench.review.project.store import Project
from workbench.review.revise import revise
from workbench.review.run.examiner import Examiner
from workbench.review.run.jobs import JOB_NAMES
from workbench.review.settle import lapsed, settle


class Shown(NamedTuple):
    entry: Entry
    record: Record | None  # None when it is unreadable
    items: list[Item]
    heading: str
    remarks: list[str]
    marker: Field | None  # the 987 that an export would write now

    def item(self, key: str | None) -> Item | None:
        return next((item for item in self.items if item.proposal.key == key), None)


def show(project: Project, number: int, explainer: Examiner, stamp: Stamp) -> Shown:
    entry = entry_of(project, number)
    # A Windows path splits at either slash, and the project may come from either system.
    place = place_of(PureWindowsPath(entry.file).name, entry.position, entry.control_number)
    if entry.cause:
        return Shown(entry, None, [], place, [entry.cause], None)
    record = marc.parse(entry.data)
    items = settle(entry.proposals, entry.decisions)
    remarks = [f"Put aside by {entry.aside.who or 'a reviewer'}: {entry.aside.decision.text}"] if entry.aside else []
    remarks += entry.warnings
    if project.query("SELECT 1 FROM repeated WHERE record = ?", [number]):
        remarks.append("Another record of the batch has the same 001.")
    if stale := lapsed(entry.proposals, entry.decisions):
        remarks.append(f"Earlier decisions that no longer apply: {len(stale)}.")
    remarks += [f"{JOB_NAMES[outcome.job]}: {outcome.why}" for outcome in entry.outcomes]
    # Why a Chinese book is no music is not worth a line.
    unselected = {Job.PINYIN} - {outcome.job for outcome in entry.outcomes} if entry.outcomes else set(Job)
    remarks += [
        f"{JOB_NAMES[outcome.job]}, not selected: {outcome.why}" for outcome in explainer.explain(record, unselected)
    ]
    heading = " · ".join(filter(None, [place, title_of(entry.data)]))
    return Shown(entry, record, items, heading, remarks, revise(record, entry.outcomes, items, stamp).marker)
