"""STD, the syllable table, and the five categories that follow from it (MXTXT 1.1)."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from workbench.pinyin.text.keys import key
from workbench.tables import Dictionaries, Row

_UNASPIRATED = re.compile(r"^(ch|t[sz]|[kp]|t(?![sz]))(?!')")
_SELDOM = 0.0001
_PINYIN = re.compile("[a-zü]+")


class Category(IntEnum):
    SAME = 1
    WADE_GILES = 2
    COMMON = 3
    PINYIN = 4
    OTHER = 5


SAME, WADE_GILES, COMMON, PINYIN, OTHER = Category
# Text made only of these can be read as Wade-Giles.
CONVERTIBLE = frozenset({SAME, WADE_GILES, COMMON})


class TableSyllable(NamedTuple):
    category: Category
    pinyin: str
    others: tuple[str, ...] = ()  # other pinyin that it can stand for: lo is also le
    words: frozenset[str] = frozenset()  # where it stands for the first of those: "k'uai _"
    share: float = 0.0  # how often it stands for one of those, against 1 for its pinyin


class Syllabary:
    def __init__(self, dictionaries: Dictionaries) -> None:
        table: dict[str, TableSyllable] = {}
        for row in dictionaries.rows("pinyin/syllables"):
            cells = row.cells
            entry = TableSyllable(
                WADE_GILES, cells["pinyin"], _listed(cells["others"]), frozenset(_listed(cells["words"])), _share(row)
            )
            if not all(map(_PINYIN.fullmatch, (entry.pinyin, *entry.others))):
                raise row.error("give the pinyin as one syllable in small letters")
            if entry.words and not entry.others:
                raise row.error("words need another reading in the others column")
            table |= dict.fromkeys((key(cells["wade_giles"]), *_listed(cells["variants"])), entry)
        extra = {key(row.cells["syllable"]) for row in dictionaries.rows("pinyin/pinyin-only")}
        self.pinyin = frozenset(extra | {entry.pinyin for entry in table.values()})
        self.entries = {syllable: TableSyllable(PINYIN, syllable) for syllable in self.pinyin}
        self.wade_giles: dict[str, str] = {}  # by pinyin
        for spelling, entry in table.items():
            if spelling in self.pinyin:
                entry = entry._replace(category=SAME if spelling == entry.pinyin else COMMON)
            self.entries[spelling] = entry
            self.wade_giles.setdefault(entry.pinyin, spelling)
        # A lost umlaut counts only where the rest is no syllable of either system: hsueh, but not yuan.
        self.without_umlaut = {spelling.replace("ü", "u") for spelling in table} - self.entries.keys()
        for spelling, entry in table.items():
            self.entries.setdefault(spelling.replace("ü", "u"), entry)
        # Those that would be another syllable with a mark.
        self.aspirable = {one for one in self.entries if one != with_aspiration(one) in self.entries}
        self.umlautable = {one for one in self.entries if one != one.replace("u", "ü") in self.entries}
        self.umlautable -= self.without_umlaut

    def others(self, spelling: str) -> tuple[str, ...]:
        """The other pinyin that the table gives a syllable."""
        return self.entries[spelling].others if spelling in self.entries else ()


def join(syllables: Iterable[str]) -> str:
    """One pinyin word, with the apostrophes of 4.3.1.2 and 4.3.1.3."""
    word = ""
    for syllable in syllables:
        if word and (syllable[0] in "aeo" or (word[-1] == "n" and syllable[0] == "g")):
            word += "'"
        word += syllable
    return word


def with_aspiration(spelling: str) -> str:
    """As it is, where it has the mark or cannot take one."""
    return _UNASPIRATED.sub(r"\1'", spelling)


def cased_like(pinyin: str, original: str) -> str:
    """Capitals convert to capitals (4.3.1.5)."""
    if len(original) > 1 and original.isupper():
        return pinyin.upper()
    return pinyin[0].upper() + pinyin[1:] if original[0].isupper() else pinyin


def _share(row: Row) -> float:
    try:
        return float(row.cells["share"] or _SELDOM)
    except ValueError:
        raise row.error("give the share as a number, such as 0.02") from None


def _listed(cell: str) -> tuple[str, ...]:
    return tuple(key(item) for item in cell.split(";") if item.strip()) if cell else ()
