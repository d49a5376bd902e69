"""The specification compares all text in its NACO comparison form (1.2). In this package, a `key` is such a form."""

import re
import unicodedata
from functools import lru_cache

# Unicode does not decompose these letters.
_LETTERS = {"æ": "ae", "œ": "oe", "đ": "d", "ð": "d", "ı": "i", "ł": "l", "ø": "o", "þ": "th", "ß": "ss"}
# Apostrophes, alif, ayn, soft and hard signs, brackets, the bar and joiners close up. Other punctuation is a blank.
_DELETED = "'[]|\u2018\u2019\u02b9\u02ba\u02bb\u02bc\u02be\u02bf\u200c\u200d"
_KEPT = "&#+@$♭♯"
# "1 score in 2 parts" counts volumes, not performers' parts.
_DIVISIONS = re.compile(r"\bin \w+ parts\b")


@lru_cache(maxsize=16384)
def naco(text: str) -> str:
    """Return the text in lower case, with no diacritics or punctuation: `Children's songs.` gives `childrens songs`.

    Every comma goes too, since headings are divided at their commas before they are compared.
    """
    text = unicodedata.normalize("NFKD", text).lower()
    if text.isascii():  # Bytes are translated several times as fast.
        return " ".join(text.encode().translate(_FOLDED_BYTES, _DELETED_BYTES).decode().split())
    return " ".join(text.translate(_FOLDED).split())


class _FoldedCharacters(dict[int, str]):
    """This is a table for `str.translate`, which works out each character when it first meets it."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if character in _DELETED or unicodedata.category(character) == "Mn":
            self[code] = ""
        else:
            self[code] = _LETTERS.get(character, character) if character.isalnum() or character in _KEPT else " "
        return self[code]


_FOLDED = _FoldedCharacters()
_FOLDED_BYTES = bytes(ord(_FOLDED[code] or " ") for code in range(128)).ljust(256)
_DELETED_BYTES = bytes(code for code in range(128) if not _FOLDED[code])


@lru_cache(maxsize=2048)
def whole_words(text: str) -> str:
    """Return the words in the singular, each with a space on either side, so that `in` finds only whole words."""
    return "".join([f" {word.removesuffix('s')} " for word in _DIVISIONS.sub("", naco(text)).split()])
