"""A comparison weighs the readings of a passage once, for all the rules that judge by them."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import IN_PINYIN
from workbench.pinyin.evidence.setting import Setting, setting_of
from workbench.pinyin.names.exclusions import FAMILY
from workbench.pinyin.readings.weighing import Readings
from workbench.pinyin.subfields import DESCRIPTION, PLACE, QUOTING
from workbench.pinyin.text.signs import any_marked, any_must_change, unmistakable_words
from workbench.pinyin.text.syllables import PINYIN
from workbench.pinyin.text.words import Hyphens, Word, sounds_of, unconverted_sounds
from workbench.pinyin.thresholds import DOUBTFUL, HARDLY, LOST, MOSTLY, NEARLY_ALWAYS, OFTEN, SELDOM, SOMETIMES
from workbench.pinyin.verdict import Assumptions, Do, Loss, RuleName, Verdict


class Comparison(NamedTuple):
    words: Sequence[Word]
    assumed: Assumptions
    readings: Readings
    stands: bool  # the text is surely right as it is
    is_certain: bool  # the best reading is far enough ahead to be applied

    @property
    def best(self) -> list[str]:
        return self.readings.ranked[0][0]

    def verdict(self, do: Do, rule: RuleName, reason: str) -> Verdict:
        return Verdict(do, rule, reason, words=self.words, reading=self.best, assumed=self.assumed)


@lru_cache(maxsize=1)  # many rules ask in turn of one passage
def compare(passage: Passage) -> Comparison:
    words, facts, by_script = passage.chinese_words, passage.facts, passage.is_confirmed_by_script
    odds = _odds_of_pinyin(passage)
    assumed = Assumptions(odds, loss_in(words, facts), word_in_pinyin=_odds_of_word_in_pinyin(passage))
    readings = passage.weigh(words, assumed)
    # With no evidence either way, only an 880 settles it.
    if any_must_change(words):
        record = facts.record
        has_evidence = passage.unmistakable or bool(record.wade_giles_kinds) or record.mostly_pinyin
        has_evidence = by_script or has_evidence or facts.field.wade_giles
    else:
        has_evidence = by_script or odds != thresholds.NO_EVIDENCE
    enough_to_stay = thresholds.STAYS_WHERE_PINYIN_IS_EXPECTED if odds > thresholds.NO_EVIDENCE else thresholds.CERTAIN
    is_ahead = readings.ranked[0][1] >= _certain_share(facts) and not readings.mismatched
    return Comparison(
        words=words,
        assumed=assumed,
        readings=readings,
        stands=has_evidence and readings.unchanged_share >= enough_to_stay,
        is_certain=has_evidence and is_ahead and (by_script or not assumed.word_in_pinyin),
    )


def loss_in(words: Sequence[Word], facts: Facts) -> Loss:
    """Return the record's chances of a lost mark, raised where these words give cause."""
    loss, is_marked = facts.record.loss, any_marked(words)
    if loss.umlaut == DOUBTFUL and any(word.form.lost_umlaut for word in words):
        # Whoever left out the umlaut here, as an item's own spelling does, may have left out the other mark too.
        loss = Loss(loss.aspiration if is_marked else max(loss.aspiration, DOUBTFUL), LOST / 2)
    if facts.is_personal_name and not is_marked:
        loss = Loss(*(max(chance, thresholds.LOSS_IN_UNMARKED_NAME) for chance in loss))
    return loss


def _certain_share(facts: Facts) -> float:
    if LOST not in facts.record.loss:
        return thresholds.CERTAIN
    if facts.is_personal_name:
        return thresholds.CERTAIN_IN_WORN_NAME
    return thresholds.CERTAIN if facts.steps.hyphens is Hyphens.NAMES else thresholds.CERTAIN_IN_WORN_TEXT


def _odds_of_word_in_pinyin(passage: Passage) -> float:
    """In text of both systems, let each common syllable follow the system that has more of the other words."""
    pinyin = sum(PINYIN in word.form.categories for word in passage.chinese_words)
    wade_giles = sum(word.form.must_change for word in passage.chinese_words)
    return pinyin / (3 * wade_giles or 1) if PINYIN in passage.categories else 0.0


def _odds_of_pinyin(passage: Passage) -> float:
    """Return the odds, before its words are weighed, that text which is valid in both systems is pinyin already."""
    if any_must_change(passage.chinese_words):
        return 0.0
    return _by_setting(passage) or _by_witness(passage) or _by_field(passage) or _by_record(passage)


def _by_setting(passage: Passage) -> float | None:
    """Return the odds of pinyin where conversion is not the default. Like the next two, it gives None to pass."""
    setting = setting_of(passage)
    if setting is Setting.PASSED_THROUGH:
        return thresholds.PASSED_THROUGH_SUBFIELD
    if passage.facts.record.wade_giles_kinds:
        return None
    if setting is Setting.UNMATCHED_NAME:
        return thresholds.NAME_IN_NON_CHINESE
    is_title = setting is Setting.UNPROVEN and passage.is_title_from_chinese
    return thresholds.UNIFORM_TITLE_IN_NON_CHINESE if is_title else None


def _by_witness(passage: Passage) -> float | None:
    """Look for the same words in another field: Han, Yu is pinyin beside Han Yü, and Wade-Giles beside Han You."""
    words, elsewhere = passage.chinese_words, passage.facts.elsewhere
    unconverted = unconverted_sounds(words)
    is_long = len(unconverted) > 1  # any one syllable may stand elsewhere by chance
    stands = (is_long or FAMILY in passage.text) and f" {' '.join(unconverted)} " in elsewhere
    converts = is_long and f" {' '.join(sounds_of(words))} " in elsewhere
    return None if stands == converts else thresholds.SURELY if stands else thresholds.SURELY_NOT


def _by_field(passage: Passage) -> float | None:
    facts, record = passage.facts, passage.facts.record
    if record.reopened and any_must_change(passage.all_words):
        return thresholds.SURELY  # this subsection was converted while the rest waited
    if facts.field is IN_PINYIN and not record.reopened:
        # A name may have stayed in Wade-Giles when its title was converted.
        return SOMETIMES if record.wade_giles_kinds and facts.is_personal_name else NEARLY_ALWAYS
    if passage.is_parallel:
        return NEARLY_ALWAYS if record.mostly_pinyin else OFTEN
    if facts.field.wade_giles and not (record.mostly_pinyin and facts.kind is QUOTING):
        return SELDOM if record.mostly_pinyin else HARDLY
    return None


def _by_record(passage: Passage) -> float:
    facts, record = passage.facts, passage.facts.record
    if record.mostly_pinyin:
        return MOSTLY if facts.is_personal_name else NEARLY_ALWAYS
    if record.wade_giles_kinds:
        return _in_wade_giles_record(facts)
    return SELDOM if not passage.may_quote and unmistakable_words(passage.all_words) else thresholds.NO_EVIDENCE


def _in_wade_giles_record(facts: Facts) -> float:
    if facts.kind is DESCRIPTION:
        # An imprint or a series can be old in a record whose title was done again.
        return SELDOM if facts.tag == "245" else HARDLY
    if facts.kind is QUOTING:
        # A variant title is often the pinyin that the item bears.
        return SOMETIMES if facts.tag in ("246", "740") else SELDOM
    if facts.kind is PLACE:
        return OFTEN  # Tai Lake and Chao Lake are today's headings, in records of either kind
    # Authority work converts headings before the rest, and often only some of them.
    if facts.record.pinyin_headings:
        return OFTEN if facts.record.wade_giles_headings else MOSTLY
    return thresholds.RARELY if facts.record.wade_giles_headings else SELDOM
