"""Some steps of 4.3.2.2 look a heading up in a table instead of converting its syllables."""

import re
from collections.abc import Callable
from functools import partial

from workbench.pinyin.lookup.headings import TableMatch
from workbench.pinyin.lookup.places import ConventionalNames, Features
from workbench.pinyin.lookup.subjects import Periods, Topics
from workbench.pinyin.lookup.taiwan import Taiwan
from workbench.pinyin.text.keys import ASPIRATION
from workbench.tables import Dictionaries, Row

# The column of former names in each table. Periods are told apart by their dates instead.
_FORMER_NAMES = {
    "pinyin/places": "names",
    "pinyin/features": "names",
    "pinyin/taiwan": "names",
    "pinyin/subjects": "former",
    "pinyin/instruments": "former",
}
_MARK = re.compile(rf"(?:(?<=[KPTkpt])|(?<=[Cc]h|[Tt][sz]))[{ASPIRATION}](?=[aeiouêüŭ])")


class HeadingTables:
    def __init__(self, dictionaries: Dictionaries) -> None:
        taiwan, features = dictionaries.cached(Taiwan), dictionaries.cached(Features)
        names = dictionaries.cached(ConventionalNames)
        self._steps: dict[str, Callable[[str, str], list[TableMatch]]] = {
            "T1": taiwan.heading,
            "T2": taiwan.straight,
            "T3": taiwan.heading,
            "T4": taiwan.heading,
            "C1": names.whole,
            "C2": names.straight,
            "C3": partial(names.whole, brief=True),
            "SUBJ-1": dictionaries.cached(Topics).scan,
            "SUBJ-2": features.whole,
            "SUBJ-3": features.whole,
            "SUBJ-4": partial(features.whole, brief=True),
            "CHRON": dictionaries.cached(Periods).scan,
        }

    def scan(self, step: str, text: str, within: str = "") -> list[TableMatch]:
        """Return what one step finds in a subfield, in order and without overlaps.

        `within` is the larger place that the field names first: the $z before a $z, or 752 $a. It tells
        China--Canton from Ohio--Canton, and protects any place in Taiwan, listed or not.
        """
        return self._steps[step](text, within.strip(" ."))


class _Unaspirated(Dictionaries):
    def __init__(self, marked: Dictionaries) -> None:
        super().__init__()
        self._marked = marked

    def rows(self, name: str) -> list[Row]:
        rows = self._marked.rows(name)
        if column := _FORMER_NAMES.get(name):
            return [row._replace(cells=row.cells | {column: _MARK.sub("", row.cells[column])}) for row in rows]
        return rows


def unaspirated_headings(dictionaries: Dictionaries) -> HeadingTables:
    """Return a copy of the tables without aspiration marks, in which Ssu-chuan (China) is found."""
    return _Unaspirated(dictionaries).cached(HeadingTables)
