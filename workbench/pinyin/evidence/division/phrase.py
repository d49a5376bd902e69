"""A phrase is a passage's words under one reading. Each of its words can be asked about its neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from workbench.chinese.readings import join
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.signs import any_lower_case
from workbench.pinyin.text.syllables import cased_like
from workbench.pinyin.text.words import Hyphens, Word, WordForm, are_adjacent, sounds_by_word, starts_of

_DATES = ("260c", "264c", "362a")  # here a hyphen marks a range, or the name of a reign
_DIGITS = frozenset({"yi", "er", "san", "si", "wu", "liu", "qi", "ba", "jiu"})
_NUMERALS = _DIGITS | {"shi", "bai", "shang", "zhong", "xia"}  # parts are also numbered upper, middle and lower


class DivisionDoubt(Enum):
    SMALL_LETTERS = auto()  # a hyphenated word with no capital may be two words, a name or a range
    CAPITAL = auto()  # a capitalized one may be no name, or only partly one
    TWO_CAPITALS = auto()  # it may be a forename or two names
    NO_HYPHEN = auto()  # separate syllables spell a name


class Division(NamedTuple):
    """A division gives the ways to write one span of the text, the likeliest first."""

    start: int
    end: int
    ways: tuple[str, ...]
    doubt: DivisionDoubt | None = None


class Phrase:
    def __init__(self, passage: Passage, words: Sequence[Word], reading: Sequence[str]) -> None:
        self.passage, self.names = passage, passage.resources.proper_names
        self.names_people = passage.facts.steps.hyphens is Hyphens.NAMES
        self.is_date = passage.facts.tag + passage.facts.code in _DATES
        in_terms = {word for term in passage.generic_terms(words, reading) for word in term.words}
        pairs = enumerate(zip(words, sounds_by_word(words, list(reading)), strict=True))
        self.words = [
            PhraseWord(self, index, word, word.form, sounds, word in in_terms) for index, (word, sounds) in pairs
        ]

    def sounds(self, start: int, end: int) -> list[str]:
        return [sound for word in self.words[max(start, 0) : end] for sound in word.sounds]

    def characters(self, *words: "PhraseWord") -> str:
        """Return the 880's characters for these words, if one agrees with each of their syllables."""
        agreeing = self.passage.script.agreeing if self.passage.script else {}
        starts = starts_of([word.written for word in words])
        return "".join(agreeing[start] for start in starts) if all(start in agreeing for start in starts) else ""

    @cached_property
    def has_hyphenated_word(self) -> bool:
        """Return whether an ordinary word is hyphenated: one in small letters, or a frequent one among capitals."""
        if self._small_hyphenated_words or any_lower_case(word.written for word in self.words):
            return bool(self._small_hyphenated_words)
        later = (word for word in self.words[1:] if word.form.hyphenated and not word.follows_surname)
        return any(self.names.is_catalog_word(word.sounds, "") for word in later)

    @cached_property
    def hyphenates_words(self) -> bool:
        """Return whether the 880 or the word list shows that ordinary Chinese words are hyphenated here."""
        too_common = self.passage.resources.tokenizer.too_common
        for word in self._small_hyphenated_words:
            is_chinese = self.passage.unmistakable and not too_common.issuperset(part.key for part in word.form.parts)
            if word.characters or (is_chinese and self.names.kind(word.sounds, "") is not None):
                return True
        return False

    @cached_property
    def _small_hyphenated_words(self) -> list["PhraseWord"]:
        small = (word for word in self.words if word.form.hyphenated and word.form.lower_case)
        return [word for word in small if not (word.is_range or word.may_be_dash)]


@dataclass(eq=False, slots=True)
class PhraseWord:
    phrase: Phrase
    index: int
    written: Word
    form: WordForm  # the written word's
    sounds: Sequence[str]
    is_generic_term: bool

    @property
    def before(self) -> "PhraseWord | None":
        return self.phrase.words[self.index - 1] if self.index else None

    @property
    def after(self) -> "PhraseWord | None":
        words = self.phrase.words
        return words[self.index + 1] if self.index + 1 < len(words) else None

    @property
    def characters(self) -> str:
        return self.phrase.characters(self)

    @property
    def joined(self) -> str:
        return cased_like(join(self.sounds), self.form.text)

    @property
    def spaced(self) -> str:
        return " ".join(map(cased_like, self.sounds, self.form.text.split("-")))

    @property
    def hyphenated(self) -> str:
        return self.spaced.replace(" ", "-")

    def divided(self, *ways: str, doubt: DivisionDoubt | None = None) -> Division:
        return Division(self.written.start, self.written.end, ways, doubt)

    def runs_into(self, later: "PhraseWord") -> bool:
        """Return whether no punctuation stands between this word and the next."""
        return are_adjacent(self.phrase.passage.text, self.written, later.written)

    @property
    def follows_surname(self) -> bool:
        if not (before := self.before):
            return False
        passage = self.phrase.passage
        between = passage.text[before.written.end : self.written.start]
        is_next = between.isspace() or (passage.facts.is_personal_name and between.strip() == ",")
        return before.form.capital and len(before.form.parts) == 1 and is_next

    @property
    def may_be_dash(self) -> bool:
        """Return whether what follows the hyphen begins a frequent word, as in "wen hsüeh shih-ku tai"."""
        after = self.after
        if self.characters or not (after and len(after.sounds) == 1 and self.runs_into(after)):
            return False
        return self.phrase.names.is_catalog_word([self.sounds[-1], *after.sounds], "")

    @property
    def is_range(self) -> bool:
        """Return whether the hyphen stands between two numberings, as in "chüan i-chüan wu" or "i ch'i-ssu ch'i"."""
        if len(self.sounds) != 2 or not (before := self.before):
            return False
        counters = self.phrase.passage.resources.tokenizer.counters | {"ti"}
        (left, right), (left_key, right_key) = self.sounds, (part.key for part in self.form.parts)
        follows_numeral = " ".join(before.form.sounds) in _NUMERALS
        if follows_numeral and left_key in counters and (right in _NUMERALS or right_key == "ti"):
            return True
        # Ten and a digit make one number, and no range.
        is_second = right_key == before.form.key or (left in _DIGITS and right in _DIGITS)
        return before.form.key in counters and left in _NUMERALS and is_second
