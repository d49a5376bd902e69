"""Where one spelling is two people, a reviewer divides its records into parts, which are then decided apart."""

from collections.abc import Collection

from workbench.review.project.store import Project

_FACT = "divided headings"  # a list of the heading, the record and the part of each record that is not in part 0
_PARTS = f"""SELECT json_extract(listed.value, '$[0]') AS heading, json_extract(listed.value, '$[1]') AS record,
    json_extract(listed.value, '$[2]') AS part
    FROM json_each((SELECT value FROM facts WHERE name = '{_FACT}')) AS listed"""
# These are the items with the `PART` of each. DISTINCT has SQLite read the list once, and not again for each item.
ITEMS_IN_PARTS = f"items LEFT JOIN (SELECT DISTINCT * FROM ({_PARTS})) USING (heading, record)"
PART = "coalesce(part, 0)"


def is_divided(project: Project) -> bool:
    return bool(project.fact(_FACT))


def divide(project: Project, heading: str, records: Collection[int]) -> int:
    """Make a new part of some of a heading's records, and return its number."""
    stored = project.fact(_FACT) or []
    part = 1 + max((part for other, _, part in stored if other == heading), default=0)
    rest = [row for row in stored if row[0] != heading or row[1] not in records]
    project.set_fact(_FACT, [*rest, *([heading, record, part] for record in sorted(records))])
    return part


def join(project: Project, heading: str) -> None:
    """Make a heading whole again."""
    project.set_fact(_FACT, [row for row in project.fact(_FACT) or [] if row[0] != heading])
