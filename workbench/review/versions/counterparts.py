"""This module finds the counterpart of each field and subfield in another version of the record."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple
from unicodedata import normalize

from pymarc import Field
from rapidfuzz import fuzz
from rapidfuzz.distance import LCSseq

from workbench.fieldline import to_line
from workbench.proposal import Item, Proposal
from workbench.review.corrections import field_or_none
from workbench.review.versions.record_version import RecordVersion

_MIN_LIKENESS_IF_RETAGGED = 70  # how alike, out of 100, a line under another tag must be to count as the same field

ComparisonForm = tuple[str, ...]  # see `comparison_form`


class ExportedLines(NamedTuple):
    """These are the lines that an export makes of a version of a record. After a load, the catalog has them."""

    changed: Mapping[int, str]  # of each field that it changes, or that a reviewer added, by the field's number
    derived: Sequence[str]  # of the fields that the rules add


_NOT_EXPORTED = ExportedLines({}, ())


class Counterparts:
    """This pairs the fields and subfields of two versions of one record, whose sources may differ."""

    def __init__(self, old: RecordVersion, new: RecordVersion, exported: ExportedLines = _NOT_EXPORTED) -> None:
        """`exported` describes the old version. It is needed if the new source may come from loading its export."""
        self.old, self.new, self.exported = old, new, exported
        self.has_same_source = old.source is new.source
        self._subfields: dict[int, dict[int, int]] = {}

    def with_corrections(self, corrections: Sequence[Item]) -> "Counterparts":
        """Return the counterparts in the new source once it has these corrections. The sources are paired only once."""
        corrected = Counterparts(self.old, RecordVersion(self.new.source, corrections), self.exported)
        corrected._source_fields = self._source_fields
        return corrected

    @cached_property
    def fields(self) -> dict[int, int]:
        """Return the new number of each field that both versions have, even if a correction has deleted it."""
        old, new, numbers = self.old, self.new, dict(self._source_fields)
        by_name = {proposal.anchor: number for number, proposal in new.additions.items()}
        numbers |= {number: by_name[p.anchor] for number, p in old.additions.items() if p.anchor in by_name}
        # Someone else may have added the same field, in a part or in the catalog.
        spare = sorted(set(range(len(new.record.fields))) - set(numbers.values()))
        for number in (number for number in old.additions if number not in numbers):
            lines = composed(old.line(number)), composed(self.exported_line(number))
            if same := [other for other in spare if composed(new.line(other)) in lines]:
                numbers[number] = same[0]
                spare.remove(same[0])
        return numbers

    def exported_line(self, number: int) -> str:
        """Return the line that an export makes of a field of the old version."""
        return self.exported.changed.get(number) or self.old.line(number)

    @cached_property
    def _source_fields(self) -> dict[int, int]:
        """Return the number in the new source of each field of the old source that is still there."""
        if self.has_same_source:
            return {number: number for number in range(len(self.old.source.fields))}
        # A field that we added and that has been loaded is new, even if an old field of its tag is gone.
        added, new_fields = self._added_forms(), self.new.source.fields
        numbers = [number for number, field in enumerate(new_fields) if comparison_form(field) not in added]
        new_lines = [composed(to_line(new_fields[number])) for number in numbers]
        old_lines = (composed(to_line(field)) for field in self.old.source.fields)
        likelier = {number: self._likelier_line(number, line, new_lines) for number, line in enumerate(old_lines)}
        return {number: numbers[index] for index, number in pair_lines(likelier, new_lines).items()}

    def _added_forms(self) -> set[ComparisonForm]:
        """Return the forms of the fields that an export adds, unless one of the source's own fields has that form."""
        additions = self.old.additions
        lines = [*self.exported.derived, *map(self.old.line, additions), *map(self.exported_line, additions)]
        if not lines:
            return set()
        changed = (line for number, line in self.exported.changed.items() if number not in additions)
        own_forms = {*map(comparison_form, self.old.source.fields), *map(form_of_line, changed)}
        return set(map(form_of_line, lines)) - own_forms

    def _likelier_line(self, number: int, line: str, new_lines: Sequence[str]) -> str:
        """Return an old field as its source had it or as it is exported, whichever is nearer to a new line."""
        if number not in self.exported.changed or line in new_lines:
            return line
        lines = line, composed(self.exported.changed[number])
        return max(lines, key=lambda old_line: max((_pairing_score(old_line, other) for other in new_lines), default=0))

    def subfields(self, number: int) -> dict[int, int]:
        """Return the new index of each subfield of a field that still has its text."""
        if number not in self._subfields and number in self.fields:
            old, new = self.old.record.fields[number], self.new.record.fields[self.fields[number]]
            self._subfields[number] = pair_subfields(old, new)
        return self._subfields.get(number, {})

    def follow(self, proposal: Proposal) -> Proposal | None:
        """Return a rule's proposal at its text in the new version, or None if that text has changed or gone."""
        if proposal.field is None:
            return proposal
        if (number := self.fields.get(proposal.field)) is None:
            return None
        moved = proposal._replace(field=number)
        if proposal.subfield is None:
            if composed(self.old.line(proposal.field)) != composed(self.new.line(number)):
                return None
        elif (index := self.subfields(proposal.field).get(proposal.subfield)) is not None:
            field = self.new.record.fields[number]
            moved = moved._replace(subfield=index, tag=field.tag, code=field.subfields[index].code)
        else:
            return None
        return moved if moved.is_derived else moved._replace(anchor=self.new.anchor_of(moved))


