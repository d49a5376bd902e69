"""The authority index finds a personal name by several keys."""

import re
from enum import Enum, auto
from itertools import takewhile
from typing import NamedTuple

from pymarc import Field

from workbench.pinyin.text.keys import key, unmarked

YEARS_APART = 2  # sources often disagree by a year over a lunar-calendar date

_NAME_CODES = frozenset("abcdq")
_PUNCTUATION = re.compile(r"[^\w']+")
_NOT_LETTERS = re.compile(r"[\W_]+")
_YEAR = re.compile(r"\d{3,4}")
_ANY_YEAR = re.compile(r"\d+(?!\d*(?:st|nd|rd|th))")
# These replacements make the dates of AACR2 and of RDA compare equal.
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


class DatesAgree(Enum):
    YES = auto()
    NO = auto()
    UNKNOWN = auto()


def compare_dates(ours: str, theirs: str) -> DatesAgree:
    """Return whether the $d of two headings show them to be for one person, or for two, or neither."""
    if not (years_in(ours) and years_in(theirs)):
        return DatesAgree.UNKNOWN
    shorter, longer = sorted(map(_dates_key, (ours, theirs)), key=len)
    # A year of death, or of birth, is often added to a heading later.
    has_death_added = shorter[-1] == "-" and longer.startswith(shorter)
    has_birth_added = shorter[0] == "-" and longer.endswith(shorter)
    if shorter == longer or has_death_added or has_birth_added:
        return DatesAgree.YES
    is_near = any(abs(one - other) <= YEARS_APART for one in years_in(ours) for other in years_in(theirs))
    return DatesAgree.UNKNOWN if is_near else DatesAgree.NO


def years_in(dates: str) -> tuple[int, ...]:
    """Return the years of a $d. The number of a century does not count as one."""
    return tuple(map(int, _ANY_YEAR.findall(dates)))


def _dates_key(dates: str) -> str:
    dates = key(dates)
    for pattern, replacement in _DATE_WORDS:
        dates = pattern.sub(replacement, dates)
    return dates


def name_indexes(field: Field) -> list[int]:
    """Return the indexes of the subfields that make up the name itself, which ends where a title begins."""
    codes = takewhile(lambda code: code != "t", (code for code, _ in field.subfields))
    return [index for index, code in enumerate(codes) if code in _NAME_CODES]


class Name(NamedTuple):
    subfields: tuple[tuple[str, str], ...]  # the name's own, without title, relator or subdivision

    @classmethod
    def of(cls, field: Field) -> "Name":
        subfields = (field.subfields[index] for index in name_indexes(field))
        return cls(tuple((code, value) for code, value in subfields if value.strip()))

    @property
    def is_qualified(self) -> bool:
        """Return whether $c or $d tells this person from others of the same name (2.4.1 B)."""
        return bool(self.letters) and any(map(str.isalnum, self._text("cd")))

    @property
    def exact(self) -> str:
        """Return the key for a match. Marks count, unlike in NACO comparison: Chang, Ch'i is not Chang, Chi."""
        dates = _dates_key(self._text("d"))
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
        """Return a key that sorts beside the same name with other marks, dates or endings."""
        return " ".join([self.letters, *self.years])

    @property
    def by_year(self) -> str:
        """Return a key that sorts beside contemporaries of the same surname, however the forename is spelled."""
        return " ".join([*self.years[:1], self.letters])

    def _text(self, codes: str) -> str:
        return " ".join(value for code, value in self.subfields if code in codes)
