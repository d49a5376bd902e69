"""These checks find romanization that disagrees with its Korean script, follows another system, or has lost a mark."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pymarc import Record

from workbench.chinese.readings import capitalize
from workbench.cjk.agreement import RULE as DISAGREES
from workbench.cjk.findings import Problem, SubfieldPair, first_few
from workbench.cjk.languages import CHINESE, JAPANESE, KOREAN
from workbench.cjk.lost_characters import has_lost_character
from workbench.cjk.pairing import tag_of
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import APOSTROPHES, WORD, differ_by_one_letter, fold, is_romanized, letters_of
from workbench.cjk.romanizing.subfields import PERSONAL_NAME_TAGS, states_responsibility
from workbench.cjk.scripts import has_cjk, has_hangul, text_of
from workbench.korean.alignment import Fit, Match, align
from workbench.korean.hancha import Hancha
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.cjk.korean.romanizer import KoreanSuggester

REVISED = "Revised Romanization"
MARKS = "Breve or aspiration mark"
_IS_REVISED = "This is in the Revised Romanization."
_EITHER_FIELD = "Either field may be the wrong one."
_SPELLED = (Fit.SOUND, Fit.WRONG_MARKS, Fit.REVISED)
_FAULTS = (Fit.WRONG_MARKS, Fit.REVISED, Fit.WRONG)
_MAX_NAMED = 4
_MARKED = re.compile(f"[ŏŭŎŬ]|[kptKPTh][{APOSTROPHES}][aeiouwy]")
# McCune-Reischauer has neither these vowels, nor a voiced consonant at the start of a word or after a stop.
_REVISED_LETTERS = re.compile("eo|eu|jj|(?:^|[kpt])[gdbj]")
_ONSET = "kk|tt|pp|ss|tch|(?:ch|[kpt])'?|sh(?=w)|[hlmnrs]|(?<=-)[gdbj]"
_SYLLABLE = f"(?:{_ONSET})?[wy]?(?:ae|oe|ui|[aeiou])(?:ng|[bgklmnprt])?"
_ALA_LC_NAME = re.compile(f"{_SYLLABLE},? {_SYLLABLE}(?:-{_SYLLABLE})?")
_BRACKETED = re.compile(r"\[[^\]]*\]|\([^)]*\)")
_CLOSING_MARKS = " .,:;/="


def spells_most(roman: str, script: str, dictionaries: Dictionaries) -> bool:
    """Return whether the text spells most of the script, in either system and with or without its marks."""
    matches = align(roman, script, dictionaries.cached(Hancha))
    spelled = sum(len(match.syllables) for match in matches)
    return spelled > 1 and spelled * 4 >= sum(len(match.units) for match in matches) * 3


class KoreanChecks:
    """This class serves one record."""

    def __init__(self, record: Record, dictionaries: Dictionaries) -> None:
        self._record, self._dictionaries = record, dictionaries

    def check(self, pair: SubfieldPair) -> Problem | None:
        if has_lost_character(pair.script) or has_cjk(pair.roman):
            return None
        roman = unicodedata.normalize("NFC", pair.roman)
        matches = align(roman, pair.script, self._dictionaries.cached(Hancha))
        if all(match.fit in (Fit.SOUND, Fit.NOT_COMPARED) for match in matches):
            return None
        if not _is_meant_as_korean(pair, roman, matches):
            return None
        faults = [match for match in matches if match.fit in _FAULTS and not self._is_established(pair, match)]
        if _is_revised(faults) and not pair.is_name:  # then the names were romanized with the rest
            faults = [match for match in matches if match in faults or match.fit in (Fit.WRONG_MARKS, Fit.REVISED)]
        if not faults:
            return _text_on_one_side(pair, matches)
        agrees_little = _count(matches, Fit.WRONG, Fit.SCRIPT_ALONE) > _count(matches, *_SPELLED)
        is_past_repair = any(match.fit is Fit.WRONG for match in faults) and (agrees_little or _is_revised(faults))
        if is_past_repair and not _has_own_words(pair, matches):
            return self._romanized_anew(pair, roman, is_revised=_is_revised(faults) and not agrees_little)
        return self._wrong_words(pair, roman, faults)

    @cached_property
    def _suggester(self) -> "KoreanSuggester":
        from workbench.cjk.korean.romanizer import KoreanSuggester  # only a repair needs it

        return KoreanSuggester(self._record, self._dictionaries)

    def _is_established(self, pair: SubfieldPair, match: Match) -> bool:
        """Return whether a word may be part of a name as its bearer spells it, which no table governs."""
        word, tag = _word(match), tag_of(pair.field)
        if pair.is_name:
            return self._is_own_spelling(pair.roman, pair, match)
        if not word[0].isupper() or _MARKED.search(word):
            return False
        practice = self._dictionaries.cached(Practice)
        if practice.for_tag(tag).is_heading and fold(word) in practice.conventional_names:
            return True
        if states_responsibility(tag, pair.code) and not _follows_table(word):
            return True
        names = (text_of(field, "a") for field in self._record.get_fields(*PERSONAL_NAME_TAGS))
        return any(word in re.split("[ ,.]+", name) and self._is_own_spelling(name, pair, match) for name in names)

    def _is_own_spelling(self, heading: str, pair: SubfieldPair, match: Match) -> bool:
        """Return whether a heading is in a person's own spelling, given a word of it that does not fit the script."""
        heading = unicodedata.normalize("NFC", heading).strip(_CLOSING_MARKS)
        if not _ALA_LC_NAME.fullmatch(fold(heading)) or re.search("-[A-Z]", heading):
            return not re.search("[ŏŭŎŬ]", heading)
        if match.fit is Fit.WRONG_MARKS or _MARKED.search(heading):
            return False
        # It has the shape of a romanized name, but may still be spelled by ear: Chung for Chŏng.
        spellings = _word(match), self._repair(pair, match, is_revised=False)
        return differ_by_one_letter(*(letters_of(word).replace("u", "o") for word in spellings))

    def _romanized_anew(self, pair: SubfieldPair, roman: str, is_revised: bool) -> Problem:
        """Report a subfield that cannot be repaired word by word, and offer a new romanization."""
        ours = self._suggester.write(pair.field, pair.code, pair.script).rstrip(_CLOSING_MARKS)
        ours = capitalize(ours) if roman[0].isupper() else ours
        repaired = None if has_cjk(ours) else ours + roman[len(roman.rstrip(_CLOSING_MARKS)) :]
        if is_revised:
            return Problem(REVISED, f"{_IS_REVISED} In ALA-LC, the 880 reads “{_first_words(ours)}”.", repaired)
        return Problem(DISAGREES, f"The 880 reads “{_first_words(ours)}”. {_EITHER_FIELD}", repaired)

    def _wrong_words(self, pair: SubfieldPair, roman: str, faults: Sequence[Match]) -> Problem:
        is_revised = _is_revised(faults)
        repairs = [self._repair(pair, match, is_revised) for match in faults]
        for match, repair in reversed(list(zip(faults, repairs, strict=True))):
            assert match.word
            before = roman[: match.word.start()]
            hyphen = "-" if before[-1:].isdigit() else ""  # it joins a counter to its number
            roman = before + hyphen + repair + roman[match.word.end() :]
        named = (
            f"{match.script} is {repair}, not {_word(match)}" for match, repair in zip(faults, repairs, strict=True)
        )
        words = first_few(list(dict.fromkeys(named)), _MAX_NAMED, "; ")
        if is_revised:
            return Problem(REVISED, f"{_IS_REVISED} In ALA-LC, {words}.", roman)
        if all(match.fit is Fit.WRONG_MARKS for match in faults):
            return Problem(MARKS, f"A breve or an apostrophe is lost or misplaced: {words}.", roman)
        return Problem(DISAGREES, f"By the 880, {words}. {_EITHER_FIELD}", roman)

    def _repair(self, pair: SubfieldPair, match: Match, is_revised: bool) -> str:
        """Return a word as it should be. The cataloger's hyphens, capitals and reinforcement stay where they can."""
        word = _word(match)
        if (match.fit is Fit.WRONG_MARKS and not is_revised) or (match.syllables and "-" in word):
            parts = "".join(syllable.right for syllable in match.syllables).split("-")
            cased = (
                capitalize(new) if old[0].isupper() else new for old, new in zip(word.split("-"), parts, strict=True)
            )
            return self._suggester.with_own_marks("-".join(cased))
        is_forename = "-" in word and len(match.units) == 2 and word[0].isupper()
        repair = self._suggester.write_word(pair.field, match.script, is_forename)
        return capitalize(repair) if word[0].isupper() else repair


