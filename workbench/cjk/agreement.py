"""Pinyin that disagrees with its Chinese characters."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from workbench.chinese.alignment import Pair, align, is_character, units
from workbench.chinese.readings import readings
from workbench.cjk.findings import Fault
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import WORD, is_only_wade_giles, is_romanized, pinyin_syllables, plain

RULE = "Romanization disagrees"
_TOKEN = re.compile(rf"\d+|{WORD.pattern}")
_SUPPLIED = re.compile(r"\[[^\]]*\]")
_HYPHENATED = re.compile(r"[^\W\d]-[^\W\d]")
_WADE_GILES_INITIALS = (("^k", "g"), ("^p", "b"), ("^t", "d"), ("^ch", "zh"), ("^ch", "j"), ("^j", "r"))
_MISSING_CHARACTER = "〓"
_MOST_NAMED = 4


class _Syllable(NamedTuple):
    spelling: str
    word: re.Match[str]
    is_pinyin: bool


def is_wade_giles(texts: Iterable[str]) -> bool:
    """Such a record needs converting, and nearly every syllable of it would seem to disagree."""
    words = [word for text in texts for word in WORD.findall(text)]
    wade_giles = sum(map(is_only_wade_giles, words))
    return wade_giles > sum(bool(re.search("[bdqxz]|^g", plain(word)) and pinyin_syllables(word)) for word in words)


def disagreement(roman: str, script: str, whole: bool, practice: Practice) -> Fault | None:
    """`whole` says that the two subfields should hold the same text, so that a missing syllable counts too."""
    if _reads_as(roman, script):
        return None
    if _HYPHENATED.search(roman) or any(map(is_only_wade_giles, WORD.findall(roman))):
        return None  # Wade-Giles, or a person's own spelling
    syllables = _syllables(roman, practice)
    if sum(syllable.is_pinyin for syllable in syllables) * 2 <= len(syllables):
        return None
    aligned = list(zip(syllables, align([syllable.spelling for syllable in syllables], script), strict=True))
    heard = {syllable.word for syllable, pair in aligned if pair.reading}
    if any(syllable.word not in heard and _may_be_japanese(syllable.word[0]) for syllable in syllables):
        return None
    wrong = [(syllable, pair) for syllable, pair in aligned if syllable.is_pinyin and _is_misread(pair)]
    if len(wrong) > 1 and all(_agrees_in_wade_giles(syllable.spelling, pair.unit) for syllable, pair in wrong):
        return None
    if wrong:
        return _misread(roman, wrong, len(syllables))
    return _miscounted(roman, script, practice) if whole and _MISSING_CHARACTER not in script else None


def _reads_as(roman: str, script: str) -> bool:
    """Whether the letters spell the characters, however they are divided: Hanao for Han'ao."""
    letters = "".join(filter(str.isalnum, plain(roman)))
    ends = {0}
    for unit in units(script):
        sounds = readings(unit) or (plain(unit),)
        ends = {end + len(sound) for end in ends for sound in sounds if letters.startswith(sound, end)}
    return len(letters) in ends


def _may_be_japanese(word: str) -> bool:
    """A name such as Tanaka, which pinyin can spell too."""
    return word[0].isupper() and len(pinyin_syllables(word)) > 1 and is_romanized(word, ["jpn"])


def _is_misread(pair: Pair) -> bool:
    return not pair.reading and bool(readings(pair.unit))


def _agrees_in_wade_giles(spelling: str, character: str) -> bool:
    """For the syllables that both systems spell: kuan is also the Wade-Giles for guan."""
    return any(re.sub(initial, pinyin, spelling) in readings(character) for initial, pinyin in _WADE_GILES_INITIALS)


def _syllables(roman: str, practice: Practice) -> list[_Syllable]:
    syllables = []
    for word in _TOKEN.finditer(roman):
        is_other = (word[0].isupper() and len(word[0]) > 1) or plain(word[0]) in practice.conventional_names
        spellings = () if is_other else pinyin_syllables(word[0])
        syllables += [_Syllable(spelling, word, bool(spellings)) for spelling in spellings or (plain(word[0]),)]
    return syllables


def _misread(roman: str, wrong: list[tuple[_Syllable, Pair]], length: int) -> Fault:
    named = [f"{pair.unit} as {readings(pair.unit)[0]}, not {syllable.spelling}" for syllable, pair in wrong]
    reason = f"The 880 reads {'; '.join(named[:_MOST_NAMED])}{'; and more' if len(named) > _MOST_NAMED else ''}."
    mended = _respelled(roman, wrong) if len(wrong) * 2 <= length else None
    return Fault(RULE, reason if mended else f"{reason} Either field may be the wrong one.", mended)


def _respelled(roman: str, wrong: list[tuple[_Syllable, Pair]]) -> str | None:
    """A slip of one letter (zang for zhang) is the romanization's. Any other may be a wrong character."""
    if len({syllable.word.start() for syllable, _ in wrong}) < len(wrong):
        return None
    for syllable, pair in reversed(wrong):
        word, reading = syllable.word, readings(pair.unit)[0]
        spelling = plain(word[0])
        if Levenshtein.distance(syllable.spelling, reading) > 1 or spelling.count(syllable.spelling) != 1:
            return None
        spelling = spelling.replace(syllable.spelling, reading)
        if not unicodedata.is_normalized("NFC", roman):
            spelling = unicodedata.normalize("NFD", spelling)
        if word[0][0].isupper():
            spelling = spelling.capitalize()
        roman = roman[: word.start()] + spelling + roman[word.end() :]
    return roman


def _miscounted(roman: str, script: str, practice: Practice) -> Fault | None:
    """Only plain pinyin against plain characters: numerals and Latin words have no fixed length."""
    syllables, characters = _syllables(_SUPPLIED.sub(" ", roman), practice), units(_SUPPLIED.sub(" ", script))
    if not all(syllable.is_pinyin for syllable in syllables) or not all(map(is_character, characters)):
        return None
    if len(syllables) == len(characters) or len(_syllables(roman, practice)) == len(units(script)):
        return None
    if not syllables or not characters:
        return None
    counts = f"syllables: {len(syllables)}; characters in the 880: {len(characters)}"
    return Fault(RULE, f"One of the two fields has text that the other lacks ({counts}).")
