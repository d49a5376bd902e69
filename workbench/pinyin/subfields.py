"""The subfields of a record that 4.3.2.2 names, each with its steps and its words."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from pymarc import Indicators, Record

from workbench.pinyin.spec.steps import Steps, StepTable
from workbench.pinyin.text.words import Reader, Word, any_converted

VARIANT_TITLES = ("222", "246", "247", "740")
_QUOTING = (*VARIANT_TITLES, "210", "242", "300", "653")


class FieldKind(StrEnum):
    DESCRIPTION = "description"  # the cataloger's romanization of the item
    HEADING = "heading"  # authority work may have converted it before the rest of the record
    PLACE = "place"  # a place or topic, which is often in pinyin in a Wade-Giles record
    QUOTING = "quoting"  # a note, a link or a variant title, which may quote the item's own spelling


@dataclass(slots=True)
class SubfieldText:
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
    found, texts = [], reader.texts
    for index, field in enumerate(record.fields):
        tag = field.tag
        if tag not in table.tags or not (by_code := _steps_and_kinds(table, tag, field.indicators, extended)):
            continue
        # The item's parallel title, or the title of its added title page
        is_parallel = after_equals = tag == "246" and field.indicator2 in ("1", "5")
        for place, (code, text) in enumerate(field.subfields):
            if code in by_code:
                steps, kind, is_idle = by_code[code]
                words = texts[steps.hyphens][text]
                if not is_idle or any_converted(words):
                    parallel = 0 if after_equals else text.find("=") if "=" in text else len(text)
                    found.append(SubfieldText(index, place, tag, code, text, steps, kind, parallel, words))
            after_equals = is_parallel or ("=" in text and text.rstrip().endswith("="))
    return found


def whole_text(record: Record) -> str:
    return "\n".join([subfield.value for field in record.fields for subfield in field.subfields])


@lru_cache(maxsize=2048)
def _steps_and_kinds(
    table: StepTable, tag: str, indicators: Indicators | None, extended: bool
) -> dict[str, tuple[Steps, FieldKind, bool]]:
    """Also whether the subfield is passed over unless it has something to convert."""
    first, second = indicators or (" ", " ")
    return {
        code: (steps, _kind(tag, code, first), steps.scope == "ask" and not steps.tables)
        for code, steps in table.for_field(tag, first, second, extended).items()
    }


def _kind(tag: str, code: str, first_indicator: str) -> FieldKind:
    if tag in _QUOTING or (tag[0] in "05" and tag != "505") or "76" <= tag[:2] <= "78" or tag >= "840":
        return FieldKind.QUOTING
    is_jurisdiction = tag[1:] == "10" and first_indicator == "1" and code == "a"
    if tag in ("650", "651", "752") or (tag[0] == "6" and code in "xyz") or is_jurisdiction:
        return FieldKind.PLACE
    if tag[1:] == "11" and code == "c":
        return FieldKind.PLACE
    return FieldKind.HEADING if tag[0] in "1678" or tag == "240" else FieldKind.DESCRIPTION
