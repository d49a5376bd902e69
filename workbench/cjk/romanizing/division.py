"""The divider finds the names in a run of characters.

Each stretch of characters may be an ordinary word, a person, a place or a foreign name, with some probability. The
likeliest division of the whole run wins. The word list marks names too loosely to be believed on its own.
"""

import re
from collections.abc import Iterator, Mapping
from math import inf, log

from workbench.chinese.lexicon import KnownWord, Lexicon
from workbench.chinese.segmentation import words_at
from workbench.chinese.word_tables import WordKind
from workbench.cjk.romanizing.people import COMMON_SURNAME_SHARE, People
from workbench.cjk.romanizing.places import Places
from workbench.cjk.romanizing.terms import (
    IN_PLACE,
    IN_RESPONSIBILITY,
    Expectation,
    Guess,
    Term,
    TermKind,
    Terms,
    length_of,
)
from workbench.cjk.romanizing.written_forms import MIN_LISTED_PROBABILITY, WrittenForms

BODY_ENDING = re.compile("(?:公司|大学|中心|[会所馆社院局部室组厂处系校厅团台署])$")
_WELL_KNOWN_PROBABILITY = 4e-6  # the table corrects the word list's two-character names down to this probability


class TermDivider:
    def __init__(self, lexicon: Lexicon, table: WrittenForms) -> None:
        self._lexicon, self._table = lexicon, table
        self.people = People(lexicon, table)
        self._places = Places(lexicon, table, self.people)

    def divide(self, run: str, expected: Expectation, known: Mapping[str, Terms]) -> list[Term]:
        """Return the likeliest terms. `run` is simplified, as are the names from the record's headings in `known`."""
        scores = [-inf] * len(run) + [0.0]
        best: dict[int, Terms] = {}
        for start in reversed(range(len(run))):
            from_headings = [(0.1, terms) for name, terms in known.items() if run.startswith(name, start)]
            for probability, terms in (*from_headings, *self._guesses(run, start, expected)):
                score = log(probability) + scores[start + length_of(terms)] if probability else -inf
                if score > scores[start]:
                    scores[start], best[start] = score, terms
        division: list[Term] = []
        start = 0
        while start < len(run):
            division += best[start]
            start += length_of(best[start])
        return self._places.with_features(run, self._with_bare_name(run, division, expected))

    def _with_bare_name(self, run: str, terms: list[Term], expected: Expectation) -> list[Term]:
        """Where only a name can stand, take two or three characters for one, though they make a word: a pen name."""
        named = [index for index, term in enumerate(terms) if term.kind is not TermKind.ROLE]
        if not named or not (expected is IN_PLACE or expected is IN_RESPONSIBILITY):
            return terms
        before, middle, after = terms[: named[0]], terms[named[0] : named[-1] + 1], terms[named[-1] + 1 :]
        name = run[length_of(before) : len(run) - length_of(after)]
        if len(name) not in (2, 3) or any(term.kind is not TermKind.WORD or term.written for term in middle):
            return terms
        if expected is IN_PLACE:
            return [*before, Term(len(name), TermKind.PLACE), *after]
        # A corporate body, or an office that someone holds, is not divided into surname and forename.
        if BODY_ENDING.search(name) or name[0] == "本" or name[-1] in "人者员师":
            return terms
        is_bare = bool(before or after) or self.people.is_surname(name[0])
        return [*before, *self.people.divide(name), *after] if is_bare else terms

    def _guesses(self, run: str, start: int, expected: Expectation) -> Iterator[Guess]:
        words = {word.characters: word for word in words_at(run, start, self._lexicon)}
        for probability, terms in self._guess_words(run, start, words, expected):
            yield probability, terms
            if terms[-1].kind is TermKind.PLACE:
                yield from self._places.with_generic(run, start, (probability, terms))
        yield from self.people.guesses(run, start, words, expected)
        yield from self._places.guesses(run, start, words, expected)

    def _guess_words(
        self, run: str, start: int, words: Mapping[str, KnownWord], expected: Expectation
    ) -> Iterator[Guess]:
        for end in range(start + 1, min(len(run), start + self._table.max_length) + 1):
            if form := self._table.forms.get(text := run[start:end]):
                minimum = expected.role if form.kind == "role" else MIN_LISTED_PROBABILITY if len(text) > 1 else 0.0
                kind = {"place": TermKind.PLACE, "role": TermKind.ROLE}.get(form.kind, TermKind.WORD)
                probability = words[text].probability if text in words else 0
                yield max(probability, minimum), (Term(len(text), kind, form.written),)
        for text, word in words.items():
            if text not in self._table.forms:
                yield word.probability, self._divide_word(word)

    def _divide_word(self, word: KnownWord) -> Terms:
        """Return the terms of a word from the word list, which are names only if there is evidence beside its tag."""
        text, whole = word.characters, (Term(len(word.characters), TermKind.WORD),)
        if len(text) == 1:
            return whole
        if terms := self._places.divide(word):
            return terms
        if len(text) == 2:
            is_person = word.kind is WordKind.PERSON and self._lexicon.surname(text[0])[1] >= COMMON_SURNAME_SHARE
            if not is_person or word.probability < _WELL_KNOWN_PROBABILITY:
                return whole
            # 子, "Master", is joined to the surname.
            return (Term(2, TermKind.NAME),) if text[1] == "子" else self.people.divide(text)
        if self.people.is_person(word):
            return self.people.divide(text)
        if word.kind is not WordKind.COMMON and self.people.looks_foreign(text) and text[:-1] not in self._table.forms:
            return (Term(len(text), TermKind.NAME),)
        if word.kind is WordKind.PERSON and len(text) > 3 and self.people.is_long_foreign_name(text):
            return (Term(len(text), TermKind.NAME),)
        return self._divide_long_word(text)

    def _divide_long_word(self, text: str) -> Terms:
        """Divide a long word that may begin or end with a name, as 北京大学 and 马克思主义 do."""
        for cut in range(len(text) - 1, 1, -1):
            if head := self._divide_name(text[:cut]):
                rest = text[cut:]
                if head[-1].kind is TermKind.PLACE and (generic := self._places.generic_in_word(rest)):
                    head, rest = (*head, *generic), rest[length_of(generic) :]
                return (*head, *(self._divide_name(rest) or self._divide_long_word(rest))) if rest else head
        for cut in range(1, len(text) - 1):
            dynasty = self._table.forms.get(text[0]) if cut == 1 else None
            if (tail := self._divide_name(text[cut:])) and (cut > 1 or dynasty or not self._lexicon.word(text[:2])):
                return (Term(cut, TermKind.WORD, dynasty.written if dynasty else ""), *tail)
        return (Term(len(text), TermKind.WORD),)

    def _divide_name(self, text: str) -> Terms:
        """Return the terms of a known name, or none if the text is not one."""
        if len(text) < 2:
            return ()
        if form := self._table.forms.get(text):
            kind = TermKind.PLACE if form.kind == "place" else TermKind.WORD
            return () if form.written.islower() else (Term(len(text), kind, form.written),)
        word = self._lexicon.word(text)
        terms = self._divide_word(word) if word and word.kind is not WordKind.COMMON else ()
        return terms if any(term.kind is not TermKind.WORD for term in terms) else ()
