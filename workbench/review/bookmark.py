"""Where the reviewer stopped."""

from typing import NamedTuple

from workbench.review.filters import Filter, View
from workbench.review.queue import Place
from workbench.review.schema import ProjectError
from workbench.review.store import Project


class Bookmark(NamedTuple):
    place: Place | None
    filter: Filter
    grouped: bool


def write_bookmark(project: Project, bookmark: Bookmark) -> None:
    project.set_fact("bookmark", bookmark)


def read_bookmark(project: Project) -> Bookmark | None:
    try:
        place, (view, *narrowing), grouped = project.fact("bookmark")
        where = place and Place(int(place[0]), int(place[1]), place[2] and str(place[2]))
        return Bookmark(where, Filter(View(view), *map(str, narrowing)), bool(grouped))
    except (TypeError, ValueError, LookupError, ProjectError):
        return None  # none yet, or not worth refusing the project for
