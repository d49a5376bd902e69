"""A term is a candidate for a 655, 385 or 386. The genres of a record are the terms that are kept."""

from functools import lru_cache

from workbench.music.checked_terms import checked_terms, unchecked_remark
from workbench.music.facet import Facet, new_facet, with_full_stop
from workbench.music.genres.lists import Lists
from workbench.music.naco import naco
from workbench.music.terms import GENRE, VERNACULAR, VOCABULARIES, FacetTerm
from workbench.music.verdict import Candidate, Judgment
from workbench.music.vocabulary import Vocabulary
from workbench.music.witnesses import Witnesses
from workbench.tables import Dictionaries

STAGE_WORKS = {
    *("Ballad operas", "Ballets (Music)", "Chamber operas", "Chinese operas", "Industrial musicals"),
    *("Jukebox musicals", "Masques (Music)", "Music theater", "Musicals", "Operas", "Pantomimes (Music)"),
    *("Radio operas", "Revues", "Rock operas", "Sainetes (Music)", "Television musicals", "Television operas"),
    *("Tonadillas", "Zarzuelas"),
}


class TermFields:
    """This makes the field for a term. It has a $2 only if an import or our own rows have the term."""

    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._lists, self._vocabulary = dictionaries.cached(Lists), vocabulary
        self._checked = dictionaries.cached(checked_terms)
        self.field = lru_cache(maxsize=2048)(self._make_field)

    def is_checked(self, demographic_term: str) -> bool:
        return naco(demographic_term) in self._checked or bool(self._vocabulary.term("lcdgt", demographic_term))

    def _make_field(self, term: FacetTerm, materials: str = "") -> Facet:
        tag, text, source, _ = term
        # A library's own row may name another vocabulary (B.3.1), which we cannot verify.
        if source in VOCABULARIES.values():
            current = self._vocabulary.term(source, text) or self._lists.verified.get((source, naco(text)))
            text, source = (current, source) if current else (text, "")
        if tag != GENRE:
            return new_facet(tag, materials, (("a", text), ("2", source)))
        text = with_full_stop(text)
        if source == "lcsh":  # A 655 names this source by its indicator.
            return new_facet(tag, materials, (("a", text),), " 0")
        return new_facet(tag, materials, (("a", text), ("2", source)), " 7" if source else " 4")


class Genres:
    """This holds the terms that have been kept so far for a record, and what is needed to find more.

    Each stage makes a new one. A candidate refers to that of the stages before it, so there is no cycle to collect.
    """

    def __init__(self, witnesses: Witnesses, lists: Lists, fields: TermFields, kept: list[Judgment["Term"]]) -> None:
        self.witnesses, self.lists, self.fields, self.judgments = witnesses, lists, fields, kept
        self.applied_names = set(witnesses.own_genres)  # the terms of the record's 655s, and those to be applied
        for judgment in kept:
            if not judgment.is_asked:
                self.applied_names.add(judgment.candidate.term.text)
        self.traditions: set[str] = set()  # those of the same terms, and of the headings
        for name in self.applied_names:
            if tradition := lists.traditions.get(naco(name)):
                self.traditions.add(tradition)
        for subject in witnesses.subjects.values():
            self.traditions |= subject.traditions

    def with_judgments(self, kept: list[Judgment["Term"]]) -> "Genres":
        return self if kept == self.judgments else Genres(self.witnesses, self.lists, self.fields, kept)

    @property
    def candidates(self) -> list["Term"]:
        return [judgment.candidate for judgment in self.judgments]

    @property
    def from_main_terms(self) -> list["Term"]:
        return [candidate for candidate in self.candidates if candidate.stored_name == "655 heading"]

    @property
    def is_vernacular(self) -> bool:
        return not self.traditions.isdisjoint(VERNACULAR)


class Term(Candidate):
    def __init__(self, term: FacetTerm, fields: TermFields, stored_name: str, index: int, materials: str = "") -> None:
        super().__init__(fields.field(term, materials), stored_name, "", index)
        self.term, self._fields = term, fields

    def not_in_vocabulary(self) -> str | bool:
        if self.field.source:
            return False
        return f"“{self.term.text}” could not be verified in {self.term.source.upper()}, so there is no $2."

    def unchecked_demographic_term(self) -> str | bool:
        if self.field.source != "lcdgt" or self._fields.is_checked(self.field["a"]):
            return False
        return unchecked_remark(self.field["a"].removesuffix("."), "LCDGT")


class RecordTerm(Term):
    """This term is judged by the whole record. `genres` has the terms that earlier stages have kept."""

    def __init__(self, term: FacetTerm, genres: Genres, stored_name: str, index: int, materials: str = "") -> None:
        super().__init__(term, genres.fields, stored_name, index, materials)
        self.genres, self.witnesses, self.record = genres, genres.witnesses, genres.witnesses.record
