"""G1, G2 and G3: generic terms for jurisdictions in place names (4.3.1.5.1, 4.3.1.8)."""

from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from workbench.pinyin.lookup.jurisdictions import Gazetteer
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import Edit
from workbench.pinyin.text.keys import key, unmarked
from workbench.pinyin.text.syllables import PINYIN, cased_like, join
from workbench.pinyin.text.words import Reader, Word, adjoin, sounds_of
from workbench.pinyin.verdict import Note
from workbench.tables import Dictionaries

_PEOPLE = "zu"
_LONGEST_TERM = 5
_ALSO_A_WORD = {"Diqu": {"Diqu", "Zhuanqu"}}  # any area is a di qu, and only a prefecture a Diqu
_ALSO_HISTORY = "Shi"
_IN_RUNNING_TEXT = ("Sheng", "Shi", "Xian")
_FEATURES = frozenset({"shan", "hu", "ho", "chiang", "tao", "ling", "hai", "kang", "ssu", "kuan"})


class Naming(Enum):
    """What the text is, which says how much it takes to make a syllable a generic term."""

    AS_SPECIFIED = "as the steps have it"
    PLACE = "a place"
    BODY = "the name of a body"
    TITLE = "any other text"


class GenericTerm(NamedTuple):
    """A term as it stands in a text."""

    words: Sequence[Word]  # for G2, the name that ends in it
    pinyin: str
    step: Note
    peoples: Sequence[tuple[Word, Word]] = ()  # each name before it that is followed by tsu
    is_doubtful: bool = False  # it may as well be an ordinary word

    def edits(self, spelled: Mapping[int, str]) -> list[Edit]:
        """`spelled` is each word's pinyin, by its start."""
        start, end = self.words[0].start, self.words[-1].end
        text = f"{spelled[start][: -len(self.pinyin)]} {self.pinyin}" if self.step is Note.G2 else self.pinyin
        edits = [Edit(start, end, text, self.step)]
        for name, people in self.peoples:
            joined = join([spelled[name.start], spelled[people.start].lower()])
            edits.append(Edit(name.start, people.end, cased_like(joined, name.form.text), self.step))
        return edits


class Wording(NamedTuple):
    """The words in which terms are looked for."""

    text: str
    words: Sequence[Word]
    sounds: Sequence[str]  # each word's pinyin, its syllables parted by spaces
    characters: Mapping[int, str]  # those of the 880 that agree with the syllables, by each syllable's start
    steps: frozenset[str]
    naming: Naming

    def follows(self, place: int) -> bool:
        return 0 < place < len(self.words) and adjoin(self.text, self.words[place - 1], self.words[place])

    def opposite(self, start: int, end: int) -> str:
        return "".join(self.characters.get(place, "") for place in range(start, end))

    def is_place(self, place: int) -> bool:
        """A qualifier is a place's heading wherever it stands: (Fushun Shi, China)."""
        return self.naming is Naming.PLACE or self.text.startswith(", China)", self.words[place].end)


class _TermRow(NamedTuple):
    pinyin: str
    steps: frozenset[str]
    characters: str


