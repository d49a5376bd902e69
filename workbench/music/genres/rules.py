"""The 655, 385 and 386 fields of a whole record."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from workbench.music.candidates import Candidate
from workbench.music.checked import unchecked
from workbench.music.coded import TARGET_AUDIENCE, Code
from workbench.music.derived import Derived
from workbench.music.facet import Facet, new_facet
from workbench.music.genres.chamber import ChamberRules, Repertory
from workbench.music.genres.inferred import inferred
from workbench.music.genres.lists import Lists
from workbench.music.genres.subjects import STAGE_WORKS, FoundTerm, Subjects
from workbench.music.genres.titles import from_titles, is_art_title, is_confirmed, title_words
from workbench.music.medium import Medium
from workbench.music.medium.instruments import Instrument
from workbench.music.naco import naco
from workbench.music.preferred_titles import PreferredTitle, preferred_titles
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC, CHILDREN, GENRE, JUVENILE, VOCABULARIES, FacetTerm, genre
from workbench.music.traditions import VERNACULAR
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level

_TERM, _TRADITIONS = attrgetter("term"), attrgetter("traditions")
_NO_TRADITIONS: frozenset[str] = frozenset()
_WEIGHED = (ART_MUSIC, CHAMBER_MUSIC)
_STYLES = (genre("Jazz"), genre("Ragtime music"))  # a title that names one is of no art music
_SUNG_BY_MANY = STAGE_WORKS | {"Anthems", "Hymns", "Masses", "Motets", "Polyphonic chansons", "Oratorios", "Requiems"}


class Genres(NamedTuple):
    """All that a record's headings, titles, codes and notes give, before its medium is known."""

    found: list[FoundTerm]
    traditions: frozenset[str]  # of those that are applied, and of the record's own 655s
    titles: list[PreferredTitle]


