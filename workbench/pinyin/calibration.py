"""Calibration turns the weights of a question's offers into the chance that each is right.

The numbers here are fitted by tests/benchmarks/likelihoods.py, which also checks them on text that they were not fitted
on. Run it again after a change to how readings are weighed.
"""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.text.edits import Edit, Spelling
from workbench.pinyin.text.words import Hyphens
from workbench.pinyin.thresholds import LOST
from workbench.pinyin.verdict import Do, RuleName, Verdict


class QuestionKind(StrEnum):
    """Questions of one kind are answered alike, and so share their numbers."""

    WORN_NAME = "worn name"  # which reading, where marks are lost
    WORN_TEXT = "worn text"
    READING = "reading"  # which reading, where they are not
    SYSTEM = "system"  # whether it is Wade-Giles or pinyin
    KEYING_ERROR = "keying error"
    OLD_DAMAGE = "old damage"
    OTHER_CHANGE = "other change"  # any other whose first offer is to convert
    LEAVE = "leave"  # any whose first offer is to leave the text


class Fit(NamedTuple):
    power: float  # of the weights. Below 1, they were too sure of themselves
    lead: float  # this then multiplies the first spelling's weight
    stays: float  # the chance that the text should be left, whatever its readings weigh
    unlisted: float  # if it should not, the chance that no offer is right


APPLIED = 0.998  # the chance that a change is right where no question is asked
FITS = {
    QuestionKind.WORN_NAME: Fit(0.819, 1.0, 0.002, 0.002),  # 1,162 questions
    QuestionKind.WORN_TEXT: Fit(1.0, 1.0, 0.01, 0.02),  # 979 questions
    QuestionKind.READING: Fit(0.607, 1.35, 0.02, 0.02),  # 48 questions
    QuestionKind.SYSTEM: Fit(1.35, 1.221, 0.119, 0.119),  # 10 questions
    QuestionKind.KEYING_ERROR: Fit(2.46, 1.35, 0.024, 0.047),  # 291 questions
    QuestionKind.OLD_DAMAGE: Fit(0.819, 0.607, 0.069, 0.063),  # 25 questions
    QuestionKind.OTHER_CHANGE: Fit(1.0, 1.35, 0.069, 0.063),  # 66 questions
    QuestionKind.LEAVE: Fit(0.905, 1.0, 0.909, 0.668),  # 19 questions
}

_OF_READINGS = (RuleName.LOST_MARK, RuleName.HOMOGRAPH, RuleName.REFERENCE_OFFERS, RuleName.REFERENCE_DIFFERS)
_BY_RULE = {
    RuleName.COMMON: QuestionKind.SYSTEM,
    RuleName.MISKEYED: QuestionKind.KEYING_ERROR,
    RuleName.OLD_DAMAGE: QuestionKind.OLD_DAMAGE,
}

Chances = dict[tuple[Edit, ...], float]  # by the edits that make each way of writing a passage; no edits leave it


def kind_of(verdict: Verdict, facts: Facts) -> QuestionKind:
    if verdict.do is Do.ASK:
        return QuestionKind.LEAVE
    if verdict.rule not in _OF_READINGS:
        return _BY_RULE.get(verdict.rule, QuestionKind.OTHER_CHANGE)
    if LOST not in facts.record.loss:
        return QuestionKind.READING
    return QuestionKind.WORN_NAME if facts.steps.hyphens is Hyphens.NAMES else QuestionKind.WORN_TEXT


def chances_of(kind: QuestionKind, spellings: Sequence[Spelling]) -> Chances:
    """Return the chance of each way to write a passage that is asked about, and of leaving it."""
    power, lead, stays, unlisted = FITS[kind]
    weights = [weight**power for _, weight in spellings]
    weights[0] *= lead
    scale = (1 - stays) * (1 - unlisted) / (sum(weights) or 1.0)
    chances: Chances = {(): stays}
    for (edits, _), weight in zip(spellings, weights, strict=True):
        chances[edits] = chances.get(edits, 0.0) + weight * scale
    return chances
