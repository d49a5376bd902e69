"""What differs between two texts: words first, then the letters of the words that differ."""

import re
import unicodedata
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import Indel

# Below this share of common letters, two wordings are different words and the letters they share are chance.
_ALIKE = 0.4
_WORD = re.compile(r"\S+\s*|\s+")


class Piece(NamedTuple):
    text: str
    changed: bool


def diff(before: str, after: str) -> tuple[list[Piece], list[Piece]]:
    """Each text cut into pieces that join to give it again. Composed and decomposed letters count as the same."""
    old_words, new_words = _WORD.findall(before), _WORD.findall(after)
    old: list[Piece] = []
    new: list[Piece] = []
    for old_run, new_run, changed in _runs(old_words, new_words):
        if changed:
            old_letters, new_letters = _diff_letters(old_run, new_run)
            old += old_letters
            new += new_letters
        else:
            old.append(Piece(old_run, False))
            new.append(Piece(new_run, False))
    return _joined(old), _joined(new)


def _diff_letters(before: str, after: str) -> tuple[list[Piece], list[Piece]]:
    runs = _runs(_letters(before), _letters(after))
    common = sum(len(old.strip()) for old, _, changed in runs if not changed)
    if common < _ALIKE * min(len(before.strip()), len(after.strip())):
        return _whole(before), _whole(after)
    return [Piece(old, changed) for old, _, changed in runs], [Piece(new, changed) for _, new, changed in runs]


def _whole(text: str) -> list[Piece]:
    words = text.rstrip()
    return [Piece(words, True), Piece(text[len(words) :], False)]


def _letters(text: str) -> list[str]:
    """Each letter with its combining marks."""
    if text.isascii():
        return list(text)
    letters: list[str] = []
    for character in text:
        if letters and unicodedata.category(character)[0] == "M":
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _runs(old: list[str], new: list[str]) -> list[tuple[str, str, bool]]:
    """Stretches that agree and stretches that differ, in turn: the old text, the new, and whether they differ."""
    runs = []
    opcodes = Indel.opcodes(_composed(old), _composed(new))
    for changed, group in groupby(opcodes, lambda opcode: opcode.tag != "equal"):
        steps = list(group)
        first, last = steps[0], steps[-1]
        runs.append(
            ("".join(old[first.src_start : last.src_end]), "".join(new[first.dest_start : last.dest_end]), changed)
        )
    return runs


def _composed(units: list[str]) -> list[str]:
    return [unicodedata.normalize("NFC", unit) for unit in units]


def _joined(pieces: list[Piece]) -> list[Piece]:
    runs = groupby((piece for piece in pieces if piece.text), attrgetter("changed"))
    return [Piece("".join(piece.text for piece in run), changed) for changed, run in runs]
