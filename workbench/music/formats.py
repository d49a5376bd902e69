"""Codes, the extent and subdivisions give 348s for the format of notated music (7), and the 546 for its notation."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from workbench.music.cells import cell_items, put_local_first
from workbench.music.codes import Code, is_code_key
from workbench.music.facet import Facet, materials, new_facet
from workbench.music.naco import naco, whole_words
from workbench.music.record import Heading, MusicRecord
from workbench.music.verdict import Candidate
from workbench.tables import Dictionaries

FORMAT_SOURCE, NOTATION_SOURCE = "rdafnm", "rdafmn"


class FormatRow(NamedTuple):
    terms: tuple[str, ...]
    required_words: str  # The 300 must have these.
    excluded_words: str

    def terms_for(self, record: MusicRecord) -> tuple[str, ...]:
        extent = whole_words(record.text("300")) if self.required_words or self.excluded_words else ""
        is_excluded = self.excluded_words and self.excluded_words in extent
        return self.terms if self.required_words in extent and not is_excluded else ()


class NamedFormat(NamedTuple):
    term: str
    field_index: int
    subdivision: str = ""  # It is empty for a format that the extent names.
    materials: str = ""


class FormatTable:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.by_code: dict[str, FormatRow] = {}
        self._by_words: dict[str, dict[str, FormatRow]] = {"300": {}, "546": {}, "650": {}}
        self._sources: dict[str, str] = {}  # the RDA vocabulary of each of our terms
        self._notations: set[str] = set()  # the terms that go in $c
        self._rows_in = lru_cache(maxsize=2048)(self._find_rows)
        for row in dictionaries.rows("music/formats"):
            evidence, terms = row.cells["evidence"], cell_items(row.cells["terms"])
            format_row = FormatRow(terms, whole_words(row.cells["with"]), whole_words(row.cells["without"]))
            tag, _, text = evidence.partition(" ")
            if is_code_key(evidence):
                self.by_code[evidence] = format_row
            elif tag in self._by_words and whole_words(text):
                put_local_first(self._by_words[tag], whole_words(text), format_row, row)
            else:
                raise row.error("the evidence is a code (008/20 a), or 300, 546 or 650 followed by words")
            if tag == "546":
                self._notations.update(terms)
            if not row.local:
                self._sources |= dict.fromkeys(terms, NOTATION_SOURCE if tag == "546" else FORMAT_SOURCE)

    @property
    def verified(self) -> dict[tuple[str, str], str]:
        """Return our terms by vocabulary and comparison form."""
        return {(source, naco(term)): term for term, source in self._sources.items()}

    def field(self, term: str, materials: str, source: str = "") -> Facet:
        code = "c" if term in self._notations else "a"
        return new_facet("348", materials, ((code, term), ("2", source or self._sources.get(term, ""))))

    def notations(self, record: MusicRecord) -> Iterator[Candidate]:
        """Yield a candidate for each form of notation that a 546 names in $b."""
        for index, field in record.fields_with("546"):
            for row in self._rows_in("546", "; ".join(field.get_subfields("b"))):
                for term in row.terms_for(record):
                    reason = "The 546 names this form of notation."
                    yield Candidate(self.field(term, materials(field)), "348 notation", reason, index)

    def named_formats(self, record: MusicRecord, headings: dict[int, Heading]) -> list[NamedFormat]:
        """Return the formats that the extent names, and then those that the subdivisions name."""
        named = []
        for index, field in record.fields_with("300"):
            for row in self._rows_in("300", " ".join(field.get_subfields("a", "e"))):
                named += [NamedFormat(term, index) for term in row.terms_for(record)]
        for index, heading in headings.items():
            for text in heading.subdivisions if heading.tag == "650" else ():
                for row in self._rows_in("650", text):
                    named += [NamedFormat(term, index, text, heading.materials) for term in row.terms_for(record)]
        return named

    def term_of(self, code: Code) -> str:
        """Return the first format that the code stands for, or an empty string."""
        row = self.by_code.get(code.key)
        return row.terms[0] if row and row.terms else ""

    def _find_rows(self, tag: str, text: str) -> list[FormatRow]:
        """Return the rows whose words are in the text. Words that one row has used are not read again."""
        words, rows = whole_words(text), []
        for key, row in self._by_words[tag].items():
            if key in words:
                words = words.replace(key, "|")
                rows.append(row)
        return rows


class Format(Candidate):
    has_more_exact_score = False
    is_confirmed = True

    def vaguer_than_another(self) -> bool:
        return self.has_more_exact_score and self.field["a"] == "score"

    def unconfirmed_code(self) -> str | bool:
        return not self.is_confirmed and "Neither the extent nor a heading confirms it."


def formats(record: MusicRecord, codes: list[Code], named: list[NamedFormat], table: FormatTable) -> list[Format]:
    """Return a candidate for each format that a score's codes, extent and subdivisions give."""
    candidates = []
    for code in codes:
        for term in table.by_code[code.key].terms_for(record) if code.key in table.by_code else ():
            candidate = Format(table.field(term, materials=""), "348 code", f"{code.description}.", code.field_index)
            candidate.is_confirmed = code.is_confirmed_by_extent or any(name.term == term for name in named)
            candidates.append(candidate)
    for term, index, subdivision, part in named:
        stored_name = "348 subdivision" if subdivision else "348 extent"
        witness = f"subdivision “{subdivision}”" if subdivision else "extent in the 300"
        candidates.append(Format(table.field(term, part), stored_name, f"The {witness} names this format.", index))
    # A study score is a score, so `score` adds nothing beside it, unless the extent counts one of each.
    extent_scores = {name.term for name in named if not name.subdivision and name.term.endswith("score")}
    own_terms = [term for _, field in record.fields_with("348") for term in field.get_subfields("a")]
    is_exact = any(other.field["a"].endswith(" score") for other in candidates) or " score" in "|".join(own_terms)
    for candidate in candidates:
        candidate.has_more_exact_score = is_exact and not ("score" in extent_scores and len(extent_scores) > 1)
    return candidates
