"""A slip of one mark or letter can make another valid syllable. It shows where a common word was plainly meant."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.chinese.lexicon import Lexicon
from workbench.chinese.word_tables import WordKind
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.syllables import CONVERTIBLE, Syllabary
from workbench.pinyin.text.words import Hyphens, Word, sounds_by_word

_STRAY_MARKS = (("'", ""), ("ü", "u"))
# These letters are confused by the ear in southern speech, or by the fingers.
_WRONG_LETTERS = (
    (r"^(ch'?i)$", r"\1h"),
    (r"^(ch'?i)h$", r"\1"),
    ("^ts", "ch"),
    ("^ch", "ts"),
    (r"^ts('?u)$", r"tz\1"),
    (r"^tz", "ts"),
    (r"([aei]n)$", r"\1g"),
    (r"([aei]n)g$", r"\1"),
    ("ou$", "uo"),
    ("uo$", "ou"),
)


class Slip(NamedTuple):
    written: str
    meant: str  # in Wade-Giles
    word: str  # the characters of the word that the correction makes
    reading: list[str]  # of all the words, with the correction


def find_slip(passage: Passage, words: Sequence[Word], reading: list[str]) -> Slip | None:
    return _place_without_its_marks(passage, words, reading) or _slip_in_syllable(passage, words, reading)


def _place_without_its_marks(passage: Passage, words: Sequence[Word], reading: list[str]) -> Slip | None:
    """Return a joined name that no list has, and that is a well-known place but for its marks."""
    names, lexicon = passage.resources.proper_names, passage.resources.weigher.likelihood.lexicon
    by_word = sounds_by_word(words, reading)
    for index, word in enumerate(words if passage.facts.steps.hyphens is not Hyphens.NAMES else ()):
        if not (word.form.hyphenated and word.form.capital and (place := names.well_known_with_other_marks(word.form))):
            continue
        is_forename = index > 0 and words[index - 1].form.capital and not words[index - 1].form.hyphenated
        if not (is_forename or names.is_listed(by_word[index]) or names.is_jurisdiction(by_word[index])):
            by_word[index] = place.sounds
            corrected = [sound for sounds in by_word for sound in sounds]
            meant = place.text.replace("'", "ʻ")
            return Slip(word.form.text, meant, lexicon.commonest_word(" ".join(place.sounds)), corrected)
    return None


def _slip_in_syllable(passage: Passage, words: Sequence[Word], reading: list[str]) -> Slip | None:
    """Return a slip whose correction makes a common word or place, and reads far better than the text."""
    weigher, syllabary = passage.resources.weigher, passage.resources.tokenizer.syllabary
    lexicon, names_people = weigher.likelihood.lexicon, passage.facts.steps.hyphens is Hyphens.NAMES
    syllables = [(word, part) for word in words for part in word.form.parts]
    for index, (word, part) in enumerate(syllables):
        if names_people and word.form.capital:
            continue
        starts = [start for start in (index - 1, index) if 0 <= start < len(reading) - 1]
        pairs = [start for start in starts if _may_be_one_word(syllables[start][0], syllables[start + 1][0])]
        for meant, needed in _slips(part.key, syllabary):
            corrected = [*reading[:index], syllabary.entries[meant].pinyin, *reading[index + 1 :]]
            if not (characters := _common_word(word, [corrected[start : start + 2] for start in pairs], lexicon)):
                continue
            run = passage.run_of(words)
            if weigher.chance_of_reading(run, corrected) > needed * weigher.chance_of_reading(run, reading):
                return Slip(word.form.text[part.start : part.end], meant.replace("'", "ʻ"), characters, corrected)
    return None


def _may_be_one_word(first: Word, second: Word) -> bool:
    """Return whether two syllables in these written words may make a word. None crosses the edge of a joined one."""
    return first is second or not (first.form.hyphenated or second.form.hyphenated)


def _common_word(written: Word, pairs: Sequence[Sequence[str]], lexicon: Lexicon) -> str:
    """Return a common word that one of the pairs of sounds makes. Only a place is evidence against a joined name."""
    is_name = written.form.capital and written.form.hyphenated
    for key in map(" ".join, pairs):
        word = lexicon.commonest_word(key) if lexicon.sound(key).probability >= thresholds.COMMON_WORD else ""
        if lexicon.kind_of(word) is WordKind.PLACE if is_name else word in lexicon.catalog_words:
            return word
    return ""


@lru_cache(maxsize=1024)
def _slips(spelling: str, syllabary: Syllabary) -> list[tuple[str, float]]:
    """Return each syllable that may have been meant, with how many times better it must read."""
    slips: list[tuple[str, float]] = []
    for patterns, needed in (
        (_STRAY_MARKS, thresholds.AGAINST_STRAY_MARK),
        (_WRONG_LETTERS, thresholds.AGAINST_WRONG_LETTER),
    ):
        for meant in (re.sub(pattern, replacement, spelling) for pattern, replacement in patterns):
            if meant != spelling and meant in syllabary.entries and syllabary.entries[meant].category in CONVERTIBLE:
                slips.append((meant, needed))
    return slips
