"""Words to be read together, and what their subfield says of them."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from workbench.pinyin.readings.usage import ELEMENTS, Element
from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.words import Hyphens, Word

IN_RUNNING_TEXT = 0.01  # the chance that a person's name begins at a word
_IN_A_STATEMENT = 0.3
_PLACE = FieldKind.PLACE


class Stretch(NamedTuple):
    text: str
    words: Sequence[Word]
    people: float  # 1 in a heading for a person
    is_place: bool  # a heading or subdivision that may name one
    element: Element | None
    known: tuple[str, ...]  # names that the record or the authority file gives in pinyin


class _Subfield(Protocol):
    @property
    def tag(self) -> str: ...
    @property
    def code(self) -> str: ...
    @property
    def steps(self) -> Steps: ...
    @property
    def kind(self) -> FieldKind: ...


def stretch_in(subfield: _Subfield, text: str, words: Sequence[Word], known: tuple[str, ...] = ()) -> Stretch:
    steps = subfield.steps
    people = 1 if steps.method == "PER" else _IN_A_STATEMENT if steps.hyphens is Hyphens.NAMES else IN_RUNNING_TEXT
    return Stretch(text, words, people, subfield.kind is _PLACE, ELEMENTS.get((subfield.tag, subfield.code)), known)
