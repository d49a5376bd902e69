"""The lists of Appendix A that give 655, 385 and 386 terms, compiled for look-up by comparison form."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import RECORD_TYPES, SUBJECT_TAGS
from workbench.music.coded import is_code_key
from workbench.music.naco import naco, whole_words
from workbench.music.terms import (
    AUDIENCE,
    GENRE,
    VOCABULARIES,
    FacetTerm,
    cell_items,
    genre,
    is_yes,
    put_row,
    row_terms,
)
from workbench.music.traditions import row_tradition
from workbench.tables import Dictionaries, Row

_PLACEHOLDER = re.compile(r"(\[[^]]*\]|--)")
_PATTERNS = {
    "[language]": "(?P<language>[^|]+)",
    "[style]": "(?P<style>[^|]+)",
    "[group]": "(?P<group>[^|]+)",
    "[year]": "[0-9]{4}",
    "[any]": "[^|]+",
    "--": r"\|",
}


class ListRow(NamedTuple):
    terms: tuple[FacetTerm, ...] = ()
    tradition: str = ""
    types: str = ""  # of record, to which the row is limited


class Language(NamedTuple):
    name: str
    codes: tuple[str, ...]
    terms: tuple[FacetTerm, ...]  # its speakers


class PairRow(NamedTuple):
    terms: tuple[FacetTerm, ...]
    tag: str  # of the heading, if the row is limited to one


class ConditionalRow(NamedTuple):
    terms: tuple[FacetTerm, ...]
    unless: frozenset[str]  # comparison forms
    types: str = ""


def applies(needed: str, types: str) -> bool:
    """Whether a row limited to some types of record, or to none, is for a record of these types."""
    return not needed or any(code in needed for code in types)


class Lists:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self.verified: dict[tuple[str, str], str] = {}  # the terms of our own rows, by vocabulary and comparison form
        self.traditions: dict[str, str] = {}  # by genre term
        self.headings = self._entries("headings", "heading")
        self.styles = self._entries("styles", "style")
        self.groups = self._entries("groups", "adjective")
        self.forms = {naco(row.cells["form"]): is_yes(row, "chamber") for row in self._rows("forms")}
        self.languages = {naco(row.cells["language"]): self._language(row) for row in self._rows("languages")}
        self.codes = {row.cells["code"]: self._coded(row) for row in self._rows("codes")}
        self.pairs = dict(map(self._pair, self._rows("heading-subdivisions")))
        self.subdivisions: dict[str, ListRow] = {}  # the two of a pair are joined by |
        self.patterns: dict[re.Pattern[str], ListRow] = {}
        self.descriptions: dict[str, dict[str, ConditionalRow]] = {}  # by tag and words
        self.tags_described = lru_cache(maxsize=16)(self._tags_described)
        self.described = lru_cache(maxsize=256)(self._described)
        self.title_forms: dict[str, FacetTerm] = {}  # by the whole words of a preferred title
        self.title_words: dict[str, tuple[str, ...]] = {}  # by genre term
        self.art_forms: set[str] = set()
        for row in self._rows("title-forms"):
            self._add_title_form(row)
        for row in self._rows("descriptions"):
            self._add_description(row)
        for row in self._rows("subdivisions"):
            self._add_subdivision(row)
        # Catalogers also put the genre term itself in a 650. Only a qualified one is sure to mean music.
        for entry in list(self.headings.values()):
            if entry.terms and entry.terms[0].text.endswith(")"):
                key = naco(entry.terms[0].text)
                self.headings.setdefault(key, entry._replace(terms=entry.terms[:1]))

    def group_terms(self, adjective: str) -> tuple[FacetTerm, ...] | None:
        """List 14, where "Finnish women" is Finns and Women."""
        if entry := self.groups.get(adjective):
            return entry.terms
        first, _, last = adjective.rpartition(" ")
        if first in self.groups and last in self.groups:
            return self.groups[first].terms + self.groups[last].terms
        return None

    def _tags_described(self, types: str) -> frozenset[str]:
        return frozenset(tag for tag in self.descriptions if self.described(tag, types))

    def _described(self, tag: str, types: str) -> tuple[tuple[str, ConditionalRow], ...]:
        """The words to look for in a field of the description, each with its row."""
        return tuple((words, row) for words, row in self.descriptions[tag].items() if applies(row.types, types))

    def _rows(self, name: str) -> list[Row]:
        return self._dictionaries.rows(f"music/{name}")

    def _terms(self, row: Row, placeholders: tuple[str, ...] = ()) -> tuple[FacetTerm, ...]:
        terms = row_terms(row, placeholders)
        for term in terms:
            if not row.local and not term.is_doubtful:
                self.verified[term.source, naco(term.text)] = term.text
        return terms

    def _entries(self, name: str, key: str) -> dict[str, ListRow]:
        entries = {}
        for row in self._rows(name):
            terms, tradition = self._terms(row), row_tradition(row)
            entries[naco(row.cells[key])] = ListRow(terms, tradition, _types(row))
            if terms and terms[0].tag == GENRE and tradition:
                self.traditions[naco(terms[0].text)] = tradition
        return entries

    def _language(self, row: Row) -> Language:
        name, codes = row.cells["language"], tuple(row.cells["codes"].split())
        if not codes or not all(len(code) == 3 and code.islower() for code in codes):
            raise row.error("the codes are MARC language codes, divided by spaces: fre frm")
        speakers = self._terms(row) or (FacetTerm(AUDIENCE, f"{name} speakers", VOCABULARIES[AUDIENCE]),)
        return Language(name, codes, speakers)

    def _coded(self, row: Row) -> ConditionalRow:
        if not is_code_key(row.cells["code"]):
            raise row.error("the code is 008/18-19, 008/20, 008/21 or 008/22, a space and its value: 008/20 a")
        return self._conditional(row)

    def _conditional(self, row: Row) -> ConditionalRow:
        return ConditionalRow(self._terms(row), frozenset(map(naco, cell_items(row.cells["unless"]))), _types(row))

    def _add_title_form(self, row: Row) -> None:
        term = genre(row.cells["genre"])
        if not row.local:
            self.verified[term.source, naco(term.text)] = term.text
        self.title_forms = {title: other for title, other in self.title_forms.items() if other != term}
        self.title_forms |= dict.fromkeys(map(whole_words, cell_items(row.cells["titles"])), term)
        self.title_words[term.text] = tuple(map(naco, cell_items(row.cells["words"])))
        (self.art_forms.add if is_yes(row, "art") else self.art_forms.discard)(term.text)

    def _add_description(self, row: Row) -> None:
        tag, _, text = row.cells["evidence"].partition(" ")
        words = whole_words(text)
        if not (len(tag) == 3 and tag.isdigit() and words):
            raise row.error("the evidence is a tag followed by words: 518 recorded live")
        put_row(self.descriptions.setdefault(tag, {}), words, self._conditional(row), row)

    def _pair(self, row: Row) -> tuple[tuple[str, ...], PairRow]:
        key, tag = tuple(map(naco, row.cells["heading"].split("--"))), row.cells["tag"]
        if len(key) != 2:
            raise row.error("the heading is $a and one subdivision, joined by --")
        if tag and tag not in SUBJECT_TAGS:
            raise row.error(f"the tag is one of {', '.join(sorted(SUBJECT_TAGS))}, or empty")
        return key, PairRow(self._terms(row), tag)

    def _add_subdivision(self, row: Row) -> None:
        text = row.cells["subdivision"]
        pieces = _PLACEHOLDER.split(text)
        marks = tuple(pieces[1::2])
        if set(marks) - _PATTERNS.keys() or len(set(marks)) < len(marks):
            raise row.error(f"a subdivision may hold each of {', '.join(_PATTERNS)} once")
        found = ListRow(self._terms(row, tuple({"[language]", "[style]", "[group]"} & set(marks))), types=_types(row))
        if "[" not in text:
            self.subdivisions["|".join(map(naco, text.split("--")))] = found
            return
        words = [_PATTERNS.get(piece) or re.escape(naco(piece)) for piece in pieces]
        pattern = re.compile(" ".join(filter(None, words)).replace(r" \| ", r"\|"))
        put_row(self.patterns, pattern, found, row)


def _types(row: Row) -> str:
    types = row.cells.get("types", "")
    if set(types) - RECORD_TYPES.keys():
        raise row.error("the types are letters from cdgj, or empty")
    return types
