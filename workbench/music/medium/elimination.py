"""Leaving out the derived 382s that say nothing new (1.3, 5.5.4)."""

from collections.abc import Iterable, Sequence

from workbench.music.facet import Facet
from workbench.music.medium.instruments import Instruments, Kind
from workbench.music.medium.merge import has_counts, performing, same_medium
from workbench.music.medium.statement import IMPLIED, Medium

# What a heading such as Songs, French or Hymns implies, and the kinds of term that say it better.
_VAGUE_TERMS = {"singer": {Kind.VOICE}, "vocal ensemble": {Kind.VOCAL_ENSEMBLE, Kind.CHORUS}}


def distinct(media: Iterable[Medium]) -> list[Medium]:
    """One of each field, and none without counts beside the same one with them."""
    kept: list[Medium] = []
    for new in media:
        for place, old in enumerate(kept):
            # Of two that differ only in the first indicator, the partial one claims less.
            if _repeats(new.field, old.field) and not (
                new.reading.statement.partial and _repeats(old.field, new.field)
            ):
                kept[place] = _joined(old, new)
                break
            if _repeats(old.field, new.field):
                kept[place] = _joined(new, old)
                break
        else:
            kept.append(new)
    return kept


def is_vague(medium: Medium) -> bool:
    """Whether it is only `singer` or `vocal ensemble`, with no count, from a heading that names no performer."""
    parts = medium.reading.statement.parts
    return medium.reading.rule == IMPLIED and parts[0].number is None and parts[0].instrument.term in _VAGUE_TERMS


def is_superseded(medium: Medium, fields: Sequence[Facet], instruments: Instruments) -> bool:
    """`Songs, French` beside `Songs (High voice) with piano` is the same music, and not for a singer alone."""
    statement = medium.reading.statement
    if statement.partial or not is_vague(medium):
        return False
    kinds = _VAGUE_TERMS[statement.parts[0].instrument.term]
    return any(
        (known := instruments.authorized(term)) and known.kind in kinds
        for field in fields
        if medium.field.scope in ("", field.scope) and not same_medium(field, medium.field)
        for term in performing(field).terms
    )


def _repeats(field: Facet, other: Facet) -> bool:
    """Whether `field` says nothing that `other` does not."""
    ours, theirs = performing(field), performing(other)
    if ours.terms != theirs.terms or ours.codes != theirs.codes or field.scope != other.scope:
        return False
    if has_counts(field) and field.get_subfields("v") != other.get_subfields("v"):
        return False
    return all(our in (None, their) for our, their in zip(ours.numbers, theirs.numbers, strict=True))


def _joined(kept: Medium, dropped: Medium) -> Medium:
    is_reduction = kept.reading.is_reduction and dropped.reading.is_reduction
    return Medium(kept.field, kept.reading._replace(is_reduction=is_reduction), kept.sources + dropped.sources)
