"""Fitting a derived 382 among those a record already has (1.3, 5.5.4)."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.candidates import Candidate
from workbench.music.facet import Facet
from workbench.music.medium.totals import COUNT_CODES, TERM_CODES, TOTAL_CODES, counted_terms, with_totals
from workbench.music.naco import naco

_SCORING = re.compile(r"\d+ (?:hand|part)")


class Performers(NamedTuple):
    """The $a and $b of a 382, sorted by term: catalogers use score order, and LCSH its own."""

    terms: tuple[str, ...]  # comparison forms
    codes: tuple[str, ...]
    numbers: tuple[int | None, ...]


def media_of_the_item(record: Candidate) -> dict[int, Facet]:
    """First indicators 2 and 3 give the medium of a representative expression, which the item may not share."""
    return {position: field for position, field in record.facets("382").items() if field.indicator1 not in ("2", "3")}


def has_counts(field: Facet) -> bool:
    return any(code in COUNT_CODES or code in TOTAL_CODES for code, _ in field.subfields)


@lru_cache(maxsize=4096)
def performing(field: Facet) -> Performers:
    found = [(naco(term), code, number) for code, term, _, number in counted_terms(field.subfields) if code in "ab"]
    found.sort(key=lambda entry: (entry[0], entry[2] or 0))
    return Performers(*zip(*found, strict=True)) if found else Performers((), (), ())


@lru_cache(maxsize=4096)
def same_medium(existing: Facet, derived: Facet) -> bool:
    """Whether they name the same performers, and disagree in nothing that both state."""
    theirs, ours = performing(existing), performing(derived)
    if theirs.terms != ours.terms:
        return False
    return (
        all(their == our for their, our in zip(theirs.numbers, ours.numbers, strict=True) if their and our)
        and all(naco(existing[code]) == derived[code] for code in "2s" if code in existing and code in derived)
        and derived.scope in ("", existing.scope)
        and same_scoring(existing, derived)
    )


def completed(existing: Facet, derived: Facet) -> Facet | None:
    """The cataloger's field with the counts, $2 and spelling that the derived one can add; None if there are none.

    Every subfield it has stays, in its order.
    """
    if "d" in existing or "p" in existing:
        return None
    subfields = _completed_terms(existing, derived)
    # A count in the wrong subfield ($n for an ensemble) would give a wrong total.
    if not existing.get_subfields(*TOTAL_CODES) and _count_codes(subfields) == _count_codes(derived.subfields):
        subfields = with_totals(subfields, existing.indicator1.strip() or derived.indicator1)
    if "2" in derived and "2" not in existing:
        subfields.append(Subfield("2", derived["2"]))
    if subfields == existing.subfields:
        return None
    first, second = existing.indicator1.strip(), existing.indicator2.strip()
    return Facet("382", (first or derived.indicator1, second or derived.indicator2), subfields)


def same_scoring(existing: Facet, derived: Facet) -> bool:
    """Piano, 4 hands is not two pianos. A note in the cataloger's own words (SATB) is taken to agree."""
    theirs, ours = (set(_SCORING.findall(naco(" ".join(field.get_subfields("v"))))) for field in (existing, derived))
    return not ours or ours == theirs or (not theirs and ("v" in existing or not has_counts(existing)))


def _count_codes(subfields: Sequence[Subfield]) -> list[str]:
    return sorted(entry.count_code for entry in counted_terms(subfields))


def _completed_terms(existing: Facet, derived: Facet) -> list[Subfield]:
    ours: dict[str, list[list[Subfield]]] = {}  # each term's subfields, by its comparison form
    run: list[Subfield] = []
    for subfield in derived.subfields:
        if subfield.code in TERM_CODES:
            run = []
            ours.setdefault(naco(subfield.value), []).append(run)
        run.append(subfield)
    wanted = "" if has_counts(existing) else "ne" if "v" in existing else "nev"
    subfields = []
    for code, value in existing.subfields:
        if code not in TERM_CODES:
            subfields.append(Subfield(code, value))
            continue
        term, *following = ours[naco(value)].pop(0)
        is_spelled_right = "2" not in derived or unicodedata.normalize("NFC", value) == term.value
        subfields.append(Subfield(code, value if is_spelled_right else term.value))
        subfields += [subfield for subfield in following if subfield.code in wanted]
    return subfields
