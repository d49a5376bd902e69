"""This module lines up a romanization with its Korean script, word by word, and says how well each word fits.

A word is sound if the script can be spelled so under any word division. Hangul does not show reinforcement or the parts
of a compound, so each way of saying it is allowed.
"""

import heapq
import re
import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from workbench.chinese.readings import HAN
from workbench.korean import spelling
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import Letters, at_word_start, letters
from workbench.korean.spelling import ASPIRATION, SEPARATOR, VOWELS

_MARK = "[ʻʼʽʾʿʹ‘’'`]"
_LETTERS = "[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff\u0300-\u036f]+"
_LATIN = f"{_LETTERS}(?:{_MARK}{_LETTERS})*"
_UNIT = re.compile(f"[가-힣{HAN}]|[0-9]+|{_LATIN}")
_ROMAN_WORD = re.compile(f"[0-9]+|{_LATIN}(?:{_MARK}?-{_LATIN})*")
_ROMAN_PART = re.compile(f"[0-9]+|{_LATIN}")
_ROMAN_VOWEL = re.compile("ae|oe|eo|eu|[ŭu]i|[aeiouŏŭōūǒǔ]", re.IGNORECASE)
_NUMERALS = "〇零一二三四五六七八九十百千萬영공일이삼사오육륙칠팔구십백천만"
# Each is a regular expression for what may be written in place of a letter or a mark.
_WITH_WRONG_MARKS = dict.fromkeys("oŏ", "[oŏōǒô]") | dict.fromkeys("uŭ", "[uŭūǔû]")
_WITH_WRONG_MARKS |= {letter: f"{letter}{_MARK}?" for letter in "kthp"} | {ASPIRATION: "", SEPARATOR: f"{_MARK}?"}
_REVISED = {"ŏ": "(?:eo|o)", "ŭ": "(?:eu|u)", "tch": "jj", "ch": "(?:j|ch)", "sh": "s", "k": "[gk]", "t": "[dt]"}
_REVISED |= {"p": "[bp]", "r": "[rl]", ASPIRATION: "", SEPARATOR: ""}
_EXACT = dict.fromkeys(ASPIRATION + SEPARATOR, _MARK) | {"e": "[eë]"}
_MAX_STEPS = 20_000  # a long note that does not line up is given up
_MAX_LAG = 40  # words and units; a way that has fallen this far behind the best is dropped
_MAX_SYLLABLES_OFF = 2


class Fit(Enum):
    SOUND = auto()
    WRONG_MARKS = auto()  # sound but for its breves and apostrophes
    REVISED = auto()  # spelled by the letters of the Revised Romanization
    WRONG = auto()
    NOT_COMPARED = auto()  # a number, roman letters in the script, or a character with no known reading
    WORD_ALONE = auto()
    SCRIPT_ALONE = auto()


_LETTER_PATTERNS = {Fit.SOUND: _EXACT, Fit.WRONG_MARKS: _WITH_WRONG_MARKS, Fit.REVISED: _REVISED}
# The alignment is the one whose matches cost least.
_COSTS = {Fit.SOUND: 0, Fit.NOT_COMPARED: 1, Fit.WRONG_MARKS: 2, Fit.REVISED: 3, Fit.WRONG: 7}
_COSTS |= {Fit.WORD_ALONE: 6, Fit.SCRIPT_ALONE: 5}
_COST_OF_SYLLABLE_OFF = 4


class Syllable(NamedTuple):
    written: str  # as the romanization has it
    right: str  # as ALA-LC spells it, with any hyphen after it

    @property
    def agrees(self) -> bool:
        return _pattern(self.right, Fit.SOUND).fullmatch(self.written) is not None


class Match(NamedTuple):
    """A match sets a romanized word against some units of script: syllables, numbers or words in roman letters."""

    fit: Fit
    word: re.Match[str] | None
    units: tuple[re.Match[str], ...]
    syllables: tuple[Syllable, ...] = ()  # one for each unit, where the word spells them

    @property
    def script(self) -> str:
        return self.units[0].string[self.units[0].start() : self.units[-1].end()] if self.units else ""


class _Way(NamedTuple):
    """A way is how the next syllable of a word may begin, given the spelling of those before it."""

    reading: Letters
    onset: str
    offset: int  # in the word


def align(roman: str, script: str, hancha: Hancha) -> list[Match]:
    """Return the matches in order, or none if the texts are too long and too unlike. They point into composed text."""
    return _Aligner(unicodedata.normalize("NFC", roman), unicodedata.normalize("NFKC", script), hancha).align()


