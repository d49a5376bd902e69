"""The export dialog opens with what each job has changed in the project, and what is still unfinished."""

from collections import Counter
from typing import NamedTuple

from workbench.proposal import Action, Job
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import Counts, count_records, counts_of
from workbench.review.export.job_changes import JobChanges, job_changes
from workbench.review.project.store import Project
from workbench.review.run.jobs import JOB_NAMES
from workbench.review.status import Status
from workbench.ui.widgets.messages import format_count

# Each action has a noun, and what is done to it. They are listed in this order.
_ACTION_WORDS = {
    Action.REPLACE_TEXT: ("subfield", "changed"),
    Action.ADD_FIELD: ("field", "added"),
    Action.REPLACE_FIELD: ("field", "changed"),
    Action.REMOVE_FIELD: ("field", "removed"),
    Action.REMOVE_SUBFIELD: ("subfield", "removed"),
    Action.SET_INDICATORS: ("field", "given other indicators"),
}
_MAX_TAGS_NAMED = 9


class ExportSummary(NamedTuple):
    counts: Counts
    changes: list[JobChanges]
    only_marked: int  # records that gain only a 987
    filtered: int  # records in the queue

    @property
    def changes_text(self) -> str:
        lines = [f"{JOB_NAMES[changes.job]}: {_describe_job(changes)}." for changes in self.changes]
        if self.only_marked:
            lines.append(f"Unchanged but for a 987: {format_count(self.only_marked, 'record')}.")
        return "\n".join(lines)

    @property
    def unfinished_text(self) -> str:
        counts = self.counts
        lines = [] if counts.complete else ["Only part of the input was read, and only that part can be exported."]
        if counts.open_items:
            records = format_count(counts.records[Status.TO_REVIEW], "record")
            amount = f"{format_count(counts.open_items, 'item')} in {records}"
            if counts.suggestions:
                amount += f", of which {counts.suggestions:,} only suggest a medium from the performers"
            lines.append(f"Still open: {amount}. They are not applied, and open pinyin items leave 987 $d as r.")
        if counts.aside:
            lines.append(f"Put aside: {format_count(counts.aside, 'record')}.")
        if unreadable := counts.records[Status.UNREADABLE]:
            lines.append(f"Unreadable, for the rejects file: {format_count(unreadable, 'record')}.")
        lines = lines or ["Every review item is settled."]
        if counts.to_check:
            lines.append(f"Applied, and worth a look: {format_count(counts.to_check, 'item')}.")
        return "\n".join(lines)


def export_summary(project: Project, queue_filter: Filter) -> ExportSummary:
    """Return the summary. This reads the whole project, so call it in a worker thread."""
    only_marked, filtered = (count_records(project, wanted) for wanted in (Filter(View.MARKED), queue_filter))
    return ExportSummary(counts_of(project), job_changes(project), only_marked, filtered)


def _describe_job(changes: JobChanges) -> str:
    if not changes.records:
        return "no changes"
    records = format_count(changes.records, "record")
    if changes.job is Job.MANUAL:
        return f"made by reviewers in {records}"
    actions = [action for action in _ACTION_WORDS if action in changes.tags]
    return (
        f"{', '.join(_describe_action(changes.job, action, changes.tags[action]) for action in actions)}, in {records}"
    )


def _describe_action(job: Job, action: Action, tags: Counter[str]) -> str:
    noun, verb = _ACTION_WORDS[action]
    text = f"{format_count(tags.total(), noun)} {'converted' if job is Job.PINYIN and verb == 'changed' else verb}"
    if action not in (Action.ADD_FIELD, Action.REMOVE_FIELD):
        return text
    named = sorted(tags)
    return f"{text} ({', '.join(named[:_MAX_TAGS_NAMED])}{' and others' if named[_MAX_TAGS_NAMED:] else ''})"
