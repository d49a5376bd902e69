"""This module tells whether a word can be pinyin, Wade-Giles, Hepburn or McCune-Reischauer."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from workbench.chinese.readings import all_syllables, split_word

LANGUAGES = ("chi", "jpn", "kor")
APOSTROPHES = "ʻʼʽʾʿ‘’'`"
_LETTERS = r"(?:[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff][\u0300-\u036f]*)+"
WORD = re.compile(rf"{_LETTERS}(?:[{APOSTROPHES}]{_LETTERS})*")

_FOLDED = str.maketrans(dict.fromkeys(APOSTROPHES, "'") | dict.fromkeys(map(chr, range(0x300, 0x370)), ""))
_WADE_GILES = re.compile(
    r"(?:(?:ch|ts|[kpt])'?|hs|sh|[fhjlmnswy])?"
    r"(?:[iu]?a(?:i|o|ng?)?|e(?:i|ng?)?|ou?|i(?:e[hn]|ng?|u|ung)?|[uü](?:ng?|e[hi]|an|i|o)?)"
    r"|(?:ch'?|sh|j)ih|(?:tz'?|ss)u|erh|yeh"
)
_HEPBURN = re.compile(
    r"(?:(?:k?ky|s?sh|t?ch|j|[gnhmrb]y|p?py|y)[auo]|(?:s?sh|t?ch|j)[ie]|t?tsu|f[aiueo]|w[ao]|(?:t?t|d?d)[aeoi]"
    r"|(?:s?s|z)[aueo]|h[aieo]|(?:kk?|gg?|pp?|[nmrb])?[aiueo]|n(?![aiueoy])'?|m(?=[bmp]))+"
)
_MCCUNE_REISCHAUER = re.compile(
    r"(?:(?:kk|tt|pp|ss|tch|(?:ch|[kpt])'?|sh|[bdghjlmnrs])?[wy]?[aeiou](?:ng?|[bdgklmpt])?'?)+"
)
_MAX_WORD_LENGTH = 30  # also bounds the time that these patterns can take


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Return the text in lower case, with one kind of apostrophe and no diacritic but the umlaut of ü."""
    return unicodedata.normalize("NFD", text.lower()).replace("u\u0308", "ü").translate(_FOLDED)


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def differ_by_one_letter(one: str, other: str) -> bool:
    """Return whether one letter added, dropped or changed, or none, makes the spellings the same."""
    from rapidfuzz.distance import Levenshtein  # it is slow to import, and most records have no misspelling

    return Levenshtein.distance(one, other) <= 1


@lru_cache(maxsize=8192)
def pinyin_syllables(word: str) -> tuple[str, ...]:
    """Return the word's syllables, or none if it is not pinyin. Lue and nue count as ALA-LC's lüe and nüe."""
    return split_word(re.sub("(?<=[ln])ue", "üe", fold(word)), all_syllables())


def is_only_wade_giles(word: str) -> bool:
    spelling = fold(word)
    return spelling not in all_syllables() and _WADE_GILES.fullmatch(spelling) is not None


def is_romanized(word: str, languages: Iterable[str]) -> bool:
    return len(word) <= _MAX_WORD_LENGTH and any(_is_romanized_in(word, language) for language in languages)


@lru_cache(maxsize=8192)
def _is_romanized_in(word: str, language: str) -> bool:
    if language == "chi":
        # ALA-LC joins syllables only in names. Other joined pinyin is copied from the item, and has no characters.
        return 0 < len(pinyin_syllables(word)) <= (len(word) if word[0].isupper() else 1) or is_only_wade_giles(word)
    return (_HEPBURN if language == "jpn" else _MCCUNE_REISCHAUER).fullmatch(fold(word)) is not None
