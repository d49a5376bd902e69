"""348, the format of notated music, from codes, the extent and subdivisions (section 7)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Record

from workbench.music.candidates import Heading
from workbench.music.coded import Code, is_code_key
from workbench.music.derived import Derived, Grounds, derive
from workbench.music.naco import whole_words
from workbench.music.terms import cell_items, put_row
from workbench.proposal import Level
from workbench.tables import Dictionaries


class Format(NamedTuple):
    terms: tuple[str, ...]
    needs: str  # words that 300 $a must contain
    excludes: str


class FormatRules:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._by_code: dict[str, Format] = {}
        self._by_words: dict[str, dict[str, Format]] = {"300": {}, "650": {}}
        self._verified: set[str] = set()
        for row in dictionaries.rows("music/formats"):
            evidence, terms = row.cells["evidence"], cell_items(row.cells["terms"])
            found = Format(terms, whole_words(row.cells["with"]), whole_words(row.cells["without"]))
            tag, _, text = evidence.partition(" ")
            if is_code_key(evidence):
                self._by_code[evidence] = found
            elif tag in self._by_words and whole_words(text):
                put_row(self._by_words[tag], whole_words(text), found, row)
            else:
                raise row.error("the evidence is a code (008/20 a), or 300 or 650 followed by words")
            if not row.local:
                self._verified.update(terms)

    def derive(self, record: Record, headings: Sequence[Heading], codes: Sequence[Code]) -> list[Derived]:
        return [
            derive(record, grounds, "348", [("a", term), ("2", "rdafnm" if term in self._verified else "")])
            for grounds, found in self._evidence(record, headings, codes)
            for term in found.terms
        ]

    def _evidence(
        self, record: Record, headings: Sequence[Heading], codes: Sequence[Code]
    ) -> Iterator[tuple[Grounds, Format]]:
        extents = {
            position: whole_words(" ".join(field.get_subfields("a")))
            for position, field in enumerate(record.fields)
            if field.tag == "300"
        }
        extent = "|".join(extents.values())
        for code in codes:
            if (found := self._by_code.get(code.key)) and _allows(found, extent):
                yield Grounds("348 code", Level.CERTAIN, f"{code.description}.", code.position), found
        for position, words in extents.items():
            if found := self._first("300", words, extent):
                yield Grounds("348 extent", Level.CERTAIN, "The extent in 300 $a names this format.", position), found
        for heading in headings:
            for text in heading.subdivisions if heading.field.tag == "650" else ():
                if found := self._first("650", whole_words(text), extent):
                    reason = f"The subdivision “{text}” names this format."
                    yield Grounds("348 subdivision", Level.CERTAIN, reason, heading.position, heading.materials), found

    def _first(self, tag: str, words: str, extent: str) -> Format | None:
        fitting = (found for key, found in self._by_words[tag].items() if key in words and _allows(found, extent))
        return next(fitting, None)


def _allows(found: Format, extent: str) -> bool:
    return found.needs in extent and not (found.excludes and found.excludes in extent)
