"""The subfields of a record that 4.3.2.2 names, each with its steps and its part in the record."""

from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from pymarc import Record

from workbench.pinyin.steps import Steps, StepTable
from workbench.pinyin.words import Reader, Word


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
    words: tuple[Word, ...]
    parallel: int  # where a parallel title or statement begins in the text; beyond its end if none does


def sources_of(record: Record, table: StepTable, reader: Reader) -> Iterator[Source]:
    for index, field in enumerate(record.fields):
        if field.indicators is None or not (by_code := table.for_field(field.tag, *field.indicators)):
            continue
        tag, after_equals = field.tag, False
        for place, (code, text) in enumerate(field.subfields):
            if steps := by_code.get(code):
                parallel = 0 if after_equals else text.find("=") if "=" in text else len(text)
                role = _role(tag, code, field.indicators[0])
                yield Source(index, place, tag, code, text, steps, role, reader.words(text, steps.hyphens), parallel)
            after_equals = text.rstrip().endswith("=")


@lru_cache(maxsize=1024)
def _role(tag: str, code: str, first_indicator: str) -> Role:
    if tag in ("246", "740") or (tag[0] == "5" and tag != "505") or "76" <= tag[:2] <= "78":
        return Role.ASIDE
    is_jurisdiction = tag[1:] == "10" and first_indicator == "1" and code == "a"
    if tag in ("650", "651", "752") or (tag[0] == "6" and code in "xyz") or is_jurisdiction:
        return Role.PLACE
    if tag[1:] == "11" and code == "c":
        return Role.PLACE
    return Role.HEADING if tag[0] in "1678" or tag == "240" else Role.DESCRIPTION
