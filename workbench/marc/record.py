"""This module converts between the stored form and pymarc's records and fields."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import product

from pymarc import Field, Indicators, Leader, Record, Subfield

from workbench.fieldline import control_field
from workbench.marc.encodings.detect import detect_encoding
from workbench.marc.fields import TAG, TextField, is_control, quote, regularize, text_fields, to_utf8_field
from workbench.marc.layout import LEADER_SIZE, Encoding, join_iso, join_open, leader_of, with_leader_09
from workbench.marc.values import Unwritable

# A field's text cannot hold the two terminators, or half of a surrogate pair.
_NOT_TEXT = re.compile("[\x1d\x1e\ud800-\udfff]")
_NOT_IN_LEADER = re.compile("[^\0-\x1c -\xff]")
_INDICATORS = re.compile("[ -~]{2}")
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
# Nearly every data field begins with one of these, and then needs no repair to be divided into subfields.
_USUAL_BEGINNINGS = {f"{one}{two}\x1f": Indicators(one, two) for one, two in product(" 0123456789", repeat=2)}
_subfield = partial(tuple.__new__, Subfield)  # this is Subfield._make, in half the time


def parse(data: bytes) -> Record:
    """Return the pymarc record for a record in the stored form."""
    fields = text_fields(data, detect_encoding(data))
    record = Record(
        fields=[control_field(tag, text) if is_control(tag, text) else _LazyField(tag, text) for tag, text in fields]
    )
    record.leader = Leader(leader_of(data).decode("latin-1"))
    return record


class _LazyField(Field):
    """This data field is divided into subfields only when they are asked for, since a job reads few of the fields."""

    control_field, data = False, None

    def __init__(self, tag: str, text: str) -> None:
        if not (indicators := _USUAL_BEGINNINGS.get(text[:3])):
            text = regularize(tag, text)
            indicators = Indicators(*text[:2])
        self.tag, self._indicators, self._text = tag, indicators, text
        self._subfields: list[Subfield] | None = None

    @property
    def subfields(self) -> list[Subfield]:
        if self._subfields is None:
            self._subfields = list(map(_subfield, _SUBFIELD.findall(self._text)))
        return self._subfields

    @subfields.setter
    def subfields(self, subfields: list[Subfield]) -> None:
        self._subfields = subfields


def from_record(record: Record) -> bytes:
    """Return the stored form of a pymarc record. Raise Unwritable if it is not a sound MARC record."""
    return to_stored_form(leader_bytes(str(record.leader)), map(to_text_field, record.fields))


def to_stored_form(leader: bytes, fields: Iterable[TextField]) -> bytes:
    """Return the stored form in UTF-8. It is ISO 2709, unless that is too large or would be taken for MARC-8."""
    leader = with_leader_09(leader, Encoding.UTF8)
    encoded = list(map(to_utf8_field, fields))
    with suppress(Unwritable):
        if detect_encoding(data := join_iso(leader, encoded)) is Encoding.UTF8:
            return data
    return join_open(leader, encoded, Encoding.UTF8)


def leader_bytes(leader: str) -> bytes:
    if len(leader) != LEADER_SIZE or _NOT_IN_LEADER.search(leader):
        raise Unwritable(f"the leader {quote(leader)} is not 24 plain characters")
    return leader.encode("latin-1")


def to_text_field(field: Field) -> TextField:
    """Return a field's tag and text. Raise Unwritable for what would break a record, such as a pasted terminator."""
    if not TAG.fullmatch(field.tag):
        raise Unwritable(f"{quote(field.tag)} is not a tag")
    if field.control_field:
        text = field.data or ""
    else:
        first, second = field.indicators or "  "
        text = (first or " ") + (second or " ")
        is_plain = _INDICATORS.fullmatch(text) is not None
        for code, value in field.subfields:
            is_plain &= len(code) == 1
            text += "\x1f" + code + value  # formatting would let None or a number pass for text
        if not is_plain:
            raise Unwritable(f"field {field.tag} has an indicator or a subfield code that is not one plain character")
        if text.count("\x1f") > len(field.subfields):
            raise Unwritable(f"field {field.tag} has a subfield delimiter (0x1F) in its text")
    if problem := text_problem(field.tag, text):
        raise Unwritable(problem)
    return field.tag, text


def text_problem(tag: str, text: str) -> str:
    """Return the reason why the text cannot stand in a field, or an empty string if it can."""
    match = _NOT_TEXT.search(text)
    return f"field {tag} holds U+{ord(match[0]):04X}, which cannot stand in a MARC record" if match else ""
