"""These functions tell whether two 382s say the same, or one says it more exactly (1.3, 5.5.4)."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from workbench.music.facet import Facet
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import ANY_INSTRUMENTS
from workbench.music.medium.totals import COUNT_CODES, TOTAL_CODES, counted_terms
from workbench.music.naco import naco
from workbench.music.record import MusicRecord

_HANDS_OR_PARTS = re.compile(r"\d+ (?:hand|part)")


class Performers(NamedTuple):
    """These are the $a and $b of a 382. They are sorted by term, since catalogers use score order and LCSH its own."""

    terms: tuple[str, ...] = ()  # comparison forms
    codes: tuple[str, ...] = ()
    numbers: tuple[int | None, ...] = ()


def own_media(record: MusicRecord) -> dict[int, Facet]:
    """Return the record's 382s, except those for a representative expression, whose medium the item may not share."""
    return {index: field for index, field in record.facets("382").items() if field.indicator1 not in ("2", "3")}


def has_counts(field: Facet) -> bool:
    return bool(field.get_subfields(*COUNT_CODES, *TOTAL_CODES))


@lru_cache(maxsize=4096)
def performers_in(field: Facet) -> Performers:
    entries = [(naco(term), code, number) for code, term, _, number in counted_terms(field.subfields) if code in "ab"]
    return Performers(*zip(*sorted(entries, key=lambda entry: (entry[0], entry[2] or 0)), strict=True))


@lru_cache(maxsize=4096)
def same_medium(existing: Facet, derived: Facet) -> bool:
    """Tell whether the fields name the same performers, and disagree in nothing that both state."""
    theirs, ours = performers_in(existing), performers_in(derived)
    return (
        theirs.terms == ours.terms
        and all(their == our for their, our in zip(theirs.numbers, ours.numbers, strict=True) if their and our)
        and all(naco(existing[code]) == derived[code] for code in "2s" if code in existing and code in derived)
        and derived.scope in ("", existing.scope)
        and _same_hands_and_parts(existing, derived)
    )


@lru_cache(maxsize=4096)
def is_repeat(field: Facet, other: Facet) -> bool:
    """Tell whether `field` says nothing that `other` does not."""
    ours, theirs = performers_in(field), performers_in(other)
    if ours.terms != theirs.terms or ours.codes != theirs.codes or field.scope != other.scope:
        return False
    notes = field.get_subfields("v")
    if has_counts(field) and notes != other.get_subfields("v") and (notes or field.indicator1 != "1"):
        return False
    return all(our in (None, their) for our, their in zip(ours.numbers, theirs.numbers, strict=True))


@lru_cache(maxsize=4096)
def is_vaguer(field: Facet, other: Facet, families: Families, may_be_two_works: bool = False) -> bool:
    """Tell whether `other` states the same performers more exactly than `field`.

    A recording with headings for the clarinet and for the bass clarinet holds a work for each, so where they
    `may_be_two_works` only a voice or a family of instruments is vague.
    """
    if field.scope not in ("", other.scope) or not _same_hands_and_parts(other, field):
        return False
    is_partial = field.indicator1 == "1"
    vague, exact = performers_in(field), performers_in(other)
    # Each vague term collects the counts of the exact terms that stand under it.
    counts_under: dict[str, list[int | None]] = {term: [] for term in vague.terms}
    unmatched = 0
    for term, number in zip(exact.terms, exact.numbers, strict=True):
        lineage = families.lineage(term)
        broader = next((name for name in lineage if name in counts_under), None)
        if broader is None:
            may_be_in_ensemble = "instrument" in lineage and ANY_INSTRUMENTS in counts_under and not may_be_two_works
            if not (is_partial or may_be_in_ensemble):
                return False
            unmatched += number or 1
        elif may_be_two_works and not is_partial and broader != lineage[0] and not families.is_general(broader):
            return False
        else:
            counts_under[broader].append(number)
    if unmatched > 1 and ANY_INSTRUMENTS in counts_under:
        counts_under[ANY_INSTRUMENTS].append(None)
    for term, number in zip(vague.terms, vague.numbers, strict=True):
        counts = counts_under[term]
        if not counts or (number and not is_partial and None not in counts and sum(filter(None, counts)) != number):
            return False
    return vague.terms != exact.terms


def is_new(field: Facet, others: Iterable[Facet], families: Families) -> bool:
    return not any(same_medium(other, field) or is_vaguer(field, other, families) for other in others)


def _same_hands_and_parts(existing: Facet, derived: Facet) -> bool:
    """Piano, 4 hands is not two pianos. A note in the cataloger's own words (SATB) is taken to agree."""
    theirs = set(_HANDS_OR_PARTS.findall(naco(" ".join(existing.get_subfields("v")))))
    ours = set(_HANDS_OR_PARTS.findall(naco(" ".join(derived.get_subfields("v")))))
    return not ours or ours == theirs or (not theirs and ("v" in existing or not has_counts(existing)))
