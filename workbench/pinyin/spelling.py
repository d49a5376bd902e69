"""Writing the pinyin of words that are to be converted (4.3.1)."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin.edits import Edit, outside
from workbench.pinyin.generics import Generics
from workbench.pinyin.heading_keys import key
from workbench.pinyin.script import Votes
from workbench.pinyin.syllables import OTHER, Syllabary, cased_like, join
from workbench.pinyin.words import FORM, Form, Word
from workbench.tables import Dictionaries


class Reading(NamedTuple):
    """One of the names that a Wade-Giles spelling can stand for."""

    pinyin: str
    characters: str
    hints: tuple[str, ...]


class Speller:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._generics = dictionaries.built(Generics)
        self._in_words = {name: entry for name, entry in dictionaries.built(Syllabary).entries.items() if entry.words}
        self.homographs: dict[str, list[Reading]] = {}
        for row in dictionaries.rows("pinyin/homographs"):
            choices = [[part.strip() for part in choice.split(",")] for choice in row.cells["readings"].split(";")]
            if any(len(choice) < 2 or not all(choice) for choice in choices):
                raise row.error("give each reading as its pinyin, a comma and its characters")
            self.homographs[key(row.cells["name"])] = [
                Reading(pinyin, characters, tuple(map(key, hints))) for pinyin, characters, *hints in choices
            ]
        self._has_two_readings = lru_cache(maxsize=20_000)(self.is_ambiguous)

    def has_doubt(self, words: Sequence[Word]) -> bool:
        """Whether a word among them has more than one pinyin."""
        return any(map(self._has_two_readings, map(FORM, words)))

    def is_ambiguous(self, form: Form) -> bool:
        return form.key in self.homographs or any(syllable.key in self._in_words for syllable in form.syllables)

    def edits(
        self, text: str, words: Sequence[Word], generics: frozenset[str], votes: Votes, chosen: Mapping[int, str]
    ) -> list[Edit]:
        """`chosen` settles the spelling of whole words, by their start."""
        syllables = {start: vote.pinyin for start, vote in votes.items() if vote.departs}
        if chosen or syllables:
            spelled = {word.start: chosen.get(word.start) or _spelled(word, syllables) for word in words}
        else:
            spelled = {start: form.converted or form.text for start, _, form in words}
        edits = self._generics.scan(text, words, generics, spelled, votes) if generics else []
        rest = outside(words, [(edit.start, edit.end) for edit in edits]) if edits else words
        return edits + [Edit(start, end, spelled[start]) for start, end, form in rest if spelled[start] != form.text]

    def proven(self, word: Word, votes: Votes) -> Reading | None:
        """The homograph's reading whose characters the 880 has."""
        opposite = {votes[start].unit for start in range(word.start, word.end) if start in votes}
        return next((name for name in self.homographs[word.form.key] if opposite & set(name.characters)), None)

    def by_usage(self, words: Sequence[Word], votes: Votes) -> dict[int, str]:
        """Words whose neighbours show their reading where no 880 does: k'uai lo is kuai le, not kuai luo."""
        flat = [(word, syllable) for word in words for syllable in word.form.syllables]
        chosen = {}
        for place, (word, syllable) in enumerate(flat):
            if (entry := self._in_words.get(syllable.key)) and word.start + syllable.start not in votes:
                # A capital begins another word: Lo Kuan-chung is a name.
                before = flat[place - 1][1].key if place and word.form.text[syllable.start].islower() else ""
                following = flat[place + 1 : place + 2]
                after = next((one.key for other, one in following if other != word and not other.form.capital), "")
                if entry.words & {f"{before} _", f"_ {after}", f"{before} _ {after}"}:
                    chosen[word.start] = _spelled(word, {word.start + syllable.start: entry.others[0]})
        return chosen


def in_form(edits: list[Edit], decomposed: bool) -> list[Edit]:
    """New text takes the record's normalization form."""
    if not decomposed:
        return edits
    return [
        edit if edit.text.isascii() else edit._replace(text=unicodedata.normalize("NFD", edit.text)) for edit in edits
    ]


def _spelled(word: Word, chosen: Mapping[int, str]) -> str:
    form = word.form
    if chosen and OTHER not in form.categories and (form.converted or form.convertible):
        pinyin = [chosen.get(word.start + syllable.start, syllable.pinyin) for syllable in form.syllables]
        if pinyin != [syllable.pinyin for syllable in form.syllables]:
            return cased_like(join(pinyin), form.text)
    return form.converted or form.text
