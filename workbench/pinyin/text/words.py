"""A subfield's text is a sequence of words, and each word a sequence of syllables of the five categories."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import accumulate, pairwise
from operator import attrgetter

from workbench.pinyin.text.keys import FILLER
from workbench.pinyin.text.syllables import CONVERTIBLE, WADE_GILES, Category, TableSyllable

WITHOUT_UMLAUT = frozenset({"yuan", "yun"})  # pinyin, or Wade-Giles that has lost its umlaut
VARIANTS = frozenset({"yi", "suo"})  # pinyin, or what many catalogers wrote for the Wade-Giles i and so
START = attrgetter("start")  # the key by which words are sorted
_KEY = attrgetter("form.key")


class Hyphens(StrEnum):
    """What becomes of a hyphen between syllables depends on the subfield."""

    JOIN = "join"  # 4.3.1.4, but Ming-Ch'ing and Pei-ching-Shang-hai are two names each
    NAMES = "names"  # the subfield names people, so Wen-Chung is one forename
    RETAIN = "retain"


@dataclass(slots=True)
class Syllable:
    key: str
    category: Category
    pinyin: str  # by the table
    start: int  # within its word
    end: int
    sound: str  # the syllable that it is if it is pinyin already
    row_with_words: TableSyllable | None = None  # its row, where that lists words in which it has another sound


@dataclass(slots=True, eq=False)
class WordForm:
    """A form holds all that a word's spelling alone tells. A number has no syllables; a joined pinyin word has one."""

    text: str
    key: str
    syllables: tuple[Syllable, ...] = ()
    parts: tuple[Syllable, ...] = ()  # its syllables, with those of a joined pinyin word one by one
    converted: str = ""  # its pinyin by the table; empty when conversion leaves it as it is
    european: bool = False  # it is also a word of a European language
    pinyin_only: bool = False  # it is one syllable that only pinyin has, and no European word
    abbreviation: bool = False
    # The tokenizer counts its syllables that have each mark, that could have it, and that lack a needed umlaut.
    aspirated: int = 0
    aspirable: int = 0
    umlauted: int = 0
    umlautable: int = 0
    lost_umlaut: int = 0
    categories: frozenset[Category] = field(init=False)
    sounds: list[str] = field(init=False)  # its parts in pinyin, by the table
    convertible: bool = field(init=False)  # it can be read as Wade-Giles
    unmistakable: bool = field(init=False)  # it has unique Wade-Giles, and is no European word
    may_change: bool = field(init=False)  # by the table, or by getting back an umlaut
    must_change: bool = field(init=False)  # pinyin cannot have it: it has a hyphen, unique Wade-Giles or a garbled mark
    marked: bool = field(init=False)  # it has an aspiration mark or umlaut, which people seldom use in their own names
    capital: bool = field(init=False)
    lower_case: bool = field(init=False)  # it has syllables, and no capital
    hyphenated: bool = field(init=False)

    def __post_init__(self) -> None:
        self.parts = self.parts or self.syllables
        self.categories = frozenset([syllable.category for syllable in self.syllables])
        self.sounds = [part.pinyin for part in self.parts]
        self.convertible = bool(self.categories) and self.categories <= CONVERTIBLE
        self.unmistakable = WADE_GILES in self.categories and not self.european
        self.capital = self.text[0].isupper()
        self.lower_case = bool(self.syllables) and not self.capital
        self.hyphenated = len(self.syllables) > 1
        self.may_change = bool(self.converted)
        is_no_pinyin = self.hyphenated or WADE_GILES in self.categories or FILLER in self.text
        self.must_change = bool(self.converted) and is_no_pinyin
        self.marked = bool(self.converted) and ("'" in self.key or "ü" in self.key)


@dataclass(slots=True, eq=False)
class Word:
    """A word is one occurrence of a form in a text, and is equal only to itself."""

    start: int
    end: int
    form: WordForm


def keys_of(words: Iterable[Word]) -> Iterator[str]:
    return map(_KEY, words)


def parts_of(words: Iterable[Word]) -> list[Syllable]:
    return [part for word in words for part in word.form.parts]


def sounds_of(words: Iterable[Word]) -> list[str]:
    """Return the words' syllables converted to pinyin by the table."""
    return [sound for word in words for sound in word.form.sounds]


def unconverted_sounds(words: Iterable[Word]) -> list[str]:
    """Return the words' syllables on the assumption that they are pinyin already."""
    return [part.sound for word in words for part in word.form.parts]


def starts_of(words: Iterable[Word]) -> list[int]:
    """Return where each of the words' syllables begins in the text."""
    return [word.start + part.start for word in words for part in word.form.parts]


def word_bounds(words: Iterable[Word]) -> list[int]:
    """Return the index of each word's first syllable in a reading of all of them, and then the reading's length."""
    return list(accumulate([len(word.form.parts) for word in words], initial=0))


def sounds_by_word(words: Iterable[Word], reading: Sequence[str]) -> list[Sequence[str]]:
    return [reading[start:end] for start, end in pairwise(word_bounds(words))]


def sounds_in_listed_words(words: Sequence[Word]) -> dict[int, str]:
    """Return, by index, the syllables that take another sound in a word that the table lists: k'uai lo is kuai le."""
    sounds: dict[int, str] = {}
    syllables = [(word, part) for word in words for part in word.form.parts]
    for index, (word, part) in enumerate(syllables):
        if row := part.row_with_words:
            # A capital begins another word, as in the name Lo Kuan-chung.
            before = syllables[index - 1][1].key if index and word.form.text[part.start].islower() else ""
            following = syllables[index + 1 : index + 2]
            after = next((later.key for other, later in following if other != word and not other.form.capital), "")
            if row.words & {f"{before} _", f"_ {after}", f"{before} _ {after}"}:
                sounds[index] = row.others[0]
    return sounds


def words_within(words: Sequence[Word], start: int, end: int) -> Sequence[Word]:
    """Return the words that begin between those two offsets of their text."""
    return words[bisect_left(words, start, key=START) : bisect_left(words, end, key=START)]


def words_outside(words: Sequence[Word], spans: Collection[tuple[int, int]]) -> Sequence[Word]:
    """Return the words that no span touches. Only those are left for later scans (2.3)."""
    if not spans:
        return words
    covered = {offset for start, end in spans for offset in range(start, end)}
    return [word for word in words if covered.isdisjoint(range(word.start, word.end))]


def are_adjacent(text: str, word: Word, following: Word) -> bool:
    """Return whether nothing but space lies between the two words."""
    return text[word.end : following.start].isspace()
