"""The subfields of a record that 4.3.2.2 names, each with its steps and its part in the record."""

from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from pymarc import Field, Indicators, Record

from workbench.cjk.pairing import matching_subfield
from workbench.pinyin.steps import Steps, StepTable
from workbench.pinyin.words import Hyphens, Reader, Word

_LINKS = frozenset("01")
_CODE = itemgetter(0)


class Role(StrEnum):
    DESCRIPTION = "description"  # the cataloger's romanization of the item
    HEADING = "heading"  # authority work may have converted it before the rest of the record
    PLACE = "place"  # a place or topic, which is often in pinyin in a Wade-Giles record
    ASIDE = "aside"  # a note, a link or a variant title, which may quote the item's own spelling


class Source(NamedTuple):
    """A subfield that 4.3.2.2 names."""

    field: int
    subfield: int
    tag: str
    code: str
    text: str
    steps: Steps
    role: Role
    parallel: int  # where a parallel title or statement begins in the text; beyond its end if none does
    script: str  # the matching subfield of its 880
    linked: bool  # its field has $0 or $1
    translated: bool  # it is the original title of a translation into Chinese
    larger_place: str  # the place that the field names first: the $z before a $z, or 752 $a
    words: tuple[Word, ...]

    @property
    def names_people(self) -> bool:
        return self.steps.hyphens is Hyphens.NAMES


def sources_of(record: Record, table: StepTable, reader: Reader, scripts: Mapping[int, Field]) -> list[Source]:
    """`scripts` has each field's 880, by the field's index."""
    found = []
    for index, field in enumerate(record.fields):
        tag = field.tag
        if (
            not "100" <= tag < "840"
            or not field.indicators
            or not (by_code := _steps_and_roles(table, tag, field.indicators))
        ):
            continue
        partner, after_equals = scripts.get(index), False
        codes = [*map(_CODE, field.subfields)]
        linked = not _LINKS.isdisjoint(codes)
        into_chinese = "l" in codes and field["l"].startswith("Chinese")
        for place, (code, text) in enumerate(field.subfields):
            equals = text.find("=")
            if code in by_code:
                steps, role = by_code[code]
                parallel = 0 if after_equals else equals if equals >= 0 else len(text)
                script = (matching_subfield(field, place, partner) or "") if partner else ""
                larger = _larger_place(field, place) if code == "z" or tag == "752" else ""
                words = reader.words(text, steps.hyphens)
                translated = into_chinese and code == ("t" if "t" in codes else "a")
                about = (steps, role, parallel, script, linked, translated, larger, words)
                found.append(tuple.__new__(Source, (index, place, tag, code, text, *about)))  # quicker than Source()
            after_equals = equals >= 0 and text.rstrip().endswith("=")
    return found


def _larger_place(field: Field, subfield: int) -> str:
    wanted = "z" if field.subfields[subfield].code == "z" else "a"
    return next((value for code, value in field.subfields[:subfield] if code == wanted), "")


@lru_cache(maxsize=2048)
def _steps_and_roles(table: StepTable, tag: str, indicators: Indicators) -> dict[str, tuple[Steps, Role]]:
    return {code: (steps, _role(tag, code, indicators[0])) for code, steps in table.for_field(tag, *indicators).items()}


def _role(tag: str, code: str, first_indicator: str) -> Role:
    if tag in ("246", "740") or (tag[0] == "5" and tag != "505") or "76" <= tag[:2] <= "78":
        return Role.ASIDE
    is_jurisdiction = tag[1:] == "10" and first_indicator == "1" and code == "a"
    if tag in ("650", "651", "752") or (tag[0] == "6" and code in "xyz") or is_jurisdiction:
        return Role.PLACE
    if tag[1:] == "11" and code == "c":
        return Role.PLACE
    return Role.HEADING if tag[0] in "1678" or tag == "240" else Role.DESCRIPTION
