"""The records and fields that facets are derived from (section 2)."""

import unicodedata
from typing import NamedTuple

from pymarc import Field, Record

from workbench.music.naco import naco

RECORD_TYPES = {
    "c": "notated music",
    "d": "manuscript notated music",
    "g": "projected medium",
    "j": "musical sound recording",
}
SUBJECT_TAGS = frozenset({"600", "610", "611", "630", "650", "651"})


class Heading(NamedTuple):
    """One LCSH field."""

    position: int  # index into the record's fields
    field: Field
    term: str  # $a, composed (NFC), without closing punctuation
    subdivisions: tuple[str, ...]  # each $v and $x in order (1.2 reads them alike), trimmed like `term`
    forms: tuple[str, ...]  # the comparison form of each subdivision
    materials: str  # $3 as it stands, or ""


def record_types(record: Record) -> list[str]:
    """The candidate codes in Leader/06 and then in each 006/00, which count alike (1.2)."""
    codes = [str(record.leader)[6:7], *((field.data or "")[:1] for field in record.get_fields("006"))]
    return [code for code in codes if code in RECORD_TYPES]


def is_mainly_music(record: Record) -> bool:
    """As against a film, or a book with a disc, whose headings may be only topics."""
    return str(record.leader)[6] in "cdj"


def candidate_fields(record: Record) -> list[Heading]:
    """The record's LCSH fields, in order."""
    return [
        _heading(position, field)
        for position, field in enumerate(record.fields)
        if field.tag in SUBJECT_TAGS and field.indicator2 == "0"
    ]


def trimmed(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split())).rstrip(" .,;:")


def _heading(position: int, field: Field) -> Heading:
    subdivisions = tuple(trimmed(value) for code, value in field.subfields if code in ("v", "x"))
    term, materials = trimmed(field.get("a") or ""), (field.get("3") or "").strip()
    return Heading(position, field, term, subdivisions, tuple(map(naco, subdivisions)), materials)