def pair_lines(old: Mapping[int, str], new: Sequence[str], deleted: Iterable[tuple[int, str]] = ()) -> dict[int, int]:
    """Return the number of the old field that each new line stands for, by the index of the line.

    That is the field which the line equals, or else the most similar of those that are left over. A line that has
    neither is new, and is left out. A line that equals one of the `deleted` fields is that field, typed again.
    """
    old_numbers, numbers = list(old), dict[int, int]()
    for block in LCSseq.opcodes(list(old.values()), list(new)):
        if block.tag == "equal":
            numbers.update(enumerate(old_numbers[block.src_start : block.src_end], block.dest_start))
    taken = set(numbers.values())
    unmatched = {number: text for number, text in old.items() if number not in taken}
    candidates = [*unmatched.items(), *deleted]
    pairs = [
        (-score, index, number)
        for index, text in enumerate(new)
        if index not in numbers
        for number, old_text in candidates
        if (number in unmatched or old_text == text) and (score := _pairing_score(old_text, text))
    ]
    for _, index, number in sorted(pairs):
        if index not in numbers and number not in taken:
            numbers[index] = number
            taken.add(number)
    return numbers


def pair_subfields(old: Field, new: Field) -> dict[int, int]:
    """Return the new index of each old subfield whose text is still there. Their neighbours tell twins apart."""
    before, after = ([(code, composed(text)) for code, text in field.subfields] for field in (old, new))
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    indexes = {start + offset: new_start + offset for start, new_start, size in blocks for offset in range(size)}
    _pair_equal(before, after, indexes)  # those that were moved
    _pair_equal([text for _, text in before], [text for _, text in after], indexes)  # those with another code
    return indexes


def composed(text: str) -> str:
    return normalize("NFC", text)


def comparison_form(field: Field) -> ComparisonForm:
    """Return a field's tag and words, without the control subfields and stops that a catalog may add or take away."""
    return field.tag, *(composed(value).strip(" .").casefold() for code, value in field.subfields if code.isalpha())


def form_of_line(line: str) -> ComparisonForm:
    """Return the comparison form of a field line. A malformed one is compared by its whole text."""
    return comparison_form(field) if (field := field_or_none(line)) else (line[:3], line[4:])


def _pair_equal(old: Sequence[Hashable], new: Sequence[Hashable], indexes: dict[int, int]) -> None:
    """Add to `indexes` a pair for each old value that has none yet, and that equals a new one that has none."""
    spare = sorted(set(range(len(new))) - set(indexes.values()))
    for index, value in enumerate(old):
        if index not in indexes and (same := [other for other in spare if new[other] == value]):
            indexes[index] = same[0]
            spare.remove(same[0])


def _pairing_score(old_text: str, text: str) -> float:
    """Score how surely two lines are one field: highest if equal, next if the tag is the same, and zero if not."""
    if old_text == text:
        return 300
    ratio = fuzz.ratio(old_text[3:], text[3:])
    return 100 + ratio if old_text[:3] == text[:3] else ratio if ratio >= _MIN_LIKENESS_IF_RETAGGED else 0
