"""The dictionaries that are plain lists of words or phrases."""

import re
from collections.abc import Iterable

from workbench.pinyin.text.keys import key
from workbench.tables import Dictionaries


def listed(dictionaries: Dictionaries, name: str) -> frozenset[str]:
    """The list as written, less what a library has taken off it."""
    words = {}
    for row in dictionaries.rows(f"pinyin/{name}"):
        answer = row.cells["listed"].lower()
        if answer not in ("", "yes", "no"):
            raise row.error("the listed column takes yes or no, or stays empty")
        words[row.cells["word"]] = answer != "no"
    return frozenset(word for word, is_listed in words.items() if is_listed)


def keys(dictionaries: Dictionaries, name: str) -> frozenset[str]:
    """The list for comparing without regard to capitals or the form of the aspiration mark."""
    return frozenset(map(key, listed(dictionaries, name)))


def pattern(phrases: Iterable[str]) -> re.Pattern[str]:
    """Finds any of the phrases as whole words, the longest first."""
    ordered = sorted(phrases, key=len, reverse=True)
    if not ordered:
        return re.compile("(?!)")
    # With a letter first in each choice, the search skips to those letters.
    choices = "|".join(rf"{re.escape(phrase[0])}(?<![\w-].){re.escape(phrase[1:])}" for phrase in ordered)
    return re.compile(rf"(?:{choices})(?![\w\u0300-\u036f-])")
