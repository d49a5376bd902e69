"""A word is what stands between two spaces in a romanization."""

from enum import Enum, auto
from typing import NamedTuple

from workbench.korean.hangul import at_word_start, letters
from workbench.korean.spelling import SILENT_AFTER_VOWEL


class Part(Enum):
    """A part is what a word does in its phrase, as far as that changes how it is written."""

    PLAIN = auto()
    PARTICLE = auto()
    SURNAME = auto()
    FORENAME = auto()
    COUNTER = auto()  # it is joined to the number before it
    UNREAD = auto()  # a character with no known reading


class Word(NamedTuple):
    written: str
    hangul: str  # a syllable for each written character
    part: Part = Part.PLAIN
    number: str = ""  # the digits before a counter

    def cut(self, start: int, end: int | None = None, part: Part = Part.PLAIN) -> "Word":
        return Word(self.written[start:end], self.hangul[start:end], part)

    @property
    def is_hancha(self) -> bool:
        return all(character != syllable for character, syllable in zip(self.written, self.hangul, strict=True))

    @property
    def said(self) -> str:
        """Return the hangul as it is when this stands as a word, after the rule for initial sounds."""
        word = ""
        for character, syllable in zip(self.written, self.hangul, strict=True):
            is_first = not word
            is_silenced = syllable in SILENT_AFTER_VOWEL and not is_first and letters(word[-1]).final in ("", "ㄴ")
            # What is written in hangul already shows how it is said.
            word += at_word_start(syllable) if character != syllable and (is_first or is_silenced) else syllable
        return word