class Generics:
    """Terms are matched by their pinyin, so that they are found in text that has lost its marks."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        reader = dictionaries.built(Reader)
        self._dictionaries = dictionaries

        def sound(text: str) -> str:
            return " ".join(sounds_of(reader.words(text)))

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
        self._of_a_city = frozenset(map(sound, wordlists.listed(dictionaries, "city-words")))

    def is_term(self, word: Word) -> bool:
        return word.form.key in self._spellings

    def ends_a_place(self, word: Word) -> bool:
        """A generic term, or one for a mountain, river or the like."""
        return word.form.key in self._first_syllables or word.form.key in _FEATURES

    def may_be_among(self, words: Sequence[Word]) -> bool:
        """A quick look, since most text has no term. Each follows or ends a name."""
        after_name = False
        for word in words:
            form = word.form
            if (after_name and form.key in self._first_syllables) or (form.hyphenated and self._ends_in_term(form.key)):
                return True
            after_name = form.capital or form.key == "tsu"
        return False

    def find(self, wording: Wording) -> list[GenericTerm]:
        terms: list[GenericTerm] = []
        done, steps = 0, wording.steps
        by_evidence = wording.naming is not Naming.AS_SPECIFIED
        for place, word in enumerate(wording.words):
            if place < done or not (word.form.hyphenated or word.form.key in self._first_syllables):
                continue
            term = (
                (("G3" in steps or by_evidence) and self._g3(wording, place))
                or ("G2" in steps and self._g2(wording, place))
                or (("G1" in steps or by_evidence) and self._g1(wording, place))
            )
            if term:
                terms.append(term)
                done = place + len(term.words)
        return terms

    def _ends_in_term(self, spelling: str) -> bool:
        return spelling.rpartition("-")[2] in self._first_syllables

    def _terms_of(self, name: str) -> set[str]:
        return self._dictionaries.built(Gazetteer).terms(name)

    def _g3(self, wording: Wording, place: int) -> GenericTerm | None:
        if not wording.follows(place):
            return None
        name, sound = wording.words[place - 1], wording.sounds[place - 1]
        is_people = sound == _PEOPLE and wording.follows(place - 1) and wording.words[place - 2].form.capital
        # A sentence's first word has a capital without being a name.
        if not is_people and not (name.form.capital and (_is_joined(name) or place > 1)):
            return None
        for length in range(min(_LONGEST_TERM, len(wording.words) - place), 0, -1):
            words, spelling = wording.words[place : place + length], " ".join(wording.sounds[place : place + length])
            term = self._terms.get(spelling)
            if not (term and Note.G3 in term.steps and all(map(wording.follows, range(place, place + length)))):
                continue
            if {sound, f"{sound} {spelling}"} & self._not_generic:
                return None
            if not _agrees(term, wording.opposite(words[0].start, words[-1].end)):
                return None
            in_text = wording.naming is not Naming.AS_SPECIFIED and not wording.is_place(place + length - 1)
            if in_text and term.pinyin in _ALSO_A_WORD and _ALSO_A_WORD[term.pinyin].isdisjoint(self._terms_of(sound)):
                return None
            return GenericTerm(words, term.pinyin, Note.G3, _peoples(wording, place))
        return None

    def _g2(self, wording: Wording, place: int) -> GenericTerm | None:
        """Ch'i-hsien is Qi Xian. Before another generic term it is one name, and after a surname a forename."""
        word, sound = wording.words[place], wording.sounds[place]
        form = word.form
        term = self._terms.get(sound.rpartition(" ")[2]) if len(form.syllables) == 2 else None
        if not term or Note.G2 not in term.steps or not form.capital or sound in self._not_generic:
            return None
        if not _agrees(term, wording.opposite(word.start + form.syllables[1].start, word.end)):
            return None
        as_place = wording._replace(naming=Naming.AS_SPECIFIED)
        if wording.follows(place + 1) and (self._g3(as_place, place + 1) or self._g1(as_place, place + 1)):
            return None
        earlier = wording.words[place - 1]
        if (
            wording.follows(place)
            and earlier.form.capital
            and not earlier.form.hyphenated
            and not self.is_term(earlier)
        ):
            return None
        return GenericTerm([word], term.pinyin, Note.G2)

    def _g1(self, wording: Wording, place: int) -> GenericTerm | None:
        word, sound = wording.words[place], wording.sounds[place]
        term = self._terms.get(sound)
        if not term or Note.G1 not in term.steps or not wording.follows(place):
            return None
        name, character = wording.words[place - 1], wording.opposite(word.start, word.end)
        if not name.form.capital or wording.sounds[place - 1] in self._not_generic or not _agrees(term, character):
            return None
        found = GenericTerm([word], term.pinyin, Note.G1)
        ends_name = not wording.follows(place + 1) or wording.words[place + 1].form.capital
        begins_word = not ends_name and f"{sound} {wording.sounds[place + 1]}" in self._not_generic
        if wording.naming is Naming.AS_SPECIFIED or wording.is_place(place):
            # Of one-syllable names, only counties are common: P'i hsien, but Li shih is history.
            is_term = _is_joined(name) or (ends_name and (character or Note.G2 in term.steps))
            return found if is_term and not begins_word else None

        is_listed = term.pinyin in self._terms_of(wording.sounds[place - 1])
        if character:
            return found if is_listed or (_is_joined(name) and term.pinyin in _IN_RUNNING_TEXT) else None
        if not (is_listed and _is_joined(name) and term.pinyin in _IN_RUNNING_TEXT):
            return None
        after = [" ".join(wording.sounds[place + 1 : place + end]) for end in (2, 3)] if not ends_name else []
        if word.form.capital or not self._of_a_city.isdisjoint(after):
            return found
        if begins_word:
            return None
        if term.pinyin != _ALSO_HISTORY or wording.naming is Naming.BODY:
            return found
        return found._replace(is_doubtful=True) if wording.follows(place + 1) else None


def _is_joined(word: Word) -> bool:
    return word.form.hyphenated or PINYIN in word.form.categories


def _agrees(term: _TermRow, characters: str) -> bool:
    return not term.characters or all(character in term.characters for character in characters)


def _peoples(wording: Wording, place: int) -> list[tuple[Word, Word]]:
    """Each tsu before a G3 term joins the name before it: I tsu Miao tsu is Yizu Miaozu."""
    peoples = []
    while place >= 2 and wording.sounds[place - 1] == _PEOPLE and wording.follows(place - 1):
        name, people = wording.words[place - 2 : place]
        if not name.form.capital:
            break
        peoples.append((name, people))
        place -= 2
    return peoples
