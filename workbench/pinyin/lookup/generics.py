"""G1, G2 and G3: generic terms for jurisdictions in place names (4.3.1.5.1, 4.3.1.8)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import Edit
from workbench.pinyin.text.keys import key
from workbench.pinyin.text.syllables import PINYIN, cased_like, join
from workbench.pinyin.text.words import Word, adjoin
from workbench.pinyin.verdict import Note
from workbench.tables import Dictionaries

G1_IN_QUALIFIER = "G1 in a qualifier"
_PEOPLE = "tsu"
_LONGEST_TERM = 5


class _TermRow(NamedTuple):
    pinyin: str
    steps: frozenset[str]
    characters: str


class GenericTerm(NamedTuple):
    """A term as it stands in a text."""

    words: Sequence[Word]  # for G2, the name that ends in it
    pinyin: str
    step: Note
    peoples: Sequence[tuple[Word, Word]] = ()  # each name before it that is followed by tsu

    def edits(self, spelled: Mapping[int, str]) -> list[Edit]:
        """`spelled` is each word's pinyin, by its start."""
        start, end = self.words[0].start, self.words[-1].end
        text = f"{spelled[start][: -len(self.pinyin)]} {self.pinyin}" if self.step is Note.G2 else self.pinyin
        edits = [Edit(start, end, text, self.step)]
        for name, people in self.peoples:
            joined = join([spelled[name.start], spelled[people.start].lower()])
            edits.append(Edit(name.start, people.end, cased_like(joined, name.form.text), self.step))
        return edits


class _Run(NamedTuple):
    text: str
    words: Sequence[Word]
    characters: Mapping[int, str]  # those of the 880 that agree with the syllables, by each syllable's start

    def follows(self, place: int) -> bool:
        return 0 < place < len(self.words) and adjoin(self.text, self.words[place - 1], self.words[place])

    def opposite(self, start: int, end: int) -> str:
        return "".join(self.characters.get(place, "") for place in range(start, end))


class Generics:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._terms: dict[str, _TermRow] = {}
        for row in dictionaries.rows("pinyin/generics"):
            steps = frozenset(row.cells["step"].split())
            if not row.cells["pinyin"] or not steps <= {Note.G1, Note.G2, Note.G3}:
                raise row.error("give the pinyin, and the step as G1, G2 or G3")
            self._terms[key(row.cells["term"])] = _TermRow(row.cells["pinyin"], steps, row.cells["characters"])
        self._first_syllables = {term.split()[0] for term in self._terms}
        self._not_generic = wordlists.keys(dictionaries, "not-generic")

    def is_term(self, word: Word) -> bool:
        return word.form.key in self._terms

    def find(
        self, text: str, words: Sequence[Word], steps: frozenset[str], characters: Mapping[int, str]
    ) -> list[GenericTerm]:
        run = _Run(text, words, characters)
        terms: list[GenericTerm] = []
        done = 0
        for place, word in enumerate(words):
            if place < done or not (word.form.hyphenated or word.form.key in self._first_syllables):
                continue
            takes_g1 = "G1" in steps or (G1_IN_QUALIFIER in steps and text.startswith(", China)", word.end))
            term = (
                ("G3" in steps and self._g3(run, place))
                or ("G2" in steps and self._g2(run, place))
                or (takes_g1 and self._g1(run, place))
            )
            if term:
                terms.append(term)
                done = place + len(term.words)
        return terms

    def _g3(self, run: _Run, place: int) -> GenericTerm | None:
        if not run.follows(place):
            return None
        name = run.words[place - 1].form
        is_people = name.key == _PEOPLE and run.follows(place - 1) and run.words[place - 2].form.capital
        # A sentence's first word has a capital without being a name.
        if not is_people and not (name.capital and (_is_place(run.words[place - 1]) or place > 1)):
            return None
        for length in range(min(_LONGEST_TERM, len(run.words) - place), 0, -1):
            words = run.words[place : place + length]
            spelling = " ".join(word.form.key for word in words).replace("-", " ")
            term = self._terms.get(spelling)
            if term and Note.G3 in term.steps and all(map(run.follows, range(place, place + length))):
                excepted = {name.key, f"{name.key} {spelling}"} & self._not_generic
                fits = not excepted and _agrees(term, run.opposite(words[0].start, words[-1].end))
                return GenericTerm(words, term.pinyin, Note.G3, _peoples(run, place)) if fits else None
        return None

    def _g2(self, run: _Run, place: int) -> GenericTerm | None:
        """Ch'i-hsien is Qi Xian. Before another generic term it is one name, and after a surname a forename."""
        word = run.words[place]
        form = word.form
        term = self._terms.get(form.syllables[1].key) if len(form.syllables) == 2 else None
        if not term or Note.G2 not in term.steps or not form.capital or form.key in self._not_generic:
            return None
        if not _agrees(term, run.opposite(word.start + form.syllables[1].start, word.end)):
            return None
        if run.follows(place + 1) and (self._g3(run, place + 1) or self._g1(run, place + 1)):
            return None
        earlier = run.words[place - 1]
        if run.follows(place) and earlier.form.capital and not earlier.form.hyphenated and not self.is_term(earlier):
            return None
        return GenericTerm([word], term.pinyin, Note.G2)

    def _g1(self, run: _Run, place: int) -> GenericTerm | None:
        word = run.words[place]
        term = self._terms.get(word.form.key)
        if not term or Note.G1 not in term.steps or not run.follows(place):
            return None
        name, character = run.words[place - 1], run.opposite(word.start, word.end)
        following = run.words[place + 1].form if run.follows(place + 1) else None
        if not name.form.capital or name.form.key in self._not_generic or not _agrees(term, character):
            return None
        if following and not following.capital and f"{word.form.key} {following.key}" in self._not_generic:
            return None
        # Of one-syllable names, only counties are common: P'i hsien, but Li shih is history.
        ends_name = following is None or following.capital
        if _is_place(name) or (ends_name and (character or Note.G2 in term.steps)):
            return GenericTerm([word], term.pinyin, Note.G1)
        return None


def _is_place(word: Word) -> bool:
    return word.form.hyphenated or PINYIN in word.form.categories


def _agrees(term: _TermRow, characters: str) -> bool:
    return not term.characters or all(character in term.characters for character in characters)


def _peoples(run: _Run, place: int) -> list[tuple[Word, Word]]:
    """Each tsu before a G3 term joins the name before it: I tsu Miao tsu is Yizu Miaozu."""
    peoples = []
    while place >= 2 and run.words[place - 1].form.key == _PEOPLE and run.follows(place - 1):
        name, people = run.words[place - 2 : place]
        if not name.form.capital:
            break
        peoples.append((name, people))
        place -= 2
    return peoples
