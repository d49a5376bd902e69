"""This module applies a record's items and its 987, to make the record that is exported."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.cjk.new_pairs import link_pair, needed_066, occurrence_numbers
from workbench.cjk.pairing import occurrence
from workbench.fieldline import from_line, to_line
from workbench.marc import Revision
from workbench.options import Stamp
from workbench.pinyin.field_987 import marker as marker_for
from workbench.proposal import Action, Item, Job, Outcome, Proposal
from workbench.review.corrections import apply_corrections, field_order, in_record_form, is_gap

# These are read for every item, and before Python 3.12 an enum is slow to give its members.
_MANUAL, _PINYIN, _ADD_FIELD = Job.MANUAL, Job.PINYIN, Action.ADD_FIELD
_REWORDINGS = (Action.REPLACE_TEXT, Action.REPLACE_FIELD, Action.SET_INDICATORS)
_CLOSING_PUNCTUATION = re.compile(r"(?: [/:;=]|[.,])?\s*$")

# A catalog derives the same few hundred fields over and over. They are shared, so nothing may change one.
_derived_field = lru_cache(maxsize=4096)(from_line)


class RevisionResult(NamedTuple):
    revision: Revision | None  # None when nothing changes
    marker: Field | None  # the 987 written
    corrected: Record  # the record that the items' field numbers refer to


class RevisedRecord(NamedTuple):
    """This is a record that a job selected or a reviewer corrected, with its revision, ready to be written."""

    record: Record
    items: list[Item]
    revision: Revision | None
    marker: Field | None
    pinyin_status: str  # its 987 $d on export; empty unless it was selected for conversion


def revise(source: Record, outcomes: Iterable[Outcome], items: Sequence[Item], stamp: Stamp) -> RevisionResult:
    """Return the revision that applying the items makes of a source record, with the 987 that it calls for."""
    reviser = _Reviser(source, items)
    for item in items:
        if (text := item.result) is not None and item.proposal.job is not _MANUAL and not item.proposal.pairs:
            reviser.apply(item, text)
    if any(item.proposal.pairs for item in items):
        reviser.add_pairs(items)
    record, marker = reviser.record, None
    if pinyin := next((outcome for outcome in outcomes if outcome.job is _PINYIN and outcome.selected), None):
        conversions = [item for item in items if _is_conversion(item.proposal)]
        is_format_1 = any(proposal.from_format_1 for proposal in pinyin.proposals)
        if new_987 := marker_for(source if is_format_1 else record, pinyin, conversions, stamp):
            marker = new_987.field
            reviser.set_marker(new_987.replaces, marker)
    return RevisionResult(reviser.revision(), marker, record)


def _is_conversion(proposal: Proposal) -> bool:
    # A correction is no conversion, but format 1 counted its corrections as such.
    return proposal.job is _PINYIN or (proposal.from_format_1 and proposal.is_correction)


def revised_fields(record: Record, revision: Revision | None) -> list[Field]:
    if revision is None:
        return list(record.fields)
    return [record.fields[field] if isinstance(field, int) else field for field in revision.fields]


def revised_field(record: Record, items: Iterable[Item], number: int) -> Field:
    """Return one field of a corrected record, with the text that would be exported."""
    reviser = _Reviser(record, ())
    for item in items:
        proposal, text = item.proposal, item.result
        if proposal.field == number and proposal.job is not Job.MANUAL and proposal.action in _REWORDINGS and text:
            reviser.apply(item, text)
    return reviser.field(number)


class _Reviser:
    """A reviser collects the changes to a record's fields, and leaves the record itself as it is."""

    def __init__(self, source: Record, items: Sequence[Item]) -> None:
        self._source, self._items = source, items
        self.record = apply_corrections(source, items)
        self._changed: dict[int, Field | None] = {}  # None: removed
        self._added: dict[str, Field] = {}  # by line, so that none is added twice
        self._replaced: set[int] = set()
        self._scripts: dict[int, str] = {}  # the line of each new 880, by the index of its romanized field
        self._dropped_subfields: list[tuple[int, int]] = []

    def apply(self, item: Item, text: str) -> None:
        """Apply one item, whose result is `text`."""
        proposal = item.proposal
        action, index = proposal.action, proposal.field
        overridden = item.decision is not None and item.decision.gives_text
        if (overridden or action is _ADD_FIELD) and not text.isascii() and text != proposal.before:
            text = in_record_form(text, self._source if proposal.from_format_1 else self.record, proposal)
        if action is _ADD_FIELD or index is None:
            self._added.setdefault(text, _derived_field(text))
            if proposal.adds_script and index is not None:
                self._scripts[index] = text
        elif action is Action.REMOVE_FIELD and not overridden:
            self._changed[index] = None
        elif action is Action.REMOVE_SUBFIELD and not overridden and proposal.subfield is not None:
            self._dropped_subfields.append((index, proposal.subfield))
        elif action in (Action.REPLACE_FIELD, Action.REMOVE_FIELD):
            if text != proposal.before:
                self._changed[index] = from_line(text)
                self._replaced.add(index)
        elif action is not Action.SET_INDICATORS:
            self._set_text(index, proposal, text)
        elif text != proposal.before and (field := self._editable(index)):
            field.indicators = Indicators(*text.replace("#", " "))

    def add_pairs(self, items: Sequence[Item]) -> None:
        """Apply the items that romanize a field. Whatever was typed, keep the characters and link the two fields."""
        record = self.record
        numbers = occurrence_numbers(record, [item.proposal for item in items])
        for item in items:
            index, text = item.proposal.field, item.result
            if not item.proposal.pairs or index is None or text is None or text == item.proposal.before:
                continue
            source = record.fields[index]
            typed = from_line(in_record_form(text, record, item.proposal))
            roman, script = link_pair(typed, self._editable(index) or source, numbers[index])
            self._changed[index], added = (script, roman) if source.tag == "880" else (roman, script)
            self._added[to_line(added)] = added
            self._declare_scripts()

    def _link(self, index: int, line: str) -> None:
        """Give a field the $6 that answers its new 880's. If the field has been removed, the 880 goes with it."""
        script = _derived_field(line)
        if (field := self._editable(index)) is None:
            self._added.pop(line, None)
        elif script.tag == "880" and (number := occurrence(script)):
            self._changed[index] = link_pair(field, script, number)[0]
            self._declare_scripts()

    def _declare_scripts(self) -> None:
        if sets := needed_066(self.record):
            replaces, field = sets
            if replaces is None:
                self._added[to_line(field)] = field
            else:
                self._changed[replaces] = field

    def _set_text(self, index: int, proposal: Proposal, text: str) -> None:
        if text == proposal.before or (field := self._editable(index)) is None:
            return
        if proposal.subfield is None:
            field.data = text
        elif (position := self._subfield_index(index, proposal.subfield, field)) is not None:
            field.subfields[position] = Subfield(field.subfields[position].code, text)

    def _subfield_index(self, index: int, subfield: int, field: Field) -> int | None:
        """Return a subfield's index now. In a field that was replaced whole, it may have moved or gone."""
        if index not in self._replaced:
            return subfield
        wanted = self.record.fields[index].subfields[subfield]
        return field.subfields.index(wanted) if wanted in field.subfields else None

    def field(self, number: int) -> Field:
        return self._changed.get(number) or self.record.fields[number]

    def set_marker(self, replaces: int | None, field: Field) -> None:
        if replaces is None:
            self._added[field.tag] = field
        else:
            self._changed[replaces] = field

    def revision(self) -> Revision | None:
        for index, subfield in sorted(self._dropped_subfields, reverse=True):
            if (field := self._editable(index)) and (
                position := self._subfield_index(index, subfield, field)
            ) is not None:
                _drop_subfield(field, position)
        for index, line in self._scripts.items():  # this comes last, since a new $6 moves the other subfields
            self._link(index, line)
        record, source = self.record, self._source
        if not self._changed and not self._added and record is source:
            return None
        if record is not source:
            for number, (field, original) in enumerate(zip_longest(record.fields, source.fields)):
                if field is not original:
                    self._changed.setdefault(number, None if is_gap(field) else field)
        # A revision gives an unchanged field as its number in the source.
        fields: list[int | Field] = []
        tags = []
        for number in field_order(record, self._items):
            if number not in self._changed:
                fields.append(number)
                tags.append(source.fields[number].tag)
            elif (field := self._changed[number]) is not None:
                fields.append(field)
                tags.append(field.tag)
        for field in self._added.values():
            position = insertion_index(field.tag, tags)
            fields.insert(position, field)
            tags.insert(position, field.tag)
        leader = str(record.leader)
        # A deleted record marked "corrected" would come back to life in the catalog. A reviewer's own status stands.
        keeps_status = leader[5] == "d" or leader[5] != source.leader[5]
        return Revision(leader if keeps_status else f"{leader[:5]}c{leader[6:]}", fields)

    def _editable(self, index: int) -> Field | None:
        """Return the reviser's own copy of a field, or None if the field has been removed."""
        if index not in self._changed:
            source = self.record.fields[index]
            self._changed[index] = (
                Field(source.tag, data=source.data)
                if source.control_field
                else Field(source.tag, source.indicators, list(source.subfields))
            )
        return self._changed[index]


def _drop_subfield(field: Field, position: int) -> None:
    """Remove a subfield. ISBD punctuation introduces the next element, so its own passes to the one before."""
    dropped = field.subfields.pop(position)
    if position and field.subfields[position - 1].code.isalpha():
        code, text = field.subfields[position - 1]
        closing = _CLOSING_PUNCTUATION.findall(dropped.value)[0]
        text = re.sub(r"\s*[/:;=,]?\s*$", "", text, count=1)
        ends_already = closing.startswith(".") and text.endswith((".", "?", "!"))
        field.subfields[position - 1] = Subfield(code, text if ends_already else text + closing)


def insertion_index(tag: str, tags: list[str]) -> int:
    """Return where a new field goes: after the last of its tag, or else where it is least out of order."""
    if tag in tags:
        return len(tags) - tags[::-1].index(tag)
    if tags == sorted(tags):
        return bisect(tags, tag)
    best = disorder = least = 0  # real records are often not sorted
    for index, other in enumerate(tags, 1):
        disorder += 1 if other > tag else -1
        if disorder < least:
            best, least = index, disorder
    return best
