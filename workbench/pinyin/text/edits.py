"""Changes to stretches of a subfield's text."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from workbench.pinyin.text.words import Word


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    note: str = ""  # for 987 $f


new_edit = partial(tuple.__new__, Edit)  # there is one for nearly every word, at a third of the cost of Edit()


def by_table(word: Word) -> Edit:
    return Edit(word.start, word.end, word.form.converted)


def edited(text: str, edits: Iterable[Edit]) -> str:
    new, done = "", 0
    for start, end, replacement, _ in sorted(edits):
        new += text[done:start] + replacement
        done = end
    return new + text[done:]


def outside(words: Sequence[Word], spans: Sequence[tuple[int, int]]) -> Sequence[Word]:
    """The words that later scans may still look at (2.3)."""
    if not spans:
        return words
    covered = {place for start, end in spans for place in range(start, end)}
    return [word for word in words if covered.isdisjoint(range(word.start, word.end))]
