"""The sequences G1, G2 and G3 spell the generic terms of jurisdictions in place names (4.3.1.5.1, 4.3.1.8)."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from workbench.chinese.readings import join
from workbench.pinyin.lookup.gazetteer import Gazetteer
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import Edit
from workbench.pinyin.text.keys import key, unmarked
from workbench.pinyin.text.syllables import PINYIN, cased_like
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import Word, are_adjacent, sounds_of
from workbench.pinyin.verdict import Note
from workbench.tables import Dictionaries

_PEOPLE = "zu"
_MAX_TERM_SYLLABLES = 5
_ALSO_ORDINARY_WORDS = {"Diqu": {"Diqu", "Zhuanqu"}}  # any area is a di qu, and only a prefecture a Diqu
_ALSO_HISTORY = "Shi"
_IN_RUNNING_TEXT = ("Sheng", "Shi", "Xian")
# These words speak of counties, or of their magistrates, and name none.
_WORD_FOR_COUNTIES = re.compile("[郡州府市区區知各全本该該邻鄰外分同][县縣県]")
_FEATURES = frozenset({"shan", "hu", "ho", "chiang", "tao", "ling", "hai", "kang", "ssu", "kuan"})


class Naming(Enum):
    """What a text names decides how much evidence it takes to make a syllable a generic term."""

    AS_SPECIFIED = auto()  # no evidence is asked for: the subfield's steps decide
    PLACE = auto()
    BODY = auto()
    TITLE = auto()  # or any other text


class GenericTerm(NamedTuple):
    """A generic term is a word such as Sheng or Zizhixian, where it stands in a text."""

    words: Sequence[Word]  # for G2, the name that ends in it
    pinyin: str
    step: Note
    peoples: Sequence[tuple[Word, Word]] = ()  # each name of a people before it, with its tsu
    is_doubtful: bool = False  # it may as well be an ordinary word

    def edits(self, spelled: Mapping[int, str]) -> list[Edit]:
        """Return the edits that spell the term. `spelled` gives each word's pinyin by the word's start."""
        start, end = self.words[0].start, self.words[-1].end
        text = f"{spelled[start][: -len(self.pinyin)]} {self.pinyin}" if self.step is Note.G2 else self.pinyin
        edits = [Edit(start, end, text, self.step)]
        for name, people in self.peoples:
            joined = join([spelled[name.start], spelled[people.start].lower()])
            edits.append(Edit(name.start, people.end, cased_like(joined, name.form.text), self.step))
        return edits


class Wording(NamedTuple):
    """A wording holds the words in which terms are looked for, and what is known of them."""

    text: str
    words: Sequence[Word]
    sounds: Sequence[str]  # each word's pinyin, with a space between syllables
    characters: Mapping[int, str]  # those of the 880 that agree with the syllables, by each syllable's start
    steps: frozenset[str]
    naming: Naming

    def follows(self, index: int) -> bool:
        """Return whether the word at that index follows another with only space between."""
        return 0 < index < len(self.words) and are_adjacent(self.text, self.words[index - 1], self.words[index])

    def characters_opposite(self, start: int, end: int) -> str:
        return "".join(self.characters.get(index, "") for index in range(start, end))

    def is_place(self, index: int) -> bool:
        """Return whether the word is part of a place's heading, as it is in any qualifier: (Fushun Shi, China)."""
        return self.naming is Naming.PLACE or self.text.startswith(", China)", self.words[index].end)


class _TermRow(NamedTuple):
    pinyin: str
    steps: frozenset[str]
    characters: str