def _word(match: Match) -> str:
    return match.word[0] if match.word else ""


def _is_revised(faults: Sequence[Match]) -> bool:
    return any(match.fit is not Fit.WRONG and _REVISED_LETTERS.search(_word(match).lower()) for match in faults)


def _count(matches: Sequence[Match], *fits: Fit) -> int:
    """Return how many syllables of script have one of these fits."""
    return sum(not unit[0].isascii() for match in matches if match.fit in fits for unit in match.units)


def _is_meant_as_korean(pair: SubfieldPair, roman: str, matches: Sequence[Match]) -> bool:
    """Return whether the text romanizes Korean. It may translate it, or read its hancha as Chinese or Japanese."""
    if _count(matches, *_SPELLED) * 2 > _count(matches, *Fit) or _MARKED.search(roman):
        return True
    words = [_word(match) for match in matches if match.fit in (Fit.WRONG, Fit.WORD_ALONE)]
    parts = [part for word in words for part in WORD.findall(word)]
    if not has_hangul(pair.script) and all(is_romanized(part, (CHINESE, JAPANESE)) for part in parts):
        return False
    return bool(parts) and _are_korean(parts)


def _has_own_words(pair: SubfieldPair, matches: Sequence[Match]) -> bool:
    """Return whether romanizing anew would lose a parallel title, an interpolation or words in another language."""
    script = unicodedata.normalize("NFKC", pair.script)
    if any(pair.roman.strip(_CLOSING_MARKS).count(mark) > script.count(mark) for mark in "=["):
        return True
    return not _are_korean(_word(match) for match in matches if match.fit is Fit.WORD_ALONE)


