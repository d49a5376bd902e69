"""A record as lines that a reviewer rewrites, and the corrections that the new lines amount to."""

import re
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from pymarc import Field, Subfield
from rapidfuzz import fuzz
from rapidfuzz.distance import LCSseq

from workbench import marc
from workbench.fieldline import from_line, to_line
from workbench.normalization import in_form, is_decomposed
from workbench.options import Stamp
from workbench.proposal import Action, Choice, Decision, Job, Level, Proposal
from workbench.review.corrections import LEADER_TAG, corrected, corrections_of, field_order, is_gap
from workbench.review.entry import Entry, Signed
from workbench.review.project.history import Examine, History
from workbench.review.revise import place_for, revise, revised_fields
from workbench.review.settle import refitted, settle

_RETAGGED = 70  # how alike, out of 100, a line under another tag must be to count as the same field
_REASONS = {Action.ADD_FIELD: "Added", Action.REPLACE_FIELD: "Corrected", Action.REMOVE_FIELD: "Deleted"}

Corrections = dict[str, Proposal | None]  # by key; None takes one back


class NumberedLine(NamedTuple):
    number: int | None  # None for the leader, and for a field that is new
    text: str


class RecordDraft:
    """The record with its corrections so far, and without anything that the rules propose."""

    def __init__(self, entry: Entry) -> None:
        self._items = corrections_of(entry)
        self._source = marc.parse(entry.data)
        self.record = corrected(self._source, self._items)
        fields = self.record.fields
        self.lines = [NumberedLine(None, f"{LEADER_TAG} {self.record.leader}")] + [
            NumberedLine(number, to_line(fields[number]))
            for number in field_order(self.record, self._items)
            if not is_gap(fields[number])
        ]

    def rewritten(self, texts: Sequence[str]) -> Corrections:
        """For the whole record as these lines, the leader first. Its lengths are the export's to write."""
        own, typed = str(self._source.leader), texts[0].removeprefix(f"{LEADER_TAG} ")
        leader = f"{LEADER_TAG} {own[:5]}{typed[5:9]}{own[9:17]}{typed[17:20]}{own[20:]}"
        return self._corrections(leader, self._in_place(self._numbered(texts[1:])))

    def with_fields(self, texts: Mapping[int, str]) -> Corrections:
        """For other lines in the place of these fields. An empty one deletes its field."""
        lines = [NumberedLine(number, texts.get(number, text)) for number, text in self.lines if number is not None]
        return self._corrections(self.lines[0].text, [line for line in lines if line.text])

    def with_subfield(self, number: int, subfield: int, text: str) -> Corrections:
        return self.with_fields({number: line_with_subfield(self.record.fields[number], subfield, text)})

    def unlinked(self, number: int) -> str:
        """The line of a field that loses its partner. An 880 keeps its $6, with the occurrence number 00."""
        field = self.record.fields[number]
        place = next(place for place, (code, _) in enumerate(field.subfields) if code == "6")
        if field.tag == "880":
            return line_with_subfield(field, place, re.sub(r"-\s*\d+", "-00", field["6"], count=1))
        return to_line(
            marc.data_field(field.tag, field.indicators, field.subfields[:place] + field.subfields[place + 1 :])
        )

    def _numbered(self, texts: Sequence[str]) -> list[NumberedLine]:
        """Which field each line is: the one it equals, or else the likeliest of those left over."""
        old = [(number, text) for number, text in self.lines if number is not None]
        numbers: dict[int, int] = {}
        for block in LCSseq.opcodes([text for _, text in old], list(texts)):
            if block.tag == "equal":
                numbers |= {
                    block.dest_start + n: old[block.src_start + n][0] for n in range(block.src_end - block.src_start)
                }
        taken = set(numbers.values())
        left = {number: text for number, text in old if number not in taken}
        # A deleted field that is typed again is the source's own.
        deleted = {n: to_line(field) for n, field in enumerate(self._source.fields) if is_gap(self.record.fields[n])}
        pairs = [
            (-likeness, place, number)
            for place, text in enumerate(texts)
            if place not in numbers
            for number, was in (left | deleted).items()
            if (number in left or was == text) and (likeness := _likeness(was, text))
        ]
        for _, place, number in sorted(pairs):
            if place not in numbers and number not in taken:
                numbers[place] = number
                taken.add(number)
        return [NumberedLine(numbers.get(place), text) for place, text in enumerate(texts)]

    def _in_place(self, lines: list[NumberedLine]) -> list[NumberedLine]:
        """A new or retagged field stays where it was typed, unless that is among another hundred's fields."""
        tags = {number: text[:3] for number, text in self.lines}
        known = [tags.get(line.number) == line.text[:3] for line in lines]
        placed, strays = list[NumberedLine](), list[NumberedLine]()
        for place, line in enumerate(lines):
            above = placed[-1].text[0] if placed else "0"
            below = next((other.text[0] for other in compress(lines[place:], known[place:])), "z")
            (placed if known[place] or above <= line.text[0] <= max(above, below) else strays).append(line)
        for line in strays:
            placed.insert(place_for(line.text[:3], [other.text[:3] for other in placed]), line)
        return placed

    def _corrections(self, leader: str, lines: Sequence[NumberedLine]) -> Corrections:
        source, current = self._source.fields, dict(self.lines)
        fresh = iter(range(len(self.record.fields), len(self.record.fields) + len(lines)))
        texts = {
            next(fresh) if number is None else number: (
                text if number is not None and text == current.get(number) else self._in_record_form(number, text)
            )
            for number, text in lines
        }
        ranks = self._ranks(list(texts))
        wanted = [_correction(None, f"{LEADER_TAG} {self._source.leader}", leader, None)]
        wanted += [_correction(n, to_line(field), texts.get(n, ""), ranks.get(n)) for n, field in enumerate(source)]
        wanted += [_correction(n, "", text, ranks[n]) for n, text in texts.items() if n >= len(source)]
        by_key = {p.key: p for p in wanted if p.before != p.after or p.rank is not None}
        standing = {item.proposal.key: item.proposal for item in self._items}
        # A subfield's correction from format 1 keeps its signature for as long as its field is left alone.
        for key, proposal in list(standing.items()):
            number = proposal.field
            if proposal.subfield is not None and texts.get(number or 0) == current[number] and number not in ranks:
                del standing[key]
                by_key.pop(_correction(number, "", "", None).key, None)
        changed: Corrections = {key: p for key, p in by_key.items() if standing.get(key) != p}
        return changed | dict.fromkeys(key for key in standing if key not in by_key)

    def _in_record_form(self, number: int | None, text: str) -> str:
        """What is typed takes the record's way with accents. Subfields that were there already stay as they are."""
        field = from_line(text)
        was = None if number is None else self._source.fields[number] if number < len(self._source.fields) else None
        if field.control_field or (was is not None and text == to_line(was)):
            return text
        decomposed, own = is_decomposed(self._source, was), {value for _, value in (was.subfields if was else ())}
        subfields = [Subfield(code, v if v in own else in_form(v, decomposed)) for code, v in field.subfields]
        return to_line(marc.data_field(field.tag, field.indicators, subfields))

    def _ranks(self, numbers: list[int]) -> dict[int, float]:
        """For the fields that are not in their places in the source, as few as can be. A rank that fits is kept."""
        count = len(self._source.fields)
        had = {item.proposal.field: rank for item in self._items if (rank := item.proposal.rank) is not None}
        blocks = LCSseq.opcodes(numbers, list(range(count)))
        in_place = {n for block in blocks if block.tag == "equal" for n in range(block.dest_start, block.dest_end)}
        ranks: dict[int, float] = {}
        last = -1.0
        for place, number in enumerate(numbers):
            if number in in_place:
                last = number
                continue
            rest = numbers[place:]
            steps, limit = next(
                ((n, float(other)) for n, other in enumerate(rest) if other in in_place), (len(rest), count)
            )
            if not last < (rank := had.get(number, last)) < limit:
                limit = min([limit, *(had[other] for other in rest[:steps] if had.get(other, last) > last)])
                rank = last + (limit - last) / (steps + 1)
            ranks[number] = last = rank
        return ranks


