"""This module tells whether a typed term is in the vocabulary that its $2 names, as far as that is known here."""

import re
from collections.abc import Iterator
from pathlib import Path

from rapidfuzz import fuzz

from workbench.music.editing import medium_terms, nearest_media
from workbench.music.naco import naco
from workbench.music.terms import ARRANGEMENTS, ART_MUSIC, CHAMBER_MUSIC, NOTATED_MUSIC, SACRED_MUSIC, row_terms
from workbench.music.vocabulary import Vocabulary
from workbench.tables import Dictionaries

# These subfields hold each vocabulary's terms.
TERM_SUBFIELDS = {"lcgft": "a", "lcdgt": "a", "lcmpt": "abdp"}
_TABLES = ("headings", "heading-subdivisions", "subdivisions", "styles", "groups", "codes", "descriptions", "languages")
_PLACEHOLDER = re.compile(r"\[\w+\]")
_MIN_LIKENESS = 65  # out of 100
_SPREAD = 12  # how far behind the nearest a term may be, and still be offered
_MAX_OFFERED = 5


class KnownTerms:
    """The known terms are those in the shipped tables and the library's own, and those imported from LC."""

    def __init__(self, dictionaries: Dictionaries, home: Path | None) -> None:
        self._dictionaries, self._home = dictionaries, home
        self._imported = Vocabulary(home)
        self._terms: dict[str, list[str]] = {}

    def has(self, vocabulary: str, term: str) -> bool:
        terms = self._terms_of(vocabulary)
        return term in terms or term.removesuffix(".") in terms

    def is_complete(self, vocabulary: str) -> bool:
        """Return whether the vocabulary was imported, so that an unknown term is surely not in it."""
        return bool(self._terms_of(vocabulary)) and self._imported.is_whole(vocabulary)

    def nearest(self, vocabulary: str, term: str) -> list[str]:
        """Return the term that this one is a variant of, and then those that are spelled most like it."""
        if vocabulary == "lcmpt":
            return nearest_media(term, self._dictionaries, self._home)
        typed = naco(term)
        scored = sorted((-_term_score(typed, naco(other)), other) for other in self._terms_of(vocabulary))
        min_score = max(_MIN_LIKENESS, -scored[0][0] - _SPREAD) if scored else 0
        candidates = [self._imported.term(vocabulary, term), *(other for score, other in scored if -score >= min_score)]
        return list(dict.fromkeys(filter(None, candidates)))[:_MAX_OFFERED]

    def _terms_of(self, vocabulary: str) -> list[str]:
        if vocabulary not in self._terms:
            imported = [term.heading for term in self._imported.terms(vocabulary)]
            self._terms[vocabulary] = sorted({*imported, *self._listed(vocabulary)})
        return self._terms[vocabulary]

    def _listed(self, vocabulary: str) -> Iterator[str]:
        if vocabulary == "lcmpt":
            yield from medium_terms(self._dictionaries, self._home)
            return
        rows = (row for name in _TABLES for row in self._dictionaries.rows(f"music/{name}"))
        terms = [term for row in rows for term in row_terms(row, tuple(_PLACEHOLDER.findall(str(row.cells))))]
        terms += [ARRANGEMENTS, ART_MUSIC, CHAMBER_MUSIC, NOTATED_MUSIC, SACRED_MUSIC]
        yield from (term.text for term in terms if term.source == vocabulary and "[" not in term.text)


def _term_score(typed: str, term: str) -> float:
    """Score a term against typed text, or against its first words alone: Jazz is near “Jaz musik”."""
    words = len(term.split())
    return max(fuzz.ratio(typed, term), 0.9 * fuzz.ratio(" ".join(typed.split()[:words]), term))
