"""Fitting derived fields into a record (1.3). The 382 has rules of its own, in medium/merge.py."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import to_line
from workbench.music.derived import Derived
from workbench.music.naco import naco
from workbench.proposal import Action, Level, Proposal

_LEVELS = (Level.CERTAIN, Level.CHECK, Level.REVIEW)
# The subfields that say what a field means. All others are the cataloger's to keep, and survive a replacement.
_MEANING = {"046": "op", "348": "a", "370": "g", "385": "a", "386": "a", "655": "abvxyz"}
_SOURCE_BY_INDICATOR = {"0": "lcsh", "1": "cyac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_COMPOSED_LATIN = re.compile("[\u00c0-\u024f\u1e00-\u1eff]+")
_COMBINING = re.compile("[a-zA-Z][\u0300-\u036f]")

Content = tuple[tuple[str, str], ...]


def fit(record: Record, derived: Iterable[Derived]) -> list[Proposal]:
    """One proposal for each distinct field that the record lacks, or has in a poorer form."""
    existing: dict[str, list[tuple[int, Field]]] = {}
    for position, field in enumerate(record.fields):
        if field.tag in _MEANING:
            existing.setdefault(field.tag, []).append((position, field))
    proposals: dict[str, Proposal] = {}
    for field, proposal in _distinct(derived):
        if fitted := _fitted(field, proposal, existing.get(field.tag, ())):
            proposals.setdefault(fitted.key, fitted)
    return list(proposals.values())


def in_record_form(record: Record, proposals: list[Proposal]) -> list[Proposal]:
    """Our terms are composed; a record whose letters and accents are apart gets them apart too."""
    if all(proposal.after.isascii() for proposal in proposals):
        return proposals
    text = " ".join(value for field in record.fields for _, value in field.subfields)
    if len(_COMBINING.findall(text)) <= len(_COMPOSED_LATIN.findall(text)):
        return proposals
    return [
        proposal._replace(
            after=_decomposed(proposal.after),
            alternatives=tuple(map(_decomposed, proposal.alternatives)),
            derived_from=tuple(map(_decomposed, proposal.derived_from)),  # the key of an addition holds its text
        )
        for proposal in proposals
    ]


def _decomposed(text: str) -> str:
    return _COMPOSED_LATIN.sub(lambda letters: unicodedata.normalize("NFD", letters[0]), text)


def _distinct(derived: Iterable[Derived]) -> list[Derived]:
    groups: dict[tuple[str, str, Content], list[Derived]] = {}
    for item in derived:
        groups.setdefault((item.field.tag, _materials(item.field), _content(item.field)), []).append(item)
    distinct = []
    for group in groups.values():
        # A field with $2 takes precedence over the same one without.
        for source in dict.fromkeys(filter(None, (_source(item.field) for item in group))) or [""]:
            distinct.append(_surest([item for item in group if _source(item.field) == source]))
    return distinct


def _surest(alike: Sequence[Derived]) -> Derived:
    """The best grounds for one field. It depends on other proposals only when all its grounds do."""
    field, proposal = min(
        alike, key=lambda item: (bool(item.proposal.derived_from), _LEVELS.index(item.proposal.level))
    )
    if proposal.derived_from:
        keys = dict.fromkeys(key for item in alike for key in item.proposal.derived_from)
        proposal = proposal._replace(derived_from=tuple(keys))
    return Derived(field, proposal)


def _fitted(field: Field, proposal: Proposal, existing: Sequence[tuple[int, Field]]) -> Proposal | None:
    content, source = _content(field), _source(field)
    poorer = []
    for position, other in existing:
        if source and _source(other) not in ("", source):
            continue
        theirs = _content(other)
        if _materials(other) != _materials(field):
            # What is said of the whole item adds nothing to the same term that the record gives for a part.
            if theirs == content and not _materials(field):
                return None
        elif theirs == content:
            better = _improved(other, field)
            if not source or _written(better) == _written(other):
                return None
            poorer.append((position, other, better))
        elif field.tag not in ("046", "655") and set(content) <= set(theirs):
            return None  # one of several terms in the cataloger's field
    if not poorer:
        return proposal
    position, other, better = poorer[0]
    return proposal._replace(
        rule="existing field completed",
        level=max(proposal.level, Level.CHECK, key=_LEVELS.index),
        reason=f"The record has this field, but not with its source code or in its exact form. {proposal.reason}",
        action=Action.REPLACE_FIELD,
        field=position,
        before=to_line(other),
        after=to_line(better),
    )


def _improved(theirs: Field, ours: Field) -> Field:
    """The cataloger's field with our spelling and source code, and all else as it was."""
    values = {code: value for code, value in ours.subfields if code != "3"}
    subfields = [Subfield(code, values.get(code, value)) for code, value in theirs.subfields]
    if "2" in values and theirs.get("2") is None:
        place = max(place for place, (code, _) in enumerate(subfields) if code in _MEANING[ours.tag]) + 1
        subfields.insert(place, Subfield("2", values["2"]))
    second = ours.indicator2 if ours.tag == "655" else theirs.indicator2
    return Field(theirs.tag, Indicators(theirs.indicator1, second), subfields)


def _content(field: Field) -> Content:
    codes = _MEANING[field.tag]
    return tuple((code, naco(value)) for code, value in field.subfields if code in codes)


def _materials(field: Field) -> str:
    return naco(field.get("3") or "")


def _source(field: Field) -> str:
    """A 655 from LCSH has no $2 but is not without a source, so it is never recoded as LCGFT."""
    by_indicator = _SOURCE_BY_INDICATOR.get(field.indicator2, "") if field.tag == "655" else ""
    return naco(field.get("2") or "") or by_indicator


def _written(field: Field) -> str:
    """Libraries differ on the closing full stop, so that alone is no reason to change a field."""
    return unicodedata.normalize("NFC", to_line(field) + " $").replace(". $", " $")
