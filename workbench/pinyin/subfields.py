"""The subfields of a record that 4.3.2.2 names, each with its steps and its words."""

from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from pymarc import Indicators, Record

from workbench.pinyin.spec.steps import Steps, StepTable
from workbench.pinyin.text.words import CONVERTED, Reader, Word

_QUOTING = ("210", "222", "242", "246", "247", "300", "653", "740")


class FieldKind(StrEnum):
    DESCRIPTION = "description"  # the cataloger's romanization of the item
    HEADING = "heading"  # authority work may have converted it before the rest of the record
    PLACE = "place"  # a place or topic, which is often in pinyin in a Wade-Giles record
    QUOTING = "quoting"  # a note, a link or a variant title, which may quote the item's own spelling


class SubfieldText(NamedTuple):
    field: int
    subfield: int
    tag: str
    code: str
    text: str
    steps: Steps
    kind: FieldKind
    parallel: int  # where a parallel title or statement begins in the text; its end if none does
    words: tuple[Word, ...]


def subfields_of(record: Record, table: StepTable, reader: Reader, extended: bool) -> list[SubfieldText]:
    """`extended` adds the subfields that the specification does not name."""
    found = []
    for index, field in enumerate(record.fields):
        if not field.indicators or not (by_code := _steps_and_kinds(table, field.tag, field.indicators, extended)):
            continue
        after_equals = False
        for place, (code, text) in enumerate(field.subfields):
            equals = text.find("=")
            if code in by_code:
                steps, kind = by_code[code]
                words = reader.words(text, steps.hyphens)
                if steps.scope != "ask" or steps.tables or any(map(CONVERTED, words)):
                    parallel = 0 if after_equals else equals if equals >= 0 else len(text)
                    about = (index, place, field.tag, code, text, steps, kind, parallel, words)
                    found.append(SubfieldText._make(about))
            after_equals = equals >= 0 and text.rstrip().endswith("=")
    return found


@lru_cache(maxsize=2048)
def _steps_and_kinds(
    table: StepTable, tag: str, indicators: Indicators, extended: bool
) -> dict[str, tuple[Steps, FieldKind]]:
    by_code = table.for_field(tag, indicators.first, indicators.second, extended)
    return {code: (steps, _kind(tag, code, indicators.first)) for code, steps in by_code.items()}


def _kind(tag: str, code: str, first_indicator: str) -> FieldKind:
    if tag in _QUOTING or (tag[0] in "05" and tag != "505") or "76" <= tag[:2] <= "78" or tag >= "840":
        return FieldKind.QUOTING
    is_jurisdiction = tag[1:] == "10" and first_indicator == "1" and code == "a"
    if tag in ("650", "651", "752") or (tag[0] == "6" and code in "xyz") or is_jurisdiction:
        return FieldKind.PLACE
    if tag[1:] == "11" and code == "c":
        return FieldKind.PLACE
    return FieldKind.HEADING if tag[0] in "1678" or tag == "240" else FieldKind.DESCRIPTION
