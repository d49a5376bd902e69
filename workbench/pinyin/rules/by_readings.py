"""These rules judge a passage by its readings. One that is far ahead is certain; otherwise a person chooses."""

import re

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.repeats import marks_missing_in
from workbench.pinyin.evidence.setting import Setting, setting_of
from workbench.pinyin.evidence.slips import find_slip
from workbench.pinyin.rules import reasons
from workbench.pinyin.rules.mixed_text import is_explained_by_script
from workbench.pinyin.text.keys import FILLER
from workbench.pinyin.text.signs import any_lower_case, any_must_change
from workbench.pinyin.text.syllables import COMMON, PINYIN
from workbench.pinyin.text.words import sounds_of, starts_of
from workbench.pinyin.verdict import LEAVE, Assumptions, Do, RuleName, Verdict

_SAID_TO_BE_PINYIN = re.compile(r"pin ?yin[^.]*$", re.IGNORECASE)
_BOTH = "Its syllables are valid in both systems"


def keying_error(passage: Passage) -> Verdict | None:
    """Offer what a miskeyed word was meant to be. That is a guess, and so is never applied unasked."""
    if not passage.miskeyed:
        return None
    meant = passage.miskeyed.word.form.text.replace(FILLER, "")
    return Verdict(Do.SUGGEST, RuleName.MISKEYED, f"{passage.miskeyed.written} may be a keying error for {meant}.")


def old_damage(passage: Passage) -> Verdict | None:
    """Ask about pinyin that a conversion took for Wade-Giles, or wrote from Wade-Giles that had lost its marks."""
    record = passage.facts.record
    if not record.recheck or record.unrelated or passage.must_change:
        return None
    words, stays = passage.chinese_words, (other_words_only, pinyin_syllables, said_to_be_pinyin, right_as_it_stands)
    # In a non-Chinese record, a lone word that can be cut into syllables is seldom pinyin.
    has_enough = sum(bool(word.form.parts) for word in words) >= (1 if record.chinese else 2)
    is_converted_here = setting_of(passage) in (Setting.ORDINARY, Setting.AMONG_OTHER_WORDS)
    if not (has_enough and is_converted_here and any(rule(passage) for rule in stays)):
        return None
    has_common = any_lower_case(word for word in words if COMMON in word.form.categories)
    assumed = Assumptions(damage=thresholds.DAMAGE_BESIDE_COMMON_SYLLABLE if has_common else thresholds.DAMAGE)
    readings = passage.weigh(words, assumed)
    best, share = readings.ranked[0]
    # A character with an unrelated sound is for the CJK checks.
    if readings.unchanged_share >= share or readings.mismatched:
        return None
    reason = reasons.why_damaged(passage, best)
    return Verdict(Do.SUGGEST, RuleName.OLD_DAMAGE, reason, words=words, reading=best, assumed=assumed)


def other_words_only(passage: Passage) -> Verdict | None:
    """Leave mixed text that was not worth a question, unless its 880 shows some of it to be Chinese."""
    return LEAVE if passage.has_other_words and not (passage.changing and is_explained_by_script(passage)) else None


def pinyin_syllables(passage: Passage) -> Verdict | None:
    """Take common syllables for pinyin beside one that only pinyin has. Beside a joined name they need not be."""
    facts, forms = passage.facts, [word.form for word in passage.words]
    if passage.has_other_words or PINYIN not in passage.categories:
        return None
    if any(form.must_change and (form.lower_case or not form.european) for form in forms):
        return None
    only_names = all(form.capital and len(form.parts) > 1 for form in forms if PINYIN in form.categories)
    is_expected = facts.kind in facts.record.wade_giles_kinds and not (facts.is_personal_name or passage.may_quote)
    return None if only_names and is_expected else LEAVE


def said_to_be_pinyin(passage: Passage) -> Verdict | None:
    may_be_pinyin = setting_of(passage) is Setting.ORDINARY and not passage.must_change
    return LEAVE if may_be_pinyin and passage.may_quote and _SAID_TO_BE_PINYIN.search(passage.text_before) else None


def right_as_it_stands(passage: Passage) -> Verdict | None:
    return LEAVE if compare(passage).stands else None


def mark_elsewhere_in_record(passage: Passage) -> Verdict | None:
    """Ask where the best reading lacks a mark that the same words have in another field."""
    comparison = compare(passage)
    for index, mark in marks_missing_in(comparison.words, passage.facts.missing_marks).items():
        if comparison.best[index] != mark.pinyin:
            reason = f"The {mark.tag} has these words with {mark.spelling}, so a mark may have been lost here."
            return comparison.verdict(Do.SUGGEST, RuleName.LOST_MARK, reason)
    return None


def one_slip_from_common_word(passage: Passage) -> Verdict | None:
    """Ask where the text makes no word as it stands, and one mark or letter less or more would make a common one."""
    comparison = compare(passage)
    if passage.is_confirmed_by_script or not passage.must_change:
        return None
    if not (slip := find_slip(passage, comparison.words, comparison.best)):
        return None
    reason = f"{slip.written} makes no word here, and may be a slip for {slip.meant}, as in {slip.word}."
    return comparison.verdict(Do.SUGGEST, RuleName.MISKEYED, reason)._replace(first_offer=slip.reading)


