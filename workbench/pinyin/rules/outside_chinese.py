"""These rules judge where conversion is not the default: in non-Chinese records and passed-through subfields."""

from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.passage import CAPITAL_AFTER_HYPHEN, Passage
from workbench.pinyin.evidence.setting import Setting, setting_of, specified_verdict
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.rules.by_specification import about_likeliest_words, name_in_non_chinese
from workbench.pinyin.rules.mixed_text import MIXED_QUESTION, is_explained_by_script
from workbench.pinyin.rules.own_spellings import names_in_western_order
from workbench.pinyin.subfields import HEADING, PLACE
from workbench.pinyin.text.signs import unmistakable_words
from workbench.pinyin.text.syllables import WADE_GILES
from workbench.pinyin.text.words import Word, parts_of
from workbench.pinyin.verdict import LEAVE, QUESTIONS, Do, RuleName, Verdict


def unlisted_subject(passage: Passage) -> Verdict | None:
    """Ask about plain Wade-Giles in a topic or period that no table has."""
    record = passage.facts.record
    if setting_of(passage) is not Setting.SUBJECT or not (record.chinese or record.recheck or record.unrelated):
        return None
    words = [word for run in passage.runs if any(map(_is_marked_or_joined, run)) for word in run]
    if not words or passage.facts.linked or mentions_taiwan(passage.text):
        return None
    reason = "The subject has Wade-Giles, and no table gives its current form."
    return Verdict(Do.SUGGEST, RuleName.LEFTOVER, reason, words=words)


def subject_without_wade_giles(passage: Passage) -> Verdict | None:
    return LEAVE if setting_of(passage) is Setting.SUBJECT else None


def passed_through(passage: Passage) -> Verdict | None:
    """Leave a subfield that the specification passes through, unless a Chinese record has a Chinese phrase there."""
    if setting_of(passage) is not Setting.PASSED_THROUGH:
        return None
    is_phrase = passage.pure and len(parts_of(passage.words)) > 1 and not passage.european
    return None if passage.facts.record.chinese and is_phrase else LEAVE


def name_that_is_not_chinese(passage: Passage) -> Verdict | None:
    """In a non-Chinese record, leave a name that is linked or does not look Chinese, unless it may be damaged."""
    record = passage.facts.record
    if record.chinese or not passage.facts.is_personal_name or setting_of(passage) is Setting.UNMATCHED_NAME:
        return None
    return None if record.recheck and not passage.must_change else LEAVE


def text_in_unrelated_record(passage: Passage) -> Verdict | None:
    """Outside the headings of a record that nothing ties to Chinese, leave all but plain Wade-Giles."""
    is_heading = passage.facts.kind in (HEADING, PLACE)
    return LEAVE if passage.facts.record.unrelated and not (is_heading or passage.plain_words) else None


def plain_name_in_unrelated_record(passage: Passage) -> Verdict | None:
    """Leave a name that many languages could have, where nothing ties the record to Chinese."""
    if setting_of(passage) is not Setting.UNMATCHED_NAME or not passage.facts.record.unrelated:
        return None
    return None if passage.unmistakable or passage.hyphenated or _is_romanized_name(passage) else LEAVE


def unmatched_name(passage: Passage) -> Verdict | None:
    """In a non-Chinese record, ask about a name that reads as Wade-Giles."""
    if setting_of(passage) is not Setting.UNMATCHED_NAME or compare(passage).stands:
        return None
    # The item of a Japanese or Korean record has no roman letters in which its author could have spelled the name.
    question = name_in_non_chinese(passage, _is_romanized_name(passage) or not passage.facts.record.roman_script)
    if question and CAPITAL_AFTER_HYPHEN.search(passage.text) and not passage.is_confirmed_by_script:
        question = question._replace(do=Do.ASK)  # catalogers wrote no capital there
    return question and compare(passage).verdict(question.do, question.rule, question.reason)


def plain_wade_giles_in_non_chinese(passage: Passage) -> Verdict | None:
    """Ask about plain Wade-Giles that IsWadeGiles skips, so that no 987 calls the record converted while it stands.

    Such a question is no reason to take the record up.
    """
    if passage.facts.record.chinese or not passage.plain_words or is_explained_by_script(passage):
        return None
    if setting_of(passage) not in (Setting.UNPROVEN, Setting.AMONG_OTHER_WORDS) or passage.is_catalogers:
        return None
    is_skipped = specified_verdict(passage).do is Do.LEAVE and not passage.facts.is_uniform_title
    if not is_skipped or set(unmistakable_words(passage.plain_words)) <= set(names_in_western_order(passage)):
        return None
    question = MIXED_QUESTION._replace(selects=passage.facts.kind is HEADING)
    return about_likeliest_words(question, passage)


def rejected_by_is_wade_giles(passage: Passage) -> Verdict | None:
    """In a non-Chinese record, leave what IsWadeGiles would not even send to review (2.4.1 E)."""
    if not _is_unproven_text(passage):
        return None
    return LEAVE if specified_verdict(passage).do not in QUESTIONS or passage.is_lone_word_in_note else None


def hyphenated_in_any_language(passage: Passage) -> Verdict | None:
    if _is_unproven_text(passage) and not _shows_chinese(passage) and passage.hyphenated and passage.pure:
        return Verdict(Do.ASK, RuleName.COMMON, "It may be Wade-Giles, or another language.")
    return None


def nothing_shows_chinese(passage: Passage) -> Verdict | None:
    return LEAVE if _is_unproven_text(passage) and not _shows_chinese(passage) else None


def unproven_in_non_chinese(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Never convert unattended what IsWadeGiles does not pass, on the likelihood of its words alone."""
    if setting_of(passage) is Setting.UNPROVEN:
        return Verdict(Do.SUGGEST, verdict.rule, f"The record is not in Chinese. {verdict.reason}")
    return None


def _is_marked_or_joined(word: Word) -> bool:
    return word.form.unmistakable and (word.form.marked or word.form.hyphenated)


def _is_romanized_name(passage: Passage) -> bool:
    """Return whether the 880 or the bearer's fame shows that a cataloger romanized the name."""
    comparison = compare(passage)
    return (comparison.is_certain and passage.is_confirmed_by_script) or passage.is_well_known(comparison.best)


def _is_unproven_text(passage: Passage) -> bool:
    return setting_of(passage) is Setting.UNPROVEN and not (passage.is_title_from_chinese or passage.is_catalogers)


def _shows_chinese(passage: Passage) -> bool:
    """Return whether it is unmistakable, or likely enough in a record that has a cataloger's Wade-Giles."""
    words, record = passage.words, passage.facts.record
    has_unique = WADE_GILES in passage.categories and len(words) > 2 and not passage.may_quote
    is_numbering = len(words) > 1 and words[0].form.key == "ti" and not words[1].form.parts
    is_likely = passage.pure and (has_unique or passage.hyphenated or is_numbering or not passage.european)
    return passage.unmistakable or (is_likely and record.romanized and bool(record.wade_giles_kinds))
