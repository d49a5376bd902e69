"""This module lines up romanized syllables with the characters of an 880."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.chinese.numerals import with_zeros
from workbench.chinese.readings import HAN, HAN_RUN, readings

_UNIT = re.compile(rf"[{HAN}]|\d+|[^\W\d_{HAN}]+(?:['’][^\W\d_{HAN}]+)*")
_MAX_EXACT_UNITS = 2000  # beyond this many units the exact method, which is quadratic, works piece by piece
_LANDMARK_LENGTH = 5  # this many syllables in a row identify a position in a long text


class Pair(NamedTuple):
    """A pair says what stands in the script opposite one syllable."""

    unit: str  # a character, a number or a Latin word; empty when nothing does
    reading: str  # the spelling that agrees with it; empty when none does


_UNPAIRED = Pair("", "")


def is_character(unit: str) -> bool:
    return HAN_RUN.match(unit) is not None


def split_units(script: str) -> list[str]:
    """Return the characters, numbers and other words of a script text. Spacing and punctuation play no part."""
    return _UNIT.findall(with_zeros(unicodedata.normalize("NFKC", script)))


def align(syllables: Sequence[str | tuple[str, ...]], script: str) -> list[Pair]:
    """Return one pair for each syllable.

    A syllable is lower-case pinyin, or a tuple of the spellings it may stand for, best first. Numbers and Latin
    words may be given too, and agree with themselves. Between two agreements, syllables and units that are equal
    in number are paired although they disagree; otherwise they stay unpaired.
    """
    spellings = [(syllable,) if isinstance(syllable, str) else syllable for syllable in syllables]
    script_units = split_units(script)
    if len(spellings) == len(script_units):
        pairs = list(map(_pair, spellings, script_units))
        if sum(not pair.reading for pair in pairs) <= 1:
            return pairs
    pairs = []
    last_left = last_right = 0
    agreements = _agreements(spellings, list(map(_unit_readings, script_units)))
    for left, right in [*agreements, (len(spellings), len(script_units))]:
        if left - last_left == right - last_right:
            pairs.extend(map(_pair, spellings[last_left:left], script_units[last_right:right]))
        else:
            pairs.extend([_UNPAIRED] * (left - last_left))
        if left < len(spellings):
            pairs.append(_pair(spellings[left], script_units[right]))
        last_left, last_right = left + 1, right + 1
    return pairs


def _unit_readings(unit: str) -> tuple[str, ...]:
    return readings(unit) or (unit.lower(),)


@lru_cache(maxsize=16384)
def _pair(spellings: tuple[str, ...], unit: str) -> Pair:
    unit_readings = _unit_readings(unit)
    return Pair(unit, next((spelling for spelling in spellings if spelling in unit_readings), ""))


def _agreements(
    spellings: Sequence[tuple[str, ...]], unit_readings: Sequence[tuple[str, ...]]
) -> list[tuple[int, int]]:
    """Return the index of the syllable and of the unit for each pair that agrees."""
    if min(len(spellings), len(unit_readings)) <= _MAX_EXACT_UNITS:
        return _common_subsequence(spellings, unit_readings)
    left, right = _split_point(spellings, unit_readings)
    first_half = _agreements(spellings[:left], unit_readings[:right])
    second_half = _agreements(spellings[left:], unit_readings[right:])
    return first_half + [(left + syllable, right + unit) for syllable, unit in second_half]


def _split_point(spellings: Sequence[tuple[str, ...]], unit_readings: Sequence[tuple[str, ...]]) -> tuple[int, int]:
    """Return where to halve both sides: at a run of syllables that each has just once, or else in the middle."""
    left_runs, right_runs, middle = _landmarks(spellings), _landmarks(unit_readings), len(spellings) // 2
    near_middle = {run: left for run, left in left_runs.items() if abs(left - middle) < middle // 2}
    shared = [(left, right_runs[run]) for run, left in near_middle.items() if run in right_runs]
    # The median offset is not misled by a phrase that stands in different positions on the two sides.
    shared.sort(key=lambda indexes: indexes[0] - indexes[1])
    offset = shared[len(shared) // 2][0] - shared[len(shared) // 2][1] if shared else 0
    in_step = [(left, right) for left, right in shared if left - right == offset]
    return min(in_step, key=lambda indexes: abs(indexes[0] - middle), default=(middle, len(unit_readings) // 2))


def _landmarks(side: Sequence[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    first = [choices[0] if choices else "" for choices in side]
    runs = list(zip(*(first[start:] for start in range(_LANDMARK_LENGTH)), strict=False))
    counts = Counter(runs)
    return {run: index for index, run in enumerate(runs) if counts[run] == 1}


def _common_subsequence(
    spellings: Sequence[tuple[str, ...]], unit_readings: Sequence[tuple[str, ...]]
) -> list[tuple[int, int]]:
    """Return the index pairs of the longest common subsequence, by Hyyrö's bit-parallel method.

    rapidfuzz cannot do this, because it compares by equality and a character has several readings.
    """
    unit_bits: dict[str, int] = {}  # for each reading, a bit for every unit that has it
    for index, unit in enumerate(unit_readings):
        for reading in unit:
            unit_bits[reading] = unit_bits.get(reading, 0) | 1 << index
    all_bits = (1 << len(unit_readings)) - 1
    rows = [all_bits]  # a zero bit is a unit at which the subsequence grows
    for syllable in spellings:
        agreeing = 0
        for spelling in syllable:
            agreeing |= unit_bits.get(spelling, 0) & rows[-1]
        rows.append((rows[-1] + agreeing | rows[-1] - agreeing) & all_bits)

    pairs = []
    left, right = len(spellings), len(unit_readings)
    while left and right:
        if rows[left] >> right - 1 & 1:
            right -= 1
            continue
        left -= 1
        if rows[left] >> right - 1 & 1:
            right -= 1
            pairs.append((left, right))
    return pairs[::-1]