def rare_reading_of_character(passage: Passage) -> Verdict | None:
    """Ask where an ordinary word has a reading that only large dictionaries give. Names often do have one."""
    comparison, script = compare(passage), passage.script
    if not (script and comparison.is_certain):
        return None
    in_names = set(starts_of([word for word in comparison.words if word.form.capital]))
    lexicon, best = passage.resources.weigher.likelihood.lexicon, comparison.best
    for index, start in enumerate(starts_of(comparison.words)):
        if start not in in_names and (usual := script.usual_instead_of(start, best[index], lexicon)):
            reason = f"In the 880, {script.characters[start]} is usually read {usual}, and seldom {best[index]}."
            question = comparison.verdict(Do.SUGGEST, RuleName.SCRIPT_DIFFERS, reason)
            return question._replace(first_offer=[*best[:index], usual, *best[index + 1 :]])
    return None


def script_agrees(passage: Passage) -> Verdict | None:
    if compare(passage).is_certain and passage.is_confirmed_by_script:
        return _convert(passage, RuleName.SCRIPT_AGREES, reasons.as_the_880_reads(passage, compare(passage).best))
    return None


def lost_mark_restored(passage: Passage) -> Verdict | None:
    comparison = compare(passage)
    if comparison.is_certain and comparison.best != (by_table := sounds_of(comparison.words)):
        return _convert(passage, RuleName.LOST_MARK, reasons.why_likelier(passage, comparison.best, by_table))
    return None


def common_syllables_among_wade_giles(passage: Passage) -> Verdict | None:
    if not compare(passage).is_certain or any_must_change(passage.chinese_words):
        return None
    if passage.facts.record.mostly_pinyin and not passage.facts.field.wade_giles:
        return _convert(passage, RuleName.COMMON, f"{_BOTH}, but it reads far better as Wade-Giles.")
    witness = "rest of the field" if passage.facts.field.wade_giles else "record"
    return _convert(passage, RuleName.COMMON, f"{_BOTH}, and the {witness} is Wade-Giles.")


def personal_name(passage: Passage) -> Verdict | None:
    is_name = compare(passage).is_certain and passage.facts.is_personal_name
    return _convert(passage, RuleName.PERSONAL_NAME, "All the name's syllables are Wade-Giles.") if is_name else None


def plain_wade_giles(passage: Passage) -> Verdict | None:
    is_certain = compare(passage).is_certain
    return _convert(passage, RuleName.WADE_GILES, "All its syllables are Wade-Giles.") if is_certain else None


def script_differs(passage: Passage) -> Verdict | None:
    starts = compare(passage).readings.mismatched
    return _suggest(passage, RuleName.SCRIPT_DIFFERS, reasons.why_mismatched(passage, starts)) if starts else None


def both_systems(passage: Passage) -> Verdict | None:
    is_mixed = compare(passage).assumed.word_in_pinyin
    return _suggest(passage, RuleName.MIXED, "It mixes Wade-Giles with pinyin.") if is_mixed else None


def no_evidence_of_either_system(passage: Passage) -> Verdict | None:
    if compare(passage).assumed.pinyin == thresholds.NO_EVIDENCE:
        return _suggest(passage, RuleName.COMMON, f"{_BOTH}, and nothing in the record shows which it uses.")
    return None


def only_wade_giles_in_record(passage: Passage) -> Verdict | None:
    comparison = compare(passage)
    has_support = comparison.assumed.pinyin or passage.unmistakable or passage.facts.record.wade_giles_kinds
    if len(comparison.readings.ranked) == 1 or not has_support:
        return _suggest(passage, RuleName.COMMON, "It can be read as Wade-Giles, but nothing else in the record is.")
    return None


def perhaps_pinyin(passage: Passage) -> Verdict | None:
    """Ask where the text as it stands is one of the two best readings."""
    assumed, readings = compare(passage).assumed, compare(passage).readings
    if assumed.pinyin and thresholds.LOST not in assumed.loss and readings.unchanged_share >= readings.ranked[1][1]:
        reason = f"{_BOTH}, and this may be pinyin already. {reasons.why_first(passage)}"
        return _suggest(passage, RuleName.COMMON, reason)
    return None


def syllable_with_two_sounds(passage: Passage) -> Verdict | None:
    """Ask about a syllable such as lo, which is luo or le even with all its marks."""
    spelling, sounds = reasons.syllable_in_doubt(passage)
    if set(sounds).isdisjoint(passage.resources.tokenizer.syllabary.others(spelling)):
        return None
    return _suggest(passage, RuleName.HOMOGRAPH, f"In Wade-Giles, {reasons.the_choice(passage)}")


def mark_may_be_lost(passage: Passage) -> Verdict:
    is_worn = thresholds.LOST in compare(passage).assumed.loss
    cause = "The record has lost marks" if is_worn else "A mark may have been lost"
    return _suggest(passage, RuleName.LOST_MARK, f"{cause}, so {reasons.the_choice(passage)}")


def _convert(passage: Passage, rule: RuleName, reason: str) -> Verdict:
    return compare(passage).verdict(Do.CONVERT, rule, reason)


def _suggest(passage: Passage, rule: RuleName, reason: str) -> Verdict:
    return compare(passage).verdict(Do.SUGGEST, rule, reason)
