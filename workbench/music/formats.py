"""348, the format of notated music, from codes, the extent and subdivisions (section 7)."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.candidates import Candidate, Heading
from workbench.music.coded import Code, is_code_key
from workbench.music.derived import Derived, Grounds
from workbench.music.facet import new_facet
from workbench.music.naco import whole_words
from workbench.music.terms import cell_items, put_row
from workbench.proposal import Level
from workbench.tables import Dictionaries

_FROM_EXTENT = Grounds("348 extent", Level.CERTAIN, "The extent in the 300 names this format.")
_PAGES = re.compile(r"\b(?:p|pages?|leaves|v|volumes?)\b")
_SCORE, _PART = "score", "part"

_NamedFormat = tuple[str, Grounds, int, str]  # a term, with the position and $3 of the field that shows it


class NotatedFormat(NamedTuple):
    terms: tuple[str, ...]
    needs: str  # words that 300 $a must contain
    excludes: str


class FormatRules:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._by_code: dict[str, NotatedFormat] = {}
        self._by_words: dict[str, dict[str, NotatedFormat]] = {"300": {}, "650": {}}
        self._sources: dict[str, str] = {}  # the $2 of each term in our own rows
        self._in_extent = lru_cache(maxsize=2048)(self._read_extent)
        self._in_subdivisions = lru_cache(maxsize=256)(self._read_subdivisions)
        for row in dictionaries.rows("music/formats"):
            evidence, terms = row.cells["evidence"], cell_items(row.cells["terms"])
            found = NotatedFormat(terms, whole_words(row.cells["with"]), whole_words(row.cells["without"]))
            tag, _, text = evidence.partition(" ")
            if is_code_key(evidence):
                self._by_code[evidence] = found
            elif tag in self._by_words and whole_words(text):
                put_row(self._by_words[tag], whole_words(text), found, row)
            else:
                raise row.error("the evidence is a code (008/20 a), or 300 or 650 followed by words")
            if not row.local:
                self._sources |= dict.fromkeys(terms, "rdafnm")

    def credible(self, record: Candidate, headings: dict[int, Heading], codes: list[Code]) -> list[Code]:
        """Without a code for a score where the extent has only parts, or for parts where it has only a score."""
        coded = {code: row.terms[0] for code in codes if (row := self._by_code.get(code.key)) and row.terms}
        if not coded:
            return codes
        stated = self._stated(record, headings)
        if not any(grounds is _FROM_EXTENT for _, grounds, _, _ in stated):
            # Older extents count only the pages or volumes of a score, but would name any parts.
            is_paged = bool(not stated and _PAGES.search(record.text("300")))
            return [
                code._replace(is_confirmed=True) if is_paged and coded.get(code) == _SCORE else code for code in codes
            ]
        kinds = {term.endswith(_PART) for term, *_ in stated}
        return [code for code in codes if code not in coded or coded[code].endswith(_PART) in kinds]

    def derive(self, record: Candidate, headings: dict[int, Heading], codes: Sequence[Code]) -> list[Derived]:
        stated = self._stated(record, headings)
        found = [*self._coded(record, codes, {term for term, *_ in stated}), *stated]
        # A study score is a score, so that adds nothing, unless the extent counts one of each.
        in_extent = [term for term, grounds, _, _ in stated if grounds is _FROM_EXTENT and term.endswith(_SCORE)]
        exact = {term for term, *_ in found if term.endswith(f" {_SCORE}")}
        exact.update(term for _, own in record.tagged("348") for term in own.get_subfields("a") if f" {_SCORE}" in term)
        is_vague = exact and not (_SCORE in in_extent and len(set(in_extent)) > 1)
        return [
            Derived(new_facet("348", materials, (("a", term), ("2", self.source_of(term)))), grounds, position)
            for term, grounds, position, materials in found
            if not (is_vague and term == _SCORE)
        ]

    def source_of(self, term: str) -> str:
        return self._sources.get(term, "")

    def _coded(self, record: Candidate, codes: Sequence[Code], stated: set[str]) -> Iterator[_NamedFormat]:
        for code in codes:
            if (found := self._by_code.get(code.key)) and _allows(found, record):
                for term in found.terms:
                    grounds = Grounds("348 code", Level.CERTAIN, f"{code.description}.")
                    if not (term in stated or code.is_confirmed):
                        grounds = grounds.doubted("Neither the extent nor a heading confirms it.")
                    yield term, grounds, code.position, ""

    def _stated(self, record: Candidate, headings: dict[int, Heading]) -> list[_NamedFormat]:
        named = [
            (found, _FROM_EXTENT, position, "")
            for position, field in record.tagged("300")
            for found in self._in_extent(tuple(field.subfields))
        ]
        named += [
            (found, grounds, position, heading.materials)
            for position, heading in headings.items()
            if heading.tag == "650"
            for found, grounds in self._in_subdivisions(heading.subdivisions)
        ]
        return [
            (term, grounds, position, materials)
            for found, grounds, position, materials in named
            if not (found.needs or found.excludes) or _allows(found, record)
            for term in found.terms
        ]

    def _read_extent(self, subfields: tuple[Subfield, ...]) -> tuple[NotatedFormat, ...]:
        return self._named("300", " ".join(value for code, value in subfields if code in ("a", "e")))

    def _read_subdivisions(self, subdivisions: tuple[str, ...]) -> list[tuple[NotatedFormat, Grounds]]:
        return [
            (found, Grounds("348 subdivision", Level.CERTAIN, f"The subdivision “{text}” names this format."))
            for text in subdivisions
            for found in self._named("650", text)
        ]

    def _named(self, tag: str, text: str) -> tuple[NotatedFormat, ...]:
        words, named = whole_words(text), []
        for key, found in self._by_words[tag].items():
            if key in words:
                words = words.replace(key, "|")
                named.append(found)
        return tuple(named)


def _allows(found: NotatedFormat, record: Candidate) -> bool:
    extent = whole_words(record.text("300"))
    return found.needs in extent and not (found.excludes and found.excludes in extent)
