"""Terms are inferred from coded data (Lists 7 and 8, A.7) and from words of the description."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from workbench.music.codes import FORM
from workbench.music.genres.candidates import Genres, RecordTerm, Term
from workbench.music.genres.described import forms_in_title
from workbench.music.genres.lists import ListRow, Lists
from workbench.music.naco import naco, whole_words
from workbench.music.record import SUBJECT_TAGS
from workbench.music.terms import ART_MUSIC, GENRE, JAZZ, NOTATED_MUSIC, VERNACULAR, FacetTerm
from workbench.music.thresholds import MAX_DENIAL_DISTANCE
from workbench.music.verdict import ACCEPT

_CODES_READ = {"245": "ab", "300": "ae"}  # Other fields are read whole.
_CONCERT_MEDIUM = re.compile(r"^choruses|^chamber music|trios|tets|orchestra|organ music|harpsichord|continuo|voice\)")
_IN_POPULAR_MUSIC = re.compile(r"guitar|banjo|mandolin|harmonica|accordion|ukulele|drum|bagpipe|electronic|vocal")
# These two search text that `whole_words` has made.
_DENIAL = re.compile(r" (?:not|no|never|none|nor|wasnt|without|simulated) (?: \w+ ){0,3}$")
_ONLY_IN_PART = re.compile(r" (?:studio|some|except|track|bonu|remainder|part|partly) ")


class Clue(NamedTuple):
    """A clue is a code, or a phrase of the description, that has a row in the lists."""

    candidate_class: type["InferredTerm"]
    row: ListRow
    description: str  # the beginning of a sentence
    field_index: int
    is_confirmed: bool = False  # The extent confirms the code.
    is_limited: bool = False  # The phrase stands near a word such as "except".


class InferredTerm(RecordTerm):
    origin: str  # the end of its stored name

    def __init__(self, term: FacetTerm, genres: Genres, clue: Clue, all_clues: list[Clue]) -> None:
        super().__init__(term, genres, f"{term.tag} {self.origin}", clue.field_index)
        self.clue, self.all_clues = clue, all_clues

    def already_given(self) -> bool:
        """This witness speaks of the whole item, so it adds nothing to a term that is accepted, or given for a part."""
        for earlier in self.genres.judgments:
            if earlier.candidate.term == self.term and (earlier.verdict is ACCEPT or "3" in earlier.candidate.field):
                return True
        return False

    def more_exact_term_given(self) -> bool:
        """The row's `unless` column names the terms, or the whole traditions, that say the same more exactly."""
        if not self.clue.row.unless:
            return False
        keys = {naco(earlier.term.text) for earlier in self.genres.candidates}
        keys |= {own.term for own in self.record.facets(GENRE).values() if own.source == "lcgft"}
        keys |= {f"any {tradition} genre" for key in keys if (tradition := self.genres.lists.traditions.get(key))}
        keys |= {naco(term.text) for clue in self.all_clues for term in clue.row.terms}
        return not self.clue.row.unless.isdisjoint(keys)


class DescribedTerm(InferredTerm):
    origin = "description"

    def perhaps_only_a_part(self) -> str | bool:
        return self.clue.is_limited and f"{self.clue.description}, perhaps of only a part."

    def only_in_the_title(self) -> str | bool:
        """A title is the publisher's claim, where a note is the cataloger's."""
        return self.record.fields[self.field_index].tag == "245" and self.of_the_whole_item()

    def of_the_whole_item(self) -> str:
        return f"{self.clue.description}."


class CodedTerm(InferredTerm):
    """A code may give several terms. What confirms or contradicts the first does so for all."""

    origin = "code"

    def extent_or_leader_agrees(self) -> str | bool:
        return (self.clue.is_confirmed or self.clue.row.terms[0] == NOTATED_MUSIC) and self.unconfirmed()

    def unconfirmed(self) -> str:
        return f"{self.clue.description}."


