"""Reading Chinese characters as words, which is what decides among a character's readings."""

import re
from math import inf, log
from typing import NamedTuple

from workbench.chinese.lexicon import KnownWord, Lexicon
from workbench.chinese.readings import HAN
from workbench.chinese.word_tables import WordKind

_RUN = re.compile(f"[{HAN}]+")
_UNKNOWN = 1e-8  # the probability of a character that the list lacks


class CharacterReading(NamedTuple):
    character: str
    reading: str  # empty for a character whose reading is not known
    others: tuple[str, ...]  # other readings in common use that remain possible here
    word: str  # the word it stands in, as the text writes it
    by_word: bool  # the word gives this reading; otherwise it is the character's usual one

    @property
    def is_particle(self) -> bool:
        """的 as `de`, and not as in 目的 or 的确."""
        return self.character == "的" and self.reading == "de"


def read_characters(text: str, lexicon: Lexicon) -> list[CharacterReading]:
    """One for each Chinese character in the text, in order. Anything else only parts words."""
    found = []
    for run in _RUN.findall(text):
        start = 0
        for word in segment(run, lexicon):
            end = start + len(word.characters)
            found.extend(read_word(run[start:end], word, lexicon))
            start = end
    return found


def segment(run: str, lexicon: Lexicon) -> list[KnownWord]:
    """The likeliest division of a run of characters into words."""
    simplified = lexicon.simplified(run)
    scores = [-inf] * len(run) + [0.0]
    best: dict[int, KnownWord] = {}
    for start in reversed(range(len(run))):
        for word in words_at(simplified, start, lexicon):
            score = log(word.probability) + scores[start + len(word.characters)]
            if score > scores[start]:
                scores[start], best[start] = score, word
    words, start = [], 0
    while start < len(run):
        words.append(best[start])
        start += len(best[start].characters)
    return words


def words_at(simplified: str, start: int, lexicon: Lexicon) -> list[KnownWord]:
    """The character alone is always among them."""
    known = lexicon.words_at(simplified, start)
    if known and len(known[0].characters) == 1:
        return known
    return [KnownWord(simplified[start], _UNKNOWN, WordKind.COMMON, ("",)), *known]


def read_word(written: str, word: KnownWord, lexicon: Lexicon) -> list[CharacterReading]:
    found = []
    for character, simplified, settled in zip(written, word.characters, word.settled, strict=True):
        if settled:
            found.append(CharacterReading(character, settled, (), written, by_word=True))
        else:
            usual, *others = lexicon.in_use(character) or lexicon.in_use(simplified) or ("",)
            found.append(CharacterReading(character, usual, tuple(others), written, by_word=False))
    return found
