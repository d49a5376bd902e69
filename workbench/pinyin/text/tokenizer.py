"""The tokenizer divides a subfield into words, and finds each word's syllables in the table."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from string import ascii_uppercase

from workbench.chinese.readings import HAN, join, split_word
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.keys import ASPIRATION, FILLER, WAS_MACRON, key
from workbench.pinyin.text.signs import categories_of
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, PINYIN, SAME, WADE_GILES, Syllabary, cased_like
from workbench.pinyin.text.words import WITHOUT_UMLAUT, Hyphens, Syllable, Word, WordForm, are_adjacent
from workbench.tables import Dictionaries

_LETTERS = rf"(?:[A-Za-z\u0300-\u036f\ufe20-\ufe2f]+|[^\W\d_{ASPIRATION}{HAN}])+"
# A hyphen or an aspiration mark stands inside a word. Quotation marks and the mark of 's do not.
_WORD = rf"{_LETTERS}(?:(?:-|[{ASPIRATION}](?!s\b)){_LETTERS})*"
_MARKUP = r"(?i:</?(?:[biu]|br|em|strong|su[bp])\s*/?>)"  # left over from a web page, and no text
# These terms are never counted or converted (2.2, scan 2).
_BLOCKED = rf"{_MARKUP}|i\. ?e\b\.?|ie\.|etc\b|et al\b|v\.|no\.(?!$)|(?<![a-z\u0308] )no\."
# A letter or an ordinal's ending belongs to its number: c1984, 2nd.
_NUMBER = r"[A-Za-z]?\d+(?:(?:st|nd|rd|th|[A-Za-z])\b)?"
_TOKEN = re.compile(rf"(?P<blocked>{_BLOCKED})|{_NUMBER}|{_WORD}")
_LETTER = re.compile(rf"[^{ASPIRATION}\u0300-\u036f][\u0300-\u036f]*")  # with its diacritics
_BREVE = re.compile("u\u0306|ŭ", re.IGNORECASE)
_WITH_BREVE = ("ssu", "szu", "tzu", "tz'u")
_RESPELLED = frozenset({"ê", "\u0302", FILLER, WAS_MACRON})
_SOUNDS = {"shaan": "shan", "lue": "lüe", "nue": "nüe"}  # pinyin that is not spelled as its characters are read
_PLAIN_LETTERS = re.compile(rf"[A-Za-züÜ\u0308{ASPIRATION}]+")
# A word with a digit, or a roman numeral. LI and XI are more often syllables.
_NUMERAL = re.compile(r".*\d.*|(?=..)(?![LX]I$)(?:X{0,3}|XL|LX{0,3})(?:IX|IV|V?I{0,3})")
_LETTER_RANGE = re.compile("[A-Z]-[A-Z]")
_LETTER_PAIR = re.compile(r"\b[A-Z][/&][A-Z](?![\w-])")
_NUMBER_FOLLOWS = re.compile(r"\. ?\d")
_INITIAL_FOLLOWS = re.compile(r"\.[ -]?[A-Z]")
_MAX_NAME_SYLLABLES = 20


class Tokenizer:
    """This tokenizer takes every spelling as it is written, as the specification does."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        self.syllabary = dictionaries.cached(Syllabary)
        self.too_common = wordlists.keys(dictionaries, "too-common")
        self._stopwords = wordlists.keys(dictionaries, "stopwords")
        self._abbreviations = wordlists.listed(dictionaries, "abbreviations").union(ascii_uppercase)
        self._paired = wordlists.keys(dictionaries, "paired-names")
        self.counters = wordlists.keys(dictionaries, "counters")
        self.form = lru_cache(maxsize=10_000)(self._form)
        self.words = lru_cache(maxsize=8192)(self._words)

    def repaired(self, text: str) -> str:
        """Return the text from which words are taken, which has the same length as the text given."""
        return text

    def _spelling(self, piece: str) -> str:
        """Return a syllable as the table spells it."""
        return key(piece)

    def _are_two_names(self, written: str, after_surname: bool) -> bool:
        """Return whether the hyphen stays in a pair of capitalized syllables that no list names."""
        return False

    def _is_also_wade_giles(self, spelling: str, is_hyphenated: bool) -> bool:
        """Return whether a pinyin syllable may be Wade-Giles too. Pinyin has no hyphens, so in Yun-wu yun is."""
        return is_hyphenated and spelling in WITHOUT_UMLAUT

    def _words(self, text: str, hyphens: Hyphens = Hyphens.JOIN) -> tuple[Word, ...]:
        text = self.repaired(text)
        words: list[Word] = []
        doubtful = []
        for token in _TOKEN.finditer(text):
            if token.lastgroup == "blocked":
                continue
            written, (start, end) = token[0], token.span()
            if "-" in written:
                after_number = bool(words) and not words[-1].form.syllables
                after_surname = bool(words) and _is_surname(text, words[-1], start)
                for form in self._hyphenated(written, hyphens, after_number, after_surname):
                    words.append(Word(start, start + len(form.text), form))
                    start += len(form.text) + 1
                continue
            if written in self._abbreviations or written.isupper():
                doubtful.append(len(words))
            words.append(Word(start, end, self.form(written)))
        for index in doubtful:
            words[index].form = self._form_in_context(text, words, index)
        return tuple(words)

    def _hyphenated(self, written: str, hyphens: Hyphens, after_number: bool, after_surname: bool) -> list[WordForm]:
        """Return a hyphenated word as one form, or as several where a hyphen is to stay."""
        pieces = [self.form(piece) for piece in written.split("-")]
        if _LETTER_RANGE.fullmatch(written):
            return [_foreign_form(written)]
        if len(pieces) > _MAX_NAME_SYLLABLES or any(
            OTHER in piece.categories or not piece.syllables for piece in pieces
        ):
            # A word that is partly foreign is no Wade-Giles, but a marked piece of it may be, as in post-T'ang.
            parts = [p if p.unmistakable and not p.key.isalpha() else _foreign_form(p.text) for p in pieces]
            return parts if any(part.unmistakable for part in parts) else [_foreign_form(written)]
        names = [pieces[0].text]
        for index, (piece, following) in enumerate(pairwise(pieces)):
            is_range = after_number and index == 0 and piece.text in self.counters
            paired = len(pieces) > 2 or {piece.key, following.key} <= self._paired
            is_parted = hyphens is Hyphens.JOIN and following.capital and not written.isupper()
            two_names = is_parted and (paired or self._are_two_names(written, after_surname))
            if hyphens is Hyphens.RETAIN or is_range or two_names:
                names.append(following.text)
            else:
                names[-1] += "-" + following.text
        return [self.form(name) for name in names]

    def _form_in_context(self, text: str, words: list[Word], index: int) -> WordForm:
        """Use its neighbours to tell an abbreviation, an acronym or the numeral I from a syllable."""
        word = words[index]
        if word.form.text not in self._abbreviations:
            is_acronym = word.form.converted and not word.form.unmistakable and not text.isupper()
            return _foreign_form(word.form.text) if is_acronym else word.form
        if any(pair.start() <= word.start < pair.end() for pair in _LETTER_PAIR.finditer(text)):
            return _foreign_form(word.form.text)  # a pair of letters, such as I/O
        earlier = words[index - 1] if index else None
        later = words[index + 1] if index + 1 < len(words) else None
        after_name = (
            earlier is not None
            and earlier.form.convertible
            and text[earlier.end : word.start].removeprefix(",").isspace()
            and (earlier.form.capital or len(word.form.text) > 1)
        )
        begins_phrase = later is not None and later.form.syllables and are_adjacent(text, word, later)
        if text.startswith(".", word.end):
            follows = _NUMBER_FOLLOWS if len(word.form.text) > 1 else _INITIAL_FOLLOWS
            if not (after_name and word.form.convertible) or follows.match(text, word.end):
                return _foreign_form(word.form.text, abbreviation=True)
        elif word.form.text == "I" and not (after_name or begins_phrase or _is_inverted_name(text, words, index)):
            return WordForm("I", "i")
        return word.form

    def _form(self, text: str) -> WordForm:
        if _NUMERAL.fullmatch(text):
            return WordForm(text, text.lower())
        syllables, start, syllabary = [], 0, self.syllabary
        for piece in text.split("-"):
            syllables.append(self._syllable(piece, start, is_hyphenated=piece != text))
            start += len(piece) + 1
        categories = {syllable.category for syllable in syllables}
        spelling, converted = key(text), ""
        if OTHER not in categories and (PINYIN not in categories or WADE_GILES in categories):
            converted = cased_like(join([syllable.pinyin for syllable in syllables]), text)
        european = spelling in self.too_common or spelling in self._stopwords
        # Composed or not, lü is the same word, unless it had to be repaired.
        changes = converted.lower() != spelling or not _RESPELLED.isdisjoint(text)
        form = WordForm(
            text=text,
            key=spelling,
            syllables=tuple(syllables),
            parts=tuple([part for syllable in syllables for part in self._split(syllable, text)])
            if PINYIN in categories
            else (),
            converted=converted if changes else "",
            european=european,
            pinyin_only=spelling in syllabary.pinyin and categories == {PINYIN} and not european,
        )
        if converted:
            self._count_marks(form)
        return form

    def _count_marks(self, form: WordForm) -> None:
        """Fill in the counts of marks of a form that can be read as Wade-Giles."""
        syllabary = self.syllabary
        for syllable in form.syllables:
            spelling = syllable.key
            form.aspirated += "'" in spelling and not form.european
            form.aspirable += spelling in syllabary.aspirable
            form.umlauted += "ü" in spelling
            form.umlautable += spelling in syllabary.umlautable
            form.lost_umlaut += spelling in syllabary.without_umlaut or (form.hyphenated and spelling in WITHOUT_UMLAUT)
        form.may_change = form.may_change or form.umlautable > 0

    def _split(self, syllable: Syllable, text: str) -> Iterator[Syllable]:
        """Yield the syllables of a joined pinyin word, or else the syllable itself. `text` is the word as written."""
        if syllable.category is not PINYIN:
            yield syllable
            return
        # The written word may be longer than its syllables, by an apostrophe or a decomposed umlaut.
        letters = _LETTER.finditer(text, syllable.start, syllable.end)
        for part in self.split_pinyin(syllable.key) or (syllable.key,):
            written, sound = list(islice(letters, len(part))), _SOUNDS.get(part, part)
            yield Syllable(part, PINYIN, pinyin=sound, start=written[0].start(), end=written[-1].end(), sound=sound)

    def _syllable(self, piece: str, start: int, is_hyphenated: bool) -> Syllable:
        spelling, end = self._spelling(piece), start + len(piece)
        entry = self.syllabary.entries.get(spelling)
        # Wade-Giles has a breve only in ssŭ and tzŭ. Any other is Korean.
        if entry and (spelling in _WITH_BREVE or not _BREVE.search(piece)):
            category, pinyin, row = entry.category, entry.pinyin, entry if entry.words else None
        else:
            is_plain = spelling not in self._stopwords and _PLAIN_LETTERS.fullmatch(piece)
            is_pinyin = is_plain and self.split_pinyin(spelling)
            category, pinyin, row = PINYIN if is_pinyin else OTHER, spelling, None
        if self._is_also_wade_giles(spelling, is_hyphenated):
            category = SAME
        return Syllable(spelling, category, pinyin, start, end, sound=spelling, row_with_words=row)

    def split_pinyin(self, spelling: str) -> tuple[str, ...]:
        """Return the syllables of a joined pinyin word, or none if it is no such word."""
        return split_word(spelling, self.syllabary.pinyin) if spelling.endswith(self.syllabary.pinyin_endings) else ()


def _is_inverted_name(text: str, words: Sequence[Word], index: int) -> bool:
    """Return whether the word at that index is the surname of a heading such as "I, Chung-t'ien"."""
    if index or len(words) not in (2, 3) or text[words[0].end : words[1].start].rstrip() != ",":
        return False
    return words[1].form.capital and len(words[1].form.text) > 1 and categories_of(words) <= CONVERTIBLE


def _is_surname(text: str, word: Word, following: int) -> bool:
    form = word.form
    return form.capital and form.convertible and not form.hyphenated and text[word.end : following].isspace()


def _foreign_form(text: str, abbreviation: bool = False) -> WordForm:
    spelling = key(text)
    syllable = Syllable(spelling, OTHER, pinyin=spelling, start=0, end=len(text), sound=spelling)
    return WordForm(text, spelling, (syllable,), abbreviation=abbreviation)
