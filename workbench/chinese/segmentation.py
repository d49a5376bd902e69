"""This module divides Chinese characters into words, because the word decides among a character's readings."""

from math import inf, log
from typing import NamedTuple

from workbench.chinese.lexicon import KnownWord, Lexicon
from workbench.chinese.readings import HAN_RUN
from workbench.chinese.word_tables import WordKind

_UNKNOWN_CHARACTER = 1e-8  # the probability of a character that the list lacks


class CharacterReading(NamedTuple):
    character: str
    reading: str  # empty for a character whose reading is not known
    others: tuple[str, ...]  # other readings in common use that remain possible here
    word: str  # the word it stands in, as the text writes it
    by_word: bool  # the word gives this reading; otherwise it is the character's usual one

    @property
    def is_particle(self) -> bool:
        """Return whether this is the particle 的 (`de`), and not the 的 of 目的 or 的确."""
        return self.character == "的" and self.reading == "de"


def read_characters(text: str, lexicon: Lexicon) -> list[CharacterReading]:
    """Return the reading of each Chinese character in the text, in order. Anything else only separates words."""
    readings = []
    for run in HAN_RUN.findall(text):
        start = 0
        for word in segment(run, lexicon):
            end = start + len(word.characters)
            readings.extend(_read_word(run[start:end], word, lexicon))
            start = end
    return readings


def segment(run: str, lexicon: Lexicon) -> list[KnownWord]:
    """Return the likeliest division of a run of characters into words."""
    simplified = lexicon.simplify(run)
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
    """Return the words that begin at this index. The character alone is among them, even if the lexicon lacks it."""
    known = lexicon.words_at(simplified, start)
    if known and len(known[0].characters) == 1:
        return known
    return [KnownWord(simplified[start], _UNKNOWN_CHARACTER, WordKind.COMMON, ("",)), *known]


def _read_word(written: str, word: KnownWord, lexicon: Lexicon) -> list[CharacterReading]:
    readings = []
    for character, simplified, fixed in zip(written, word.characters, word.fixed_readings, strict=True):
        if fixed:
            readings.append(CharacterReading(character, fixed, (), written, by_word=True))
        else:
            usual, *others = lexicon.readings_in_use(character) or lexicon.readings_in_use(simplified) or ("",)
            readings.append(CharacterReading(character, usual, tuple(others), written, by_word=False))
    return readings
