"""A personal name heading in the forms by which the authority index finds it."""

import re
from typing import NamedTuple

from pymarc import Field

from workbench.pinyin.text.keys import key, unmarked

_NAME_CODES = frozenset("abcdq")
_PUNCTUATION = re.compile(r"[^\w']+")
_NOT_LETTERS = re.compile(r"[\W_]+")
_YEAR = re.compile(r"\d{3,4}")
# The same dates as AACR2 and as RDA write them.
_DATE_WORDS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bca\.", "approximately "),
        (r"\bfl\.", "active "),
        (r"\bcent\b", "century"),
        (r"^(?:b\.|born )(.*)", r"\1-"),
        (r"^(?:d\.|died )", "-"),
        (r"[^\w?-]", ""),
    )
]


class Name(NamedTuple):
    subfields: tuple[tuple[str, str], ...]  # the name's own, without title, relator or subdivision

    @classmethod
    def of(cls, field: Field) -> "Name":
        own = []
        for code, value in field.subfields:
            if code == "t":
                break
            if code in _NAME_CODES and value.strip():
                own.append((code, value))
        return cls(tuple(own))

    @property
    def is_qualified(self) -> bool:
        """Whether $c or $d tells this person from others of the name (2.4.1 B)."""
        return bool(self.letters) and any(map(str.isalnum, self._text("cd")))

    @property
    def exact(self) -> str:
        """Aspiration and umlauts count, unlike in NACO comparison: Chang, Ch'i is not Chang, Chi."""
        dates = key(self._text("d"))
        for pattern, replacement in _DATE_WORDS:
            dates = pattern.sub(replacement, dates)
        surname, _, forename = self._text("a").partition(",")
        parts = (surname, forename, self._text("b"), self._text("c"), self._text("q"))
        return "|".join([*(_PUNCTUATION.sub(" ", key(part)).strip() for part in parts), dates])

    @property
    def letters(self) -> str:
        return _NOT_LETTERS.sub("", unmarked(self._text("a")))

    @property
    def years(self) -> list[str]:
        return _YEAR.findall(self._text("d"))

    @property
    def by_spelling(self) -> str:
        """Sorts beside the same name with other marks, dates or endings."""
        return " ".join([self.letters, *self.years])

    @property
    def by_year(self) -> str:
        """Sorts beside contemporaries of the same surname, however the forename is spelled."""
        return " ".join([*self.years[:1], self.letters])

    def _text(self, codes: str) -> str:
        return " ".join(value for code, value in self.subfields if code in codes)
