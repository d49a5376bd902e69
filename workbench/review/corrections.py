"""This module applies a reviewer's corrections to a record. The rules then run on the corrected record.

A field keeps its number whatever is corrected around it: a deleted field leaves a gap, and an added one takes a number
after the source's. `field_order` says where each stands.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress

from pymarc import Field, Leader, Record, Subfield

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.marc.layout import Encoding, join_open, split_fields
from workbench.normalization import is_decomposed, normalize_accents
from workbench.proposal import Action, Item, Proposal
from workbench.review.entry import Entry, SignedDecision

LEADER_TAG = "LDR"
MAIN_ENTRY_TAGS = ("100", "110", "111", "130")  # a record has at most one field with any of these

_GAP = Field("", None, [])
_COMPOSED = re.compile("[\u00c0-\u024f\u1e00-\u1eff]")
_DECOMPOSED = re.compile("[A-Za-z][\u0300-\u036f]+")


def corrections_among(items: Iterable[Item]) -> list[Item]:
    """Return those of a record's items that are corrections, and that an export makes."""
    return [item for item in items if item.proposal.is_correction and item.result is not None]


def corrections_of(entry: Entry) -> list[Item]:
    """Return the corrections that are in force on an entry."""
    return corrections_in(entry.decisions)


def corrections_in(decisions: Iterable[SignedDecision]) -> list[Item]:
    """Return, as items, those of a record's decisions that are corrections in force."""
    return corrections_among(Item(signed.proposal, signed.decision) for signed in decisions if signed.is_correction)


def apply_corrections(source: Record, items: Iterable[Item]) -> Record:
    """Return the corrected record, with its fields in the order of their numbers, or `source` if there is no change."""
    if not (corrections := corrections_among(items)):
        return source
    record = Record()
    record.leader, record.fields = source.leader, list(source.fields)
    fields = record.fields
    for item in corrections:
        proposal, text = item.proposal, item.result or ""
        if (number := proposal.field) is None:
            record.leader = Leader(text.removeprefix(f"{LEADER_TAG} "))
        elif proposal.subfield is None:
            fields += [_GAP] * (number + 1 - len(fields))
            is_only_moved = number < len(source.fields) and text == proposal.before
            fields[number] = source.fields[number] if is_only_moved else from_line(text) if text else _GAP
        else:
            subfields = list(fields[number].subfields)
            subfields[proposal.subfield] = Subfield(proposal.code, in_record_form(text, source, proposal))
            fields[number] = Field(fields[number].tag, fields[number].indicators, subfields)
    return record


def in_record_form(text: str, record: Record, proposal: Proposal) -> str:
    """Return typed or derived text with its accents composed or decomposed, to match the record."""
    if text.isascii():
        return text
    if proposal.from_format_1:
        return _in_form_of_format_1(text, record, proposal.before)
    return normalize_accents(
        text, is_decomposed(record, None if proposal.field is None else record.fields[proposal.field])
    )


def field_or_none(line: str) -> Field | None:
    """Return a line's field, or None for the leader and for a malformed field, such as one with no subfields."""
    with suppress(WorkbenchError):
        return None if line.startswith(LEADER_TAG) else from_line(line)
    return None


def is_gap(field: Field) -> bool:
    """Return whether this stands in for a field that a correction has deleted."""
    return field is _GAP


def field_order(record: Record, items: Iterable[Item]) -> list[int]:
    """Return the numbers of a corrected record's fields from the top down, gaps included."""
    ranks = {item.proposal.field: item.proposal.rank for item in items if item.proposal.rank is not None}
    numbers = list(range(len(record.fields)))
    return sorted(numbers, key=lambda number: ranks.get(number, number)) if ranks else numbers


def source_line(record: Record, items: Iterable[Item], number: int) -> str:
    """Return a field of a corrected record as it was in the source, or an empty string if it was added."""
    field = record.fields[number]
    subfields = list(field.subfields)
    for proposal, *_ in corrections_among(items):
        if proposal.field == number and proposal.subfield is None:
            return proposal.before
        if proposal.field == number and proposal.subfield is not None:
            subfields[proposal.subfield] = Subfield(proposal.code, proposal.before)
    return to_line(field if field.control_field else Field(field.tag, field.indicators, subfields))


def changed_subfield(correction: Proposal) -> tuple[str, str] | None:
    """Return a subfield's text before and after a correction, if the correction changes nothing else."""
    if correction.action is not Action.REPLACE_FIELD or correction.field is None:
        return None
    old, new = (field.subfields if field else [] for field in map(field_or_none, (correction.before, correction.after)))
    differing = [(before, after) for before, after in zip(old, new, strict=False) if before != after]
    if len(old) != len(new) or len(differing) != 1 or differing[0][0].code != differing[0][1].code:
        return None
    return differing[0][0].value, differing[0][1].value


def corrected_data(entry: Entry) -> bytes:
    """Return the stored form of the entry's corrected record."""
    if not (corrections := corrections_of(entry)):
        return entry.data
    return without_gaps(apply_corrections(marc.parse(entry.data), corrections), corrections)[0]


def _in_form_of_format_1(text: str, record: Record, before: str) -> str:
    """Normalize as format 1 did: decompose if `before`, or failing that the record, has any decomposed letter."""
    for sample in (before, " ".join(value for field in record.fields for _, value in field.subfields)):
        if any(unicodedata.normalize("NFC", letter) != letter for letter in _DECOMPOSED.findall(sample)):
            return _COMPOSED.sub(lambda letter: unicodedata.normalize("NFD", letter[0]), text)
        if any(unicodedata.decomposition(letter) for letter in _COMPOSED.findall(sample)):
            return _DECOMPOSED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), text)
    return text


def without_gaps(record: Record, corrections: Sequence[Item]) -> tuple[bytes, list[int]]:
    """Return the stored form of a corrected record without its gaps, and the number of each field that is left."""
    numbers = [number for number in field_order(record, corrections) if not is_gap(record.fields[number])]
    compacted = Record()
    compacted.leader, compacted.fields = record.leader, [record.fields[number] for number in numbers]
    data = marc.from_record(compacted)
    if record.leader[9] != "a":  # the CJK checks go by what the record says it is in
        fields = list(zip(*split_fields(data), strict=True))
        data = join_open(str(record.leader).encode("latin-1"), fields, Encoding.UTF8)
    return data, numbers