class Generics:
    """Terms are matched by their pinyin, so that they are found in text that has lost its marks."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        tokenizer = dictionaries.cached(Tokenizer)
        self._dictionaries = dictionaries

        def sound(text: str) -> str:
            return " ".join(sounds_of(tokenizer.words(text)))

        self._terms: dict[str, _TermRow] = {}
        self._spellings: set[str] = set()
        for row in dictionaries.rows("pinyin/generics"):
            steps = frozenset(row.cells["step"].split())
            if not row.cells["pinyin"] or not steps <= {Note.G1, Note.G2, Note.G3}:
                raise row.error("give the pinyin, and the step as G1, G2 or G3")
            self._terms[sound(row.cells["term"])] = _TermRow(row.cells["pinyin"], steps, row.cells["characters"])
            self._spellings.add(key(row.cells["term"]))
        self.first_sounds = frozenset(sound.partition(" ")[0] for sound in self._terms)
        firsts = {spelling.split()[0] for spelling in self._spellings}
        self._first_syllables = firsts | set(map(unmarked, firsts)) | {first.replace("ü", "u") for first in firsts}
        self._first_syllables |= {first.replace("'", "") for first in firsts}
        self._not_generic = frozenset(map(sound, wordlists.listed(dictionaries, "not-generic")))
        self._city_words = frozenset(map(sound, wordlists.listed(dictionaries, "city-words")))

    def is_term(self, word: Word) -> bool:
        return word.form.key in self._spellings

    def ends_a_place(self, word: Word) -> bool:
        """Return whether the word is a generic term for a jurisdiction, a mountain, a river or the like."""
        return word.form.key in self._first_syllables or word.form.key in _FEATURES

    def find(self, wording: Wording) -> list[GenericTerm]:
        terms: list[GenericTerm] = []
        done, steps = 0, wording.steps
        by_evidence = wording.naming is not Naming.AS_SPECIFIED
        for index, word in enumerate(wording.words):
            if index < done or not (word.form.hyphenated or word.form.key in self._first_syllables):
                continue
            term = (
                (("G3" in steps or by_evidence) and self._long_term(wording, index))
                or (("G2" in steps or by_evidence) and self._county(wording, index))
                or (("G1" in steps or by_evidence) and self._single_term(wording, index))
            )
            if term:
                terms.append(term)
                done = index + len(term.words)
        return terms

    def _terms_of(self, name: str) -> set[str]:
        return self._dictionaries.cached(Gazetteer).terms(name)

    def _province_before(self, wording: Wording, index: int) -> str:
        """Return the province that stands before the word, if any. A "sheng" alone may end "hsien sheng", Mr."""
        if not (wording.follows(index) and wording.follows(index - 1) and wording.sounds[index - 1] == "sheng"):
            return ""
        name = wording.sounds[index - 2]
        return name if "Sheng" in self._terms_of(name) else ""

    def _long_term(self, wording: Wording, index: int) -> GenericTerm | None:
        """Find a term of several syllables, such as tzu chih hsien, that begins at that word (G3)."""
        if not wording.follows(index):
            return None
        name, sound = wording.words[index - 1], wording.sounds[index - 1]
        is_people = sound == _PEOPLE and wording.follows(index - 1) and wording.words[index - 2].form.capital
        # A sentence's first word has a capital without being a name.
        if not is_people and not (name.form.capital and (_is_joined(name) or index > 1)):
            return None
        for length in range(min(_MAX_TERM_SYLLABLES, len(wording.words) - index), 0, -1):
            words, spelling = wording.words[index : index + length], " ".join(wording.sounds[index : index + length])
            term = self._terms.get(spelling)
            if not (term and Note.G3 in term.steps and all(map(wording.follows, range(index, index + length)))):
                continue
            if {sound, f"{sound} {spelling}"} & self._not_generic:
                return None
            if not _agrees(term, wording.characters_opposite(words[0].start, words[-1].end)):
                return None
            in_text = wording.naming is not Naming.AS_SPECIFIED and not wording.is_place(index + length - 1)
            needed = _ALSO_ORDINARY_WORDS.get(term.pinyin)
            if in_text and needed and needed.isdisjoint(self._terms_of(sound)):
                return None
            return GenericTerm(words, term.pinyin, Note.G3, _peoples(wording, index))
        return None

    def _county(self, wording: Wording, index: int) -> GenericTerm | None:
        """Find a county such as Ch'i-hsien (G2). Before another term it is one name, and after a surname a forename."""
        word, sound = wording.words[index], wording.sounds[index]
        form = word.form
        term = self._terms.get(sound.rpartition(" ")[2]) if len(form.syllables) == 2 else None
        if not term or Note.G2 not in term.steps or not form.capital or sound in self._not_generic:
            return None
        if not _agrees(term, character := wording.characters_opposite(word.start + form.syllables[1].start, word.end)):
            return None
        as_place = wording._replace(naming=Naming.AS_SPECIFIED)
        after = index + 1
        if wording.follows(after) and (self._long_term(as_place, after) or self._single_term(as_place, after)):
            return None
        earlier = wording.words[index - 1]
        may_be_surname = earlier.form.capital and not earlier.form.hyphenated and not self.is_term(earlier)
        if wording.follows(index) and may_be_surname:
            return None
        generic = GenericTerm([word], term.pinyin, Note.G2)
        return generic if "G2" in wording.steps else self._county_in_running_text(generic, wording, index, character)

    def _county_in_running_text(
        self, county: GenericTerm, wording: Wording, index: int, character: str
    ) -> GenericTerm | None:
        """Return the county if there is evidence for it. The word may as well be a forename or an ordinary word."""
        word, name = wording.words[index], wording.sounds[index].partition(" ")[0]
        if county.pinyin not in self._terms_of(name) or _is_word_for_counties(wording, word, word):
            return None
        has_small_compound = any(other.form.hyphenated and other.form.lower_case for other in wording.words)
        province = "" if has_small_compound else self._province_before(wording, index)
        if character or (province and self._dictionaries.cached(Gazetteer).is_in_province(name, province)):
            return county
        return county._replace(is_doubtful=True) if _precedes_history(wording, index) else None

    def _single_term(self, wording: Wording, index: int) -> GenericTerm | None:
        """Find a term of one syllable, such as sheng, after a place's name (G1)."""
        word, sound = wording.words[index], wording.sounds[index]
        term = self._terms.get(sound)
        if not term or Note.G1 not in term.steps or not wording.follows(index):
            return None
        name, character = wording.words[index - 1], wording.characters_opposite(word.start, word.end)
        if not name.form.capital or wording.sounds[index - 1] in self._not_generic or not _agrees(term, character):
            return None
        generic = GenericTerm([word], term.pinyin, Note.G1)
        ends_name = not wording.follows(index + 1) or wording.words[index + 1].form.capital
        begins_word = not ends_name and f"{sound} {wording.sounds[index + 1]}" in self._not_generic
        if wording.naming is Naming.AS_SPECIFIED or wording.is_place(index):
            # Of one-syllable names, only counties are common: P'i hsien, but Li shih is history.
            is_term = _is_joined(name) or (ends_name and (character or Note.G2 in term.steps))
            return generic if is_term and not begins_word else None

        if _is_word_for_counties(wording, name, word):
            return None
        is_listed = term.pinyin in self._terms_of(wording.sounds[index - 1])
        if character:
            return generic if is_listed or (_is_joined(name) and term.pinyin in _IN_RUNNING_TEXT) else None
        if is_listed and Note.G2 in term.steps and not _is_joined(name) and not begins_word:
            is_county = self._province_before(wording, index - 1) or _precedes_history(wording, index)
            return generic if is_county or wording.naming is Naming.BODY else None
        if not (is_listed and _is_joined(name) and term.pinyin in _IN_RUNNING_TEXT):
            return None
        after = [" ".join(wording.sounds[index + 1 : index + end]) for end in (2, 3)] if not ends_name else []
        if word.form.capital or not self._city_words.isdisjoint(after):
            return generic
        if begins_word:
            return None
        if term.pinyin != _ALSO_HISTORY or wording.naming is Naming.BODY:
            return generic
        return generic._replace(is_doubtful=True) if wording.follows(index + 1) else None


def _precedes_history(wording: Wording, index: int) -> bool:
    """Return whether the next word is the "chih" that ends the title of a local history."""
    return wording.follows(index + 1) and wording.sounds[index + 1] == "zhi"


def _is_word_for_counties(wording: Wording, first: Word, last: Word) -> bool:
    return _WORD_FOR_COUNTIES.fullmatch(wording.characters_opposite(first.start, last.end)) is not None


def _is_joined(word: Word) -> bool:
    return word.form.hyphenated or PINYIN in word.form.categories


def _agrees(term: _TermRow, characters: str) -> bool:
    return not term.characters or all(character in term.characters for character in characters)


def _peoples(wording: Wording, index: int) -> list[tuple[Word, Word]]:
    """Return each name that is followed by tsu before a G3 term. They are joined: I tsu Miao tsu is Yizu Miaozu."""
    peoples = []
    while index >= 2 and wording.sounds[index - 1] == _PEOPLE and wording.follows(index - 1):
        name, people = wording.words[index - 2 : index]
        if not name.form.capital:
            break
        peoples.append((name, people))
        index -= 2
    return peoples
