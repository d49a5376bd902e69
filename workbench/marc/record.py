"""Between the stored form and pymarc's record model."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from pymarc import Field, Indicators, Leader, Record, Subfield

from workbench.marc.encodings.judging import judge
from workbench.marc.fields import TAG, TextField, in_utf8, is_control, quoted, regular, text_fields
from workbench.marc.layout import LEADER_SIZE, Encoding, join_iso, join_open, labelled, leader_of
from workbench.marc.values import Unwritable
from workbench.memo import Memo

# The two terminators, and halves of characters.
_NOT_TEXT = re.compile("[\x1d\x1e\ud800-\udfff]")
_NOT_IN_LEADER = re.compile("[^\0-\x1c -\xff]")
# Codes, editions, content types and subjects, which a catalog repeats word for word.
_OFTEN_ALIKE = frozenset({"040", "041", "042", "043", "066", "250", "336", "337", "338", "650", "651", "655"})
_LONGEST_ALIKE = 200
_new = tuple.__new__  # half the cost of Subfield(), for the commonest object of a run
_is_tag = lru_cache(maxsize=1024)(TAG.fullmatch)


def parse(data: bytes) -> Record:
    record = Record()
    record.leader = Leader(leader_of(data).decode("latin-1"))
    fields = record.fields
    for tag, text in text_fields(data, judge(data)):
        if tag < "010":
            fields.append(_other_field(tag, text))
            continue
        if tag in _OFTEN_ALIKE:
            indicators, subfields = _recurring[text]
            subfields = subfields.copy()
        else:
            indicators, subfields = _taken_apart(text)
        fields.append(data_field(tag, indicators, subfields) if indicators and subfields else _other_field(tag, text))
    return record


def _taken_apart(text: str) -> tuple[Indicators | None, list[Subfield]]:
    parts, subfields = iter(text.split("\x1f")), []
    indicators = _INDICATORS[next(parts)]
    for part in parts:
        if part:
            subfields.append(_new(Subfield, (part[0], part[1:])))
    return indicators, subfields


_recurring = Memo(_taken_apart, 4096, lambda text: len(text) < _LONGEST_ALIKE)


def data_field(tag: str, indicators: Indicators | None, subfields: list[Subfield]) -> Field:
    """`Field(...)` for parts known to be sound, at a third of the cost: its checks outweigh the rest of parsing."""
    field = object.__new__(Field)
    field.tag, field._indicators, field.subfields = tag, indicators, subfields
    field.data, field.control_field = None, False
    return field


def from_record(record: Record) -> bytes:
    return stored_text(leader_bytes(str(record.leader)), map(text_field, record.fields))


def stored_text(leader: bytes, fields: Iterable[TextField]) -> bytes:
    """The stored form of a record in Unicode."""
    leader = labelled(leader, Encoding.UTF8)
    encoded = list(map(in_utf8, fields))
    with suppress(Unwritable):
        if judge(data := join_iso(leader, encoded)) is Encoding.UTF8:
            return data
    return join_open(leader, encoded, Encoding.UTF8)


def leader_bytes(leader: str) -> bytes:
    if len(leader) != LEADER_SIZE or _NOT_IN_LEADER.search(leader):
        raise Unwritable(f"the leader {quoted(leader)} is not 24 plain characters")
    return leader.encode("latin-1")


def text_field(field: Field) -> TextField:
    """Refuses what would break the record's structure, such as a terminator pasted into a subfield."""
    if not _is_tag(field.tag):
        raise Unwritable(f"{quoted(field.tag)} is not a tag")
    if field.control_field:
        text = field.data or ""
    else:
        first, second = field.indicators or "  "
        text = (first or " ") + (second or " ")
        is_plain = _INDICATORS[text] is not None
        for code, value in field.subfields:
            if "\x1f" in (part := code + value):
                raise Unwritable(f"field {field.tag} has a subfield delimiter (0x1F) in its text")
            is_plain = is_plain and len(code) == 1
            text += "\x1f" + part
        if not is_plain:
            raise Unwritable(f"field {field.tag} has an indicator or a subfield code that is not one plain character")
    if (not text.isascii() or "\x1d" in text or "\x1e" in text) and (fault := text_fault(field.tag, text)):
        raise Unwritable(fault)
    return field.tag, text


def text_fault(tag: str, text: str) -> str:
    """Why the text cannot stand in a field, or nothing."""
    found = _NOT_TEXT.search(text)
    return f"field {tag} holds U+{ord(found[0]):04X}, which cannot stand in a MARC record" if found else ""


def _indicators(pair: str) -> Indicators | None:
    return Indicators(*pair) if len(pair) == 2 and pair.isascii() and pair.isprintable() else None


_INDICATORS = Memo(_indicators, 512)


def _other_field(tag: str, text: str) -> Field:
    if is_control(tag, text):
        field = data_field(tag, None, [])  # pymarc would take a local tag such as FMT for a data field
        field.data, field.control_field = text, True
        return field
    return Field(tag, *_taken_apart(regular(tag, text)))
