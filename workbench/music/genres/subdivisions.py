"""What the $v and $x of a heading say: Lists 4, 5 and 6 (6.3)."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.genres.lists import Lists, applies
from workbench.music.terms import FacetTerm


class Subdivided(NamedTuple):
    found: tuple[tuple[int, FacetTerm], ...]  # each term, with the index of the subdivision that gives it
    tradition: str
    is_topic: bool  # some subdivision is in no list, as in "Jazz--Social aspects"


class SubdivisionReader:
    def __init__(self, lists: Lists) -> None:
        self._lists = lists
        self.read = lru_cache(maxsize=1024)(self._read)

    def _read(self, forms: tuple[str, ...], types: str) -> Subdivided:
        found: list[tuple[int, FacetTerm]] = []
        tradition, is_topic = "", False
        for number, form in enumerate(forms):
            # The tests exclude each other within a subfield; the second of a pair still has its own turn.
            terms = self._terms("|".join(forms[number : number + 2]), types)
            if terms is None:
                terms = self._terms(form, types)
            is_topic |= terms is None
            found += [(number, term) for term in terms or ()]
            if style := self._lists.styles.get(re.sub(r"^(?:methods|studies and exercises) ", "", form)):
                tradition = style.tradition
        return Subdivided(tuple(found), tradition, is_topic)

    def _terms(self, text: str, types: str) -> tuple[FacetTerm, ...] | None:
        if row := self._lists.subdivisions.get(text):
            return row.terms if applies(row.types, types) else None
        for pattern, row in self._lists.patterns.items():
            if (match := pattern.fullmatch(text)) and applies(row.types, types):
                meanings = {f"[{name}]": self._meaning(name, words) for name, words in match.groupdict().items()}
                if None not in meanings.values():
                    return tuple(
                        meant._replace(tag=term.tag)
                        for term in row.terms
                        for meant in meanings.get(term.text, (term,)) or ()
                    )
        return None

    def _meaning(self, placeholder: str, words: str) -> tuple[FacetTerm, ...] | None:
        if placeholder == "group":
            return self._lists.group_terms(words)
        entry = self._lists.styles.get(words) if placeholder == "style" else self._lists.languages.get(words)
        return entry.terms if entry else None
