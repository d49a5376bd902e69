"""Everything the window shows of a project that takes a pass over all of it. Made in a worker thread."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from workbench.review.examiner import Examiner
from workbench.review.filters import Filter, View
from workbench.review.loading import options_of
from workbench.review.overview import Counts, counts_of, rules_of
from workbench.review.queue import GroupQueue, Queue, RecordQueue
from workbench.review.store import Project

# Where a new batch opens: the first of these that has any records.
_FIRST_VIEWS = (View.TO_REVIEW, View.TO_CHECK, View.ALL)

_examiner = lru_cache(maxsize=1)(Examiner)


class Snapshot(NamedTuple):
    queue: Queue
    counts: Counts
    rules: list[str]
    explainer: Examiner  # says why a record was not selected, which the project does not store


def take_snapshot(project: Project, wanted: Filter | None, grouped: bool) -> Snapshot:
    """With no filter, it chooses the view that a reviewer would start in."""
    for choice in [wanted] if wanted else map(Filter, _FIRST_VIEWS):
        queue = GroupQueue(project, choice) if grouped else RecordQueue(project, choice)
        if queue.rows:
            break
    # Authorities play no part in selection, and a colleague's are not on this machine.
    options = replace(options_of(project, None), authorities=())
    return Snapshot(queue, counts_of(project), rules_of(project), _examiner(options))
