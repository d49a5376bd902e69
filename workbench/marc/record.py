"""Between the stored form and pymarc's record model."""

from pymarc import Field, Indicators, Leader, Record, Subfield

from workbench.marc.encoding import decode, is_utf8
from workbench.marc.layout import join_iso, join_open, labelled, split_fields
from workbench.marc.values import Unwritable


def parse(data: bytes) -> Record:
    utf8 = is_utf8(data)
    record = Record()
    record.leader = Leader(data[:24].decode("latin-1"))
    for tag, content in split_fields(data):
        text = decode(content, utf8)
        if tag < b"010":
            record.fields.append(Field(tag.decode(), data=text))
        else:
            head, *parts = text.split("\x1f")
            subfields = [Subfield(part[0], part[1:]) for part in parts if part]
            record.fields.append(Field(tag.decode(), Indicators(*head.ljust(2)[:2]), subfields))
    return record


def field_text(field: Field) -> str:
    if field.control_field:
        return field.data or ""
    return "\x1f".join([field.indicator1 + field.indicator2, *[code + value for code, value in field.subfields]])


def from_record(record: Record) -> bytes:
    leader = labelled(str(record.leader).encode(), True)
    fields = [(field.tag.encode(), field_text(field).encode()) for field in record.fields]
    try:
        return join_iso(leader, fields)
    except Unwritable:
        return join_open(leader, fields)
