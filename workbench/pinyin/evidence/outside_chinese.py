"""Where conversion is not the default: non-Chinese records, and subfields that the specification passes through."""

from workbench.pinyin.evidence.by_readings import read
from workbench.pinyin.evidence.by_specification import by_categories, unmatched_name
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.text.syllables import OTHER, PINYIN, WADE_GILES
from workbench.pinyin.text.words import Word, categories_of
from workbench.pinyin.verdict import LEAVE, QUESTIONS, Do, Rule, Verdict

_UNLISTED = Verdict(Do.SUGGEST, Rule.LEFTOVER, "The subject has Wade-Giles, and no table gives its current form.")
# The odds that common syllables are pinyin already, or no Chinese at all.
_IN_A_NAME, _IN_A_UNIFORM_TITLE, _WHERE_NONE_IS_EXPECTED = 20, 2, 1e4


def passed_through(passage: Passage, facts: Facts) -> Verdict | None:
    """Only plain Wade-Giles is worth a question there."""
    record = facts.record
    if not facts.steps.method:
        if (
            not (record.chinese or record.recheck or record.unrelated)
            or facts.nearby.linked
            or mentions_taiwan(passage.text)
        ):
            return LEAVE
        runs = [run for run in passage.runs() if any(map(_is_plain_wade_giles, run))]
        return _UNLISTED._replace(words=[word for run in runs for word in run]) if runs else LEAVE
    if facts.steps.applies(record.chinese) or passage.unmistakable or facts.is_uniform_title:
        return None
    is_phrase = record.chinese and passage.pure and sum(len(word.form.parts) for word in passage.words) > 1
    return (
        is_phrase and not passage.european and read(passage, facts, passage.words, _WHERE_NONE_IS_EXPECTED)
    ) or LEAVE


def name_in_non_chinese(passage: Passage, facts: Facts) -> Verdict | None:
    """987 $f, note F: only an authority match changes it, so it is asked if it looks like Wade-Giles."""
    if facts.record.chinese or facts.steps.method != "PER":
        return None
    if facts.nearby.linked or categories_of(passage.all_words) & {PINYIN, OTHER} or not _has_chinese_surname(passage):
        return None if facts.record.recheck and not passage.must_change else LEAVE
    if not (verdict := read(passage, facts, passage.words, _IN_A_NAME if not facts.record.clear else None)):
        return LEAVE
    romanized = verdict.rule is Rule.SCRIPT_AGREES or passage.is_well_known(verdict.reading or ())
    if facts.record.unrelated and not (passage.unmistakable or passage.hyphenated or romanized):
        return LEAVE
    question = unmatched_name(passage.marked or romanized, facts)
    return verdict._replace(do=question.do, rule=question.rule, reason=question.reason)


def text_in_non_chinese(passage: Passage, facts: Facts) -> Verdict | None:
    """What IsWadeGiles does not pass is converted only on other evidence. None leaves it to its readings."""
    record = facts.record
    if record.chinese or OTHER in passage.categories or (record.recheck and not passage.changing):
        return None
    specified = by_categories(passage, facts)
    if passage.is_read_by_script(passage.words) and (passage.unmistakable or specified.do is not Do.LEAVE):
        return None
    is_stray = passage.is_lone_word_in_note(facts)
    if passage.unmistakable and specified.do is Do.CONVERT:
        return LEAVE if is_stray and not record.romanized else None
    if passage.pure and (passage.always or (facts.field is FieldShows.ROMANIZED and not passage.may_quote(facts))):
        return None
    odds = None
    if passage.pure and not passage.may_be_english and record.from_chinese and facts.is_uniform_title:
        odds = None if record.clear else _IN_A_UNIFORM_TITLE
    elif specified.do not in QUESTIONS or is_stray:
        return LEAVE
    elif not (passage.unmistakable or (record.clear and record.romanized and _is_chinese(passage, facts))):
        return (
            Verdict(Do.ASK, Rule.COMMON, "It may be Wade-Giles, or another language.")
            if passage.hyphenated and passage.pure
            else LEAVE
        )
    if not (verdict := read(passage, facts, passage.words, odds)):
        return LEAVE
    reason = f"The record is not in Chinese. {verdict.reason}"
    return verdict._replace(do=Do.SUGGEST, reason=reason) if verdict.do is Do.CONVERT else verdict


def _is_plain_wade_giles(word: Word) -> bool:
    return word.form.unmistakable and (word.form.marked or word.form.hyphenated)


def _is_chinese(passage: Passage, facts: Facts) -> bool:
    has_unique = WADE_GILES in passage.categories and len(passage.words) > 2 and not passage.may_quote(facts)
    return passage.pure and (has_unique or passage.hyphenated or passage.is_numbering or not passage.european)


def _has_chinese_surname(passage: Passage) -> bool:
    """A lone word that European languages have too is no sign of one."""
    return passage.unmistakable or passage.hyphenated or len(passage.all_words) > 1
