"""This module gives a record as lines for a reviewer to rewrite, and works out the corrections in the new lines."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, count
from typing import NamedTuple

from pymarc import Field, Subfield
from rapidfuzz.distance import LCSseq

from workbench.fieldline import from_line, to_line
from workbench.normalization import is_decomposed, normalize_accents
from workbench.proposal import Action, Choice, Decision, Job, Level, Proposal
from workbench.review.corrections import LEADER_TAG, field_order, is_gap
from workbench.review.entry import Entry, SignedDecision
from workbench.review.project.history import History
from workbench.review.revision import insertion_index
from workbench.review.versions.counterparts import pair_lines
from workbench.review.versions.record_version import RecordVersion, name_for_addition

_REASONS = {Action.ADD_FIELD: "Added", Action.REPLACE_FIELD: "Corrected", Action.REMOVE_FIELD: "Deleted"}

Corrections = dict[str, Proposal | None]  # by key; None takes one back


class NumberedLine(NamedTuple):
    number: int | None  # None for the leader, and for a field that is new
    text: str


class EditableRecord:
    """This is the record with its corrections so far, and without anything that the rules propose."""

    def __init__(self, entry: Entry) -> None:
        self._version = version = RecordVersion.of(entry)
        self._items, self._source, self.record = version.corrections, version.source, version.record
        fields = self.record.fields
        self.lines = [NumberedLine(None, f"{LEADER_TAG} {self.record.leader}")] + [
            NumberedLine(number, to_line(fields[number]))
            for number in field_order(self.record, self._items)
            if not is_gap(fields[number])
        ]

    def with_lines(self, texts: Sequence[str]) -> Corrections:
        """Return the corrections that turn the record into these lines. The leader's lengths are left to the export."""
        original, typed = str(self._source.leader), texts[0].removeprefix(f"{LEADER_TAG} ")
        leader = f"{LEADER_TAG} {original[:5]}{typed[5:9]}{original[9:17]}{typed[17:20]}{original[20:]}"
        return self._corrections(leader, self._order_lines(self._number_lines(texts[1:])))

    def with_fields(self, texts: Mapping[int, str]) -> Corrections:
        """Return the corrections that replace these fields, by number, with new lines. An empty line deletes one."""
        lines = [NumberedLine(number, texts.get(number, text)) for number, text in self.lines if number is not None]
        return self._corrections(self.lines[0].text, [line for line in lines if line.text])

    def with_subfield(self, number: int, subfield: int, text: str) -> Corrections:
        return self.with_fields({number: line_with_subfield(self.record.fields[number], subfield, text)})

    def unlinked_line(self, number: int) -> str:
        """Return the line of a field that loses its partner. An 880 keeps its $6, with the occurrence number 00."""
        field = self.record.fields[number]
        index = next(index for index, (code, _) in enumerate(field.subfields) if code == "6")
        if field.tag == "880":
            return line_with_subfield(field, index, re.sub(r"-\s*\d+", "-00", field["6"], count=1))
        others = field.subfields[:index] + field.subfields[index + 1 :]
        return to_line(Field(field.tag, field.indicators, others))

    def _number_lines(self, texts: Sequence[str]) -> list[NumberedLine]:
        """Give each line the number of the field that it equals, or else of the likeliest field left over."""
        old = {number: text for number, text in self.lines if number is not None}
        # A deleted field that is typed again is the source's own.
        deleted = [(n, to_line(field)) for n, field in enumerate(self._source.fields) if is_gap(self.record.fields[n])]
        numbers = pair_lines(old, texts, deleted)
        return [NumberedLine(numbers.get(index), text) for index, text in enumerate(texts)]

    def _order_lines(self, lines: list[NumberedLine]) -> list[NumberedLine]:
        """Return the lines in the order in which the record is to have them.

        A new or retagged field stays where it was typed, unless that is in another block of tags, such as a 6XX among
        the 5XXs. It then goes to its place by tag.
        """
        tags = {number: text[:3] for number, text in self.lines}
        known = [tags.get(line.number) == line.text[:3] for line in lines]
        ordered, strays = list[NumberedLine](), list[NumberedLine]()
        for index, line in enumerate(lines):
            above = ordered[-1].text[0] if ordered else "0"
            below = next((other.text[0] for other in compress(lines[index:], known[index:])), "z")
            (ordered if known[index] or above <= line.text[0] <= max(above, below) else strays).append(line)
        for line in strays:
            ordered.insert(insertion_index(line.text[:3], [other.text[:3] for other in ordered]), line)
        return ordered

    def _corrections(self, leader: str, lines: Sequence[NumberedLine]) -> Corrections:
        """Return the corrections to add or take back, so that the record has exactly this leader and these lines."""
        source, current = self._source.fields, dict(self.lines)
        unused_numbers, texts = count(len(self.record.fields)), dict[int, str]()
        for number, text in lines:
            is_typed = number is None or text != current.get(number)
            in_form = self._in_record_form(number, text) if is_typed else text
            texts[next(unused_numbers) if number is None else number] = in_form
        ranks = self._ranks(list(texts))
        versions: dict[int | None, tuple[str, str]] = {None: (f"{LEADER_TAG} {self._source.leader}", leader)}
        versions |= {number: (to_line(field), texts.get(number, "")) for number, field in enumerate(source)}
        versions |= {number: ("", text) for number, text in texts.items() if number >= len(source)}
        wanted = [
            _correction(number, before, after, None if number is None else ranks.get(number))
            for number, (before, after) in versions.items()
            if before != after or number in ranks
        ]
        by_key = {proposal.key: proposal for proposal in self._anchored(wanted)}
        existing = {item.proposal.key: item.proposal for item in self._items}
        # A subfield's correction from format 1 keeps its signature for as long as its field is left alone.
        for key, proposal in list(existing.items()):
            number = proposal.field
            if proposal.subfield is not None and texts.get(number or 0) == current[number] and number not in ranks:
                del existing[key]
                by_key = {other: p for other, p in by_key.items() if p.field != number}
        changed: Corrections = {key: p for key, p in by_key.items() if existing.get(key) != p}
        return changed | dict.fromkeys(key for key in existing if key not in by_key)

    def _anchored(self, corrections: Sequence[Proposal]) -> Iterator[Proposal]:
        """Yield the corrections with their anchors. A field that is added now gets a name that no other has."""
        taken = {proposal.anchor for proposal in self._version.additions.values()}
        for proposal in corrections:
            taken.add(anchor := self._version.anchor_of(proposal) or name_for_addition(proposal.after, taken))
            yield proposal._replace(anchor=anchor)

    def _in_record_form(self, number: int | None, text: str) -> str:
        """Compose or decompose the accents of typed subfields to match the record. The others stay as they are."""
        field = from_line(text)
        original = self._source.fields[number] if number is not None and number < len(self._source.fields) else None
        if field.control_field or (original is not None and text == to_line(original)):
            return text
        decomposed = is_decomposed(self._source, original)
        source_texts = {value for _, value in (original.subfields if original else ())}
        subfields = [
            Subfield(code, v if v in source_texts else normalize_accents(v, decomposed)) for code, v in field.subfields
        ]
        return to_line(Field(field.tag, field.indicators, subfields))

    def _ranks(self, numbers: list[int]) -> dict[int, float]:
        """Return a rank for each of the fewest fields that must move to give this order of field numbers.

        A rank lies between the numbers of the source's fields above and below. An earlier one that still fits is kept.
        """
        end = len(self._source.fields)
        earlier = {item.proposal.field: rank for item in self._items if (rank := item.proposal.rank) is not None}
        blocks = LCSseq.opcodes(numbers, list(range(end)))
        in_place = {n for block in blocks if block.tag == "equal" for n in range(block.dest_start, block.dest_end)}
        ranks: dict[int, float] = {}
        last = -1.0
        for index, number in enumerate(numbers):
            if number in in_place:
                last = number
                continue
            rest = numbers[index:]
            unmoved_below = ((distance, float(other)) for distance, other in enumerate(rest) if other in in_place)
            steps, limit = next(unmoved_below, (len(rest), end))
            if not last < (rank := earlier.get(number, last)) < limit:
                limit = min([limit, *(earlier[other] for other in rest[:steps] if earlier.get(other, last) > last)])
                rank = last + (limit - last) / (steps + 1)
            ranks[number] = last = rank
        return ranks


def subfields_of(field: Field) -> list[Subfield]:
    """Return a field's subfields. A control field's data counts as one, with no code."""
    return [Subfield("", field.data or "")] if field.control_field else list(field.subfields)


def line_with_subfield(field: Field, subfield: int, text: str) -> str:
    subfields = [old._replace(value=text) if n == subfield else old for n, old in enumerate(field.subfields)]
    return to_line(Field(field.tag, field.indicators, subfields))


def signed_corrections(corrections: Corrections, history: History) -> dict[str, SignedDecision | None]:
    return {key: p and history.sign(p, Decision(Choice.OVERRIDE, p.after)) for key, p in corrections.items()}


def _correction(number: int | None, before: str, after: str, rank: float | None) -> Proposal:
    action = Action.REPLACE_FIELD if before and after else Action.ADD_FIELD if after else Action.REMOVE_FIELD
    reason = f"{'Moved' if before == after else _REASONS[action]} by the reviewer."
    tag = (after or before)[:3]
    proposal = Proposal(Job.MANUAL, "Correction", Level.CHECK, reason, action)
    return proposal._replace(field=number, tag=tag, before=before, after=after, rank=rank)
