"""Judging a passage by its readings. One that is far ahead is certain, and otherwise a person chooses."""

import re
from collections.abc import Sequence
from dataclasses import replace

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.marks import DOUBTFUL, LOST
from workbench.pinyin.evidence.odds import NO_EVIDENCE, odds_of_pinyin
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.reasons import why_asked, why_certain, why_damaged
from workbench.pinyin.evidence.repeats import marks_missing_in
from workbench.pinyin.readings.likelihood import WIDE
from workbench.pinyin.text.keys import FILLER
from workbench.pinyin.text.syllables import COMMON, OTHER, PINYIN
from workbench.pinyin.text.words import MARKED, MUST_CHANGE, PARTS, Hyphens, Word, any_must_change, sounds_of
from workbench.pinyin.verdict import Assumed, Do, Loss, Rule, Verdict

# The share at which a reading is certain. Where marks are lost most text has rivals, and the word list overrates the
# rare words among them, while names are more varied than their frequencies suggest.
CERTAIN, _CERTAIN_OF_WORN_TEXT, _CERTAIN_OF_A_WORN_NAME = 0.99, 0.98, 0.997
_LIKELY = 0.9  # enough for text to stay, where it was expected to be pinyin
_MOST_OFFERS = 5
_LEAST_OFFERED = 1e-3
# Offers are ranked by these and not by the rest of the record, which conversion changes: an undecided question that
# is opened again has the same first offer.
_OFFER_PINYIN, _OFFER_LOSS = 0.3, 0.02
_IN_A_NAME = 1e-3  # people leave out the marks of their own names
# A second conversion leaves no common syllable as it was, so one that is left speaks against damage.
_DAMAGE, _STRAY_DAMAGE = 0.25, 0.02
_SAID_TO_BE_PINYIN = re.compile(r"pin ?yin[^.]*$", re.IGNORECASE)


def keying_error(passage: Passage, facts: Facts) -> Verdict | None:
    """What was meant is a guess, and so is only offered."""
    if not passage.miskeyed:
        return None
    meant = passage.miskeyed.word.form.text.replace(FILLER, "")
    return Verdict(Do.SUGGEST, Rule.MISKEYED, f"{passage.miskeyed.written} may be a keying error for {meant}.")


def best_reading(passage: Passage, facts: Facts) -> Verdict | None:
    """None where it is pinyin already."""
    if OTHER in passage.categories:
        return None
    if PINYIN in passage.categories and not _may_hold_wade_giles(passage, facts):
        return None
    if not passage.must_change and passage.may_quote(facts) and _SAID_TO_BE_PINYIN.search(passage.text_before(facts)):
        return None
    return read(passage, facts, passage.words)


def old_damage(passage: Passage, facts: Facts) -> Verdict | None:
    """Pinyin that an earlier conversion took for Wade-Giles, or wrote from Wade-Giles that had lost its marks."""
    if not facts.record.recheck or facts.record.unrelated or passage.must_change:
        return None
    words = passage.opposite_characters() if OTHER in passage.categories else passage.words
    # In a non-Chinese record, a lone word that can be cut into syllables is seldom pinyin.
    if sum(map(bool, map(PARTS, words))) < (1 if facts.record.chinese else 2):
        return None
    has_common = any(word.form.lower_case and COMMON in word.form.categories for word in words)
    assumed = Assumed(damage=_STRAY_DAMAGE if has_common else _DAMAGE)
    readings = passage.weigh(words, facts, assumed)
    reading, share = readings.ranked[0]
    # A character with an unrelated sound is for the CJK checks.
    if readings.stands >= share or readings.odd:
        return None
    return Verdict(Do.SUGGEST, Rule.OLD_DAMAGE, why_damaged(passage, words, reading, facts), words, reading, assumed)


