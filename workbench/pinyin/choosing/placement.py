"""This module finds where each syllable of an original stands in a converted text, whoever converted it."""

import string
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from workbench.normalization import normalize_accents
from workbench.pinyin.text.edits import Extent

_LOWER_CASE = str.maketrans(string.ascii_uppercase + "Ü", string.ascii_lowercase + "ü")  # it keeps every offset
_UMLAUT = "\u0308"  # where it is stored apart from its letter
_NEARBY = (0, -1, 1, -2, 2)  # a hyphen, a space or an apostrophe may have come or gone


class Sought(NamedTuple):
    """This is a piece of the original, and the forms that it may have taken, the likeliest first."""

    original: Extent
    forms: tuple[str, ...]


class Placed(NamedTuple):
    extent: Extent
    form: str | None  # None if the text has none of the forms, as when it is still Wade-Giles


def place(original: str, pieces: Sequence[Sought], text: str) -> list[Placed]:
    """Return where the text has each piece. The pieces must be in order."""
    expected, extents, done = "", [], 0
    for (start, end), forms in pieces:
        expected += original[done:start]
        extents.append(Extent(len(expected), len(expected) + len(forms[0])))
        expected, done = expected + forms[0], end
    text = text.translate(_LOWER_CASE)
    steps = Levenshtein.opcodes((expected + original[done:]).translate(_LOWER_CASE), text).as_list()
    steps = [step for step in steps if step[0] != "insert"]
    starts = [step[1] for step in steps]

    def in_text(offset: int) -> int:
        _, start, _, new_start, new_end = steps[bisect_right(starts, offset) - 1]
        return min(new_start + offset - start, new_end)

    placed, done = [], 0
    for piece, (start, end) in zip(pieces, extents, strict=True):
        near = Extent(max(in_text(start), done), max(min(in_text(end - 1) + 1, len(text)), done))
        placed.append(_nearest(piece, piece.original.of(original), text, near, done))
        done = placed[-1].extent.end
    return placed


def _nearest(piece: Sought, as_written: str, text: str, near: Extent, earliest: int) -> Placed:
    """Return the form, or else the original spelling, that best fills the place where the piece is expected."""
    spellings: dict[str, str | None] = {as_written.translate(_LOWER_CASE): None}
    for form in piece.forms:
        lower = form.translate(_LOWER_CASE)
        spellings |= dict.fromkeys([lower] if lower.isascii() else [lower, normalize_accents(lower, True)], form)
    found = [
        Placed(Extent(start, start + len(spelling)), form)
        for start in (near.start + shift for shift in _NEARBY)
        for spelling, form in spellings.items()
        if start >= earliest
        and text.startswith(spelling, start)
        and not text.startswith(_UMLAUT, start + len(spelling))
    ]

    def distance(placed: Placed) -> tuple[int, int]:
        start, end = placed.extent
        # The letters that a shorter form would leave over count against it: shi is not what shih has.
        is_cut_short = any(other.extent.start == start and other.extent.end > end and not other.form for other in found)
        return is_cut_short, abs(start - near.start) + abs(end - near.end)

    return min(found, key=distance, default=Placed(near, None))
