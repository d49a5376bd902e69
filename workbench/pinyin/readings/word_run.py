"""A word run holds words that are weighed together, and what their subfield says of them."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, Protocol

from workbench.pinyin import thresholds
from workbench.pinyin.readings.phrase_counts import PhraseCounts
from workbench.pinyin.readings.usage import ELEMENTS, Element
from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import PLACE, FieldKind
from workbench.pinyin.text.words import Hyphens, Word


class Purpose(Enum):
    """A subfield's purpose gives, as its value, the chance that a person's name begins at any word."""

    PERSONAL_NAME = 1.0
    STATEMENT = thresholds.NAME_IN_STATEMENT
    RUNNING_TEXT = thresholds.NAME_IN_RUNNING_TEXT


class WordRun(NamedTuple):
    text: str
    words: Sequence[Word]
    purpose: Purpose
    is_place: bool  # the subfield is a heading or subdivision that may name a place
    element: Element | None
    known_names: tuple[str, ...]  # those that the record or the authority file gives in pinyin
    years: tuple[int, ...] = ()  # the dates of a heading for a person
    phrases: PhraseCounts = ()  # those of the reference that the words may have


class _Subfield(Protocol):
    """A record's subfield and its facts both have these members of its type."""

    @property
    def tag(self) -> str: ...
    @property
    def code(self) -> str: ...
    @property
    def steps(self) -> Steps: ...
    @property
    def kind(self) -> FieldKind: ...
    @property
    def is_personal_name(self) -> bool: ...


def word_run(subfield: _Subfield, text: str, words: Sequence[Word], known_names: tuple[str, ...] = ()) -> WordRun:
    purpose = Purpose.STATEMENT if subfield.steps.hyphens is Hyphens.NAMES else Purpose.RUNNING_TEXT
    return WordRun(
        text=text,
        words=words,
        purpose=Purpose.PERSONAL_NAME if subfield.is_personal_name else purpose,
        is_place=subfield.kind is PLACE,
        element=ELEMENTS.get((subfield.tag, subfield.code)),
        known_names=known_names,
    )
