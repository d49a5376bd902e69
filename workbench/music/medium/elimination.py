"""Leaving out the derived 382s that say nothing new (1.3, 5.5.4)."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Field

from workbench.music.medium.instruments import Instruments, Kind
from workbench.music.medium.merge import has_counts, materials, performing, same_medium
from workbench.music.medium.statement import IMPLIED, Reading

# What a heading such as Songs, French or Hymns implies, and the kinds of term that say it better.
_VAGUE_TERMS = {"singer": {Kind.VOICE}, "vocal ensemble": {Kind.VOCAL_ENSEMBLE, Kind.CHORUS}}


class Derived(NamedTuple):
    field: Field
    reading: Reading
    sources: tuple[int, ...]  # indexes of the fields that imply it


def distinct(fields: Iterable[Derived]) -> list[Derived]:
    """One of each field, and none without counts beside the same one with them."""
    kept: list[Derived] = []
    for new in fields:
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


def is_vague(derived: Derived) -> bool:
    """Whether it is only `singer` or `vocal ensemble`, with no count, from a heading that names no performer."""
    parts = derived.reading.statement.parts
    return derived.reading.rule == IMPLIED and parts[0].number is None and parts[0].instrument.term in _VAGUE_TERMS


def is_superseded(derived: Derived, fields: Sequence[Field], instruments: Instruments) -> bool:
    """`Songs, French` beside `Songs (High voice) with piano` is the same music, and not for a singer alone."""
    statement = derived.reading.statement
    if statement.partial or not is_vague(derived):
        return False
    kinds = _VAGUE_TERMS[statement.parts[0].instrument.term]
    return any(
        (known := instruments.authorized(entry.term)) and known.kind in kinds
        for field in fields
        if materials(derived.field) in ("", materials(field)) and not same_medium(field, derived.field)
        for entry in performing(field)
    )


def _repeats(field: Field, other: Field) -> bool:
    """Whether `field` says nothing that `other` does not."""
    ours, theirs = performing(field), performing(other)
    if materials(field) != materials(other) or [entry[:2] for entry in ours] != [entry[:2] for entry in theirs]:
        return False
    if has_counts(field) and field.get_subfields("v") != other.get_subfields("v"):
        return False
    return all(our.number in (None, their.number) for our, their in zip(ours, theirs, strict=True))


def _joined(kept: Derived, dropped: Derived) -> Derived:
    is_reduction = kept.reading.is_reduction and dropped.reading.is_reduction
    return Derived(kept.field, kept.reading._replace(is_reduction=is_reduction), kept.sources + dropped.sources)
