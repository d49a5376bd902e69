"""A record often says the same words twice. This module copies the pinyin that was chosen in one place to another.

Only the reading and its word division are copied. The other place keeps its own punctuation and capitals, so a name
from a heading comes out in direct order in a statement of responsibility.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from workbench.pinyin import thresholds
from workbench.pinyin.readings.weighing import PARTICLE
from workbench.pinyin.text.keys import key, unmarked
from workbench.pinyin.text.syllables import Syllabary, cased_like
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.tables import Dictionaries

_CACHED_TEXTS = 1024
_CLOSING = re.compile(r"[\s.,:;/=]*$")
_INITIAL = re.compile(r"\b[A-Z]\.$")


class Conversion(NamedTuple):
    """A conversion is a subfield's text as it came, and as it is to be."""

    before: str
    after: str


class Repetition(NamedTuple):
    """A repetition is a run of syllables that two texts share, given by the index at which it begins in each."""

    source: int
    target: int
    length: int


class _Syllable(NamedTuple):
    start: int
    end: int
    text: str
    gap: str  # what stands between it and the syllable before
    begins_word: bool


class Copier:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._tokenizer, syllabary = dictionaries.cached(Tokenizer), dictionaries.cached(Syllabary)
        self._wade_giles = {sound: unmarked(spelling) for sound, spelling in syllabary.wade_giles.items()}
        self._readings: defaultdict[str, set[str]] = defaultdict(set, ti={PARTICLE})
        for spelling, entry in syllabary.entries.items():
            self._readings[unmarked(spelling)] |= {entry.pinyin, *entry.others}
        # Each text of a record is compared with each other, and a contents note may have hundreds.
        self._syllables = lru_cache(maxsize=_CACHED_TEXTS)(self._find_syllables)

    def repetitions(self, source: str, target: str) -> list[Repetition]:
        """Return each place where all the words of the shorter of two romanized texts stand in the other."""
        if _letters(source) not in _letters(target) and _letters(target) not in _letters(source):
            return []
        ours, theirs = self._syllables(source), self._syllables(target)
        if len(ours) <= len(theirs):
            return [Repetition(0, index, len(ours)) for index in _occurrences(ours, theirs)]
        return [Repetition(index, 0, len(theirs)) for index in _occurrences(theirs, ours)]

    def covers(self, repetition: Repetition, target: str) -> bool:
        return repetition.length == len(self._syllables(target))

    def copy(self, source: Conversion, target: Conversion, repetition: Repetition) -> str | None:
        """Return the target's new text, or None unless both texts give the repeated words in pinyin.

        A heading may become a form that is no reading of it, such as `Chang, Eileen`, which says nothing of how the
        characters on a title page are romanized.
        """
        chosen = self._paired(source, repetition.source, repetition.length)
        current = self._paired(target, repetition.target, repetition.length)
        if not (chosen and current):
            return None
        pieces = []
        for index, ((our_old, ours), (their_old, theirs)) in enumerate(zip(chosen, current, strict=True)):
            if index:
                pieces.append(ours.gap if our_old.gap == their_old.gap else theirs.gap)
            is_cased_alike = index and our_old.text[0].isupper() == their_old.text[0].isupper()
            pieces.append(ours.text if is_cased_alike else cased_like(ours.text.lower(), theirs.text))
        return target.after[: current[0][1].start] + "".join(pieces) + target.after[current[-1][1].end :]

    def _paired(self, conversion: Conversion, first: int, length: int) -> list[tuple[_Syllable, _Syllable]]:
        """Return some syllables of the original, each with its pinyin, or nothing if any has become something else."""
        old, new = self._syllables(conversion.before), self._syllables(conversion.after)
        old_letters = [unmarked(syllable.text) for syllable in old]
        new_letters = [self._wade_giles.get(key(syllable.text)) or unmarked(syllable.text) for syllable in new]
        indexes = _counterparts(old_letters, new_letters)
        pairs = [
            (old[index], new[indexes[index]])
            for index in range(first, first + length)
            if index in indexes and key(new[indexes[index]].text) in self._readings.get(old_letters[index], ())
        ]
        is_unbroken = len(pairs) == length and indexes[first + length - 1] - indexes[first] == length - 1
        return pairs if is_unbroken else []

    def _find_syllables(self, text: str) -> list[_Syllable]:
        syllables: list[_Syllable] = []
        for word in self._tokenizer.words(text):
            for index, part in enumerate(word.form.parts):
                start, end = word.start + part.start, word.start + part.end
                gap = text[syllables[-1].end : start] if syllables else ""
                syllables.append(_Syllable(start, end, text[start:end], gap, begins_word=not index))
        return syllables


def without_closing(text: str) -> str:
    """Return a subfield's text without its closing punctuation, which depends on the next subfield."""
    return text[: len(text) - len(_closing(text))]


def with_closing_of(conversion: Conversion, other: str) -> str:
    """Return a conversion's result with the closing punctuation of another place that has the same words."""
    (before, text), old, new = conversion, _closing(conversion.before), _closing(other)
    if old == new:
        return text
    # An initial keeps its period, but the name Li, O has only a closing one.
    if not _INITIAL.search(text) or _INITIAL.search(before):
        text = text.removesuffix(old) if text.endswith(old) else without_closing(text)
    return text + (new.removeprefix(".") if text.endswith(".") else new)


@lru_cache(maxsize=_CACHED_TEXTS)
def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, key(text)))


def _closing(text: str) -> str:
    return str(_CLOSING.findall(text)[0])


def _counterparts(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """Map the index of each old syllable to that of the new one in its place, if one is."""
    return {
        block.src_start + step: block.dest_start + step
        for block in Levenshtein.opcodes(old, new)
        if block.tag in ("equal", "replace")
        for step in range(block.src_end - block.src_start)
    }


def _occurrences(phrase: Sequence[_Syllable], text: Sequence[_Syllable]) -> Iterator[int]:
    """Yield each index of the text at which the phrase stands as whole words, with the same marks."""
    is_whole, is_name = len(phrase) == len(text), any("," in syllable.gap for syllable in phrase)
    if len(phrase) < (2 if is_whole or is_name else thresholds.SHORTEST_REPEATED_PHRASE):
        return
    wanted, keys = ([key(syllable.text) for syllable in syllables] for syllables in (phrase, text))
    for index in range(len(text) - len(phrase) + 1):
        end = index + len(phrase)
        if keys[index:end] != wanted or not all(syllable.begins_word for syllable in (text[index], *text[end:][:1])):
            continue
        # Within a longer text a name is in direct order. A comma there divides two names.
        if not all(
            (theirs.gap.replace(",", "") if is_whole else theirs.gap) == ours.gap.replace(",", "")
            and ours.text[0].isupper() == theirs.text[0].isupper()
            for ours, theirs in zip(phrase[1:], text[index + 1 : end], strict=True)
        ):
            continue
        if not (is_name and _is_in_longer_name(text, index, end)):
            yield index


def _is_in_longer_name(text: Sequence[_Syllable], first: int, end: int) -> bool:
    """Return whether a word with a capital stands next to those syllables, with only a space between."""
    is_preceded = first > 0 and text[first].gap.isspace() and text[first - 1].text[0].isupper()
    return is_preceded or (end < len(text) and text[end].gap.isspace() and text[end].text[0].isupper())
