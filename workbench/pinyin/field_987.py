"""Field 987 marks a record as converted to pinyin, or as waiting for review (2.5)."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.options import Stamp
from workbench.pinyin.verdict import OF_LOST_MARKS, Note
from workbench.proposal import Item, Job, Outcome
from workbench.version import VERSION

_BLANKS = Indicators(" ", " ")
_STATUSES = ("c", "n", "r")
_OF_OPEN_ITEMS = (Note.MIXED, Note.UNMATCHED, Note.TAIWAN)  # these are written only while their item is open
OF_CONVERTED_TEXT = (Note.ACCESS, Note.CONVERTED, Note.G1, Note.G2, Note.G3)
_OUR_VERSION = re.compile(r"\d\.\d\d?\.\d\d?")  # OCLC's is a date: 10.15.2001
_CODES = "|".join(Note)
_NAMED = re.compile(rf"\b([0-8]\d\d)(?:-([a-z])\b(?: ({_CODES}))?|r\b) ?/? ?")


class Marker(NamedTuple):
    replaces: int | None  # the index of the record's own marker
    field: Field


class NamedSubfield(NamedTuple):
    """A named subfield is one that $f sends the reviewer to."""

    tag: str
    code: str  # empty in the form 245r
    note: str


def marker_index(record: Record) -> int | None:
    """Return the index of the record's last marker. A 987 without $a PINYIN is someone's local field."""
    indexes = [i for i, field in enumerate(record.fields) if field.tag == "987" and _code(field, "a") == "pinyin"]
    return indexes[-1] if indexes else None


def arrived_status(record: Record) -> str:
    """Return 987 $d as the record came: c, n, r or nothing."""
    index = marker_index(record)
    status = "" if index is None else _code(record.fields[index], "d")
    return status if status in _STATUSES else ""


def _code(field: Field, code: str) -> str:
    return (field.get(code) or "").strip(" .").lower()


def named_subfields(field: Field) -> list[NamedSubfield]:
    subfields = [NamedSubfield(*groups) for note in field.get_subfields("f") for groups in _NAMED.findall(note)]
    return [named for named in subfields if _is_question(field, named.note)]


def _is_question(marker: Field, note: str) -> bool:
    """Return whether a note asks for review. In our own marker, a note on converted text only says what was done."""
    return note not in OF_CONVERTED_TEXT or not _OUR_VERSION.fullmatch(marker.get("e") or "")


def has_note(field: Field, note: Note) -> bool:
    return any(note in text for text in field.get_subfields("f"))


def marker(record: Record, outcome: Outcome, items: Sequence[Item], stamp: Stamp) -> Marker | None:
    """Return the 987 for the items as they stand, or None to leave the record's own."""
    if not outcome.selected:
        return None
    # The marker speaks of romanization, so an 880 that is offered or added has no say in it.
    items = [item for item in items if not item.proposal.adds_script]
    ours = [item for item in items if item.proposal.job is Job.PINYIN]
    waiting = [item for item in ours if item.is_open]
    notes = [note for item in ours for note in _notes(item)]
    notes += [f"{code} /" for item in waiting for code in item.proposal.notes if code in OF_LOST_MARKS]
    if any(field.get("a") for field in record.get_fields("561")):
        notes.append("561 /")
    if stamp.list_fields:
        notes.extend(f"{item.proposal.tag}r" for item in waiting if item.proposal.tag)

    index = marker_index(record)
    if index is None or not (arrived := arrived_status(record)):
        changed = ours or any(item.result not in (None, item.proposal.before) for item in items)
        return Marker(index, _stamped(stamp, "r" if waiting else "c" if changed else "n", notes))
    earlier = record.fields[index]
    if not ours or (arrived == "r" and len(waiting) == len(ours)):
        return None
    # The earlier marker's questions are replaced by those that are still open, and its other remarks are kept.
    remarks = " / ".join(
        _NAMED.sub(lambda named: "" if _is_question(earlier, named[3] or "") else named[0], note)
        for note in earlier.get_subfields("f")
    )
    notes.extend(f"{remark.strip()} /" for remark in remarks.split(" /") if remark.strip(" /"))
    if arrived == "r" and waiting:
        # The earlier agency's name stays until its record is cleared.
        kept = [subfield for subfield in earlier.subfields if subfield.code != "f"]
        return Marker(index, Field("987", earlier.indicators, [*kept, *_as_subfield(notes)]))
    history = " ".join(value.strip() for value in earlier.get_subfields("b", "c"))
    notes.append(f"Earlier status {arrived}: {history} /" if history else f"Earlier status {arrived} /")
    field = _stamped(stamp, "r" if waiting else "c", notes)
    field.subfields.extend(subfield for subfield in earlier.subfields if subfield.code not in "abcdef")
    return Marker(index, field)


def _notes(item: Item) -> list[str]:
    proposal = item.proposal
    if not proposal.tag or not (proposal.notes or item.is_open):
        return []
    where = f"{proposal.tag}-{proposal.code or 'a'}"
    changes = item.result not in (None, proposal.before)
    of_subfield = [code for code in proposal.notes if code not in OF_LOST_MARKS]
    codes = [code for code in of_subfield if (item.is_open if code in _OF_OPEN_ITEMS else changes)]
    return [f"{where} {code} /" for code in codes] or ([f"{where} /"] if item.is_open else [])


def _stamped(stamp: Stamp, status: str, notes: list[str]) -> Field:
    values = {"a": "PINYIN", "b": stamp.agency, "c": stamp.date, "d": status, "e": VERSION}
    subfields = [Subfield(code, text) for code, text in values.items() if text]
    return Field("987", _BLANKS, subfields + _as_subfield(notes))


def _as_subfield(notes: list[str]) -> list[Subfield]:
    return [Subfield("f", " ".join(dict.fromkeys(notes)))] if notes else []