def subfields_of(field: Field) -> list[Subfield]:
    """A control field's data counts as one, with no code."""
    return [Subfield("", field.data or "")] if field.control_field else list(field.subfields)


def line_with_subfield(field: Field, subfield: int, text: str) -> str:
    subfields = [each._replace(value=text) if n == subfield else each for n, each in enumerate(field.subfields)]
    return to_line(marc.data_field(field.tag, field.indicators, subfields))


def exported_lines(entry: Entry, corrections: Corrections, examine: Examine, stamp: Stamp) -> list[str]:
    """The record as it would be exported with these corrections. Nothing is stored."""
    if corrections:
        kept = [signed for signed in entry.decisions if signed.proposal.key not in corrections]
        made = [Signed(p, Decision(Choice.OVERRIDE, p.after)) for p in corrections.values() if p]
        entry = entry._replace(decisions=(*kept, *made))
        entry = entry._replace(outcomes=examine(entry))
    source, items = marc.parse(entry.data), settle(entry.proposals, refitted(entry.proposals, entry.decisions))
    revision = revise(source, entry.outcomes, items, stamp).revision
    leader = revision.leader if revision else source.leader
    return [f"{LEADER_TAG} {leader}", *map(to_line, revised_fields(source, revision))]


def signed_corrections(corrections: Corrections, history: History) -> dict[str, Signed | None]:
    return {key: p and history.signed(p, Decision(Choice.OVERRIDE, p.after)) for key, p in corrections.items()}


def _likeness(was: str, text: str) -> float:
    """Zero for lines that are different fields."""
    if was == text:
        return 300
    ratio = fuzz.ratio(was[3:], text[3:])
    return 100 + ratio if was[:3] == text[:3] else ratio if ratio >= _RETAGGED else 0


def _correction(number: int | None, before: str, after: str, rank: float | None) -> Proposal:
    action = Action.REPLACE_FIELD if before and after else Action.ADD_FIELD if after else Action.REMOVE_FIELD
    reason = f"{'Moved' if before == after else _REASONS[action]} by the reviewer."
    tag = (after or before)[:3]
    return Proposal(
        Job.MANUAL, "Correction", Level.CHECK, reason, action, number, None, tag, "", before, after, rank=rank
    )
