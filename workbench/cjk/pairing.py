"""This module tells which field in script goes with which romanized field.

Most records have the script in an 880. Some have it in the main field and the romanization in the 880. Others, such as
Aleph's, give both under the field's own tag, with the same number in each $6.
"""

import re
from collections.abc import Container, Iterator
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.scripts import CJK, is_in_script, text_of

# A record has at most one field from each of these groups.
UNREPEATABLE = (("100", "110", "111", "130"), ("240",), ("245",))
_UNREPEATABLE_TAGS = frozenset(tag for group in UNREPEATABLE for tag in group)
_BARE_OCCURRENCE = re.compile(r"\s*(\d{1,3})\s*(?:/|$)")

# Right-to-left scripts put direction marks into $6.
_LINKAGE = re.compile(r"[\s\u200e\u200f]*(\d{3})\s*-\s*(\d{1,6})[^/]*(?:/([^/]*))?")


class Linkage(NamedTuple):
    tag: str
    occurrence: int  # 0 in an 880 that has no partner
    script: str  # "$1" for Chinese, Japanese and Korean


def linkage(field: Field) -> Linkage | None:
    """Return the parts of the field's first $6, or None if it has none that can be parsed."""
    link = field.get("6")
    return _parse_linkage(link) if link else None


@lru_cache(maxsize=1024)
def _parse_linkage(value: str) -> Linkage | None:
    match = _LINKAGE.match(value)
    return Linkage(match[1], int(match[2]), (match[3] or "").strip()) if match else None


def occurrence(field: Field) -> int:
    """Return the occurrence number in the field's $6, which in Aleph's records has no tag before it, or else 0."""
    if not (value := field.get("6")):
        return 0
    if link := _parse_linkage(value):
        return link.occurrence
    match = _BARE_OCCURRENCE.match(value)
    return int(match[1]) if match else 0


def tag_of(field: Field) -> str:
    """Return the field's tag, or for an 880 the tag in its $6."""
    return link.tag if field.tag == "880" and (link := linkage(field)) else field.tag


def partners(record: Record) -> dict[int, int]:
    """Map each romanized field's index to its 880's. Both the tag and the occurrence number must agree."""
    scripts: dict[tuple[str, int], list[int]] = {}
    for index, field in enumerate(record.fields):
        if field.tag == "880" and (link := linkage(field)) and link.occurrence and link.tag != "880":
            scripts.setdefault((link.tag, link.occurrence), []).append(index)
    pairs = {}
    tags = {tag for tag, _ in scripts}
    for index, field in enumerate(record.fields if scripts else ()):
        if field.tag in tags and (link := linkage(field)) and (unpaired := scripts.get((field.tag, link.occurrence))):
            pairs[index] = unpaired.pop(0)
    return pairs


def script_partners(record: Record) -> dict[int, int]:
    """Map each romanized field's index to that of its partner in script, however the record arranges the two."""
    fields, linked = record.fields, partners(record)
    linked |= dict(_loosely_linked(record, linked))
    pairs = dict(_roman_first(record, main, other) for main, other in linked.items())
    for first, second in _same_tag_pairs(record, {*linked, *linked.values()}):
        roman, script = _roman_first(record, first, second)
        if _is_script_beside(fields[script], fields[roman]):
            pairs[roman] = script
    return pairs


def _loosely_linked(record: Record, linked: dict[int, int]) -> Iterator[tuple[int, int]]:
    """Yield a main field and an 880 that are not linked to each other, where the tag leaves no doubt."""
    taken = set(linked.values())
    tags = {
        index: link.tag
        for index, field in enumerate(record.fields)
        if field.tag == "880" and index not in taken and (link := linkage(field)) and link.tag != "880"
    }
    for index, tag in reversed(tags.items()):  # of several 880s, the first is the one that stays
        alike = [number for number, field in enumerate(record.fields) if field.tag == tag]
        if len(alike) == 1 and alike[0] not in linked:
            yield alike[0], index


def _same_tag_pairs(record: Record, taken: Container[int]) -> Iterator[list[int]]:
    """Yield each two main fields that have one occurrence number, or that repeat a tag which is not repeatable."""
    groups: dict[tuple[str, int], list[int]] = {}
    for index, field in enumerate(record.fields):
        if field.tag != "880" and index not in taken:
            if field.tag in _UNREPEATABLE_TAGS:
                groups.setdefault((field.tag, 0), []).append(index)
            elif number := occurrence(field):
                # A series that was retagged from 440 to 490 often leaves its partner behind.
                groups.setdefault((field.tag.replace("440", "490"), number), []).append(index)
    return (group for group in groups.values() if len(group) == 2)


def _roman_first(record: Record, first: int, second: int) -> tuple[int, int]:
    return (second, first) if _is_script_beside(record.fields[first], record.fields[second]) else (first, second)


def _is_script_beside(field: Field, other: Field) -> bool:
    """Return whether the first field is the one in script. The romanized one may quote a character or two."""
    characters = len(CJK.findall(text_of(field)))
    return characters > 0 and characters > len(CJK.findall(text_of(other))) and not is_in_script(other)


def script_text(record: Record, field: int, subfield: int) -> str | None:
    """Return the text of the matching subfield in the field's partner in script, or None if there is none."""
    partner = script_partners(record).get(field)
    return None if partner is None else matching_subfields(record.fields[field], record.fields[partner])[subfield]


def matching_subfields(roman: Field, script: Field) -> list[str | None]:
    """Return the match in script for each subfield of a romanized field: the second $b matches the second $b."""
    unmatched: dict[str, list[str]] = {}
    for code, text in script.subfields:
        unmatched.setdefault(code, []).append(text)
    return [unmatched[code].pop(0) if unmatched.get(code) else None for code, _ in roman.subfields]
