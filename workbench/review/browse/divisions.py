"""Where one spelling is two people, a reviewer divides its records into rows, which are then decided apart."""

from collections.abc import Collection, Mapping
from typing import Any

from workbench.review.headings import Heading
from workbench.review.project.facts import put_fact, read_fact
from workbench.review.project.history import Step, add_step
from workbench.review.project.store import Project

# This fact lists the heading, the record and the division's number for each record that is not in division 0.
_DIVISIONS_FACT = "divided headings"
# This fact gives, by the number of each step that divided or joined a heading, that heading's rows before and after.
_STEPS_FACT = "division steps"
_DIVISIONS = f"""SELECT json_extract(listed.value, '$[0]') AS heading, json_extract(listed.value, '$[1]') AS record,
    json_extract(listed.value, '$[2]') AS division
    FROM json_each((SELECT value FROM facts WHERE name = '{_DIVISIONS_FACT}')) AS listed"""
# These are the items with the `DIVISION` of each. DISTINCT has SQLite read the list once, and not again for each item.
DIVIDED_ITEMS = f"items LEFT JOIN (SELECT DISTINCT * FROM ({_DIVISIONS})) USING (heading, record)"
DIVISION = "coalesce(division, 0)"

_Rows = list[list[Any]]  # a record and its division's number


def is_divided(project: Project) -> bool:
    return bool(project.fact(_DIVISIONS_FACT))


def divide(project: Project, heading: str, records: Collection[int]) -> int:
    """Make a new division of some of a heading's records, as a step of the history, and return its number."""
    divisions = {row[0]: row[1] for row in _rows_of(project, heading)}
    number = 1 + max(divisions.values(), default=0)
    divisions |= dict.fromkeys(records, number)
    _save_step(project, "divide", heading, [list(row) for row in sorted(divisions.items())])
    return number


def join(project: Project, heading: str) -> None:
    """Make a heading whole again, as a step of the history."""
    _save_step(project, "join", heading, [])


def reverse_division(project: Project, step: Step, is_undone: bool) -> None:
    """Follow a step that has just been undone or redone, if it divided or joined a heading."""
    if change := _change_in(project, step):
        heading, before, after = change
        project.set_fact(_DIVISIONS_FACT, _with_rows(project, heading, before if is_undone else after))


def heading_divided_in(project: Project, step: Step) -> str | None:
    """Return the heading that a step divided or joined, if it did."""
    return change[0] if (change := _change_in(project, step)) else None


def share_divisions(project: Project, part: Project, ids: Mapping[int, int]) -> None:
    """Give a reviewer's part the divisions of its records. `ids` maps each record's id to its id in the part."""
    divisions = project.fact(_DIVISIONS_FACT) or []
    if held := [[heading, ids[record], number] for heading, record, number in divisions if record in ids]:
        part.set_fact(_DIVISIONS_FACT, held)


def _save_step(project: Project, verb: str, heading: str, rows: _Rows) -> None:
    before, divisions = _rows_of(project, heading), _with_rows(project, heading, rows)
    record = (rows or before)[0][0]
    with project.write_access() as db:
        # The step names no item, since a spot check would count that one as checked.
        number = add_step(db, (f"{verb} {Heading.from_stored(heading).name}", record, "", 0))
        put_fact(db, _STEPS_FACT, (read_fact(db, _STEPS_FACT) or {}) | {str(number): [heading, before, rows]})
        put_fact(db, _DIVISIONS_FACT, divisions)


def _change_in(project: Project, step: Step) -> list[Any] | None:
    changes: dict[str, list[Any]] = project.fact(_STEPS_FACT) or {}
    return changes.get(str(step.number))


def _rows_of(project: Project, heading: str) -> _Rows:
    return [row for other, *row in project.fact(_DIVISIONS_FACT) or [] if other == heading]


def _with_rows(project: Project, heading: str, rows: _Rows) -> list[list[Any]]:
    """Return the project's list of divisions with these rows in place of the heading's."""
    others = [row for row in project.fact(_DIVISIONS_FACT) or [] if row[0] != heading]
    return [*others, *([heading, *row] for row in rows)]
