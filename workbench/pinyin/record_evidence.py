"""Judging a passage by the rest of its record, where no 880 settles it."""

import re

from workbench.pinyin.evidence import Evidence, is_pinyin_text
from workbench.pinyin.passage import Passage, Setting
from workbench.pinyin.sources import Role
from workbench.pinyin.syllables import OTHER, WADE_GILES
from workbench.pinyin.verdict import ALWAYS, LEAVE, Do, Rule, Verdict
from workbench.pinyin.words import SMALL, SOLID

_SAID_TO_BE_PINYIN = re.compile(r"pin ?yin[^.]*$", re.IGNORECASE)
_BOTH = "Its syllables are valid in both systems"
_BY_FIELD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the rest of the field is Wade-Giles.")
_BY_RECORD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the record is Wade-Giles.")
_BY_TITLE = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and it repeats the Wade-Giles title.")
_AMONG_OTHERS = Verdict(Do.SUGGEST, Rule.MIXED, "Wade-Giles stands among other words.")


def by_record(passage: Passage, letter: Verdict, setting: Setting, evidence: Evidence) -> Verdict:
    if evidence.already_pinyin:
        return LEAVE
    if not passage.pure:
        return _mixed(passage, letter, setting, evidence)
    if passage.solid and letter.do is Do.CONVERT:
        return LEAVE if passage.is_lone_word_in_note and not (setting.chinese or evidence.romanized) else letter
    if passage.forced:
        return ALWAYS
    if setting.chinese:
        return _common(passage, setting, evidence)
    # IsWadeGiles has not passed it, and in a non-Chinese record only a romanized field outweighs that.
    if passage.source.field in evidence.romanized and not passage.is_aside:
        return _BY_FIELD
    if not letter.do.is_review or passage.is_lone_word_in_note:
        return LEAVE
    in_wade_giles = evidence.clear and evidence.romanized
    if passage.solid or (in_wade_giles and _looks_like_wade_giles(passage)):
        return letter
    return letter._replace(do=Do.ASK) if passage.hyphenated or (in_wade_giles and not passage.noise) else LEAVE


def _mixed(passage: Passage, letter: Verdict, setting: Setting, evidence: Evidence) -> Verdict:
    english = OTHER in passage.categories
    changing = passage.changing
    if passage.solid:
        as_a_name = passage.all_capitalized and not passage.marked  # Shih, Chunkuan
        if letter.do is Do.CONVERT and not (english or as_a_name) and all(word.form.solid for word in changing):
            return letter
        only_names = all(word.form.capital for word in changing if word.form.solid)
        if english and only_names and evidence.mostly_pinyin and setting.chinese:
            return LEAVE  # whoever wrote the record in pinyin copied these from the item
        if letter.do.is_review:
            return letter
        return _AMONG_OTHERS if setting.chinese or letter.do is Do.CONVERT else LEAVE
    if evidence.mostly_pinyin or not setting.chinese or is_pinyin_text(passage.words):
        return LEAVE
    # "Juan Ramón Jiménez i": the role of a person whose name is not Wade-Giles.
    ends_in_syllable = changing[-1] == passage.words[-1] and not changing[-1].form.capital
    if ends_in_syllable and passage.source.field in evidence.romanized and not passage.is_aside:
        return letter if letter.do.is_review else _AMONG_OTHERS
    if passage.noise:
        return _AMONG_OTHERS if evidence.clear and passage.chinese_runs() else LEAVE
    if letter.do is Do.CONVERT or (passage.hyphenated and not letter.do.is_review):
        return _AMONG_OTHERS
    return letter


def _common(passage: Passage, setting: Setting, evidence: Evidence) -> Verdict:
    """Text that is as good pinyin as Wade-Giles, or that may be English."""
    source = passage.source
    if _looks_like_wade_giles(passage):
        if source.field in evidence.fields:
            return _BY_FIELD
        return _BY_RECORD if evidence.wade_giles else _question(Do.SUGGEST, evidence)
    if source.field in evidence.pinyin_fields:
        # A name may have stayed in Wade-Giles when its title was converted.
        return _question(Do.ASK, evidence) if evidence.clear and source.steps.method == "PER" else LEAVE
    if evidence.mostly_pinyin and source.field not in evidence.fields:
        return LEAVE
    if passage.is_aside and (verdict := _common_aside(passage, setting, evidence)):
        return verdict
    if source.role is Role.PLACE:
        # Tai Lake and Chao Lake are today's headings, in records of either kind.
        return _question(Do.ASK, evidence) if evidence.clear and not passage.noise else LEAVE
    is_role = source.names_people and all(map(SMALL, passage.words))  # Shen Congwen chu
    if source.field in evidence.fields or (is_role and any(map(SOLID, source.words))):
        return _BY_FIELD
    if source.role in evidence.clear:
        return _BY_RECORD
    return _question(Do.SUGGEST if evidence.clear or WADE_GILES in passage.categories else Do.ASK, evidence)


def _looks_like_wade_giles(passage: Passage) -> bool:
    """Pinyin has no hyphens, no ti before a number, and none of the short syllables i, ko and to."""
    words = passage.words
    if passage.hyphenated:
        return True
    if words[0].form.key == "ti" and len(words) > 1 and not words[1].form.syllables:
        return True
    return WADE_GILES in passage.categories and len(words) > 2 and not (passage.noise and passage.is_aside)


def _common_aside(passage: Passage, setting: Setting, evidence: Evidence) -> Verdict | None:
    """Wade-Giles records often give the pinyin or English title that the item bears."""
    source, words = passage.source, passage.words
    if _SAID_TO_BE_PINYIN.search(setting.text_before(source, words[0].start)) or setting.in_english_title(passage):
        return LEAVE
    title = [syllable for word in setting.wider.title for syllable in word.form.syllables]
    written = [syllable.key for word in words for syllable in word.form.syllables]
    if _repeats(written, [syllable.key for syllable in title]):
        return _BY_TITLE if evidence.clear else None
    if _repeats(written, [syllable.pinyin for syllable in title]):
        return LEAVE
    is_parallel = words[0].start >= source.parallel
    if source.field in evidence.romanized and not is_parallel:
        return None
    if passage.noise and (source.tag[0] == "5" or len(words) == 1):
        return LEAVE
    if is_parallel or source.tag in ("246", "740") or (source.tag[0] == "5" and passage.all_capitalized):
        return _question(Do.ASK if is_parallel or not evidence.clear else Do.SUGGEST, evidence)
    return None


def _question(do: Do, evidence: Evidence) -> Verdict:
    if evidence.wade_giles:
        return Verdict(do, Rule.COMMON, f"{_BOTH}, and this may be pinyin already.")
    return Verdict(do, Rule.COMMON, f"{_BOTH}, and nothing in the record shows which it uses.")


def _repeats(part: list[str], whole: list[str]) -> bool:
    return f" {' '.join(part)} " in f" {' '.join(whole)} "
