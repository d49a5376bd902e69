"""What titles say of the genre: the form and $o of a preferred title, and words that confirm a code."""

import re
from collections.abc import Iterator, Sequence

from workbench.music.candidates import Candidate
from workbench.music.derived import Grounds
from workbench.music.genres.lists import Lists
from workbench.music.genres.subjects import FoundTerm
from workbench.music.naco import naco, whole_words
from workbench.music.preferred_titles import PreferredTitle
from workbench.music.terms import ARRANGEMENTS, FacetTerm
from workbench.proposal import Level

_RULE = "655 title"
_AND = re.compile(r",? (?:and|&) |, ")
_TITLE_TAGS = frozenset({"130", "240", "245", "246", "505", "700", "710", "730", "740"})
_SHORT_WORD = 4


def from_titles(
    record: Candidate, titles: Sequence[PreferredTitle], lists: Lists, is_vernacular: bool
) -> Iterator[FoundTerm]:
    for title in titles:
        # In a score, a work that is not called analytic may be only its source.
        if not (title.is_analytic or record.kind == "j") or not record.is_mainly_music:
            continue
        doubt = "" if title.is_analytic else "The entry does not say that the work is in the item."
        if "o" in title.codes and naco(title.field.get("o") or "").startswith("arr"):
            grounds = Grounds(_RULE, Level.CERTAIN, f"The {title.field.tag} says that the work is arranged.")
            yield FoundTerm(ARRANGEMENTS, grounds.doubted(doubt), title.position)
        forms = [lists.title_forms.get(whole_words(name)) for name in _AND.split(title.title.strip(" .,;"), 3)]
        if None in forms or _is_excerpt(title):
            continue
        # One piece called Fantasy or Requiem may be anything. A medium, number or key marks a type of composition.
        if not is_art_title(title):
            if is_vernacular:
                continue
            if not title.title.rstrip(" .,;").endswith("s"):
                doubt = doubt or "It may be only the name of the piece."
        reason = f"The preferred title “{title.title.strip(' .,;')}” names this form."
        for term in filter(None, forms):
            yield FoundTerm(term, Grounds(_RULE, Level.CERTAIN, reason).doubted(doubt), title.position)


def is_art_title(title: PreferredTitle) -> bool:
    return "m" in title.codes or "n" in title.codes or "r" in title.codes


def _is_excerpt(title: PreferredTitle) -> bool:
    """A movement of a symphony is no symphony (6.2), but a selection of the sonatas is sonatas."""
    return "p" in title.codes or ("k" in title.codes and "n" in title.codes)


def title_words(record: Candidate) -> str:
    """Of every title, and not of the names beside them."""
    titles = [
        " ".join(field.get_subfields(*("tp" if field.tag in ("700", "710") else "abpt")))
        for _, field in record.among(_TITLE_TAGS)
    ]
    return f" {naco(' '.join(titles))} "


def is_confirmed(term: FacetTerm, words: str, lists: Lists) -> bool:
    return any(
        word in words if len(word) > _SHORT_WORD else f" {word} " in words or f" {word}s " in words
        for word in lists.title_words.get(term.text, ())
    )