class _Aligner:
    def __init__(self, roman: str, script: str, hancha: Hancha) -> None:
        self._units = tuple(_UNIT.finditer(script))
        self._readings = [_possible_readings(unit[0], hancha) for unit in self._units]
        self._texts = {unit[0].lower() for unit in self._units}
        self._words = [part for word in _ROMAN_WORD.finditer(roman) for part in self._parts(word)]

    def _parts(self, word: re.Match[str]) -> list[re.Match[str]]:
        """Return a hyphenated word whole, unless a part of it is copied from the script."""
        parts = list(_ROMAN_PART.finditer(word.string, *word.span()))
        return parts if any(part[0].lower() in self._texts for part in parts) else [word]

    def align(self) -> list[Match]:
        """Search for the cheapest matches. A sound text costs nothing, so it is gone through only once."""
        order, furthest = count(), 0
        reached: set[tuple[int, int]] = set()
        queue: list[tuple[int, int, int, int, tuple[Match, ...]]] = [(0, next(order), 0, 0, ())]
        while queue and len(reached) < _MAX_STEPS:
            cost, _, word, unit, matches = heapq.heappop(queue)
            if (word, unit) == (len(self._words), len(self._units)):
                return list(matches)
            furthest = max(furthest, word + unit)
            if (word, unit) not in reached and furthest - (word + unit) <= _MAX_LAG:
                reached.add((word, unit))
                for extra, match in self._matches(word, unit):
                    position = word + bool(match.word), unit + len(match.units)
                    heapq.heappush(queue, (cost + _COSTS[match.fit] + extra, next(order), *position, (*matches, match)))
        return []

    def _matches(self, word_index: int, start: int) -> Iterator[tuple[int, Match]]:
        """Yield each match that can come next, with what it costs beyond its fit."""
        word, units = next(iter(self._words[word_index : word_index + 1]), None), self._units
        if start < len(units):
            is_script = not units[start][0].isascii()
            yield 0, Match(Fit.SCRIPT_ALONE if is_script else Fit.NOT_COMPARED, None, units[start : start + 1])
        if word is None:
            return
        yield 0, Match(Fit.NOT_COMPARED if word[0].isdigit() else Fit.WORD_ALONE, word, ())
        if start == len(units):
            return
        if units[start][0].lower() == word[0].lower():
            yield 0, Match(Fit.SOUND, word, units[start : start + 1])
        elif word[0].isdigit():
            for end in range(start + 1, len(units) + 1):
                if units[end - 1][0] not in _NUMERALS:
                    break
                yield 0, Match(Fit.NOT_COMPARED, word, units[start:end])
        else:
            yield from self._spelled_matches(word, start)

    def _spelled_matches(self, word: re.Match[str], start: int) -> Iterator[tuple[int, Match]]:
        for fit in _LETTER_PATTERNS:
            spellings = list(_spellings(word[0].lower(), self._readings, start, fit))
            for syllables in spellings:
                yield 0, Match(fit, word, self._units[start : start + len(syllables)], syllables)
            if spellings:
                return
        vowels = len(_ROMAN_VOWEL.findall(word[0]))
        for length in range(1, min(vowels + _MAX_SYLLABLES_OFF, len(self._units) - start) + 1):
            units, off = self._units[start : start + length], abs(length - vowels)
            if units[0][0].isdigit() and length <= vowels:  # the number may have been spelled out
                yield _COSTS[Fit.REVISED] + off, Match(Fit.NOT_COMPARED, word, units)
            elif off <= _MAX_SYLLABLES_OFF and not any(unit[0].isascii() for unit in units):
                is_read = all(self._readings[start : start + length])
                yield off * _COST_OF_SYLLABLE_OFF, Match(Fit.WRONG if is_read else Fit.NOT_COMPARED, word, units)


def _possible_readings(unit: str, hancha: Hancha) -> tuple[Letters, ...]:
    """Return a unit's readings. A character within a word may begin a part of it, and so take its initial sound."""
    readings = hancha.readings(unit) if len(unit) == 1 else ()
    initial = () if readings == (unit,) else map(at_word_start, readings)
    return tuple(map(letters, dict.fromkeys([*readings, *initial])))


def _spellings(word: str, readings: list[tuple[Letters, ...]], start: int, fit: Fit) -> Iterator[tuple[Syllable, ...]]:
    """Yield the word's syllables for each number of units, from `start` on, that it can spell."""
    ways: dict[_Way, tuple[Syllable, ...]] = {
        _Way(reading, onset, 0): () for reading in readings[start] for onset in spelling.possible_initials(reading)
    }
    for following in [*readings[start + 1 : start + len(word)], ()]:
        endings = []
        next_ways: dict[_Way, tuple[Syllable, ...]] = {}
        for (reading, onset, offset), before in ways.items():
            body = onset + VOWELS[reading.vowel]
            if not _pattern(body, fit).match(word, offset):
                continue
            if _pattern(last := body + spelling.final_sound(reading), fit).fullmatch(word, offset):
                endings.append((*before, Syllable(word[offset:], last)))
            for next_reading in following:
                for coda, next_onset in _meetings(reading, next_reading):
                    if found := _pattern(body + coda, fit).match(word, offset):
                        syllables = (*before, Syllable(found[0], body + coda))
                        next_ways.setdefault(_Way(next_reading, next_onset, found.end()), syllables)
        yield from endings[:1]
        if not (ways := next_ways):
            return


@lru_cache(maxsize=16384)
def _meetings(left: Letters, right: Letters) -> tuple[tuple[str, str], ...]:
    """Return the ways in which two syllables meet, also across a hyphen, where older records show no sound change."""
    joined = spelling.possible_meetings(left, right)
    apart = [(spelling.final_sound(left), onset) for onset in spelling.possible_initials(right)]
    return (*joined, *((spelling.hyphenate(coda, ""), onset) for coda, onset in (*joined, *apart)))


@lru_cache(maxsize=16384)
def _pattern(spelled: str, fit: Fit) -> re.Pattern[str]:
    """Return a regular expression for the ways in which a word with this fit may write a spelling."""
    patterns = _LETTER_PATTERNS[fit]
    parts = re.findall("tch|ch|sh|." if fit is Fit.REVISED else ".", spelled)
    return re.compile("".join(patterns.get(part, part) for part in parts))
