"""The title proper may name a form (`Sonata no. 2`), and a note may begin with a genre (`Reggae music.`)."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pymarc import Field

from workbench.music.genres.candidates import Genres, RecordTerm, Term
from workbench.music.genres.lists import Lists, fits_record_types
from workbench.music.naco import naco, whole_words
from workbench.music.record import titles_in
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC, GENRE, FacetTerm
from workbench.music.thresholds import MAX_GENRE_LENGTH, MAX_WORDS_BEFORE_FORM

# What follows a form in the title of a composition: its number, key or medium.
_DESIGNATION = re.compile(
    r",? \(?(?:(?:no|nos|nr|op|opus)\b\.? ?\d|#\d|in [a-g](?:♭|♯|b|#|[ -]flat|[ -]sharp)?(?: m[ai]|$|\W)"
    r"|(?:for|für|pour|per|para) )"
)
_SUBTITLE = re.compile(r" ?[:;=](?= )")
_EXCERPT = re.compile(r"\b(?:from|aus|excerpts?|themes?|movements?|selections?)\b")
_AFTER_GENRE = re.compile(
    r"[.,;:(]|$| (?:written|performed|composed|sung|played|recorded|arranged|for|in (?:\d|one|two|three|four|five))"
)


class NamedGenre(RecordTerm):
    def __init__(self, term: FacetTerm, genres: Genres, stored_name: str, index: int, is_plain: bool) -> None:
        super().__init__(term, genres, stored_name, index)
        self.is_plain = is_plain  # The words can hardly mean anything else.

    def not_mainly_music(self) -> bool:
        return not self.record.is_mainly_music

    def already_given(self) -> bool:
        """Even a term that is only asked about needs no second item."""
        is_applied = self.term.text in self.genres.applied_names
        return is_applied or any(other.term == self.term for other in self.genres.candidates)

    def plainly_named(self) -> bool:
        return self.is_plain

    def perhaps_named(self) -> bool:
        return True


class TitleProperForm(NamedGenre):
    def name_of_vernacular_piece(self) -> bool:
        return self.genres.is_vernacular

    def excerpt(self) -> bool:
        keys = [key for subject in self.witnesses.subjects.values() for key in subject.heading.subdivision_keys]
        is_part = any("p" in title.later_codes for title in self.witnesses.titles)
        return is_part or any("excerpts" in key for key in keys) or bool(_EXCERPT.search(self.record.text("245")))

    def other_form_given(self) -> bool:
        """A cataloger who saw the `Symphonie espagnole` has called it a concerto."""
        given = [other.term.text for other in self.genres.from_main_terms]
        return not self.is_plain and not self.genres.lists.art_forms.isdisjoint(given)


class NotedGenre(NamedGenre):
    def songs_of_vernacular_music(self) -> bool:
        """Nearly all popular music is songs, and a note that says so tells only who wrote them."""
        return self.term.text == "Songs" and self.genres.is_vernacular and not self.is_plain


def named_genres(genres: Genres) -> Iterator[Term]:
    record, lists = genres.witnesses.record, genres.lists
    for index, field in record.fields_with("245"):
        for form, is_designated in forms_in_title(field, lists):
            candidate: NamedGenre = TitleProperForm(form, genres, "655 title proper", index, is_plain=is_designated)
            candidate.reason = "The title in the 245 names this form."
            yield candidate
    for index, field in record.fields_with("500"):
        words, is_whole_note, terms = _genres_in_note((field.get("a") or "")[:MAX_GENRE_LENGTH], lists, record.types)
        for term in terms:
            candidate = NotedGenre(term, genres, "655 note", index, is_plain=is_whole_note)
            candidate.reason = f"The 500 says “{words}”."
            yield candidate


def forms_in_title(field: Field, lists: Lists) -> list[tuple[FacetTerm, bool]]:
    """Return the form that ends each title of a 245, and whether a number, key or medium shows that it is one."""
    if lists.title_form_words.isdisjoint(naco(" ".join(field.get_subfields("a", "b"))).split()):
        return []
    return [form for title in titles_in(field) if (form := _form_in_title(title.lower(), lists))]


def _form_in_title(title: str, lists: Lists) -> tuple[FacetTerm, bool] | None:
    name, subtitle, *_ = *_SUBTITLE.split(title), ""
    designation = _DESIGNATION.search(name)
    words = (name[: designation.start()] if designation else name).strip(" ./,").split()
    for length in (3, 2, 1):
        form = lists.title_forms.get(whole_words(" ".join(words[-length:]))) if words else None
        if form and len(words) - length <= MAX_WORDS_BEFORE_FORM:
            is_designated = bool(designation or _DESIGNATION.match(subtitle))
            # Anything may be called a dance or a song, unless the word is the whole name of a numbered piece.
            is_whole_name = len(words) <= length or words[-length - 1].isdigit()
            return (form, is_designated) if form.text in lists.art_forms or (is_designated and is_whole_name) else None
    return None


@lru_cache(maxsize=4096)
def _genres_in_note(note: str, lists: Lists, types: str) -> tuple[str, bool, tuple[FacetTerm, ...]]:
    """Return the words that begin the note, whether they are all of it, and the genres that List 3 has for them."""
    words = _AFTER_GENRE.split(note, maxsplit=1)[0]
    row = lists.headings.get(naco(words)) or lists.headings.get(naco(words) + "s")
    if row is None or not fits_record_types(row.types, types):
        return words, False, ()
    terms = tuple(term for term in row.terms if term.tag == GENRE and term not in (ART_MUSIC, CHAMBER_MUSIC))
    return words, words == note.rstrip(" ."), terms
