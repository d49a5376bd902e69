"""Which 880 goes with which romanized field, by their $6."""

import re
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Record

# Right-to-left scripts put direction marks into $6.
_LINKAGE = re.compile(r"[\s\u200e\u200f]*(\d{3})\s*-\s*(\d{1,6})[^/]*(?:/([^/]*))?")


class Linkage(NamedTuple):
    tag: str
    occurrence: int  # 0 in an 880 that has no partner
    script: str  # "$1" for Chinese, Japanese and Korean


def linkage(field: Field) -> Linkage | None:
    """The field's $6, or None when it has none that can be read."""
    for code, value in field.subfields:
        if code == "6":
            return _read_linkage(value)
    return None


@lru_cache(maxsize=1024)
def _read_linkage(value: str) -> Linkage | None:
    match = _LINKAGE.match(value)
    return Linkage(match[1], int(match[2]), (match[3] or "").strip()) if match else None


def partners(record: Record) -> dict[int, int]:
    """Each romanized field's index to its 880's. Both the tag and the occurrence number must agree."""
    scripts: dict[tuple[str, int], list[int]] = {}
    for index, field in enumerate(record.fields):
        if field.tag == "880" and (link := linkage(field)) and link.occurrence:
            scripts.setdefault((link.tag, link.occurrence), []).append(index)
    found, tags = {}, {tag for tag, _ in scripts} - {"880"}
    for index, field in enumerate(record.fields if scripts else ()):
        if field.tag in tags and (link := linkage(field)) and (waiting := scripts.get((field.tag, link.occurrence))):
            found[index] = waiting.pop(0)
    return found


def script_text(record: Record, field: int, subfield: int) -> str | None:
    """The partner 880's matching subfield."""
    partner = partners(record).get(field)
    return None if partner is None else matching_subfield(record.fields[field], subfield, record.fields[partner])


def matching_subfield(roman: Field, subfield: int, script: Field) -> str | None:
    """The second $b of a romanized field matches the second $b of its 880."""
    code = roman.subfields[subfield].code
    earlier = 0
    for other, _ in roman.subfields[:subfield]:
        earlier += other == code
    for other, value in script.subfields:
        if other == code:
            if not earlier:
                return value
            earlier -= 1
    return None
