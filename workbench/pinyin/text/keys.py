"""A key is the form in which text is compared with tables, however a record spells its marks."""

import re
import unicodedata
from functools import lru_cache

from workbench.cjk.romanization import APOSTROPHES

ASPIRATION = APOSTROPHES
FILLER = "\u034f"  # stands for nothing, where a repaired text must keep its length
WAS_MACRON = "ṻ"  # an umlaut in repaired text. Like the filler, it shows that a word must be written anew
# Wade-Giles ê and ŭ are the same vowels as e and u.
_PLAIN = str.maketrans(dict.fromkeys(ASPIRATION, "'") | {"ê": "e", "ŭ": "u", FILLER: "", WAS_MACRON: "ü"})
_MARKS = re.compile("['\u0300-\u036f]")


@lru_cache(maxsize=8192)
def key(text: str) -> str:
    """Return the text in lower case and composed, with single spaces and an apostrophe for each aspiration mark."""
    if text.isascii() and text.isalpha():
        return text.lower()
    return " ".join(unicodedata.normalize("NFC", text).lower().translate(_PLAIN).split())


def unmarked(text: str) -> str:
    """Return the key without aspiration marks or diacritics, which records often lose."""
    return _MARKS.sub("", unicodedata.normalize("NFD", key(text)))


def keys_in_cell(cell: str) -> list[str]:
    """Return the keys of the forms in a table's cell, which semicolons divide, each also without its umlauts."""
    keys = [key(form) for form in cell.split(";") if form.strip()]
    return [*keys, *(form.replace("ü", "u") for form in keys if "ü" in form)]


def likeness(one: str, other: str) -> float:
    """Return how alike two spellings are, out of 100."""
    from rapidfuzz import fuzz  # it is slow to import, and many runs compare no names

    return fuzz.ratio(one, other)
