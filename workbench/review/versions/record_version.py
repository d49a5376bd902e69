"""A version of a record is its source with some corrections. It names its fields and subfields by their content.

    260.8f3a61c2.0              a field: its tag, a digest of its text in the source, and how many twins precede it
    +710.05be77d1.0             a field that a reviewer added, by the text that it was added with
    260.8f3a61c2.0/4c19e0aa.0   a subfield of that field: a digest of its code and present text, and the same count
    /b7705c3e.0                 a derived field, by its own text, whichever field it comes from

Such a name is an *anchor*. Correcting a field does not rename it, nor any of its subfields that keeps its text.
Anchors are stored in projects, so the way in which they are made is part of that format.
"""

import unicodedata
import zlib
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Self

from pymarc import Record

from workbench import marc
from workbench.fieldline import to_line
from workbench.proposal import Item, Outcome, Proposal
from workbench.review.corrections import LEADER_TAG, apply_corrections, corrections_of, is_gap
from workbench.review.entry import Entry


class RecordVersion:
    """This is a source record with some corrections. `record` is the result, with a gap for each deleted field."""

    def __init__(self, source: Record, corrections: Sequence[Item] = ()) -> None:
        self.source, self.corrections = source, corrections
        self.record = apply_corrections(source, corrections)
        # These are the corrections that add a field, by its number.
        self.additions = {p.field: p for p, *_ in corrections if p.is_addition and p.field is not None}
        self._names = {number: proposal.anchor for number, proposal in self.additions.items()}

    @classmethod
    def of(cls, entry: Entry) -> Self:
        return cls(marc.parse(entry.data), corrections_of(entry))

    def line(self, number: int) -> str:
        """Return a field of the corrected record as a line, or an empty string if it is deleted."""
        field = self.record.fields[number]
        return "" if is_gap(field) else to_line(field)

    def field_name(self, number: int | None) -> str:
        """Return the name of a field, or an empty string if there is no such field."""
        if number is None:
            return ""
        fields = self.source.fields
        if number not in self._names and number < len(fields):
            tag = fields[number].tag
            numbers = [other for other, field in enumerate(fields) if field.tag == tag]
            names = _with_twin_counts(f"{tag}.{_digest(to_line(fields[other]))}" for other in numbers)
            self._names.update(zip(numbers, names, strict=True))
        return self._names.get(number, "")

    def subfield_names(self, number: int) -> list[str]:
        """Return the name of each subfield of a corrected field, which is the part of an anchor after the slash."""
        return list(_with_twin_counts(_digest(code + text) for code, text in self.record.fields[number].subfields))

    def anchor_of(self, proposal: Proposal) -> str:
        """Return the anchor of a proposal or correction whose indexes refer to this version."""
        number, index = proposal.field, proposal.subfield
        if proposal.is_derived:
            return f"/{_digest(proposal.after)}.0"
        if proposal.is_correction and index is None:
            return LEADER_TAG if number is None else self.field_name(number)
        twins = 0
        if number is not None and number < len(self.record.fields) and index:
            subfields, subject = self.record.fields[number].subfields, _digest(proposal.code + proposal.before)
            twins = sum(code == proposal.code and _digest(code + text) == subject for code, text in subfields[:index])
        return f"{self.field_name(number)}/{_digest(proposal.code + proposal.before)}.{twins}"

    def with_anchors(self, outcomes: Iterable[Outcome]) -> tuple[Outcome, ...]:
        """Return the outcomes that the rules gave for this version, with an anchor for each proposal."""
        return tuple(outcome._replace(proposals=self._anchored(outcome.proposals)) for outcome in outcomes)

    def _anchored(self, proposals: Sequence[Proposal]) -> tuple[Proposal, ...]:
        by_key: dict[str, Proposal] = {}
        for proposal in proposals:
            anchored = with_free_key(proposal._replace(anchor=self.anchor_of(proposal)), by_key)
            by_key[anchored.key] = anchored
        if not any(proposal.derived_from or proposal.needs for proposal in proposals):
            return tuple(by_key.values())
        new_keys = {proposal.key: key for proposal, key in zip(proposals, by_key, strict=True)}
        return tuple(with_new_grounds(proposal, new_keys) for proposal in by_key.values())


def name_for_addition(line: str, taken: Container[str]) -> str:
    """Return the anchor for a field that a reviewer adds. It is none of those that are `taken`."""
    return first_free(f"+{line[:3]}.{_digest(line)}.0", taken)


def first_free(anchor: str, taken: Container[str]) -> str:
    """Return the anchor, or if that is taken, the first of its twins that is not."""
    return next(twin for twin in _itself_and_twins(anchor) if twin not in taken)


def with_free_key(proposal: Proposal, taken: Container[str]) -> Proposal:
    """Return the proposal, or if its key is taken, the same as the first of its twins whose key is not."""
    if proposal.key not in taken:
        return proposal
    twins = (proposal._replace(anchor=anchor) for anchor in _itself_and_twins(proposal.anchor))
    return next(twin for twin in twins if twin.key not in taken)


def with_new_grounds(proposal: Proposal, new_keys: Mapping[str, str]) -> Proposal:
    """Return the proposal with the new key of each that it depends on. One without a new key counts as not applied."""
    if not (proposal.derived_from or proposal.needs):
        return proposal
    return proposal._replace(
        derived_from=tuple(new_keys.get(key, "") for key in proposal.derived_from),
        needs=tuple(new_keys.get(key, "") for key in proposal.needs),
    )


def _itself_and_twins(anchor: str) -> Iterator[str]:
    yield anchor
    yield from (f"{anchor.rpartition('.')[0]}.{twin}" for twin in count())


def _with_twin_counts(names: Iterable[str]) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for name in names:
        yield f"{name}.{seen[name]}"
        seen[name] += 1


def _digest(text: str) -> str:
    """Return a digest of text. It is composed first, since a catalog may export the same record in either form."""
    return f"{zlib.crc32(unicodedata.normalize('NFC', text).encode('utf-8', 'surrogatepass')):08x}"
