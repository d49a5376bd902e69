"""A project's spot check is shared out with its records, and checked in the parts."""

from collections.abc import Iterable, Mapping
from typing import Any

from workbench.review.browse.spot_check import UNATTENDED, SampledChange, read_draw, unattended_by_rule, write_draw
from workbench.review.project.store import Project


def share_sample(project: Project, part: Project, ids: Mapping[int, int]) -> None:
    """Give a part the unchecked changes of the sample that are in its records, which are a random sample of it."""
    if (draw := read_draw(project)) is None:
        return

    def in_part(drawn: Iterable[SampledChange]) -> list[SampledChange]:
        held = [change._replace(record=ids[change.record]) for change in drawn if change.record in ids]
        sql = f"SELECT 1 FROM items WHERE record = ? AND key = ? AND {UNATTENDED}"
        return [change for change in held if part.query(sql, change[:2])]

    if sample := in_part(draw.sample):
        changes = unattended_by_rule(part, draw.scope)
        write_draw(
            part, draw._replace(changes=changes, after_step=0, sample=sample, reserve=in_part(draw.reserve), merged=())
        )


def checked_in(part: Project, ids: Mapping[int, int]) -> set[tuple[int, str]]:
    """Return the items that a part's reviewer saw and decided one by one, under the project's record ids."""
    draw = read_draw(part)
    items: list[Any] = [*part.query("SELECT record, key FROM steps WHERE undone = 0"), *(draw.merged if draw else ())]
    return {(ids[record], key) for record, key in items if record in ids}


def record_checked(project: Project, checked: set[tuple[int, str]]) -> None:
    """Note which changes of the sample a reviewer saw in a part.

    An acceptance counts in a spot check only if its item was seen, and the one step of a merge would not show that.
    """
    if draw := read_draw(project):
        unrecorded = checked - set(map(tuple, draw.merged))
        if new := [item for change in draw.sample + draw.reserve if (item := change[:2]) in unrecorded]:
            write_draw(project, draw._replace(merged=[*draw.merged, *new]))
