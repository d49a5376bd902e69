"""Judging a passage by the rest of its record, where no 880 settles it."""

import re

from workbench.pinyin.evidence import Evidence
from workbench.pinyin.passage import Passage, Setting
from workbench.pinyin.sources import Role
from workbench.pinyin.syllables import OTHER, WADE_GILES
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict
from workbench.pinyin.words import Word

_SAID_TO_BE_PINYIN = re.compile(r"pin ?yin[^.]*$", re.IGNORECASE)
_BOTH = "Its syllables are valid in both systems"
_BY_FIELD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the rest of the field is Wade-Giles.")
_BY_RECORD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the record is Wade-Giles.")
_BY_TITLE = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and it repeats the Wade-Giles title.")
_ALWAYS = Verdict(Do.CONVERT, Rule.WADE_GILES, "Ti and min kuo are always converted in this subfield.")
_AMONG_OTHERS = Verdict(Do.SUGGEST, Rule.MIXED, "Wade-Giles stands among other words.")


def by_record(passage: Passage, letter: Verdict, setting: Setting, evidence: Evidence) -> Verdict:
    if evidence.already_pinyin:
        return LEAVE
    if not passage.pure:
        return _mixed(passage, letter, setting, evidence)
    if passage.solid and letter.do is Do.CONVERT:
        return letter
    if passage.forced:
        return _ALWAYS
    if setting.chinese:
        return _common(passage, setting, evidence)
    # IsWadeGiles has not passed it, and in a non-Chinese record only a romanized field outweighs that.
    if passage.source.field in evidence.romanized and not passage.is_aside:
        return _BY_FIELD
    return letter if letter.do.is_review and (passage.solid or passage.hyphenated) else LEAVE


def _mixed(passage: Passage, letter: Verdict, setting: Setting, evidence: Evidence) -> Verdict:
    english = OTHER in passage.categories
    changing = passage.changing
    if passage.solid:
        if letter.do is Do.CONVERT and not english and all(word.form.solid for word in changing):
            return letter
        only_names = all(word.form.capital for word in changing if word.form.solid)
        if english and only_names and evidence.mostly_pinyin and setting.chinese:
            return LEAVE  # whoever wrote the record in pinyin copied these from the item
        if letter.do.is_review:
            return letter
        return _AMONG_OTHERS if setting.chinese or letter.do is Do.CONVERT else LEAVE
    if evidence.mostly_pinyin or not setting.chinese:
        return LEAVE
    # "Brian Bruya i", "Shen Congwen chu": the role of a person whose name is not Wade-Giles.
    ends_in_syllable = changing[-1] == passage.words[-1] and not changing[-1].form.capital
    if ends_in_syllable and passage.source.field in evidence.romanized and not passage.is_aside:
        return letter if letter.do.is_review else _AMONG_OTHERS
    if all(word.form.noise for word in changing):
        return LEAVE
    if letter.do is Do.CONVERT or (passage.hyphenated and not letter.do.is_review):
        return _AMONG_OTHERS
    return letter


def _common(passage: Passage, setting: Setting, evidence: Evidence) -> Verdict:
    """Text that is as good pinyin as Wade-Giles, or that may be English."""
    source, words = passage.source, passage.words
    noise = all(word.form.noise for word in passage.changing)
    # Pinyin has no hyphens, and would have di before a number.
    telling = passage.hyphenated or (words[0].form.key == "ti" and len(words) > 1 and not words[1].form.syllables)
    if passage.is_aside and not telling:
        if _is_pinyin_title(passage, setting):
            return LEAVE
        if evidence.clear and _repeats([word.form.key for word in words], [word.form.key for word in setting.title]):
            return _BY_TITLE
        if noise and (source.tag[0] == "5" or len(words) == 1) and source.field not in evidence.romanized:
            return LEAVE
    if evidence.mostly_pinyin or (source.field in evidence.pinyin_fields and not telling):
        return LEAVE
    if source.role is Role.PLACE and not telling:
        return _question(Do.ASK, evidence) if evidence.clear and not noise else LEAVE
    variant_title = source.tag in ("246", "740") or words[0].start >= source.parallel
    if source.field in evidence.fields and (telling or not variant_title or source.field in evidence.romanized):
        if telling or words[0].start < source.parallel:
            return _BY_FIELD
    if (source.role in evidence.clear and not variant_title) or (telling and evidence.wade_giles):
        return _BY_RECORD
    likely = telling or evidence.clear or WADE_GILES in passage.categories
    return _question(Do.SUGGEST if likely else Do.ASK, evidence)


def _question(do: Do, evidence: Evidence) -> Verdict:
    if evidence.wade_giles:
        return Verdict(do, Rule.COMMON, f"{_BOTH}, and this may be pinyin already.")
    return Verdict(do, Rule.COMMON, f"{_BOTH}, and nothing in the record shows which it uses.")


def _is_pinyin_title(passage: Passage, setting: Setting) -> bool:
    """Wade-Giles records often give the pinyin title that the item bears."""
    if _SAID_TO_BE_PINYIN.search(setting.text_before(passage.source, passage.words[0].start)):
        return True
    keys = [word.form.key for word in passage.words]
    return _repeats(keys, [syllable.pinyin for word in setting.title for syllable in word.form.syllables]) and (
        not _repeats(keys, _syllables(setting.title))
    )


def _syllables(words: list[Word]) -> list[str]:
    return [syllable.key for word in words for syllable in word.form.syllables]


def _repeats(part: list[str], whole: list[str]) -> bool:
    return f" {' '.join(part)} " in f" {' '.join(whole)} "
