"""A project remembers where its reviewer stopped, so that it opens there again."""

from typing import NamedTuple

from workbench.review.browse.filters import Filter, View
from workbench.review.browse.queue import QueuePosition
from workbench.review.project.schema import ProjectError
from workbench.review.project.store import Project


class Bookmark(NamedTuple):
    position: QueuePosition | None
    filter: Filter
    grouped: bool


def write_bookmark(project: Project, bookmark: Bookmark) -> None:
    position, (view, *narrowing), grouped = bookmark
    project.set_fact("bookmark", [position, [view.name, *narrowing], grouped])


def read_bookmark(project: Project) -> Bookmark | None:
    try:
        position, (view, *narrowing), grouped = project.fact("bookmark")
        where = position and QueuePosition(int(position[0]), int(position[1]), position[2] and str(position[2]))
        return Bookmark(where, Filter(View[view], *map(str, narrowing)), bool(grouped))
    except (TypeError, ValueError, LookupError, ProjectError):
        return None  # there is none yet, or it is damaged, which is no reason to refuse the project
