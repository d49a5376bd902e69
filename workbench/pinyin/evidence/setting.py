"""A passage's setting says how far Wade-Giles is to be expected there, and so which rules speak to it."""

from enum import Enum, auto
from functools import lru_cache

from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.signs import categories_of
from workbench.pinyin.text.syllables import OTHER, PINYIN, WADE_GILES
from workbench.pinyin.verdict import LEAVE, Do, RuleName, Verdict


class Setting(Enum):
    TABLE_MATCH = auto()  # a table or an authority record has it
    SUBJECT = auto()  # a topic or period, which only a table converts
    PASSED_THROUGH = auto()  # a subfield that the specification leaves alone, with no unmistakable Wade-Giles
    UNMATCHED_NAME = auto()  # a name that looks Chinese, in a non-Chinese record
    AMONG_OTHER_WORDS = auto()  # it has words of another language
    # This is text in a non-Chinese record that neither IsWadeGiles, its 880 nor its field shows to be Chinese.
    UNPROVEN = auto()
    ORDINARY = auto()  # it is taken for romanized Chinese


@lru_cache(maxsize=1)  # many rules ask in turn of one passage
def setting_of(passage: Passage) -> Setting:
    facts, record = passage.facts, passage.facts.record
    if passage.match:
        return Setting.TABLE_MATCH
    if not facts.steps.method:
        return Setting.SUBJECT
    if not (facts.steps.applies(record.chinese) or passage.unmistakable or facts.is_uniform_title):
        return Setting.PASSED_THROUGH
    if not record.chinese and facts.is_personal_name and not facts.linked and _looks_like_chinese_name(passage):
        return Setting.UNMATCHED_NAME
    if passage.has_other_words:
        return Setting.AMONG_OTHER_WORDS
    is_only_rechecked = record.recheck and not passage.changing
    return Setting.ORDINARY if record.chinese or is_only_rechecked or _is_proven(passage) else Setting.UNPROVEN


def specified_verdict(passage: Passage) -> Verdict:
    """Return the specification's verdict: by MXTXT, STD or PER in a Chinese record, and by IsWadeGiles otherwise."""
    method, chinese = passage.facts.steps.method, passage.facts.record.chinese
    if chinese and method == "MXTXT":
        return passage.resources.matrix.verdict(passage.categories)
    if chinese and passage.pure and method == "PER":
        return Verdict(Do.CONVERT, RuleName.PERSONAL_NAME, "All the name's syllables are Wade-Giles (PER).")
    if chinese and passage.pure:
        return Verdict(Do.CONVERT, RuleName.WADE_GILES, "All its syllables are in the Wade-Giles table (STD).")
    if chinese and method == "PER":
        mixed = Verdict(Do.SUGGEST, RuleName.MIXED, "The name mixes Wade-Giles with pinyin.")
        return mixed if WADE_GILES in passage.categories else LEAVE
    answer = passage.resources.is_wade_giles.answer(passage.text, passage.words)
    return answer.verdict(Do.CONVERT if chinese else Do.LEAVE)


def _looks_like_chinese_name(passage: Passage) -> bool:
    # A lone word that European languages have too is no sign of a Chinese name.
    has_sign = passage.unmistakable or passage.hyphenated or len(passage.all_words) > 1
    return has_sign and categories_of(passage.all_words).isdisjoint({PINYIN, OTHER})


def _is_proven(passage: Passage) -> bool:
    specified = specified_verdict(passage).do
    if passage.is_confirmed_by_script and (passage.unmistakable or specified is not Do.LEAVE):
        return True
    if passage.unmistakable and specified is Do.CONVERT:
        return passage.facts.record.romanized or not passage.is_lone_word_in_note
    return passage.pure and (passage.always or passage.is_in_romanized_field)
