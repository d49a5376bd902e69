"""Reading a subfield as words, and each word as syllables of the five categories."""

import re
from bisect import bisect_left
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from operator import attrgetter
from string import ascii_uppercase

from workbench.chinese.readings import HAN, split_word
from workbench.memo import Memo
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.keys import ASPIRATION, FILLER, WAS_MACRON, key
from workbench.pinyin.text.syllables import (
    CONVERTIBLE,
    OTHER,
    PINYIN,
    SAME,
    WADE_GILES,
    Category,
    Syllabary,
    TableSyllable,
    cased_like,
    join,
)
from workbench.tables import Dictionaries

_LETTERS = rf"(?:[A-Za-z\u0300-\u036f\ufe20-\ufe2f]+|[^\W\d_{ASPIRATION}{HAN}])+"
# An aspiration mark stands inside a word. Quotation marks and the mark of 's do not.
_PIECE = rf"{_LETTERS}(?:[{ASPIRATION}](?!s\b){_LETTERS})*"
# Terms that are never counted or converted (2.2, scan 2).
_BLOCKED = r"i\. ?e\b\.?|ie\.|etc\b|et al\b|v\.|no\.(?!$)|(?<![a-z\u0308] )no\."
# A letter or an ordinal's ending belongs to its number: c1984, 2nd.
_NUMBER = r"[A-Za-z]?\d+(?:(?:st|nd|rd|th|[A-Za-z])\b)?"
_PLAIN_WORD = r"[A-Za-z]++(?![^ ,])"  # the commonest kind of piece, and quicker to find
_TOKEN = re.compile(rf"(?=[^ ,])(?:(?P<blocked>{_BLOCKED})|{_PLAIN_WORD}|{_NUMBER}|{_PIECE}(?:-{_PIECE})*)")
_BREVE = re.compile("u\u0306|ŭ", re.IGNORECASE)
_WITH_BREVE = ("ssu", "szu", "tzu", "tz'u")
_RESPELLED = frozenset({"ê", "\u0302", FILLER, WAS_MACRON})
WITHOUT_UMLAUT = frozenset({"yuan", "yun"})
_SOUNDS = {"shaan": "shan", "lue": "lüe", "nue": "nüe"}  # pinyin that is not spelled as its characters are read
_PLAIN_LETTERS = re.compile(rf"[A-Za-züÜ\u0308{ASPIRATION}]+")
# LI and XI are more often syllables.
_NUMERAL = re.compile(r".*\d.*|(?=..)(?![LX]I$)(?:X{0,3}|XL|LX{0,3})(?:IX|IV|V?I{0,3})")
_LETTER_RANGE = re.compile("[A-Z]-[A-Z]")
_LETTER_PAIR = re.compile(r"\b[A-Z][/&][A-Z](?![\w-])")
_NUMBER_FOLLOWS = re.compile(r"\. ?\d")
_INITIAL_FOLLOWS = re.compile(r"\.[ -]?[A-Z]")
# Imprints, series and subjects recur from record to record. Longer texts seldom do, and are not worth keeping.
_RECURRING = 100
_LONGEST_NAME = 20  # syllables


class Hyphens(StrEnum):
    JOIN = "join"  # 4.3.1.4, but Ming-Ch'ing and Pei-ching-Shang-hai are two names each
    NAMES = "names"  # Wen-Chung is one forename
    RETAIN = "retain"


@dataclass(slots=True)
class Syllable:
    key: str
    category: Category
    pinyin: str
    start: int  # within its word
    end: int
    sound: str = ""  # what it is if it is pinyin already
    usual: TableSyllable | None = None  # its row, where that lists words in which it has another sound