class GenreRules:
    def __init__(
        self,
        lists: Lists,
        vocabulary: Vocabulary,
        checked: frozenset[str],
        instrument_named: Callable[[str], Instrument | None],
    ) -> None:
        self._lists, self._vocabulary, self._checked = lists, vocabulary, checked
        self._chamber = ChamberRules(instrument_named)
        self._field = lru_cache(maxsize=2048)(self._make_field)

    def read(self, record: Candidate, subjects: Subjects, codes: Sequence[Code]) -> Genres:
        found = [
            FoundTerm(term, grounds, position, subject.heading.materials)
            for position, subject in subjects.items()
            for term, grounds in subject.terms
        ]
        if JUVENILE in map(_TERM, found):
            found = self._with_age_groups(found, codes)
        traditions = _NO_TRADITIONS.union(*map(_TRADITIONS, subjects.values()))
        if own := record.facets(GENRE):
            traditions |= self._traditions([field.term for field in own.values()])
        from_headings = len(found)
        if titles := preferred_titles(record):
            in_parts = {one.term for one in found if one.materials}
            titled = from_titles(record, titles, self._lists, not traditions.isdisjoint(VERNACULAR))
            found += [one for one in titled if one.term not in in_parts]
        found += inferred(record, self._lists, subjects, codes, found)
        if more := found[from_headings:]:
            traditions |= self._traditions(
                [naco(one.term.text) for one in more if one.grounds.level is not Level.REVIEW]
            )
        return Genres(found, traditions, titles)

    def derive(
        self, record: Candidate, subjects: Subjects, genres: Genres, media: Sequence[Medium], is_reduction: bool
    ) -> list[Derived]:
        """A jazz quartet is no chamber music, and a piano roll of show tunes no art music."""
        found, traditions, _ = genres
        if not traditions.isdisjoint(VERNACULAR):
            found = [one for one in found if one.term not in _WEIGHED or _is_stated(record, one)]
        elif media or record.tagged("382") or not set(map(_TERM, found)).isdisjoint(_WEIGHED):
            found = self._weighed(record, subjects, genres, media, is_reduction)
        return list(map(self._derived, found))

    def _weighed(
        self, record: Candidate, subjects: Subjects, genres: Genres, media: Sequence[Medium], is_reduction: bool
    ) -> list[FoundTerm]:
        names = {one.term.text for one in genres.found if one.grounds.level is not Level.REVIEW}
        names.update((field.get("a") or "").rstrip(".") for _, field in record.tagged(GENRE))
        is_art = has_other_genre = False
        is_art_wanted = ART_MUSIC.text in names and not genres.traditions
        if is_art_wanted:
            is_art = not names.isdisjoint(self._lists.art_forms) or any(map(is_art_title, genres.titles))
            has_other_genre = any(
                one.grounds.rule == "655 heading" and one.term not in _WEIGHED for one in genres.found
            )
            is_art_wanted = is_art or not any(
                is_confirmed(style, title_words(record), self._lists) for style in _STYLES
            )
        is_choral = not names.isdisjoint(_SUNG_BY_MANY) or any(
            subject.heading.term.startswith(("Choruses", "Cantatas")) for subject in subjects.values()
        )
        repertory = Repertory(is_reduction, is_choral, has_other_genre, is_art)
        weighed = (
            self._chamber.weighed(one, subjects[one.position], media, repertory)
            if one.term in _WEIGHED and one.position in subjects
            else one
            for one in genres.found
            if one.term != ART_MUSIC or is_art_wanted
        )
        found = list(filter(None, weighed))
        # What a heading gives for certain needs no 382 to give it again.
        given = {
            naco(one.materials) for one in found if one.term == CHAMBER_MUSIC and one.grounds.level is Level.CERTAIN
        }
        unserved = [medium for medium in media if medium.field.scope not in given] if given else media
        found += self._chamber.from_media(record, unserved, repertory)
        # In the order of Appendix D: Art music, then heading by heading, and then the rest.
        return sorted(found, key=lambda one: (one.term != ART_MUSIC, one.position not in subjects, one.position))

    def _traditions(self, terms: Sequence[str]) -> frozenset[str]:
        """`terms` are comparison forms."""
        return frozenset(filter(None, map(self._lists.traditions.get, terms)))

    def field_for(self, tag: str, text: str, source: str, materials: str) -> Facet:
        """For a term of the library's choosing."""
        return self._field(FacetTerm(tag, text.removesuffix("."), source or VOCABULARIES[tag]), materials)[0]

    def _with_age_groups(self, found: Sequence[FoundTerm], codes: Sequence[Code]) -> list[FoundTerm]:
        rows = [self._lists.codes.get(code.key) for code in codes if code.element == TARGET_AUDIENCE]
        ages = [term for row in rows if row for term in row.terms] or [CHILDREN]
        return [one._replace(term=term) for one in found for term in (ages if one.term == JUVENILE else [one.term])]

    def _derived(self, one: FoundTerm) -> Derived:
        term, grounds, position, materials = one
        field, doubt = self._field(term, materials)
        return Derived(field, grounds.doubted(doubt), position)

    def _make_field(self, given: FacetTerm, materials: str) -> tuple[Facet, str]:
        """The field, and any doubt about it."""
        tag, text, source, _ = self._verify(given)
        doubt = "" if source else f"“{text}” could not be verified in {given.source.upper()}, so there is no $2."
        if source == "lcdgt" and naco(text) not in self._checked and not self._vocabulary.term(source, text):
            doubt = unchecked(text, "LCDGT")
        if tag != GENRE:
            return new_facet(tag, materials, (("a", text), ("2", source))), doubt
        text = text if text.endswith((")", ".")) else f"{text}."
        if source == "lcsh":  # a 655 names this source by its indicator
            return new_facet(tag, materials, (("a", text),), " 0"), doubt
        return new_facet(tag, materials, (("a", text), ("2", source)), " 7" if source else " 4"), doubt

    def _verify(self, term: FacetTerm) -> FacetTerm:
        """The term in its current form, or without its source when neither an import nor our own rows have it."""
        if term.source not in VOCABULARIES.values():
            return term  # a library's own row names another vocabulary (B.3.1)
        current = self._vocabulary.term(term.source, term.text)
        text = current or self._lists.verified.get((term.source, naco(term.text)))
        return term._replace(text=text) if text else term._replace(source="")


def _is_stated(record: Candidate, one: FoundTerm) -> bool:
    """The cataloger's own heading Chamber music stands, whatever else the item holds."""
    source = record.fields[one.position]
    return source.tag == "650" and naco(source.get("a") or "") == naco(one.term.text)
