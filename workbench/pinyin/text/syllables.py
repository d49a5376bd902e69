"""The syllable table (STD) gives each syllable's pinyin, and sorts syllables into five categories (MXTXT 1.1)."""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from workbench.chinese.readings import capitalize
from workbench.pinyin import thresholds
from workbench.pinyin.text.keys import key
from workbench.tables import Dictionaries, Row

_UNASPIRATED = re.compile(r"^(ch|t[sz]|[kp]|t(?![sz]))(?!')")
_PINYIN = re.compile("[a-zü]+")


class Category(IntEnum):
    SAME = 1  # both systems spell it alike: mang
    WADE_GILES = 2  # only Wade-Giles has it: hsün
    COMMON = 3  # both systems have it, with different sounds: chao
    PINYIN = 4  # only pinyin has it: zhong
    OTHER = 5


SAME, WADE_GILES, COMMON, PINYIN, OTHER = Category
# Text made only of these can be read as Wade-Giles.
CONVERTIBLE = frozenset({SAME, WADE_GILES, COMMON})


class TableSyllable(NamedTuple):
    category: Category
    pinyin: str
    others: tuple[str, ...] = ()  # other pinyin that it can stand for: lo is also le
    words: frozenset[str] = frozenset()  # the words in which it stands for the first of the others: "k'uai _"
    share: float = 0.0  # how often it stands for one of the others, where its pinyin has 1


class Syllabary:
    def __init__(self, dictionaries: Dictionaries) -> None:
        table: dict[str, TableSyllable] = {}
        for row in dictionaries.rows("pinyin/syllables"):
            cells = row.cells
            entry = TableSyllable(
                WADE_GILES, cells["pinyin"], _keys_in(cells["others"]), frozenset(_keys_in(cells["words"])), _share(row)
            )
            if not all(map(_PINYIN.fullmatch, (entry.pinyin, *entry.others))):
                raise row.error("give the pinyin as one syllable in small letters")
            if entry.words and not entry.others:
                raise row.error("words need another reading in the others column")
            table |= dict.fromkeys((key(cells["wade_giles"]), *_keys_in(cells["variants"])), entry)
        extra = {key(row.cells["syllable"]) for row in dictionaries.rows("pinyin/pinyin-only")}
        self.pinyin = frozenset(extra | {entry.pinyin for entry in table.values()})
        self.pinyin_endings = tuple({syllable[-1] for syllable in self.pinyin})
        self.entries = {syllable: TableSyllable(PINYIN, syllable) for syllable in self.pinyin}
        self.wade_giles: dict[str, str] = {}  # the Wade-Giles of each pinyin syllable
        for spelling, entry in table.items():
            if spelling in self.pinyin:
                entry = entry._replace(category=SAME if spelling == entry.pinyin else COMMON)
            self.entries[spelling] = entry
            self.wade_giles.setdefault(entry.pinyin, spelling)
        # A lost umlaut counts only where the rest is no syllable of either system: hsueh, but not yuan.
        self.without_umlaut = {spelling.replace("ü", "u") for spelling in table} - self.entries.keys()
        for spelling, entry in table.items():
            self.entries.setdefault(spelling.replace("ü", "u"), entry)
        # These would be another syllable if they had a mark.
        self.aspirable = self._changed_by(with_aspiration)
        self.umlautable = self._changed_by(lambda syllable: syllable.replace("u", "ü")) - self.without_umlaut

    def _changed_by(self, mark: Callable[[str], str]) -> set[str]:
        return {syllable for syllable in self.entries if mark(syllable) != syllable and mark(syllable) in self.entries}

    def others(self, spelling: str) -> tuple[str, ...]:
        """Return the other pinyin that the table gives for a Wade-Giles syllable."""
        return self.entries[spelling].others if spelling in self.entries else ()


def with_aspiration(spelling: str) -> str:
    """Add an aspiration mark to a syllable, unless it has one or cannot take one."""
    return _UNASPIRATED.sub(r"\1'", spelling)


def cased_like(pinyin: str, original: str) -> str:
    """Return the pinyin with the capitals of the original (4.3.1.5)."""
    if len(original) > 1 and original.isupper():
        return pinyin.upper()
    return capitalize(pinyin) if original[0].isupper() else pinyin


def _share(row: Row) -> float:
    try:
        return float(row.cells["share"] or thresholds.OTHER_SOUND)
    except ValueError:
        raise row.error("give the share as a number, such as 0.02") from None


def _keys_in(cell: str) -> tuple[str, ...]:
    return tuple(key(item) for item in cell.split(";") if item.strip()) if cell else ()