def read(passage: Passage, facts: Facts, words: Sequence[Word], odds: float | None = None) -> Verdict | None:
    """The verdict on those words of the passage. None where they stand as they are."""
    must_change = any_must_change(words)
    odds = 0.0 if must_change else odds_of_pinyin(passage, words, facts) if odds is None else odds
    assumed = Assumed(odds, _loss(words, facts), _word_in_pinyin(passage, words))
    readings = passage.weigh(words, facts, assumed)
    reading, share = readings.ranked[0]
    by_script = passage.is_read_by_script(words)
    # With no evidence either way, only an 880 settles it.
    record = facts.record
    is_shown = passage.unmistakable or bool(record.clear) or record.mostly_pinyin or facts.field.wade_giles
    has_grounds = by_script or (is_shown if must_change else odds != NO_EVIDENCE)
    if has_grounds and readings.stands >= (_LIKELY if odds > 1 else CERTAIN):
        return None
    if facts.nearby.missing_marks:
        for place, mark in marks_missing_in(words, facts.nearby.missing_marks).items():
            if reading[place] != mark.pinyin:
                reason = f"The {mark.tag} has these words with {mark.spelling}, so a mark may have been lost here."
                return Verdict(Do.SUGGEST, Rule.LOST_MARK, reason, words, reading, assumed)
    if has_grounds and share >= _certain(facts) and not readings.odd and (by_script or not assumed.word_in_pinyin):
        rule, reason = why_certain(passage, words, reading, facts, by_script)
        return Verdict(Do.CONVERT, rule, reason, words, reading, assumed)
    rule, reason = why_asked(passage, words, readings, assumed, facts)
    return Verdict(Do.SUGGEST, rule, reason, words, reading, assumed)


def offers(passage: Passage, verdict: Verdict, words: Sequence[Word], facts: Facts) -> list[list[str]]:
    """The readings to put before a person, best first."""
    assumed = verdict.assumed or Assumed(loss=_loss(words, facts))
    if not assumed.damage:
        loss = Loss(*(LOST if chance == LOST else _OFFER_LOSS for chance in assumed.loss))
        assumed = replace(assumed, pinyin=_OFFER_PINYIN * bool(assumed.pinyin), loss=loss)
    ranked = passage.weigh(words, facts, assumed, WIDE).ranked
    found = [reading for reading, share in ranked[:_MOST_OFFERS] if share >= _LEAST_OFFERED * ranked[0][1]]
    if facts.nearby.missing_marks and not assumed.damage:
        marks = marks_missing_in(words, facts.nearby.missing_marks)
        marked = [marks[place].pinyin if place in marks else sound for place, sound in enumerate(found[0])]
        found = [marked, *(reading for reading in found if reading != marked)][:_MOST_OFFERS]
    by_table = sounds_of(words)
    return (
        found
        if by_table in found or assumed.damage or assumed.word_in_pinyin
        else [*found[: _MOST_OFFERS - 1], by_table]
    )


def _certain(facts: Facts) -> float:
    if LOST not in facts.record.loss:
        return CERTAIN
    if facts.steps.method == "PER":
        return _CERTAIN_OF_A_WORN_NAME
    return CERTAIN if facts.steps.hyphens is Hyphens.NAMES else _CERTAIN_OF_WORN_TEXT


def _may_hold_wade_giles(passage: Passage, facts: Facts) -> bool:
    """Beside a syllable that only pinyin has, common ones are pinyin. Beside a joined name they need not be."""
    if any(word.form.must_change and (word.form.lower_case or not word.form.european) for word in passage.words):
        return True
    pinyin = [word.form for word in passage.words if PINYIN in word.form.categories]
    only_names = all(form.capital and len(form.parts) > 1 for form in pinyin)
    return (
        only_names and facts.kind in facts.record.clear and facts.steps.method != "PER" and not passage.may_quote(facts)
    )


def _word_in_pinyin(passage: Passage, words: Sequence[Word]) -> float:
    """In text of both systems, each common syllable follows the greater number."""
    if PINYIN not in passage.categories:
        return 0.0
    pinyin = sum(PINYIN in word.form.categories for word in words)
    return pinyin / (3 * sum(map(MUST_CHANGE, words)) or 1)


def _loss(words: Sequence[Word], facts: Facts) -> Loss:
    loss = facts.record.loss
    if loss.umlaut == DOUBTFUL and any(word.form.lost_umlaut for word in words):
        # Whoever left out the umlaut here, as an item's own spelling does, may have left out the other mark too.
        loss = Loss(loss.aspiration if any(map(MARKED, words)) else max(loss.aspiration, DOUBTFUL), LOST / 2)
    if facts.steps.method == "PER" and min(loss) < _IN_A_NAME and not any(map(MARKED, words)):
        loss = Loss(max(loss.aspiration, _IN_A_NAME), max(loss.umlaut, _IN_A_NAME))
    return loss
