"""Which 880 goes with which romanized field, by their $6."""

import re
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from pymarc import Field, Record

_CODE, _VALUE = attrgetter("code"), attrgetter("value")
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
    found, tags = {}, set()
    for index, field in enumerate(record.fields):
        if field.tag == "880" and (link := linkage(field)) and link.occurrence and link.tag != "880":
            scripts.setdefault(link[:2], []).append(index)
            tags.add(link.tag)
    for index, field in enumerate(record.fields if scripts else ()):
        if field.tag in tags and (link := linkage(field)) and (waiting := scripts.get((field.tag, link.occurrence))):
            found[index] = waiting.pop(0)
    return found


def script_text(record: Record, field: int, subfield: int) -> str | None:
    """The partner 880's matching subfield."""
    partner = partners(record).get(field)
    return None if partner is None else matching_subfields(record.fields[field], record.fields[partner])[subfield]


def matching_subfields(roman: Field, script: Field) -> list[str | None]:
    """For each subfield of a romanized field, its match in the 880: the second $b has the second $b."""
    if [*map(_CODE, roman.subfields)] == [*map(_CODE, script.subfields)]:
        return [*map(_VALUE, script.subfields)]
    values: dict[str, list[str]] = {}
    for code, value in reversed(script.subfields):
        values.setdefault(code, []).append(value)
    return [waiting.pop() if (waiting := values.get(code)) else None for code, _ in roman.subfields]
