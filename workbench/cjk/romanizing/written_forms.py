"""The table of written forms gives the capitals and the division of words that the rules would get wrong."""

from typing import NamedTuple

from workbench.chinese.lexicon import lexicon
from workbench.chinese.readings import HAN_RUN, all_syllables, join, split_word
from workbench.tables import Dictionaries

MIN_LISTED_PROBABILITY = 3e-5  # a word in the table is at least this likely
_KINDS = ("place", "role", "")


class WrittenForm(NamedTuple):
    written: str
    kind: str


class Jurisdiction(NamedTuple):
    """A jurisdiction holds what the table says of all the places whose name has the same characters."""

    name: str  # as its heading spells it
    terms: frozenset[str]
    provinces: frozenset[str]

    @property
    def written(self) -> str:
        """Return the name as text spells it. A heading may lack the apostrophe between n and g."""
        return join(split_word(self.name.lower(), all_syllables())).capitalize() or self.name


class WrittenForms:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.forms: dict[str, WrittenForm] = {}  # by simplified characters
        for row in dictionaries.rows("cjk/written-forms"):
            characters, written, kind = row.cells["characters"], row.cells["written"], row.cells["kind"].lower()
            if not HAN_RUN.fullmatch(characters):
                raise row.error("the first column must be in Chinese characters alone")
            if not written:
                raise row.error("the written column is empty")
            if kind not in _KINDS:
                raise row.error("the kind must be place, role or empty")
            self.forms[lexicon(dictionaries).simplify(characters)] = WrittenForm(written, kind)
        self.jurisdictions: dict[str, Jurisdiction] = {}  # by simplified characters
        for row in dictionaries.rows("pinyin/jurisdictions"):
            characters, terms = lexicon(dictionaries).simplify(row.cells["characters"]), row.cells["terms"].split()
            namesake = self.jurisdictions.get(characters, Jurisdiction("", frozenset(), frozenset()))
            provinces = namesake.provinces | {row.cells["province"] or row.cells["name"]}
            self.jurisdictions[characters] = Jurisdiction(row.cells["name"], namesake.terms.union(terms), provinces)
        self.max_length = max(map(len, [*self.forms, *self.jurisdictions]))
