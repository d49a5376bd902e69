"""Counting the performers of a 382 for $r, $s and $t (5.5.2)."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Subfield

TERM_CODES = frozenset("abdp")
COUNT_CODES = frozenset("ne")
TOTAL_CODES = frozenset("rst")
PARTIAL_INDICATORS = frozenset("13")


class CountedTerm(NamedTuple):
    """A term of a 382 with the count that belongs to it."""

    code: str
    term: str
    count_code: str = ""
    number: int | None = None


def as_number(text: str) -> int | None:
    digits = text.strip(" .")
    return int(digits) if digits.isdecimal() and len(digits) < 5 else None


def counted_terms(subfields: Sequence[Subfield]) -> list[CountedTerm]:
    """Catalogers sometimes put a $v between a term and its count, so a count belongs to the last term before it."""
    found: list[CountedTerm] = []
    for code, value in subfields:
        if code in TERM_CODES:
            found.append(CountedTerm(code, value))
        elif code in COUNT_CODES and found and (number := as_number(value)) is not None:
            found[-1] = CountedTerm(*found[-1][:2], code, number)
    return found


def with_totals(subfields: Sequence[Subfield], first_indicator: str) -> list[Subfield]:
    """The totals go after the last term, with its count and note."""
    place = max(place for place, (code, _) in enumerate(subfields, 1) if code in "abdpnev")
    return [*subfields[:place], *_totals(subfields, first_indicator), *subfields[place:]]


def _totals(subfields: Sequence[Subfield], first_indicator: str) -> list[Subfield]:
    """There are none for a partial medium, or when any term has no count."""
    terms = counted_terms(subfields)
    if first_indicator in PARTIAL_INDICATORS or any(entry.number is None for entry in terms):
        return []
    # Doublings ($d) and alternatives ($p) add nobody.
    individuals, ensembles = (
        sum(entry.number or 0 for entry in terms if entry.code in "ab" and entry.count_code == code) for code in "ne"
    )
    counted = {"r": individuals, "t": ensembles} if ensembles else {"s": individuals}
    return [Subfield(code, str(number)) for code, number in counted.items() if number]
