"""This module says which person, body, series, publisher or uniform title a subfield names.

The text alone does not: `Chang, Chien` is one man with the dates 1853-1926 and another who died in 114 B.C.
"""

import unicodedata
from enum import StrEnum
from functools import cache
from typing import NamedTuple, Self

from pymarc import Field, Record

from workbench.cjk.pairing import matching_subfields, script_partners, tag_of
from workbench.pinyin.copying import without_closing
from workbench.pinyin.readings.usage import ELEMENTS, Element
from workbench.pinyin.text.keys import ASPIRATION, unmarked
from workbench.proposal import Action, Job, Proposal

_SEPARATOR = "\x1f"  # no subfield can hold it
_WHOLE_FIELD = "(whole field)"
_AYN = str.maketrans(dict.fromkeys(ASPIRATION, "ʻ"))


class Kind(StrEnum):
    PERSON = "person"
    BODY = "body"  # or a meeting, or a publisher, which a record may also have as an added entry
    SERIES = "series"
    WORK = "uniform title"


class Heading(NamedTuple):
    kind: Kind
    text: str  # the subfield's, without its closing punctuation
    qualifier: str  # what tells it from others of that spelling: a person's dates, a parent body or a work's author
    script: str  # its text in the linked 880

    @classmethod
    def from_stored(cls, stored: str) -> Self:
        kind, text, qualifier, script = stored.split(_SEPARATOR)
        return cls(Kind(kind), text, qualifier, script)

    @property
    def stored(self) -> str:
        return _SEPARATOR.join(self)

    @property
    def name(self) -> str:
        return " · ".join(filter(None, self[1:]))

    def is_same_in_record(self, other: Self) -> bool:
        """Return whether two headings of one record name the same thing. Often only one of them has an 880."""
        return self[:3] == other[:3] and (self.script == other.script or not (self.script and other.script))


class RecordHeadings:
    """This finds the headings of a record, which must have its corrections made."""

    def __init__(self, record: Record) -> None:
        self._fields, self._partners = record.fields, script_partners(record)
        self._at = cache(self._find_at)

    def of(self, proposal: Proposal) -> Heading | None:
        field, subfield = proposal.field, proposal.subfield
        if not can_name_heading(proposal) or field is None:
            return None
        if subfield is None:
            return self._whole(field) if field < len(self._fields) else None
        # The proposals of a format 1 project were made without its corrections, and so may point at nothing.
        is_there = field < len(self._fields) and subfield < len(self._fields[field].subfields)
        return self._at(field, subfield) if is_there else None

    def persons_in(self, text: str) -> list[Heading]:
        """Return the record's persons whose names stand in a text, such as its statement of responsibility."""
        found: list[Heading] = []
        words = _words(text)
        for index, field in enumerate(self._fields):
            if _is_name_field(field.tag, "00"):
                name = next((self._at(index, n) for n, (code, _) in enumerate(field.subfields) if code == "a"), None)
                if name and _words(name.text) in words and not any(map(name.is_same_in_record, found)):
                    found.append(name)
        return found

    def _whole(self, index: int) -> Heading | None:
        """Return the heading of a field that an authority record replaces. All its subfields are part of it."""
        subfields = self._fields[index].subfields
        positions = [position for position, (code, _) in enumerate(subfields) if code != "6"]
        if not positions or (first := self._at(index, positions[0])) is None:
            return None
        rest = (f"${code} {_plain(value)}" for code, value in (subfields[position] for position in positions[1:]))
        author = first.qualifier if first.kind is Kind.WORK else ""
        return first._replace(qualifier=" ".join(filter(None, [*rest, author, _WHOLE_FIELD])))

    def _find_at(self, index: int, position: int) -> Heading | None:
        field = self._fields[index]
        tag, (code, text) = tag_of(field), field.subfields[position]
        if (kind := _kind(tag, code)) is None:
            return None
        if kind is Kind.PERSON:
            qualifiers = _name_parts(field)[1:]
        elif tag in ("260", "264", "533") or code == "a":
            qualifiers = []
        else:
            qualifiers = [value for other, value in field.subfields[:position] if other in "abcdnpqt"]
        if tag == "240":
            authors = (other for other in self._fields if other.tag in ("100", "110", "111"))
            qualifiers = [part for author in authors for part in _name_parts(author)] + qualifiers
        partner = self._partners.get(index)
        script = None if partner is None else matching_subfields(field, self._fields[partner])[position]
        return Heading(kind, _plain(text), ", ".join(map(_plain, qualifiers)), _plain(script or "").rstrip("，。"))


def is_romanized_text(proposal: Proposal) -> bool:
    return proposal.job is Job.PINYIN and proposal.action is Action.REPLACE_TEXT and proposal.subfield is not None


def can_name_heading(proposal: Proposal) -> bool:
    """Return whether a proposal converts a subfield, or replaces a whole field with an established heading."""
    return is_romanized_text(proposal) or (proposal.job is Job.PINYIN and proposal.action is Action.REPLACE_FIELD)


def _kind(tag: str, code: str) -> Kind | None:
    element = ELEMENTS.get((tag, code))
    is_name_field = _is_name_field(tag, "00", "10", "11")
    if element is Element.SERIES or (is_name_field and tag[0] == "8" and code == "t"):
        return Kind.SERIES
    if _is_name_field(tag, "00") and code == "a":
        return Kind.PERSON
    if element is Element.PUBLISHER or (_is_name_field(tag, "10", "11") and code in "ab"):
        return Kind.BODY
    is_title = (is_name_field and code == "t") or (tag in ("130", "240", "630", "730") and code in "ap")
    return Kind.WORK if is_title else None


def _is_name_field(tag: str, *endings: str) -> bool:
    return tag[1:] in endings and tag[0] in "1678"


def _name_parts(field: Field) -> list[str]:
    """Return the subfields that make up a name, up to any title."""
    codes = [code for code, _ in field.subfields]
    name = field.subfields[: codes.index("t")] if "t" in codes else field.subfields
    return [value for code, value in name if code in "abcdq"]


def _plain(text: str) -> str:
    return without_closing(" ".join(unicodedata.normalize("NFC", text).translate(_AYN).split()))


def _words(text: str) -> str:
    return f" {' '.join(''.join(letter if letter.isalnum() else ' ' for letter in unmarked(text)).split())} "
