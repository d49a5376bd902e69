"""A preferred title gives a genre by its form or its $o."""

import re
from collections.abc import Iterator
from functools import lru_cache

from workbench.music.genres.candidates import Genres, RecordTerm, Term
from workbench.music.genres.lists import Lists
from workbench.music.naco import naco, whole_words
from workbench.music.record import PreferredTitle
from workbench.music.terms import ARRANGEMENTS, FacetTerm

_AND = re.compile(r",? (?:and|&) |, ")


class TitleTerm(RecordTerm):
    def __init__(self, term: FacetTerm, genres: Genres, title: PreferredTitle, reason: str) -> None:
        super().__init__(term, genres, "655 title", title.field_index)
        self.title, self.reason = title, reason

    def not_mainly_music(self) -> bool:
        return not self.record.is_mainly_music

    def source_of_a_score(self) -> bool:
        return not self.title.is_in_item

    def given_for_a_part(self) -> bool:
        return any(earlier.term == self.term and "3" in earlier.field for earlier in self.genres.candidates)

    def not_analytic(self) -> str | bool:
        return not self.title.is_analytic and "The entry does not say that the work is in the item."


class TitleForm(TitleTerm):
    """A piece called Fantasy or Requiem may be anything. Only a medium, number or key marks a type of composition."""

    def excerpt(self) -> bool:
        """A movement of a symphony is no symphony (6.2), but a selection of the sonatas is sonatas."""
        codes = self.title.later_codes
        return "p" in codes or ("k" in codes and "n" in codes)

    def name_of_vernacular_piece(self) -> bool:
        return not self.title.has_medium_number_or_key and self.genres.is_vernacular

    def bare_singular(self) -> str | bool:
        is_plural = self.title.text.rstrip(" .,;").endswith("s")
        return not (is_plural or self.title.has_medium_number_or_key) and "It may be only the name of the piece."


def title_terms(genres: Genres) -> Iterator[Term]:
    for title in genres.witnesses.titles:
        if "o" in title.later_codes and naco(title.field.get("o") or "").startswith("arr"):
            yield TitleTerm(ARRANGEMENTS, genres, title, f"The {title.field.tag} says that the work is arranged.")
        text = title.text.strip(" .,;")
        for term in _forms_named(text, genres.lists):
            yield TitleForm(term, genres, title, f"The preferred title “{text}” names this form.")


@lru_cache(maxsize=4096)  # Many works have the same title, such as Sonatas.
def _forms_named(title: str, lists: Lists) -> list[FacetTerm]:
    """Return the forms of a title that consists only of forms, as `Preludes and fugues` does."""
    forms = [lists.title_forms.get(whole_words(name)) for name in _AND.split(title, maxsplit=3)]
    return list(filter(None, forms)) if all(forms) else []
