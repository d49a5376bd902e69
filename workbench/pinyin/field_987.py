"""Field 987, the pinyin marker (2.5)."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.marc import data_field
from workbench.options import Stamp
from workbench.pinyin.verdict import OF_LOST_MARKS, Note
from workbench.proposal import Item, Job, Outcome
from workbench.version import VERSION

_BLANKS = Indicators(" ", " ")
_STATUSES = ("c", "n", "r")
_OF_OPEN_ITEMS = (Note.MIXED, Note.UNMATCHED, Note.TAIWAN)
OF_CONVERTED_TEXT = (Note.ACCESS, Note.CONVERTED, Note.G1, Note.G2, Note.G3)
_OUR_VERSION = re.compile(r"\d\.\d\d?\.\d\d?")  # OCLC's is a date: 10.15.2001
_CODES = "|".join(Note)
_NAMED = re.compile(rf"\b([0-8]\d\d)(?:-([a-z])\b(?: ({_CODES}))?|r\b) ?/? ?")


class Marker(NamedTuple):
    replaces: int | None  # the index of the record's own marker
    field: Field


class Named(NamedTuple):
    """A place that $f sends the reviewer to."""

    tag: str
    code: str  # empty in the form 245r
    note: str


def marker_index(record: Record) -> int | None:
    """A 987 without $a PINYIN is someone's local field."""
    found = None
    for index, field in enumerate(record.fields):
        if field.tag == "987" and (field.get("a") or "").strip(" .").upper() == "PINYIN":
            found = index
    return found


def arrived_status(record: Record) -> str:
    """987 $d as the record came: c, n, r or nothing."""
    return _status_at(record, marker_index(record))


def _status_at(record: Record, index: int | None) -> str:
    status = "" if index is None else (record.fields[index].get("d") or "").strip(" .").lower()
    return status if status in _STATUSES else ""


def named_in(field: Field) -> list[Named]:
    found = [Named(*found) for note in field.get_subfields("f") for found in _NAMED.findall(note)]
    return [named for named in found if _is_question(field, named.note)]


def _is_question(marker: Field, note: str) -> bool:
    """In a marker of ours, a note on converted text only says what was done. Other programs' may be why it is r."""
    return note not in OF_CONVERTED_TEXT or not _OUR_VERSION.fullmatch(marker.get("e") or "")


def has_note(field: Field, note: Note) -> bool:
    return any(note in text for text in field.get_subfields("f"))


def marker(record: Record, outcome: Outcome, items: Sequence[Item], stamp: Stamp) -> Marker | None:
    """The 987 for the items as they stand, or None to leave the record's own."""
    if not outcome.selected:
        return None
    ours = [item for item in items if item.proposal.job is Job.PINYIN]
    waiting = [item for item in ours if item.is_open]
    notes = [note for item in ours if item.proposal.notes or (waiting and item.is_open) for note in _notes(item)]
    notes += [f"{code} /" for item in waiting for code in item.proposal.notes if code in OF_LOST_MARKS]
    if any(field.get("a") for field in record.get_fields("561")):
        notes.append("561 /")
    if stamp.list_fields:
        notes.extend(f"{item.proposal.tag}r" for item in waiting if item.proposal.tag)

    index = marker_index(record)
    arrived = _status_at(record, index)
    if index is None or not arrived:
        changed = ours or any(item.result not in (None, item.proposal.before) for item in items)
        return Marker(index, _stamped(stamp, "r" if waiting else "c" if changed else "n", notes))
    earlier = record.fields[index]
    if not ours or (arrived == "r" and len(waiting) == len(ours)):
        return None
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
    if not proposal.tag:
        return []
    place = f"{proposal.tag}-{proposal.code or 'a'}"
    changes = item.result not in (None, proposal.before)
    own = [code for code in proposal.notes if code not in OF_LOST_MARKS]
    codes = [code for code in own if (item.is_open if code in _OF_OPEN_ITEMS else changes)]
    return [f"{place} {code} /" for code in codes] or ([f"{place} /"] if item.is_open else [])


def _stamped(stamp: Stamp, status: str, notes: list[str]) -> Field:
    return data_field("987", _BLANKS, [*_stamp_subfields(stamp, status), *_as_subfield(notes)])


@lru_cache(maxsize=8)
def _stamp_subfields(stamp: Stamp, status: str) -> tuple[Subfield, ...]:
    values = {"a": "PINYIN", "b": stamp.agency, "c": stamp.date, "d": status, "e": VERSION}
    return tuple(Subfield(code, value) for code, value in values.items() if value)


def _as_subfield(notes: list[str]) -> list[Subfield]:
    return [Subfield("f", " ".join(dict.fromkeys(notes)))] if notes else []
