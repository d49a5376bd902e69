"""Lining up romanized syllables with the characters of an 880."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.chinese.readings import HAN, readings

_UNIT = re.compile(rf"[{HAN}]|\d+|[^\W\d_{HAN}]+(?:['’][^\W\d_{HAN}]+)*")
_CHARACTER = re.compile(f"[{HAN}]")
_LONGEST_EXACT = 2000  # beyond this many units the exact method, which is quadratic, works piece by piece
_LANDMARK = 5  # syllables in a row that fix a place in a long text


class Pair(NamedTuple):
    """What stands opposite one syllable."""

    unit: str  # a character, a number or a Latin word; empty when nothing does
    reading: str  # the spelling that agrees with it; empty when none does


_UNPAIRED = Pair("", "")


@lru_cache(maxsize=16384)
def is_character(unit: str) -> bool:
    return bool(_CHARACTER.match(unit))


def units(script: str) -> list[str]:
    """The characters, numbers and other words of a script text. Spacing and punctuation play no part."""
    return _UNIT.findall(unicodedata.normalize("NFKC", script))


def align(syllables: Sequence[str | tuple[str, ...]], script: str) -> list[Pair]:
    """One pair for each syllable.

    A syllable is lower-case pinyin, or a tuple of the spellings it may stand for, best first. Numbers and Latin
    words may be given too, and agree with themselves. Between two agreements, syllables and units that are equal
    in number are paired although they disagree; otherwise they stay unpaired.
    """
    spellings = [(syllable,) if isinstance(syllable, str) else syllable for syllable in syllables]
    opposite = units(script)
    if len(spellings) == len(opposite):
        pairs = list(map(_pair, spellings, opposite))
        if [pair.reading for pair in pairs].count("") <= 1:
            return pairs
    pairs = []
    last_left = last_right = 0
    for left, right in [*_agreements(spellings, list(map(_sounds, opposite))), (len(spellings), len(opposite))]:
        if left - last_left == right - last_right:
            pairs.extend(map(_pair, spellings[last_left:left], opposite[last_right:right]))
        else:
            pairs.extend([_UNPAIRED] * (left - last_left))
        if left < len(spellings):
            pairs.append(_pair(spellings[left], opposite[right]))
        last_left, last_right = left + 1, right + 1
    return pairs


def _sounds(unit: str) -> tuple[str, ...]:
    return readings(unit) or (unit.lower(),)


@lru_cache(maxsize=16384)
def _pair(spellings: tuple[str, ...], unit: str) -> Pair:
    sounds = _sounds(unit)
    return Pair(unit, next((spelling for spelling in spellings if spelling in sounds), ""))


def _agreements(spellings: Sequence[tuple[str, ...]], sounds: Sequence[tuple[str, ...]]) -> list[tuple[int, int]]:
    """The places, on each side, of the syllables and units that agree."""
    if min(len(spellings), len(sounds)) <= _LONGEST_EXACT:
        return _common_subsequence(spellings, sounds)
    left, right = _cut(spellings, sounds)
    later = _agreements(spellings[left:], sounds[right:])
    return _agreements(spellings[:left], sounds[:right]) + [(left + one, right + other) for one, other in later]


def _cut(spellings: Sequence[tuple[str, ...]], sounds: Sequence[tuple[str, ...]]) -> tuple[int, int]:
    """Where to halve both sides: at a run of syllables that each has just once, or else in the middle."""
    ours, theirs, middle = _landmarks(spellings), _landmarks(sounds), len(spellings) // 2
    shared = [(left, theirs[run]) for run, left in ours.items() if run in theirs and abs(left - middle) < middle // 2]
    # The median keeps clear of a phrase that stands in different places on the two sides.
    shared.sort(key=lambda places: places[0] - places[1])
    offset = shared[len(shared) // 2][0] - shared[len(shared) // 2][1] if shared else 0
    in_step = [(left, right) for left, right in shared if left - right == offset]
    return min(in_step, key=lambda places: abs(places[0] - middle), default=(middle, len(sounds) // 2))


def _landmarks(side: Sequence[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    first = [choices[0] if choices else "" for choices in side]
    runs = list(zip(*(first[start:] for start in range(_LANDMARK)), strict=False))
    counts = Counter(runs)
    return {run: place for place, run in enumerate(runs) if counts[run] == 1}


def _common_subsequence(
    spellings: Sequence[tuple[str, ...]], sounds: Sequence[tuple[str, ...]]
) -> list[tuple[int, int]]:
    """The longest one, by Hyyrö's bit-parallel method.

    rapidfuzz cannot do this, because it compares by equality and a character has several readings.
    """
    places: dict[str, int] = {}
    for place, unit in enumerate(sounds):
        for sound in unit:
            places[sound] = places.get(sound, 0) | 1 << place
    everything = (1 << len(sounds)) - 1
    rows = [everything]  # a zero bit is a unit at which the subsequence grows
    for syllable in spellings:
        agreeing = 0
        for spelling in syllable:
            agreeing |= places.get(spelling, 0) & rows[-1]
        rows.append((rows[-1] + agreeing | rows[-1] - agreeing) & everything)

    found = []
    left, right = len(spellings), len(sounds)
    while left and right:
        if rows[left] >> right - 1 & 1:
            right -= 1
            continue
        left -= 1
        if rows[left] >> right - 1 & 1:
            right -= 1
            found.append((left, right))
    return found[::-1]
