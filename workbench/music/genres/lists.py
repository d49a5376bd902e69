"""The lists of Appendix A give 655, 385 and 386 terms. They are loaded here for look-up by comparison form."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.cells import cell_items, is_yes, put_local_first
from workbench.music.codes import is_code_key
from workbench.music.naco import naco, whole_words
from workbench.music.record import RECORD_TYPES, SUBJECT_TAGS
from workbench.music.terms import AUDIENCE, GENRE, VOCABULARIES, FacetTerm, genre, row_terms, row_tradition
from workbench.music.thresholds import MAX_SHORT_WORD_LENGTH
from workbench.tables import Dictionaries, Row

_PLACEHOLDER = re.compile(r"(\[[^]]*\]|--)")
# Without "(Music)", these are the names of texts and plays, which a music record may hold too.
_LITERARY_GENRES = {
    *("ballades", "dialogues", "dirges", "elegies", "ghazals", "litanies", "masques", "monologues", "pantomimes"),
    *("psalms", "romances"),
}
_PATTERNS = {
    "[language]": "(?P<language>[^|]+)",
    "[style]": "(?P<style>[^|]+)",
    "[group]": "(?P<group>[^|]+)",
    "[year]": "[0-9]{4}",
    "[any]": "[^|]+",
    "--": r"\|",
}


class ListRow(NamedTuple):
    """This is a row of any list. A member is empty if that list has no such column."""

    terms: tuple[FacetTerm, ...]
    tradition: str
    types: str  # the types of record to which the row is limited
    tag: str  # the heading's tag to which the row is limited
    unless: frozenset[str]  # the comparison forms of the terms that rule the row out


class Language(NamedTuple):
    name: str
    codes: tuple[str, ...]
    terms: tuple[FacetTerm, ...]  # its speakers


def fits_record_types(row_types: str, record_types: str) -> bool:
    return not row_types or any(code in row_types for code in record_types)


class Lists:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self.verified: dict[tuple[str, str], str] = {}  # the terms of our own rows, by vocabulary and comparison form
        self.traditions: dict[str, str] = {}  # by genre term
        self.headings = self._load_list("headings", "heading")
        self.styles = self._load_list("styles", "style")
        self.groups = self._load_list("groups", "adjective")
        self.form_may_be_chamber = {naco(row.cells["form"]): is_yes(row, "chamber") for row in self._rows("forms")}
        self.languages = {naco(row.cells["language"]): self._language(row) for row in self._rows("languages")}
        self.codes = {row.cells["code"]: self._code_row(row) for row in self._rows("codes")}
        self.pairs = dict(map(self._pair_row, self._rows("heading-subdivisions")))
        self.subdivisions: dict[str, ListRow] = {}  # The two subdivisions of a pair are joined by |.
        self.subdivision_patterns: dict[re.Pattern[str], ListRow] = {}
        self.descriptions: dict[str, dict[str, ListRow]] = {}  # by tag and words
        self.description_rows = lru_cache(maxsize=256)(self._description_rows)
        self.described_tags = lru_cache(maxsize=64)(self._described_tags)
        self.title_forms: dict[str, FacetTerm] = {}  # by the whole words of a preferred title
        self._title_words: dict[str, tuple[str, ...]] = {}  # by genre term
        self.art_forms: set[str] = set()
        for row in self._rows("title-forms"):
            self._add_title_form(row)
        # A title with none of these words, singular or plural, names no form.
        self.title_form_words = {name.split()[-1] + ending for name in self.title_forms for ending in ("", "s")}
        for row in self._rows("descriptions"):
            self._add_description(row)
        for row in self._rows("subdivisions"):
            self._add_subdivision(row)
        # Catalogers also put the genre term itself in a 650. Only a qualified one is sure to mean music.
        for entry in list(self.headings.values()):
            if entry.terms and entry.terms[0].text.endswith(")"):
                self.headings.setdefault(naco(entry.terms[0].text), entry._replace(terms=entry.terms[:1]))

    def successors(self) -> dict[str, str]:
        """Return the genre term for each other name that catalogers give it: one from LCSH, or with no qualifier."""
        genres = dict.fromkeys(term for (source, _), term in self.verified.items() if source == VOCABULARIES[GENRE])
        # Of two terms that differ only in their qualifier, the one for music in general comes last, and so holds.
        by_name = {
            naco(term.partition(" (")[0]): term for term in sorted(genres, key=lambda term: term.endswith("(Music)"))
        }
        # A heading whose genre begins as it does is another form of that term. Any other may be narrower.
        from_lcsh = {
            key: row.terms[0].text
            for key, row in self.headings.items()
            if len(row.terms) == 1 and row.terms[0].text in genres and naco(row.terms[0].text)[:4] == key[:4]
        }
        return {key: term for key, term in (by_name | from_lcsh).items() if key not in _LITERARY_GENRES}

    def group_terms(self, adjective: str) -> tuple[FacetTerm, ...] | None:
        """Look up a demographic group in List 14. "Finnish women" gives both Finns and Women."""
        if entry := self.groups.get(adjective):
            return entry.terms
        first, _, last = adjective.rpartition(" ")
        if first in self.groups and last in self.groups:
            return self.groups[first].terms + self.groups[last].terms
        return None

    def names_form(self, text: str, genre_term: str) -> bool:
        """Tell whether a title or heading has a word for this genre, as `Violinkonzert` has for Concertos."""
        words = f" {naco(text)} "
        return any(
            word in words if len(word) > MAX_SHORT_WORD_LENGTH else f" {word} " in words or f" {word}s " in words
            for word in self._title_words.get(genre_term, ())
        )

    def _description_rows(self, tag: str, types: str) -> tuple[dict[str, ListRow], re.Pattern[str]]:
        """Return the rows for a field, and a pattern for the longest word of each, which few fields have."""
        rows = {words: row for words, row in self.descriptions[tag].items() if fits_record_types(row.types, types)}
        return rows, re.compile("|".join({re.escape(max(words.split(), key=len)) for words in rows}))

    def _described_tags(self, types: str) -> list[str]:
        """Return the tags of the fields that some row reads in a record of these types."""
        return [tag for tag in self.descriptions if self.description_rows(tag, types)[0]]

    def _rows(self, name: str) -> list[Row]:
        return self._dictionaries.rows(f"music/{name}")

    def _parse_row(self, row: Row, placeholders: tuple[str, ...] = ()) -> ListRow:
        """Parse a row of any list, and note the terms of our own rows as verified."""
        terms, types = row_terms(row, placeholders), row.cells.get("types", "")
        if types and set(types) - RECORD_TYPES.keys():
            raise row.error("the types are letters from cdgj, or empty")
        for term in terms:
            if not row.local and not term.is_doubtful:
                self.verified[term.source, naco(term.text)] = term.text
        unless = frozenset(map(naco, cell_items(row.cells.get("unless", ""))))
        return ListRow(terms, row_tradition(row), types=types, tag=row.cells.get("tag", ""), unless=unless)

    def _load_list(self, name: str, key: str) -> dict[str, ListRow]:
        entries = {}
        for row in self._rows(name):
            entry = entries[naco(row.cells[key])] = self._parse_row(row)
            if entry.terms and entry.terms[0].tag == GENRE and entry.tradition:
                self.traditions[naco(entry.terms[0].text)] = entry.tradition
        return entries

    def _language(self, row: Row) -> Language:
        name, codes = row.cells["language"], tuple(row.cells["codes"].split())
        if not codes or not all(len(code) == 3 and code.islower() for code in codes):
            raise row.error("the codes are MARC language codes, divided by spaces: fre frm")
        speakers = self._parse_row(row).terms or (FacetTerm(AUDIENCE, f"{name} speakers", VOCABULARIES[AUDIENCE]),)
        return Language(name, codes, speakers)

    def _code_row(self, row: Row) -> ListRow:
        if not is_code_key(row.cells["code"]):
            raise row.error("the code is 008/18-19, 008/20, 008/21 or 008/22, a space and its value: 008/20 a")
        return self._parse_row(row)

    def _add_title_form(self, row: Row) -> None:
        term = genre(row.cells["genre"])
        if not row.local:
            self.verified[term.source, naco(term.text)] = term.text
        self.title_forms = {title: other for title, other in self.title_forms.items() if other != term}
        self.title_forms |= dict.fromkeys(map(whole_words, cell_items(row.cells["titles"])), term)
        self._title_words[term.text] = tuple(map(naco, cell_items(row.cells["words"])))
        self.art_forms.discard(term.text)
        if is_yes(row, "art"):
            self.art_forms.add(term.text)

    def _add_description(self, row: Row) -> None:
        tag, _, text = row.cells["evidence"].partition(" ")
        words = whole_words(text)
        if not (len(tag) == 3 and tag.isdigit() and words):
            raise row.error("the evidence is a tag followed by words: 518 recorded live")
        put_local_first(self.descriptions.setdefault(tag, {}), words, self._parse_row(row), row)

    def _pair_row(self, row: Row) -> tuple[tuple[str, ...], ListRow]:
        key, tag = tuple(map(naco, row.cells["heading"].split("--"))), row.cells["tag"]
        if len(key) != 2:
            raise row.error("the heading is $a and one subdivision, joined by --")
        if tag and tag not in SUBJECT_TAGS:
            raise row.error(f"the tag is one of {', '.join(sorted(SUBJECT_TAGS))}, or empty")
        return key, self._parse_row(row)

    def _add_subdivision(self, row: Row) -> None:
        """Add a row of Lists 4 to 6. One with a placeholder such as `[language]` becomes a pattern."""
        text = row.cells["subdivision"]
        pieces = _PLACEHOLDER.split(text)
        marks = tuple(pieces[1::2])
        if set(marks) - _PATTERNS.keys() or len(set(marks)) < len(marks):
            raise row.error(f"a subdivision may hold each of {', '.join(_PATTERNS)} once")
        entry = self._parse_row(row, placeholders=tuple({"[language]", "[style]", "[group]"} & set(marks)))
        if "[" not in text:
            self.subdivisions["|".join(map(naco, text.split("--")))] = entry
            return
        words = [_PATTERNS.get(piece) or re.escape(naco(piece)) for piece in pieces]
        pattern = re.compile(" ".join(filter(None, words)).replace(r" \| ", r"\|"))
        put_local_first(self.subdivision_patterns, pattern, entry, row)
