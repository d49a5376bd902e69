"""These checks find pinyin that disagrees with its Chinese characters."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from workbench.chinese.alignment import Pair, align, is_character, split_units
from workbench.chinese.lexicon import Lexicon, lexicon
from workbench.chinese.numerals import with_zeros
from workbench.chinese.readings import readings
from workbench.chinese.segmentation import read_characters
from workbench.chinese.surnames import other_surname_readings
from workbench.chinese.word_tables import WordKind
from workbench.cjk.findings import Problem
from workbench.cjk.lost_characters import has_lost_character
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import (
    WORD,
    differ_by_one_letter,
    fold,
    is_only_wade_giles,
    is_romanized,
    letters_of,
    pinyin_syllables,
)
from workbench.tables import Dictionaries

RULE = "Romanization disagrees"
WORD_RULE = "Wrong reading"
_TOKEN = re.compile(rf"\d+|{WORD.pattern}")
_SUPPLIED = re.compile(r"\[[^\]]*\]")
_HYPHENATED = re.compile(r"[^\W\d]-[^\W\d]")
_WADE_GILES_INITIALS = (("^k", "g"), ("^p", "b"), ("^t", "d"), ("^ch", "zh"), ("^ch", "j"), ("^j", "r"))
# Dictionaries of the mainland and Taiwan, or speech and writing, differ on these. 的 as di is left to the pinyin job.
_READ_EITHER_WAY = "的地得了着著么什那哪谁血熟薄剥削露色秘柏伯泊堡阿伽茄括液癌蜗携暂垃圾识曝仔壳落络择塞拓钥芥"
_MIN_MANDARIN_SYLLABLES = 3
_MAX_NAMED = 4


class _WrittenSyllable(NamedTuple):
    spelling: str
    word: re.Match[str]
    is_pinyin: bool


def is_wade_giles(texts: Iterable[str]) -> bool:
    """Return whether the texts are mostly Wade-Giles. Nearly every syllable of such a record would seem wrong."""
    words = [word for text in texts for word in WORD.findall(text)]
    wade_giles = sum(map(is_only_wade_giles, words))
    return wade_giles > sum(bool(re.search("[bdqxz]|^g", fold(word)) and pinyin_syllables(word)) for word in words)


def check_syllables(roman: str, script: str, same_subfields: bool, practice: Practice) -> Problem | None:
    """Find syllables that their characters cannot be read as. With `same_subfields`, a missing one counts too."""
    if _spells_characters(roman, script) or not (aligned := _align(roman, script, practice)):
        return None
    agreeing_words = {syllable.word for syllable, pair in aligned if pair.reading}
    if any(syllable.word not in agreeing_words and _may_be_japanese(syllable.word[0]) for syllable, _ in aligned):
        return None
    wrong = [(syllable, pair) for syllable, pair in aligned if syllable.is_pinyin and _is_misread(pair)]
    if len(wrong) > 1 and all(_agrees_in_wade_giles(syllable.spelling, pair.unit) for syllable, pair in wrong):
        return None
    if wrong:
        return _misreading_problem(roman, wrong, len(aligned))
    return _check_length(roman, script, practice) if same_subfields and not has_lost_character(script) else None


def is_mandarin(roman: str, script: str, practice: Practice) -> bool:
    """Return whether a subfield is plainly romanized as Chinese, in a record that has other languages too."""
    aligned = _align(roman, script, practice)
    agreeing = sum(bool(pair.reading) and is_character(pair.unit) for _, pair in aligned)
    return agreeing >= _MIN_MANDARIN_SYLLABLES and agreeing * 3 >= len(aligned) * 2


def check_words(roman: str, script: str, is_name: bool, dictionaries: Dictionaries) -> Problem | None:
    """Find a reading that the character has, but not in this word: yin xing for 银行."""
    words, aligned = lexicon(dictionaries), _align(roman, script, dictionaries.cached(Practice))
    in_context = read_characters(with_zeros(unicodedata.normalize("NFKC", script)), words)
    opposite = [(syllable, pair) for syllable, pair in aligned if is_character(pair.unit)]
    if [pair.unit for _, pair in opposite] != [expected.character for expected in in_context]:
        return None
    fixes, sentences = [], []
    for index, ((syllable, pair), expected) in enumerate(zip(opposite, in_context, strict=True)):
        character, wanted, word = words.simplify(expected.character), expected.reading, expected.word
        if is_name:
            is_surname = index == 0 and syllable.word[0] == syllable.spelling.title()
            is_other_reading = pair.reading in dictionaries.cached(other_surname_readings).get(character, ())
            wanted = "".join(words.surname(character)[0]) if is_surname and not is_other_reading else ""
            word = f"the surname {expected.character}"
        elif words.simplify(word).startswith("陕西") and character == "陕":
            wanted = "shaan"  # this spelling tells the province from 山西
        elif letters_of(syllable.word[0]) in dictionaries.cached(_jurisdictions):
            continue  # a place keeps the spelling of its heading, whatever the dictionaries say
        elif not expected.by_word or character in _READ_EITHER_WAY or not _is_plain_word(word, syllable, words):
            continue
        if wanted and pair.reading and pair.reading != wanted:
            fixes.append((syllable, wanted))
            sentences.append(f"In {word}, {expected.character} is read {wanted}, not {syllable.spelling}.")
    if not fixes:
        return None
    return Problem(WORD_RULE, " ".join(list(dict.fromkeys(sentences))[:_MAX_NAMED]), _respell(roman, fixes))


def _jurisdictions(dictionaries: Dictionaries) -> frozenset[str]:
    rows = dictionaries.rows("pinyin/jurisdictions")
    return frozenset(letters_of(row.cells["name"]) for row in rows if len(row.cells["characters"]) > 1)


def _is_plain_word(word: str, syllable: _WrittenSyllable, words: Lexicon) -> bool:
    """Return whether it is a known word, and not a name that looks like one. Of words, only places are joined."""
    known = words.word(words.simplify(word))
    is_joined = len(syllable.word[0]) > len(syllable.spelling) + 1
    return known is not None and (not is_joined or known.kind is WordKind.PLACE)


def _align(roman: str, script: str, practice: Practice) -> list[tuple[_WrittenSyllable, Pair]]:
    """Pair syllables with characters. Return none for Wade-Giles, a personal spelling or text that is not pinyin."""
    if _HYPHENATED.search(roman) or any(map(is_only_wade_giles, WORD.findall(roman))):
        return []
    syllables = _syllables(roman, practice)
    if sum(syllable.is_pinyin for syllable in syllables) * 2 <= len(syllables):
        return []
    return list(zip(syllables, align([syllable.spelling for syllable in syllables], script), strict=True))


def _spells_characters(roman: str, script: str) -> bool:
    """Return whether the letters spell the characters, however they are divided: Hanao for Han'ao."""
    letters = letters_of(roman)
    ends = {0}
    for unit in split_units(script):
        spellings = readings(unit) or (fold(unit),)
        ends = {end + len(spelling) for end in ends for spelling in spellings if letters.startswith(spelling, end)}
    return len(letters) in ends


