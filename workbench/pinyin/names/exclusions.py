"""The exclusion list (EXC) holds personal names established by usage, which are not converted (2.2, scan 1)."""

import re
from functools import lru_cache
from itertools import pairwise

from workbench.pinyin.text.keys import ASPIRATION, key
from workbench.tables import Dictionaries

_LETTERS = rf"(?:[^\W\d_{ASPIRATION}]++[\u0300-\u036f]*)+"
# An aspiration mark stands inside a word; a possessive 's is no part of the name.
_WORD = re.compile(rf"{_LETTERS}(?:[{ASPIRATION}](?!s\b){_LETTERS})*")
_INSIDE_A_NAME = re.compile(r"-|[.,]? *")
_DIGIT, _YEAR = re.compile(r"\d"), re.compile(r"\d{3,4}")

FAMILY = "family"  # Ch'en family is a name like any other

Words = tuple[str, ...]


class Exclusions:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._years: dict[Words, set[str]] = {}  # "" stands for anyone of that name
        self._by_first_word: dict[str, set[Words]] = {}
        for row in dictionaries.rows("pinyin/exclusions"):
            name = row.cells["name"]
            words, year = _words(name), _first_year(f"{name} {row.cells['dates']}")
            if not words:
                raise row.error("the name has no letters")
            self._years.setdefault(words, set()).add(year)
            if not year and len(words) > 1:
                surname, _, forename = name.partition(",")
                for order in (words, _words(f"{forename} {surname}")):
                    self._by_first_word.setdefault(order[0], set()).add(order)

    def heading(self, name: str, dates: str = "") -> bool:
        """Return whether a heading with this $a and $d is listed. If the list has dates, the first year must agree."""
        years = self._years.get(_words(name))
        return years is not None and ("" in years or _first_year(f"{name} {dates}") in years)

    def scan(self, text: str) -> list[tuple[int, int]]:
        """Return the spans of listed names in running text, surname first or last. Those with dates are skipped."""
        words = tuple(map(key, _WORD.findall(text)))
        if self._by_first_word.keys().isdisjoint(words):
            return []
        matches = list(_WORD.finditer(text))
        spans: list[tuple[int, int]] = []
        for index, word in enumerate(words):
            if word not in self._by_first_word or (spans and matches[index].start() < spans[-1][1]):
                continue
            for name in sorted(self._by_first_word[word], key=len, reverse=True):
                run = matches[index : index + len(name)]
                if words[index : index + len(name)] == name and _is_one_name(text, run):
                    spans.append((run[0].start(), run[-1].end()))
                    break
        return spans


def _is_one_name(text: str, words: list[re.Match[str]]) -> bool:
    start, end = words[0].start(), words[-1].end()
    if not text[start].isupper() or re.match(r"-\w", text[end : end + 2]):
        return False
    return all(_INSIDE_A_NAME.fullmatch(text, a.end(), b.start()) for a, b in pairwise(words))


@lru_cache(maxsize=4096)  # a name is looked up twice for its record, and authors recur
def _words(name: str) -> Words:
    return tuple(map(key, _WORD.findall(_DIGIT.split(name, 1)[0])))


def _first_year(dates: str) -> str:
    return year[0] if (year := _YEAR.search(dates)) else ""
