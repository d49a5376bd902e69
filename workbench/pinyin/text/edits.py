"""Changes to stretches of a subfield's text."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from workbench.pinyin.text.words import Word


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    note: str = ""  # for 987 $f


def edited(text: str, edits: Iterable[Edit]) -> str:
    parts: list[str] = []
    done = 0
    for start, end, replacement, _ in sorted(edits):
        parts += (text[done:start], replacement)
        done = end
    return "".join(parts) + text[done:]


def overlaps(start: int, end: int, spans: Iterable[tuple[int, int]]) -> bool:
    return any(start < other_end and other_start < end for other_start, other_end in spans)


def outside(words: Sequence[Word], spans: Sequence[tuple[int, int]]) -> Sequence[Word]:
    """The words that later scans may still look at (2.3)."""
    return [word for word in words if not overlaps(word.start, word.end, spans)] if spans else words