@dataclass(slots=True, eq=False)
class WordForm:
    """All that a word's spelling alone tells. A number has no syllables, and a joined pinyin word is one."""

    text: str
    key: str
    syllables: tuple[Syllable, ...] = ()
    converted: str = ""  # empty when conversion leaves it as it is
    european: bool = False  # a word of a European language too
    pinyin_only: bool = False  # one syllable of unique pinyin, and no European word
    abbreviation: bool = False
    parts: tuple[Syllable, ...] = ()  # its syllables, with those of a joined pinyin word one by one
    # How many of its syllables have each mark, and how many that lack it could have it or cannot do without.
    aspirated: int = 0
    aspirable: int = 0
    umlauted: int = 0
    umlautable: int = 0
    lost_umlaut: int = 0
    may_change: bool = False  # by the table, or by getting back an umlaut
    sounds: list[str] = field(init=False)  # its parts in pinyin, by the table
    offsets: list[int] = field(init=False)  # where each of them starts. A number is one, as in an 880
    has_usual: bool = field(init=False)  # some part has another sound in words that the table lists
    must_change: bool = field(init=False)  # pinyin cannot have it: it has a hyphen, unique Wade-Giles or a garbled mark
    # An aspiration or umlaut shows a cataloger's romanization: people seldom spell themselves with one.
    marked: bool = field(init=False)
    categories: frozenset[Category] = field(init=False)
    convertible: bool = field(init=False)  # it can be read as Wade-Giles
    unmistakable: bool = field(init=False)  # unique Wade-Giles, and no European word
    capital: bool = field(init=False)
    hyphenated: bool = field(init=False)
    lower_case: bool = field(init=False)  # it has syllables, and no capital

    def __post_init__(self) -> None:
        self.categories = _categories(*map(_CATEGORY, self.syllables))
        self.convertible = bool(self.categories) and self.categories <= CONVERTIBLE
        self.unmistakable = WADE_GILES in self.categories and not self.european
        self.capital = self.text[0].isupper()
        self.hyphenated = len(self.syllables) > 1
        self.lower_case = bool(self.syllables) and not self.capital
        self.parts = self.parts or self.syllables
        self.sounds = [*map(_PINYIN, self.parts)]
        self.offsets = [*map(START, self.parts)] or [0]
        self.has_usual = any(map(_USUAL, self.parts))
        self.must_change = bool(self.converted) and (
            self.hyphenated or WADE_GILES in self.categories or FILLER in self.text
        )
        self.marked = bool(self.converted) and ("'" in self.key or "ü" in self.key)


@dataclass(slots=True, eq=False)
class Word:
    """One occurrence in a text, which is equal only to itself."""

    start: int
    end: int
    form: WordForm


_NONE: frozenset[Category] = frozenset()
# For `map`: these run several times over every word of a batch.
START, FORM = attrgetter("start"), attrgetter("form")
MARKED, _CATEGORY, _PINYIN, _USUAL, _KEY = map(attrgetter, ("form.marked", "category", "pinyin", "usual", "key"))
KEY, CONVERTED, UNMISTAKABLE, LOWER_CASE, MUST_CHANGE, MAY_CHANGE, PARTS = (
    attrgetter(f"form.{name}")
    for name in ("key", "converted", "unmistakable", "lower_case", "must_change", "may_change", "parts")
)


def may_recur(text: str) -> bool:
    return len(text) <= _RECURRING


@lru_cache(maxsize=1024)
def _categories(*categories: Category) -> frozenset[Category]:
    """Words share a few sets."""
    return frozenset(categories)


def categories_of(words: Sequence[Word]) -> frozenset[Category]:
    found = _NONE
    for word in words:
        if not word.form.categories <= found:
            found |= word.form.categories
    return found


def any_converted(words: Sequence[Word]) -> bool:
    for word in words:
        if word.form.converted:
            return True
    return False


def any_must_change(words: Sequence[Word]) -> bool:
    for word in words:
        if word.form.must_change:
            return True
    return False


def any_listed(words: Sequence[Word], keys: Container[str]) -> bool:
    for word in words:
        if word.form.key in keys:
            return True
    return False


def is_unmistakable(words: Sequence[Word]) -> bool:
    """Whether there is unique Wade-Giles that cannot be a European word. Hung is one, but not in Hung lou meng."""
    for word in words:
        if word.form.unmistakable:
            return True
    if len(words) < 3:
        return False
    spoken = [word.form for word in words if word.form.syllables]
    if len(spoken) < 3 or not all(form.convertible for form in spoken) or all(form.european for form in spoken):
        return False
    return any(WADE_GILES in form.categories for form in spoken)


def sounds_of(words: Sequence[Word]) -> list[str]:
    """Their syllables in pinyin, by the table."""
    sounds = []
    for word in words:
        sounds += word.form.sounds
    return sounds


def starts_of(words: Sequence[Word]) -> list[int]:
    """Where each of their syllables begins in the text."""
    return [word.start + part.start for word in words for part in word.form.parts]


def sounds_by_word(words: Sequence[Word], reading: Sequence[str]) -> list[Sequence[str]]:
    ends = list(accumulate(map(len, map(PARTS, words)), initial=0))
    return [reading[start:end] for start, end in pairwise(ends)]


def usual_sounds(words: Sequence[Word]) -> dict[int, str]:
    """By its number, each syllable whose neighbours make a word that the table lists: k'uai lo is kuai le."""
    found: dict[int, str] = {}
    for word in words:
        if word.form.has_usual:
            break
    else:
        return found
    flat = [(word, part) for word in words for part in word.form.parts]
    for place, (word, part) in enumerate(flat):
        if part.usual:
            # A capital begins another word: Lo Kuan-chung is a name.
            before = flat[place - 1][1].key if place and word.form.text[part.start].islower() else ""
            after = next(
                (one.key for other, one in flat[place + 1 : place + 2] if other != word and not other.form.capital), ""
            )
            if part.usual.words & {f"{before} _", f"_ {after}", f"{before} _ {after}"}:
                found[place] = part.usual.others[0]
    return found


