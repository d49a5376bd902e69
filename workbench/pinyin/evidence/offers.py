"""A question offers a few whole readings. Its reason is about the first two, so that it agrees with what is offered."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.attestation import attestations
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.repeats import marks_missing_in
from workbench.pinyin.readings.likelihood import WIDE, WIDEST
from workbench.pinyin.text.words import Word, sounds_of
from workbench.pinyin.verdict import Assumptions, Loss

_MAX_READINGS = 5


class OfferedReading(NamedTuple):
    sounds: list[str]
    weight: float  # against the others that are offered


@lru_cache(maxsize=1)  # the rule asks first, and the spelling again
def offered_readings(passage: Passage, words: tuple[Word, ...], assumed: Assumptions) -> list[OfferedReading]:
    """Return the readings to put before a person, best first. The table's own is always among them."""
    assumed = _for_offers(assumed)
    ranked = passage.weigh(words, assumed, WIDE).ranked
    least = thresholds.LEAST_OFFERED * ranked[0][1]
    readings = [OfferedReading(*reading) for reading in ranked[:_MAX_READINGS] if reading[1] >= least]
    if assumed.damage:
        return readings
    readings, by_table = _with_witnesses(passage, words, assumed, readings)[:_MAX_READINGS], sounds_of(words)
    if assumed.word_in_pinyin or any(reading.sounds == by_table for reading in readings):
        return readings
    weight = next((share for sounds, share in ranked if sounds == by_table), 0.0)
    return [*readings[: _MAX_READINGS - 1], OfferedReading(by_table, weight)]


def all_readings(
    passage: Passage, words: tuple[Word, ...], assumed: Assumptions, fixed: Mapping[int, str]
) -> list[OfferedReading]:
    """Return as many readings as can be found that have the fixed sounds, ranked as offers are."""
    assumed = _for_offers(assumed)
    ranked = passage.resources.weigher.weigh(passage.run_of(words), passage.script, assumed, WIDEST, fixed).ranked
    readings = [OfferedReading(*reading) for reading in ranked]
    if not assumed.damage:
        readings = _with_witnesses(passage, words, assumed, readings)
    return [reading for reading in readings if all(reading.sounds[at] == sound for at, sound in fixed.items())]


def put_first(sounds: list[str], readings: list[OfferedReading]) -> list[OfferedReading]:
    """Return the readings with one that a rule prefers before them all, and with the weight of the best."""
    return [OfferedReading(sounds, readings[0].weight), *(other for other in readings if other.sounds != sounds)]


def _for_offers(assumed: Assumptions) -> Assumptions:
    """Return the fixed assumptions under which offers are ranked, so that a reopened question has the same first."""
    if assumed.damage:
        return assumed
    loss = Loss(*(chance if chance == thresholds.LOST else thresholds.OFFER_LOSS for chance in assumed.loss))
    return assumed._replace(pinyin=thresholds.OFFER_ODDS_OF_PINYIN if assumed.pinyin else 0.0, loss=loss)


def _with_witnesses(
    passage: Passage, words: tuple[Word, ...], assumed: Assumptions, readings: list[OfferedReading]
) -> list[OfferedReading]:
    """Return the readings ranked again by the reference, and by the marks that the words have in other fields."""
    if passage.facts.precedents:
        readings = _with_attested(passage, words, assumed, readings)
    if marks := marks_missing_in(words, passage.facts.missing_marks):
        best = readings[0].sounds
        readings = put_first([marks[at].pinyin if at in marks else sound for at, sound in enumerate(best)], readings)
    return readings


def _with_attested(
    passage: Passage, words: tuple[Word, ...], assumed: Assumptions, readings: list[OfferedReading]
) -> list[OfferedReading]:
    """Return the readings ranked again, with those that the reference has and with the weight that it gives them."""
    best = readings[0]
    weights = {tuple(sounds): weight for sounds, weight in readings}
    weights |= {tuple(a.reading): best.weight * a.weight for a in attestations(passage, words, assumed, best.sounds)}
    return [OfferedReading(list(sounds), weights[sounds]) for sounds in sorted(weights, key=lambda s: -weights[s])]