def _are_korean(words: Iterable[str]) -> bool:
    """Return whether all the words can be romanized Korean, in either system. Korea only looks so."""
    return all(is_romanized(part, [KOREAN]) and part != "Korea" for word in words for part in WORD.findall(word))


def _follows_table(word: str) -> bool:
    """Return whether a surname or a forename has only syllables that McCune-Reischauer has."""
    return re.fullmatch(f"{_SYLLABLE}(?:-{_SYLLABLE})?", fold(word)) is not None


def _text_on_one_side(pair: SubfieldPair, matches: Sequence[Match]) -> Problem | None:
    """Report Korean that one field lacks. What is in brackets or in English was often left out of one on purpose."""
    if not pair.is_complete or any(match.fit is Fit.WRONG for match in matches):
        return None
    script = [match.units[0] for match in matches if match.fit is Fit.SCRIPT_ALONE]
    words = [match.word for match in matches if match.fit is Fit.WORD_ALONE and match.word]
    script, words = ([found for found in side if not _is_bracketed(found)] for side in (script, words))
    if not _are_korean(word[0] for word in words):
        return None
    sides = ("romanized field", _joined(script)), ("880", _joined(words))
    sentences = [f"The {side} has nothing for {_first_words(text)}." for side, text in sides if text]
    return Problem(DISAGREES, " ".join(sentences)) if sentences else None


def _joined(parts: Sequence[re.Match[str]]) -> str:
    """Return parts of one text, with a space between any two that do not touch in it."""
    ends = {part.end() for part in parts}
    return "".join(part[0] if part.start() in ends else f" {part[0]}" for part in parts).strip()


def _is_bracketed(found: re.Match[str]) -> bool:
    return any(span.start() < found.start() < span.end() for span in _BRACKETED.finditer(found.string))


def _first_words(text: str) -> str:
    words = text.split()
    return " ".join(words[:8]) + (" ..." if len(words) > 8 else "")