def within(words: Sequence[Word], start: int, end: int) -> Sequence[Word]:
    """The words that begin in that stretch of their text."""
    return words[bisect_left(words, start, key=START) : bisect_left(words, end, key=START)]


def adjoin(text: str, one: Word, following: Word) -> bool:
    """Whether nothing but space lies between them."""
    return text[one.end : following.start].isspace()


class Reader:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.syllabary = dictionaries.built(Syllabary)
        self.too_common = wordlists.keys(dictionaries, "too-common")
        self._stopwords = wordlists.keys(dictionaries, "stopwords")
        self._doubtful = wordlists.listed(dictionaries, "abbreviations").union(ascii_uppercase)
        self._paired = wordlists.keys(dictionaries, "paired-names")
        self._counters = wordlists.keys(dictionaries, "counters")
        self._forms = Memo(self._form, 10_000)
        self._syllables = lru_cache(maxsize=10_000)(self._syllable)
        self._parts = lru_cache(maxsize=4096)(self._hyphenated)
        self.texts = {hyphens: Memo(partial(self._words, hyphens), 16_384, may_recur) for hyphens in Hyphens}

    def words(self, text: str, hyphens: Hyphens = Hyphens.JOIN) -> tuple[Word, ...]:
        return self.texts[hyphens][text]

    def form(self, word: str) -> WordForm:
        return self._forms[word]

    def mended(self, text: str) -> str:
        """The text as its words are read."""
        return text

    def _spelling(self, piece: str) -> str:
        """A syllable as the table has it."""
        return key(piece)

    def _are_two_names(self, written: str, after_surname: bool) -> bool:
        """Whether the hyphen stays in a pair of capitalized syllables that no list names."""
        return False

    def _may_have_lost_umlaut(self, is_hyphenated: bool) -> bool:
        """Of yuan and yun. Pinyin has no hyphens, so Yun-wu has."""
        return is_hyphenated

    def _words(self, hyphens: Hyphens, text: str) -> tuple[Word, ...]:
        text, forms = self.mended(text), self._forms
        words: list[Word] = []
        doubtful = []
        for token in _TOKEN.finditer(text):
            if token.lastgroup:
                continue
            written, (start, end) = token[0], token.span()
            if "-" in written:
                after_number = bool(words) and not words[-1].form.syllables
                after_surname = bool(words) and _is_surname(text, words[-1], start)
                for form in self._parts(written, hyphens, after_number, after_surname):
                    words.append(Word(start, start + len(form.text), form))
                    start += len(form.text) + 1
                continue
            if written in self._doubtful or written.isupper():
                doubtful.append(len(words))
            words.append(Word(start, end, forms[written]))
        for place in doubtful:
            words[place].form = self._in_context(text, words, place)
        return tuple(words)

    def _hyphenated(self, written: str, hyphens: Hyphens, after_number: bool, after_surname: bool) -> list[WordForm]:
        """One word, or several where a hyphen stays."""
        pieces = [*map(self._forms.__getitem__, written.split("-"))]
        if _LETTER_RANGE.fullmatch(written):
            return [_other(written)]
        if len(pieces) > _LONGEST_NAME or any(OTHER in piece.categories or not piece.syllables for piece in pieces):
            # Yat-sen is no Wade-Giles, but post-T'ang holds some.
            parts = [
                piece if piece.unmistakable and not piece.key.isalpha() else _other(piece.text) for piece in pieces
            ]
            return parts if any(part.unmistakable for part in parts) else [_other(written)]
        names = [pieces[0].text]
        for place, (one, following) in enumerate(pairwise(pieces)):
            a_range = after_number and place == 0 and one.text in self._counters
            paired = len(pieces) > 2 or {one.key, following.key} <= self._paired
            is_parted = hyphens is Hyphens.JOIN and following.capital and not written.isupper()
            two_names = is_parted and (paired or self._are_two_names(written, after_surname))
            if hyphens is Hyphens.RETAIN or a_range or two_names:
                names.append(following.text)
            else:
                names[-1] += "-" + following.text
        return [*map(self._forms.__getitem__, names)]

    def _in_context(self, text: str, words: list[Word], place: int) -> WordForm:
        """Tells Pa., an acronym, and the numeral or initial I from the syllables."""
        word = words[place]
        if word.form.text not in self._doubtful:
            is_acronym = word.form.converted and not word.form.unmistakable and not text.isupper()
            return _other(word.form.text) if is_acronym else word.form
        if any(pair.start() <= word.start < pair.end() for pair in _LETTER_PAIR.finditer(text)):
            return _other(word.form.text)  # I/O
        earlier = words[place - 1] if place else None
        later = words[place + 1] if place + 1 < len(words) else None
        after_name = (
            earlier is not None
            and earlier.form.convertible
            and text[earlier.end : word.start].removeprefix(",").isspace()
            and (earlier.form.capital or len(word.form.text) > 1)
        )
        begins_phrase = later is not None and later.form.syllables and adjoin(text, word, later)
        if text.startswith(".", word.end):
            follows = _NUMBER_FOLLOWS if len(word.form.text) > 1 else _INITIAL_FOLLOWS
            if not (after_name and word.form.convertible) or follows.match(text, word.end):
                return _other(word.form.text, abbreviation=True)
        elif word.form.text == "I" and not (after_name or begins_phrase or _is_inverted_name(text, words, place)):
            return WordForm("I", "i")
        return word.form

    def _form(self, text: str) -> WordForm:
        if _NUMERAL.fullmatch(text):
            return WordForm(text, text.lower())
        syllables, start, syllabary = [], 0, self.syllabary
        for piece in text.split("-"):
            syllables.append(self._syllables(piece, start, piece != text))
            start += len(piece) + 1
        categories = _categories(*map(_CATEGORY, syllables))
        spelling = key(text)
        converted = ""
        if OTHER not in categories and (PINYIN not in categories or WADE_GILES in categories):
            converted = cased_like(join(map(_PINYIN, syllables)), text)
        european = spelling in self.too_common or spelling in self._stopwords
        # Composed or not, lü is the same word, unless it had to be mended.
        changes = converted and (converted.lower() != spelling or not _RESPELLED.isdisjoint(text))
        form = WordForm(
            text,
            spelling,
            tuple(syllables),
            converted if changes else "",
            european,
            categories == {PINYIN} and spelling in syllabary.pinyin and not european,
            parts=tuple(chain.from_iterable(map(self._split, syllables))) if PINYIN in categories else (),
        )
        for one in map(_KEY, syllables) if converted else ():
            form.aspirated += "'" in one and not european
            form.aspirable += one in syllabary.aspirable
            form.umlauted += "ü" in one
            form.umlautable += one in syllabary.umlautable
            form.lost_umlaut += one in syllabary.without_umlaut or (one in WITHOUT_UMLAUT and form.hyphenated)
        form.may_change = bool(form.converted or form.umlautable)
        return form

    def _split(self, syllable: Syllable) -> Iterator[Syllable]:
        if syllable.category is not PINYIN:
            yield syllable
            return
        start = syllable.start
        for part in self.joined(syllable.key) or (syllable.key,):
            sound = _SOUNDS.get(part, part)
            yield Syllable(part, PINYIN, sound, start, start + len(part), sound)
            start += len(part)

    def _syllable(self, piece: str, start: int, is_hyphenated: bool) -> Syllable:
        spelling, end = self._spelling(piece), start + len(piece)
        entry = self.syllabary.entries.get(spelling)
        # Any other breve is Korean.
        if entry and (spelling in _WITH_BREVE or not _BREVE.search(piece)):
            category, pinyin, usual = entry.category, entry.pinyin, entry if entry.words else None
        else:
            is_pinyin = spelling not in self._stopwords and _PLAIN_LETTERS.fullmatch(piece) and self.joined(spelling)
            category, pinyin, usual = PINYIN if is_pinyin else OTHER, spelling, None
        if spelling in WITHOUT_UMLAUT and self._may_have_lost_umlaut(is_hyphenated):
            category = SAME
        return Syllable(spelling, category, pinyin, start, end, spelling, usual)

    def joined(self, spelling: str) -> tuple[str, ...]:
        """The syllables of a joined pinyin word."""
        return split_word(spelling, self.syllabary.pinyin)


def _is_inverted_name(text: str, words: Sequence[Word], place: int) -> bool:
    """I, Chung-t'ien."""
    if place or len(words) not in (2, 3) or text[words[0].end : words[1].start].rstrip() != ",":
        return False
    return words[1].form.capital and len(words[1].form.text) > 1 and categories_of(words) <= CONVERTIBLE


def _is_surname(text: str, word: Word, following: int) -> bool:
    form = word.form
    return form.capital and form.convertible and not form.hyphenated and text[word.end : following].isspace()


def _other(text: str, abbreviation: bool = False) -> WordForm:
    spelling = key(text)
    syllable = Syllable(spelling, OTHER, spelling, 0, len(text), spelling)
    return WordForm(text, spelling, (syllable,), abbreviation=abbreviation)