class CodedForm(CodedTerm):
    def for_accompanying_material(self) -> str | bool:
        """The disc of examples in a book about opera is coded for operas, but the book is no opera."""
        if self.record.is_mainly_music or any(subject.names_music for subject in self.witnesses.subjects.values()):
            return False
        remark = f"{self.clue.description}, but that is for accompanying material and no heading agrees."
        return bool(self.record.fields_with(*SUBJECT_TAGS)) and remark

    def not_mainly_music(self) -> str | bool:
        return not self.record.is_mainly_music and self.unconfirmed()

    def heading_agrees(self) -> str | bool:
        """A heading may confirm a form that it does not give, as `Canons, fugues, etc.` does for Fugues."""
        form, lists, earlier_terms = self.clue.row.terms[0], self.genres.lists, self.genres.candidates
        indexes = {earlier.field_index for earlier in earlier_terms}
        subjects = self.witnesses.subjects.items()
        text = " ".join(subject.heading.term for index, subject in subjects if subject.names_music and index in indexes)
        is_named = form.text in lists.art_forms and lists.names_form(text, form.text)
        agrees = is_named or any(earlier.term == form for earlier in earlier_terms)
        return agrees and f"{self.clue.description}, and a heading or title agrees."

    def item_holds_excerpts(self) -> str | bool:
        """Excerpts count only if their heading gives no genre, as it does for stage works."""
        with_genre = {earlier.field_index for earlier in self.genres.from_main_terms}
        subjects = [subject for index, subject in self.witnesses.subjects.items() if index not in with_genre]
        has_excerpts = any("excerpts" in key for subject in subjects for key in subject.heading.subdivision_keys)
        return has_excerpts and f"{self.clue.description}, but the item may hold only an excerpt of it."

    def title_agrees(self) -> str | bool:
        agrees = self.genres.lists.names_form(self.witnesses.title_text, self.clue.row.terms[0].text)
        return agrees and f"{self.clue.description}, and a title agrees."

    def headings_disagree(self) -> str | bool:
        rivals = self._rivals()
        return bool(rivals) and f"{self.clue.description}, but the headings and titles say {rivals[0]}."

    def _rivals(self) -> list[str]:
        """Return the record's genres and headings that the coded form cannot well stand beside."""
        form, lists = self.clue.row.terms[0].text, self.genres.lists
        # The 008 names the form of the whole item, and an 047 or a 006 that of only a part.
        is_whole_item = self.record.fields[self.field_index].tag == "008"
        names = [earlier.term.text for earlier in self.genres.candidates]
        art_forms = [name for name in names if name in lists.art_forms]
        vernacular_genres = [name for name in names if lists.traditions.get(naco(name)) in VERNACULAR]
        tradition = lists.traditions.get(naco(form))
        if tradition in VERNACULAR and not vernacular_genres:
            if not is_whole_item:
                return art_forms
            art_forms += self._forms_in_title()
            # A piano trio may play jazz, and a chorus may sing folk, gospel or popular songs.
            if tradition == JAZZ or form in ("Folk music", "Gospel music", "Popular music"):
                return art_forms
            return art_forms + self._concert_headings()
        if form not in lists.art_forms or (art_forms and not is_whole_item):
            return []
        return art_forms or vernacular_genres

    def _forms_in_title(self) -> list[str]:
        """Return the forms of concert music that the title proper names as those of a composition."""
        lists = self.genres.lists
        forms = [form for _, field in self.record.fields_with("245") for form in forms_in_title(field, lists)]
        return [form.text for form, is_designated in forms if is_designated and form.text in lists.art_forms]

    def _concert_headings(self) -> list[str]:
        """LCSH gives popular music a style, so a heading for a medium alone is for concert music, unless arranged."""
        subjects = [subject for subject in self.witnesses.subjects.values() if subject.names_music]
        return [
            subject.heading.term
            for subject in subjects
            if _CONCERT_MEDIUM.search(subject.heading.term.lower())
            or (subject.main_term.terms == (ART_MUSIC,) and not _IN_POPULAR_MUSIC.search(subject.heading.term.lower()))
        ]


def inferred_terms(genres: Genres) -> Iterator[Term]:
    record, lists = genres.witnesses.record, genres.lists
    clues = []
    for code in genres.witnesses.codes:
        if row := lists.codes.get(code.key):
            candidate_class = CodedForm if code.element == FORM else CodedTerm
            clues.append(Clue(candidate_class, row, code.description, code.field_index, code.is_confirmed_by_extent))
    for index, field in record.fields_with(*lists.described_tags(record.types)):
        codes = _CODES_READ.get(field.tag)
        text = " ".join([subfield.value for subfield in field.subfields if codes is None or subfield.code in codes])
        for row, description, is_limited in _phrases(lists, field.tag, text, record.types):
            clues.append(Clue(DescribedTerm, row, description, index, is_limited=is_limited))
    for clue in clues:
        for term in clue.row.terms:
            yield clue.candidate_class(term, genres, clue, clues)


@lru_cache(maxsize=8192)  # Extents and notes recur from record to record.
def _phrases(lists: Lists, tag: str, text: str, types: str) -> list[tuple[ListRow, str, bool]]:
    """Return each listed phrase that a text has and does not deny, and whether it may speak of only a part."""
    rows, longest_words = lists.description_rows(tag, types)
    if not longest_words.search(naco(text)):
        return []
    text, phrases = whole_words(text), []
    for words, row in rows.items():
        if (start := text.find(words)) < 0:
            continue
        if not _DENIAL.search(text[max(0, start - MAX_DENIAL_DISTANCE) : start]):
            is_limited = tag != "300" and bool(_ONLY_IN_PART.search(text))
            phrases.append((row, f"The {tag} says “{' '.join(words.split())}”", is_limited))
        text = text.replace(words, "|")  # No two rows read the same words.
    return phrases
