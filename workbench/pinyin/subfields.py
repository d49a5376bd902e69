"""The subfields that may be converted are those that the table of steps names (4.3.2.2)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from pymarc import Indicators, Record

from workbench.cjk.pairing import tag_of
from workbench.pinyin.spec.steps import Coverage, Steps, StepTable
from workbench.pinyin.text.signs import any_converted
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import Word

VARIANT_TITLES = ("222", "246", "247", "740")
_QUOTING = (*VARIANT_TITLES, "210", "242", "300", "653")
_UNIFORM_TITLES = ("130", "240", "630", "730")

Position = tuple[int, int]  # the indexes of a field and of one of its subfields


class FieldKind(StrEnum):
    DESCRIPTION = "description"  # the cataloger's romanization of the item
    HEADING = "heading"  # authority work may have converted it before the rest of the record
    PLACE = "place"  # a place or topic, which is often in pinyin in a Wade-Giles record
    QUOTING = "quoting"  # a note, a link or a variant title, which may quote the item's own spelling


# These are read for every subfield, and before Python 3.12 an enum is slow to give its members.
DESCRIPTION, HEADING, PLACE, QUOTING = FieldKind


class SubfieldType(NamedTuple):
    """A subfield's type is what its tag, indicators and code say of it."""

    tag: str
    code: str
    steps: Steps
    kind: FieldKind
    is_personal_name: bool
    is_uniform_title: bool


@dataclass(slots=True)
class SubfieldText:
    """This is one subfield of a record: the members of its type, and then its place and its words."""

    tag: str
    code: str
    steps: Steps
    kind: FieldKind
    is_personal_name: bool
    is_uniform_title: bool
    field: int  # its field's index
    position: Position
    text: str
    parallel: int  # the offset at which a parallel title or statement begins, or the text's length if none does
    words: tuple[Word, ...]


def subfields_of(
    record: Record, table: StepTable, tokenizer: Tokenizer, coverage: Coverage, partners: Mapping[int, int]
) -> list[SubfieldText]:
    """Return the subfields that have steps. `partners` maps each romanized field's index to its partner's in script.

    A field in script is never converted. An 880 that holds the romanization has the steps of the tag in its $6.
    """
    subfields, in_script = [], set(partners.values())
    for field_index, field in enumerate(record.fields):
        tag = tag_of(field) if field.tag == "880" and field_index in partners else field.tag
        if field_index in in_script or not (types := _types_by_code(table, tag, field.indicators, coverage)):
            continue
        # Such a 246 gives the item's parallel title, or the title of its added title page.
        is_parallel = after_equals = tag == "246" and field.indicator2 in ("1", "5")
        for index, (code, text) in enumerate(field.subfields):
            if type_ := types.get(code):
                steps, words = type_.steps, tokenizer.words(text, type_.steps.hyphens)
                # A subfield that is passed through is of interest only if it has something to convert.
                if steps.scope != "ask" or steps.tables or any_converted(words):
                    parallel = 0 if after_equals else len(text.partition("=")[0])
                    position = (field_index, index)
                    subfields.append(SubfieldText(*type_, field_index, position, text, parallel, words))
            after_equals = is_parallel or ("=" in text and text.rstrip().endswith("="))
    return subfields


def by_field(subfields: Iterable[SubfieldText]) -> list[list[SubfieldText]]:
    return [list(group) for _, group in groupby(subfields, key=attrgetter("field"))]


@lru_cache(maxsize=2048)
def _types_by_code(table: StepTable, tag: str, pair: Indicators | None, coverage: Coverage) -> dict[str, SubfieldType]:
    first, second = pair or (" ", " ")
    types = {}
    for code, steps in table.for_field(tag, first, second, coverage).items():
        kind = _kind(tag, code, first)
        is_uniform_title = kind is HEADING and (code == "t" or tag in _UNIFORM_TITLES)
        types[code] = SubfieldType(tag, code, steps, kind, steps.method == "PER", is_uniform_title)
    return types


def _kind(tag: str, code: str, first_indicator: str) -> FieldKind:
    if tag in _QUOTING or (tag[0] in "05" and tag != "505") or "76" <= tag[:2] <= "78" or tag >= "840":
        return QUOTING
    is_jurisdiction = tag[1:] == "10" and first_indicator == "1" and code == "a"
    if tag in ("650", "651", "752") or (tag[0] == "6" and code in "xyz") or is_jurisdiction:
        return PLACE
    if tag[1:] == "11" and code == "c":
        return PLACE
    return HEADING if tag[0] in "1678" or tag == "240" else DESCRIPTION
