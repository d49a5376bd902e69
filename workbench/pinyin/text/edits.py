"""An edit replaces one span of a subfield's text."""

from collections.abc import Iterable
from typing import NamedTuple

from workbench.pinyin.text.words import Word


class Extent(NamedTuple):
    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]

    def shifted(self, by: int) -> "Extent":
        return Extent(self.start + by, self.end + by)


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    note: str = ""  # the code that 987 $f gives for it


class Spelling(NamedTuple):
    """A spelling is one way to write a whole passage."""

    edits: tuple[Edit, ...]
    weight: float = 1.0  # against the other ways


def table_edit(word: Word) -> Edit:
    """Return the edit that converts a word by the syllable table alone."""
    return Edit(word.start, word.end, word.form.converted)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    new, done = "", 0
    for edit in sorted(edits):
        new += text[done : edit.start] + edit.text
        done = edit.end
    return new + text[done:]
