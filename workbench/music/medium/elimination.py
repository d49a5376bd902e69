"""Leaving out the derived 382s that say nothing new (1.3, 5.5.4), or that the rest of the record says better."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from workbench.music.facet import Facet
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import SUNG
from workbench.music.medium.merge import has_counts, performing, same_medium, same_scoring
from workbench.music.medium.statement import IMPLIED, Medium

_ANY_INSTRUMENTS = "instrumental ensemble"


def distinct(media: Iterable[Medium]) -> list[Medium]:
    """One of each field, and none without counts beside the same one with them."""
    kept: list[Medium] = []
    for new in media:
        for place, old in enumerate(kept):
            # Of two that differ only in the first indicator, the complete one says more.
            if _repeats(new.field, old.field) and not (
                old.reading.statement.partial > new.reading.statement.partial and _repeats(old.field, new.field)
            ):
                kept[place] = joined(old, new)
                break
            if _repeats(old.field, new.field):
                kept[place] = joined(new, old)
                break
        else:
            kept.append(new)
    return kept


def joined(kept: Medium, dropped: Medium) -> Medium:
    is_reduction = kept.reading.is_reduction and dropped.reading.is_reduction
    return Medium(kept.field, kept.reading._replace(is_reduction=is_reduction), kept.sources + dropped.sources)


def is_overruled(medium: Medium, stated: Sequence[Facet], is_recording: bool) -> bool:
    """Lullabies beside Horn and piano music are not sung: a medium that is only implied yields to a stated one."""
    if medium.reading.rule != IMPLIED:
        return False
    rivals = [
        field for field in stated if not (field.scope and medium.field.scope) or field.scope == medium.field.scope
    ]
    if not rivals or any(same_medium(field, medium.field) for field in rivals):
        return False
    # The orchestra that plays the concertos of a recording plays its symphonies too.
    if is_recording and not any(part.instrument.kind in SUNG for part in medium.reading.statement.parts):
        return not any(set(performing(medium.field).terms) <= set(performing(field).terms) for field in rivals)
    return True


@lru_cache(maxsize=4096)
def is_vaguer(field: Facet, other: Facet, families: Families, may_be_two_works: bool = False) -> bool:
    """Whether `other` states the same performers more exactly.

    A recording with headings for the clarinet and for the bass clarinet holds a work for each, so where they
    `may_be_two_works` only a voice or a family of instruments is vague.
    """
    if field.scope not in ("", other.scope) or not same_scoring(other, field):
        return False
    is_partial = field.indicator1 == "1"
    ours, theirs = performing(field), performing(other)
    under: dict[str, list[int | None]] = {term: [] for term in ours.terms}  # the counts of the terms under each
    left_over = 0
    for term, number in zip(theirs.terms, theirs.numbers, strict=True):
        lineage = families.lineage(term)
        broader = next((name for name in lineage if name in under), None)
        if broader is None:
            if not is_partial and ("instrument" not in lineage or _ANY_INSTRUMENTS not in under or may_be_two_works):
                return False
            left_over += number or 1
        elif may_be_two_works and not is_partial and broader != lineage[0] and not families.is_general(broader):
            return False
        else:
            under[broader].append(number)
    if left_over > 1 and _ANY_INSTRUMENTS in under:
        under[_ANY_INSTRUMENTS].append(None)
    for term, number in zip(ours.terms, ours.numbers, strict=True):
        counts = under[term]
        if not counts or (number and not is_partial and None not in counts and sum(filter(None, counts)) != number):
            return False
    return ours.terms != theirs.terms


def is_news(field: Facet, fields: Iterable[Facet], families: Families) -> bool:
    return not any(same_medium(other, field) or is_vaguer(field, other, families) for other in fields)


@lru_cache(maxsize=4096)
def _repeats(field: Facet, other: Facet) -> bool:
    """Whether `field` says nothing that `other` does not."""
    ours, theirs = performing(field), performing(other)
    if ours.terms != theirs.terms or ours.codes != theirs.codes or field.scope != other.scope:
        return False
    notes = field.get_subfields("v")
    if has_counts(field) and notes != other.get_subfields("v") and (notes or field.indicator1 != "1"):
        return False
    return all(our in (None, their) for our, their in zip(ours.numbers, theirs.numbers, strict=True))