def _may_be_japanese(word: str) -> bool:
    """Return whether the word may be a Japanese name that pinyin can spell too, such as Tanaka."""
    return word[0].isupper() and len(pinyin_syllables(word)) > 1 and is_romanized(word, ["jpn"])


def _is_misread(pair: Pair) -> bool:
    return not pair.reading and bool(readings(pair.unit))


def _agrees_in_wade_giles(spelling: str, character: str) -> bool:
    """Return whether a syllable that both systems have fits as Wade-Giles, as kuan does for guan."""
    return any(re.sub(initial, pinyin, spelling) in readings(character) for initial, pinyin in _WADE_GILES_INITIALS)


def _syllables(roman: str, practice: Practice) -> list[_WrittenSyllable]:
    syllables = []
    for word in _TOKEN.finditer(roman):
        is_other = (word[0].isupper() and len(word[0]) > 1) or fold(word[0]) in practice.conventional_names
        spellings = () if is_other else pinyin_syllables(word[0])
        syllables += [_WrittenSyllable(spelling, word, bool(spellings)) for spelling in spellings or (fold(word[0]),)]
    return syllables


def _misreading_problem(roman: str, wrong: list[tuple[_WrittenSyllable, Pair]], syllable_count: int) -> Problem:
    named = [f"{pair.unit} as {readings(pair.unit)[0]}, not {syllable.spelling}" for syllable, pair in wrong]
    reason = f"The 880 reads {'; '.join(named[:_MAX_NAMED])}{'; and more' if len(named) > _MAX_NAMED else ''}."
    fixes = [(syllable, readings(pair.unit)[0]) for syllable, pair in wrong]
    # A slip of one letter (zang for zhang) is the romanization's. Any other may be a wrong character.
    are_slips = all(differ_by_one_letter(syllable.spelling, reading) for syllable, reading in fixes)
    repaired = _respell(roman, fixes) if are_slips and len(wrong) * 2 <= syllable_count else None
    return Problem(RULE, reason if repaired else f"{reason} Either field may be the wrong one.", repaired)


def _respell(roman: str, fixes: list[tuple[_WrittenSyllable, str]]) -> str | None:
    """Return the text with the syllables replaced, or None if it is not certain where in a word one stands."""
    if len({syllable.word.start() for syllable, _ in fixes}) < len(fixes):
        return None
    for syllable, reading in reversed(fixes):
        word = syllable.word
        spelling = fold(word[0])
        if spelling.count(syllable.spelling) != 1:
            return None
        spelling = spelling.replace(syllable.spelling, reading)
        if word[0][0].isupper():
            spelling = spelling.capitalize()
        roman = roman[: word.start()] + spelling + roman[word.end() :]
    return roman


def _check_length(roman: str, script: str, practice: Practice) -> Problem | None:
    """Compare the counts of syllables and characters, unless there are numerals or Latin words, which vary."""
    syllables, characters = _syllables(_SUPPLIED.sub(" ", roman), practice), split_units(_SUPPLIED.sub(" ", script))
    if not all(syllable.is_pinyin for syllable in syllables) or not all(map(is_character, characters)):
        return None
    if len(syllables) == len(characters) or len(_syllables(roman, practice)) == len(split_units(script)):
        return None
    if not syllables or not characters:
        return None
    counts = f"syllables: {len(syllables)}; characters in the 880: {len(characters)}"
    return Problem(RULE, f"One of the two fields has text that the other lacks ({counts}).")
