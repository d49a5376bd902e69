"""This module reads the tables in dictionaries/chinese/, with a library's own rows."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from workbench.chinese.readings import HAN_RUN, all_syllables, readings
from workbench.tables import Dictionaries, Row

TABLE_NAMES = ("words", "works", "catalog-words", "surnames", "characters", "variants")
_WORD_FREQUENCY, _WORK_FREQUENCY = 300, 100  # these apply where a row gives none


class WordKind(StrEnum):
    """A word is of one of these kinds. The values are short because the index holds one for every word."""

    COMMON = "w"
    PERSON = "n"  # surname and forename
    PLACE = "p"
    JOINED = "j"  # another name that is written as one word: a people, a reign, a transcribed foreign name


class ListedWord(NamedTuple):
    word: str
    reading: tuple[str, ...]  # empty where the usual readings serve
    frequency: int
    kind: WordKind


class WordTables:
    """Each table is checked and parsed when it is first used, so a run that finds its index built parses few."""

    def __init__(self, rows: Mapping[str, Sequence[Row]]) -> None:
        self._rows = rows

    @cached_property
    def digest(self) -> str:
        """Return a hash that changes with any cell of any table."""
        cells = [[list(row.cells.values()) for row in self._rows[name]] for name in TABLE_NAMES]
        return hashlib.sha256(json.dumps(cells).encode("ascii")).hexdigest()

    def check(self) -> None:
        """Raise DictionaryError at the first mistake in any table."""
        for name in TABLE_NAMES:
            getattr(self, name.replace("-", "_"))

    @cached_property
    def words(self) -> list[ListedWord]:
        return [_listed_word(row, "word", _kind(row)) for row in self._rows["words"]]

    @cached_property
    def works(self) -> list[ListedWord]:
        return [_listed_word(row, "title", WordKind.COMMON, _WORK_FREQUENCY) for row in self._rows["works"]]

    @cached_property
    def catalog_words(self) -> list[ListedWord]:
        return [_listed_word(row, "word", WordKind.COMMON) for row in self._rows["catalog-words"]]

    @cached_property
    def surnames(self) -> list[ListedWord]:
        return [_listed_word(row, "surname", WordKind.PERSON) for row in self._rows["surnames"]]

    @cached_property
    def characters(self) -> dict[str, tuple[str, ...]]:
        """Return each listed character's readings in use, the preferred one first."""
        return {_one_character(row, "character"): _readings_in_use(row) for row in self._rows["characters"]}

    @cached_property
    def variants(self) -> dict[str, str]:
        return _variants(self._rows["variants"])


def read_tables(dictionaries: Dictionaries) -> WordTables:
    return WordTables({name: dictionaries.rows(f"chinese/{name}") for name in TABLE_NAMES})


def read_variants(dictionaries: Dictionaries) -> dict[str, str]:
    """Return the standard form of each listed variant, without reading the other tables."""
    return _variants(dictionaries.rows("chinese/variants"))


def _variants(rows: Sequence[Row]) -> dict[str, str]:
    return {_one_character(row, "variant"): _one_character(row, "character") for row in rows}


def _listed_word(row: Row, column: str, kind: WordKind, default_frequency: int = _WORD_FREQUENCY) -> ListedWord:
    word, reading, frequency = row.cells[column], _syllables(row, "reading"), row.cells["frequency"]
    if not HAN_RUN.fullmatch(word) or not all(map(readings, word)):
        raise row.error(f"the {column} must be in Chinese characters alone")
    if reading and len(reading) != len(word):
        raise row.error("the reading must have one syllable for each character, with spaces between")
    if frequency and not re.fullmatch("[1-9][0-9]{0,8}", frequency):
        raise row.error("the frequency must be a whole number above 0")
    return ListedWord(word, reading, int(frequency or default_frequency), kind)


def _kind(row: Row) -> WordKind:
    name = row.cells["kind"].upper() or WordKind.COMMON.name
    if name not in WordKind.__members__:
        raise row.error(f"the kind must be one of {', '.join(WordKind.__members__).lower()}")
    return WordKind[name]


def _one_character(row: Row, column: str) -> str:
    if not HAN_RUN.fullmatch(character := row.cells[column]) or len(character) > 1:
        raise row.error(f"the {column} must be one Chinese character")
    return character


def _readings_in_use(row: Row) -> tuple[str, ...]:
    if not (syllables := _syllables(row, "readings")):
        raise row.error("the readings column is empty")
    return syllables


def _syllables(row: Row, column: str) -> tuple[str, ...]:
    syllables = tuple(row.cells[column].lower().split())
    if unknown := [syllable for syllable in syllables if syllable not in all_syllables()]:
        raise row.error(f'"{unknown[0]}" is not a pinyin syllable without tones')
    return syllables
