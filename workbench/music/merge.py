"""Fitting derived fields into a record (1.3). The 382 has rules of its own, in medium/merge.py."""

import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from operator import itemgetter

from pymarc import Record, Subfield

from workbench.music.candidates import Candidate
from workbench.music.derived import Derived, Grounds, addition, replacement
from workbench.music.facet import MEANING, Facet, Pairs
from workbench.normalization import in_form, is_decomposed
from workbench.proposal import Level, Proposal

_SOURCE = itemgetter(3)  # of a field's identity
_LEVELS = (Level.CERTAIN, Level.CHECK, Level.REVIEW)


def fit(record: Candidate, derived: Iterable[Derived]) -> list[Proposal]:
    """One proposal for each distinct field that the record lacks, or has in a poorer form."""
    proposals: list[Proposal] = []
    replaced: set[int] = set()
    for field, grounds, source in _distinct(derived):
        existing = record.facets(field.tag)
        poorer = _poorer(field, existing) if existing else []
        if poorer is None:
            continue
        if not poorer:
            proposals.append(addition(record, field, grounds, source))
            continue
        position, better = poorer[0]
        if position not in replaced:
            replaced.add(position)
            proposals.append(replacement(record, better, _for_completing(grounds), position))
    return proposals


def has_field(record: Candidate, field: Facet) -> bool:
    """In any form."""
    return _poorer(field, record.facets(field.tag)) != []


def in_record_form(record: Record, proposals: list[Proposal]) -> list[Proposal]:
    """Our terms are composed; a record whose letters and accents are apart gets them apart too."""
    if "".join([proposal.after for proposal in proposals]).isascii():
        return proposals
    if not is_decomposed(record):
        return proposals
    decomposed = partial(in_form, decomposed=True)
    return [
        proposal._replace(
            after=decomposed(proposal.after),
            alternatives=tuple(map(decomposed, proposal.alternatives)),
            derived_from=tuple(map(decomposed, proposal.derived_from)),  # the key of an addition holds its text
        )
        for proposal in proposals
    ]


def _distinct(derived: Iterable[Derived]) -> list[Derived]:
    best: dict[tuple[str, str, Pairs, str], Derived] = {}
    for item in derived:
        key = item.field.identity
        best[key] = _surer(best[key], item) if key in best else item
    if all(map(_SOURCE, best)):
        return list(best.values())
    # A field with $2 takes precedence over the same one without.
    sourced = {key[:3] for key in best if _SOURCE(key)}
    return [item for key, item in best.items() if _SOURCE(key) or key[:3] not in sourced]


def _surer(one: Derived, other: Derived) -> Derived:
    """The better grounds for one field. It depends on other proposals only when all its grounds do."""
    if one.grounds.level is Level.CERTAIN and not one.grounds.derived_from:
        return one
    first, second = one.grounds.derived_from, other.grounds.derived_from
    if bool(first) != bool(second):
        return other if first else one
    best = other if _LEVELS.index(other.grounds.level) < _LEVELS.index(one.grounds.level) else one
    if not first:
        return best
    return best._replace(grounds=best.grounds._replace(derived_from=tuple(dict.fromkeys(first + second))))


def _poorer(field: Facet, existing: Mapping[int, Facet]) -> list[tuple[int, Facet]] | None:
    """Where the record has this field in a poorer form, and what that becomes. None when it needs nothing."""
    poorer = []
    for position, other in existing.items():
        if field.source and other.source not in ("", field.source):
            continue
        if other.scope != field.scope:
            # What is said of the whole item adds nothing to the same term that the record gives for a part.
            if other.content == field.content and not field.scope:
                return None
        elif other.content == field.content:
            if not field.source or not (better := _improved(other, field)):
                return None
            poorer.append((position, better))
        elif field.tag not in ("046", "655") and set(field.content) <= set(other.content):
            return None  # one of several terms in the cataloger's field
    return poorer


def _for_completing(grounds: Grounds) -> Grounds:
    level = max(grounds.level, Level.CHECK, key=_LEVELS.index)
    reason = f"The record has this field, but not with its source code or in its exact form. {grounds.reason}"
    return Grounds("existing field completed", level, reason, grounds.derived_from)


@lru_cache(maxsize=1024)
def _improved(theirs: Facet, ours: Facet) -> Facet | None:
    """The cataloger's field with our spelling and source code, and all else as it was; None if it has both."""
    values = {code: value for code, value in ours.subfields if code != "3"}
    subfields = [Subfield(code, values.get(code, value)) for code, value in theirs.subfields]
    if "2" in values and theirs.get("2") is None:
        place = max(place for place, (code, _) in enumerate(subfields) if code in MEANING[ours.tag]) + 1
        subfields.insert(place, Subfield("2", values["2"]))
    second = ours.indicator2 if ours.tag == "655" else theirs.indicator2
    better = Facet(theirs.tag, (theirs.indicator1, second), subfields)
    return None if _written(better) == _written(theirs) else better


def _written(field: Facet) -> str:
    """Libraries differ on the closing full stop, so that alone is no reason to change a field."""
    return unicodedata.normalize("NFC", field.line + " $").replace(". $", " $")
