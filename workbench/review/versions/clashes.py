"""Two corrections, or a correction and a change in the catalog, may each be sound and yet not fit in one record."""

import re
from functools import cache

from workbench.proposal import Proposal
from workbench.review.corrections import MAIN_ENTRY_TAGS
from workbench.tables import Dictionaries

_OCCURRENCE = re.compile(r" \$6 \d{3}-0*([1-9]\d*)")


def are_clashing(first: Proposal, second: Proposal) -> bool:
    """Return whether two corrections change the same text, or both bring in what a record can have only once."""
    is_same_field = first.anchor.partition("/")[0] == second.anchor.partition("/")[0]
    if is_same_field:
        return first.subfield == second.subfield or None in (first.subfield, second.subfield)
    return bool(_newly_claimed(first) & _newly_claimed(second))


def clashes_with_line(correction: Proposal, line: str) -> bool:
    """Return whether a correction brings in something that a record can have only once, and that this line has."""
    return bool(_newly_claimed(correction) & _claims(line))


def _newly_claimed(correction: Proposal) -> set[str]:
    return set() if correction.subfield is not None else _claims(correction.after) - _claims(correction.before)


def _claims(line: str) -> set[str]:
    """Return what a field takes for itself: its tag if that is not repeatable, and the number in its $6."""
    tag = line[:3]
    tags = {"1XX"} if tag in MAIN_ENTRY_TAGS else {tag} & _unrepeatable_tags()
    return tags | {f"$6 {number}" for number in _OCCURRENCE.findall(line)}


@cache
def _unrepeatable_tags() -> frozenset[str]:
    """Return the tags as MARC 21 has them. Local rows play no part, so that a merge is the same on any computer."""
    rows = Dictionaries().rows("marc/fields")
    return frozenset(row.cells["tag"] for row in rows if row.cells["repeats"] == "no")
