"""The NACO comparison form, by which the specification compares all text (1.2)."""

import re
import unicodedata
from functools import lru_cache

# Letters that no decomposition takes apart, after lowercasing.
_LETTERS = {"æ": "ae", "œ": "oe", "đ": "d", "ð": "d", "ı": "i", "ł": "l", "ø": "o", "þ": "th", "ß": "ss"}
# Apostrophes, alif, ayn, soft and hard signs, brackets, the bar and joiners close up. Other punctuation is a blank.
_DELETED = "'[]|\u2018\u2019\u02b9\u02ba\u02bb\u02bc\u02be\u02bf\u200c\u200d"
# "1 score in 2 parts" counts volumes, not performers' parts.
_DIVISIONS = re.compile(r"\bin \w+ parts\b")
_KEPT = "&#+@$♭♯"


@lru_cache(maxsize=2048)
def _plain(character: str) -> str:
    if character in _DELETED or unicodedata.category(character) == "Mn":
        return ""
    if character.isalnum() or character in _KEPT:
        return _LETTERS.get(character, character)
    return " "


_ASCII = {code: _plain(chr(code)) or None for code in range(128)}


@lru_cache(maxsize=16384)
def naco(text: str) -> str:
    """Lower case, with no diacritics or punctuation and single spaces: `Children's songs.` is `childrens songs`.

    Every comma goes too, since headings are divided at their commas before they are compared.
    """
    if text.isascii():
        plain = text.lower().translate(_ASCII)
    else:
        plain = "".join(map(_plain, unicodedata.normalize("NFKD", text).lower()))
    return " ".join(plain.split())


@lru_cache(maxsize=2048)
def whole_words(text: str) -> str:
    """A form in which `in` finds only whole words, singular or plural."""
    plain = naco(text)
    words = (_DIVISIONS.sub("", plain) if " parts" in plain else plain).split()
    return f" {'  '.join(words)} ".replace("s ", " ") if words else ""
