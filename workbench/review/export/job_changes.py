"""This module counts what each job changes in a project. It reads every item, so call it in a worker thread."""

from collections import Counter, defaultdict
from typing import NamedTuple

from workbench.proposal import Action, Job
from workbench.review.project.inputs import options_of
from workbench.review.project.store import Project

_RECORDS = "SELECT job, count(DISTINCT record) FROM items WHERE changes GROUP BY job"
# The key of a rule's item begins with its job and its action.
_CHANGES = f"""
SELECT job, substr(rest, 1, instr(rest, ':') - 1), tag, count(*)
FROM (SELECT job, tag, substr(key, length(job) + 2) AS rest FROM items WHERE changes AND job != '{Job.MANUAL}')
GROUP BY 1, 2, 3"""


class JobChanges(NamedTuple):
    job: Job
    records: int
    tags: dict[Action, Counter[str]]  # how many items of each action and tag change a record; empty for corrections


def job_changes(project: Project) -> list[JobChanges]:
    """Return the changes of each job that was run, and of any other that changes something."""
    tags: defaultdict[str, dict[Action, Counter[str]]] = defaultdict(dict)
    for job, action, tag, count in project.query(_CHANGES):
        tags[job].setdefault(Action(action), Counter())[tag] = count
    records = dict.fromkeys(options_of(project, None).jobs, 0) | dict(project.query(_RECORDS))
    return [JobChanges(job, records[job], tags[job]) for job in Job if job in records]
