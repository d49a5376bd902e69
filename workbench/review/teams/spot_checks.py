"""A project's spot check, shared out with its records and judged in the parts."""

from collections.abc import Iterable, Mapping
from typing import Any

from workbench.review.browse.spot_check import UNATTENDED, Drawn, read_draw, unattended_by_rule, write_draw
from workbench.review.project.store import Project


def share_sample(project: Project, part: Project, numbers: Mapping[int, int]) -> None:
    """What is still unchecked of the sample in a part's records is a random sample of that part."""
    if (draw := read_draw(project)) is None:
        return

    def own(drawn: Iterable[Drawn]) -> list[Drawn]:
        held = [change._replace(record=numbers[change.record]) for change in drawn if change.record in numbers]
        sql = f"SELECT 1 FROM items WHERE record = ? AND key = ? AND {UNATTENDED}"
        return [change for change in held if part.query(sql, change[:2])]

    if sample := own(draw.sample):
        changes = unattended_by_rule(part, draw.job, draw.level)
        write_draw(
            part, draw._replace(changes=changes, after_step=0, sample=sample, reserve=own(draw.reserve), merged=())
        )


def judged_in(part: Project, ids: Mapping[int, int]) -> set[tuple[int, str]]:
    """The items that its reviewer decided with their eyes on them, by the project's ids."""
    draw = read_draw(part)
    places: list[Any] = [*part.query("SELECT record, key FROM steps WHERE undone = 0"), *(draw.merged if draw else ())]
    return {(ids[record], key) for record, key in places if record in ids}


def take_verdicts(project: Project, judged: set[tuple[int, str]]) -> None:
    """A spot check counts an acceptance only if someone saw the change, which a merge's one step does not show."""
    if draw := read_draw(project):
        untold = judged - set(map(tuple, draw.merged))
        if new := [place for change in draw.sample + draw.reserve if (place := change[:2]) in untold]:
            write_draw(project, draw._replace(merged=[*draw.merged, *new]))
