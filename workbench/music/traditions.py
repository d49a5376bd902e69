"""The kinds of music that a genre or an instrument belongs to, by which rules tell what suits a record."""

from functools import cache

from workbench.tables import Row

POPULAR, JAZZ, FOLK, OTHER = "popular", "jazz", "folk", "other"
VERNACULAR = frozenset({POPULAR, JAZZ, FOLK})


def row_tradition(row: Row) -> str:
    tradition = row.cells.get("tradition", "").lower()
    if tradition not in (*VERNACULAR, OTHER, ""):
        raise row.error(f"the tradition is popular, jazz, folk, other or empty, not “{tradition}”")
    return tradition


@cache
def leading(traditions: frozenset[str]) -> str:
    """The one that decides what `bass` or `drums` means in a record that has several."""
    return next((tradition for tradition in (JAZZ, POPULAR, FOLK, OTHER) if tradition in traditions), "")
