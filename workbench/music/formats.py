"""348, the format of notated music, from codes, the extent and subdivisions (section 7)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import Candidate, Heading
from workbench.music.coded import Code, is_code_key
from workbench.music.derived import Derived, Grounds
from workbench.music.facet import new_facet
from workbench.music.naco import whole_words
from workbench.music.terms import cell_items, put_row
from workbench.proposal import Level
from workbench.tables import Dictionaries

_FROM_EXTENT = Grounds("348 extent", Level.CERTAIN, "The extent in 300 $a names this format.")


class NotatedFormat(NamedTuple):
    terms: tuple[str, ...]
    needs: str  # words that 300 $a must contain
    excludes: str


class FormatRules:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._by_code: dict[str, NotatedFormat] = {}
        self._by_words: dict[str, dict[str, NotatedFormat]] = {"300": {}, "650": {}}
        self._sources: dict[str, str] = {}  # the $2 of each term in our own rows
        self._named = lru_cache(maxsize=2048)(self._find_named)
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

    def derive(self, record: Candidate, headings: dict[int, Heading], codes: Sequence[Code]) -> list[Derived]:
        return [
            Derived(new_facet("348", materials, (("a", term), ("2", self.source_of(term)))), grounds, position)
            for found, grounds, position, materials in self._evidence(record, headings, codes)
            for term in found.terms
        ]

    def source_of(self, term: str) -> str:
        return self._sources.get(term, "")

    def _evidence(
        self, record: Candidate, headings: dict[int, Heading], codes: Sequence[Code]
    ) -> Iterator[tuple[NotatedFormat, Grounds, int, str]]:
        """Each format, with the position and $3 of the field that shows it."""
        extents = {position: " ".join(field.get_subfields("a")) for position, field in record.tagged("300")}
        extent = "|".join(map(whole_words, extents.values()))
        for code in codes:
            if (found := self._by_code.get(code.key)) and _allows(found, extent):
                yield found, Grounds("348 code", Level.CERTAIN, f"{code.description}."), code.position, ""
        for position, text in extents.items():
            if found := self._first("300", text, extent):
                yield found, _FROM_EXTENT, position, ""
        for position, heading in headings.items():
            for text in heading.subdivisions if heading.tag == "650" else ():
                if found := self._first("650", text, extent):
                    reason = f"The subdivision “{text}” names this format."
                    yield found, Grounds("348 subdivision", Level.CERTAIN, reason), position, heading.materials

    def _first(self, tag: str, text: str, extent: str) -> NotatedFormat | None:
        for found in self._named(tag, text):
            if _allows(found, extent):
                return found
        return None

    def _find_named(self, tag: str, text: str) -> tuple[NotatedFormat, ...]:
        words = whole_words(text)
        return tuple(found for key, found in self._by_words[tag].items() if key in words)


def _allows(found: NotatedFormat, extent: str) -> bool:
    return found.needs in extent and not (found.excludes and found.excludes in extent)
