"""Pinyin that disagrees with its Chinese characters."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from workbench.chinese.alignment import Pair, align, is_character, units
from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import readings
from workbench.chinese.segmenting import read_characters
from workbench.chinese.word_tables import WordKind
from workbench.cjk.findings import Fault
from workbench.cjk.lost_characters import has_lost_character
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import WORD, is_only_wade_giles, is_romanized, pinyin_syllables, plain

RULE = "Romanization disagrees"
WORD_RULE = "Wrong reading"
_TOKEN = re.compile(rf"\d+|{WORD.pattern}")
_SUPPLIED = re.compile(r"\[[^\]]*\]")
_HYPHENATED = re.compile(r"[^\W\d]-[^\W\d]")
_WADE_GILES_INITIALS = (("^k", "g"), ("^p", "b"), ("^t", "d"), ("^ch", "zh"), ("^ch", "j"), ("^j", "r"))
# Dictionaries of the mainland and Taiwan, or speech and writing, differ on these. 的 as di is left to the pinyin job.
_EITHER_WAY = "的地得了着著么什那哪谁血熟薄剥削露色秘柏伯泊堡阿伽茄括液癌蜗携暂垃圾识曝仔壳落络择塞拓钥芥"
_TWO_SURNAMES = "乐覃盖柏翟隗谌郗宓牟缪那藏种召折薄都强宿句贾尉"  # two families read each differently
_ENOUGH_MANDARIN = 3
_MOST_NAMED = 4


class _WrittenSyllable(NamedTuple):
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
    if _reads_as(roman, script) or not (aligned := _aligned(roman, script, practice)):
        return None
    heard = {syllable.word for syllable, pair in aligned if pair.reading}
    if any(syllable.word not in heard and _may_be_japanese(syllable.word[0]) for syllable, _ in aligned):
        return None
    wrong = [(syllable, pair) for syllable, pair in aligned if syllable.is_pinyin and _is_misread(pair)]
    if len(wrong) > 1 and all(_agrees_in_wade_giles(syllable.spelling, pair.unit) for syllable, pair in wrong):
        return None
    if wrong:
        return _misread(roman, wrong, len(aligned))
    return _miscounted(roman, script, practice) if whole and not has_lost_character(script) else None


def is_mandarin(roman: str, script: str, practice: Practice) -> bool:
    """For a record that has other languages too: whether this subfield is plainly read in Chinese."""
    aligned = _aligned(roman, script, practice)
    agreeing = sum(bool(pair.reading) and is_character(pair.unit) for _, pair in aligned)
    return agreeing >= _ENOUGH_MANDARIN and agreeing * 3 >= len(aligned) * 2


def misread_word(roman: str, script: str, is_name: bool, practice: Practice, words: Lexicon) -> Fault | None:
    """A reading that the character has, but not in this word: yin xing for 银行."""
    aligned = _aligned(roman, script, practice)
    found = read_characters(unicodedata.normalize("NFKC", script), words)
    opposite = [(syllable, pair) for syllable, pair in aligned if is_character(pair.unit)]
    if [pair.unit for _, pair in opposite] != [each.character for each in found]:
        return None
    mends, named = [], []
    for place, ((syllable, pair), each) in enumerate(zip(opposite, found, strict=True)):
        character, wanted, word = words.simplified(each.character), each.reading, each.word
        if is_name:
            is_surname = place == 0 and syllable.word[0] == syllable.spelling.title()
            wanted = "".join(words.surname(character)[0]) if is_surname and character not in _TWO_SURNAMES else ""
            word = f"the surname {each.character}"
        elif words.simplified(word).startswith("陕西") and character == "陕":
            wanted = "shaan"  # which tells the province from 山西
        elif not each.by_word or character in _EITHER_WAY or not _is_plain_word(word, syllable, words):
            continue
        if wanted and pair.reading and pair.reading != wanted:
            mends.append((syllable, wanted))
            named.append(f"In {word}, {each.character} is read {wanted}, not {syllable.spelling}.")
    if not mends:
        return None
    return Fault(WORD_RULE, " ".join(list(dict.fromkeys(named))[:_MOST_NAMED]), _respelled(roman, mends))


def _is_plain_word(word: str, syllable: _WrittenSyllable, words: Lexicon) -> bool:
    """A forename or a foreign name may happen to look like a word, but only a place is both a word and joined."""
    known = words.word(words.simplified(word))
    is_joined = len(syllable.word[0]) > len(syllable.spelling) + 1
    return known is not None and (not is_joined or known.kind is WordKind.PLACE)


def _aligned(roman: str, script: str, practice: Practice) -> list[tuple[_WrittenSyllable, Pair]]:
    """Empty for Wade-Giles, a person's own spelling, or text that is mostly not pinyin."""
    if _HYPHENATED.search(roman) or any(map(is_only_wade_giles, WORD.findall(roman))):
        return []
    syllables = _syllables(roman, practice)
    if sum(syllable.is_pinyin for syllable in syllables) * 2 <= len(syllables):
        return []
    return list(zip(syllables, align([syllable.spelling for syllable in syllables], script), strict=True))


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


def _syllables(roman: str, practice: Practice) -> list[_WrittenSyllable]:
    syllables = []
    for word in _TOKEN.finditer(roman):
        is_other = (word[0].isupper() and len(word[0]) > 1) or plain(word[0]) in practice.conventional_names
        spellings = () if is_other else pinyin_syllables(word[0])
        syllables += [_WrittenSyllable(spelling, word, bool(spellings)) for spelling in spellings or (plain(word[0]),)]
    return syllables


def _misread(roman: str, wrong: list[tuple[_WrittenSyllable, Pair]], length: int) -> Fault:
    named = [f"{pair.unit} as {readings(pair.unit)[0]}, not {syllable.spelling}" for syllable, pair in wrong]
    reason = f"The 880 reads {'; '.join(named[:_MOST_NAMED])}{'; and more' if len(named) > _MOST_NAMED else ''}."
    mends = [(syllable, readings(pair.unit)[0]) for syllable, pair in wrong]
    # A slip of one letter (zang for zhang) is the romanization's. Any other may be a wrong character.
    are_slips = all(Levenshtein.distance(syllable.spelling, reading) <= 1 for syllable, reading in mends)
    mended = _respelled(roman, mends) if are_slips and len(wrong) * 2 <= length else None
    return Fault(RULE, reason if mended else f"{reason} Either field may be the wrong one.", mended)


def _respelled(roman: str, mends: list[tuple[_WrittenSyllable, str]]) -> str | None:
    if len({syllable.word.start() for syllable, _ in mends}) < len(mends):
        return None
    for syllable, reading in reversed(mends):
        word = syllable.word
        spelling = plain(word[0])
        if spelling.count(syllable.spelling) != 1:
            return None
        spelling = spelling.replace(syllable.spelling, reading)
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
