"""A hangul syllable is made of an initial consonant, a vowel and perhaps a final consonant."""

from functools import cache
from typing import NamedTuple

SILENT = "ㅇ"  # the initial of a syllable that begins with its vowel
VOWELS_WITH_Y = "ㅣㅑㅒㅕㅖㅛㅠ"  # i, and the vowels that begin with its glide

# These are in Unicode's order.
_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")
_FIRST, _LAST = "가", "힣"


class Letters(NamedTuple):
    initial: str
    vowel: str
    final: str  # empty in an open syllable

    @property
    def syllable(self) -> str:
        number = _INITIALS.index(self.initial) * len(_VOWELS) + _VOWELS.index(self.vowel)
        return chr(ord(_FIRST) + number * len(_FINALS) + _FINALS.index(self.final))


def is_hangul(text: str) -> bool:
    """Return whether the text has composed hangul syllables, and nothing else."""
    return bool(text) and all(_FIRST <= character <= _LAST for character in text)


@cache
def letters(syllable: str) -> Letters:
    rest, final = divmod(ord(syllable) - ord(_FIRST), len(_FINALS))
    initial, vowel = divmod(rest, len(_VOWELS))
    return Letters(_INITIALS[initial], _VOWELS[vowel], _FINALS[final])


def at_word_start(syllable: str) -> str:
    """Apply the rule for initial sounds: a Sino-Korean word begins with no ㄹ, and with no ㄴ before i or y."""
    parts = letters(syllable)
    if parts.initial not in "ㄹㄴ":
        return syllable
    return parts._replace(initial=SILENT if parts.vowel in VOWELS_WITH_Y else "ㄴ").syllable
