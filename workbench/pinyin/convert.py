"""One subfield, from its text and facts to what is proposed for it: passages, a verdict on each, and their spelling."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from workbench.normalization import in_form
from workbench.pinyin.evidence.by_specification import UNCONTROLLED
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.marks import LOST
from workbench.pinyin.evidence.order import STRICT, WITH_EVIDENCE
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.passages import Divider
from workbench.pinyin.selection import is_convincing, is_searched
from workbench.pinyin.spelling import spellings
from workbench.pinyin.text.edits import Edit, edited
from workbench.pinyin.text.words import RECURRING, Word
from workbench.pinyin.verdict import APPLIED, QUESTIONS, Do, Note, Rule, Verdict
from workbench.proposal import Level
from workbench.tables import Dictionaries

_MOST_REASONS, _MOST_OTHERS = 2, 4
_OF_MIXED_TEXT = (Rule.MIXED, Rule.COMMON)
_OF_MARKS = (Note.LOST_ASPIRATION, Note.LOST_UMLAUTS)
_NOTES = {Rule.UNMATCHED: Note.UNMATCHED, Rule.TAIWAN: Note.TAIWAN}


class Conversion(NamedTuple):
    """A proposal for a subfield, wherever in a record it stands."""

    rule: str
    level: Level
    reason: str
    after: str
    partial: str | None
    alternatives: tuple[str, ...]
    notes: tuple[str, ...]
    selects: bool  # it passes the convertible test
    accented: bool  # the new text has letters that can be composed or decomposed


class _Judged(NamedTuple):
    verdict: Verdict
    spellings: list[list[Edit]]  # the best first


class Converter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._divider = dictionaries.built(Divider)
        self._recurring = lru_cache(maxsize=20_000)(self._convert)

    def convert(self, text: str, facts: Facts, decomposed: bool = False) -> Conversion | None:
        """None when the subfield stays as it is, with no question."""
        return (self._recurring if len(text) <= RECURRING else self._convert)(text, facts, decomposed)

    def _convert(self, text: str, facts: Facts, decomposed: bool) -> Conversion | None:
        order = STRICT if facts.record.strict else WITH_EVIDENCE
        judged, selects = [], False
        for passage in self._divider.passages(text, facts):
            verdict = order.judge(passage, facts)
            if verdict.do is Do.LEAVE:
                continue
            words = passage.words if verdict.words is None else verdict.words
            spelled = spellings(passage, verdict, facts)
            if any(spelled) or passage.listed:
                judged.append(_Judged(verdict, spelled))
                selects = selects or _selects(passage, words, verdict, facts)
        return _conversion(text, facts, judged, selects, decomposed) if judged else None


def _selects(passage: Passage, words: Sequence[Word], verdict: Verdict, facts: Facts) -> bool:
    if facts.record.chinese or not is_searched(facts.tag, facts.code):
        return False
    if facts.steps.scope and not facts.is_uniform_title:
        return False
    return verdict.rule is not Rule.TAIWAN and is_convincing(words, verdict, passage.reference.reader.too_common)


def _conversion(text: str, facts: Facts, judged: list[_Judged], selects: bool, decomposed: bool) -> Conversion:
    def spelled(dos: Sequence[Do]) -> str:
        return written([one.spellings[0] for one in judged if one.verdict.do in dos])

    def written(chosen: list[list[Edit]]) -> str:
        edits = [edit for spelling in chosen for edit in spelling]
        return edited(text, [edit._replace(text=in_form(edit.text, True)) for edit in edits] if decomposed else edits)

    questions = [one.verdict for one in judged if one.verdict.do in QUESTIONS]
    verdicts = questions or sorted((one.verdict for one in judged), key=lambda verdict: verdict.do)
    reason = " ".join(list({verdict.reason: None for verdict in verdicts})[:_MOST_REASONS])
    accented = not all(edit.text.isascii() for one in judged for spelling in one.spellings for edit in spelling)
    after = safe = spelled(APPLIED)
    level = Level.CHECK if verdicts[0].do is Do.CHECK else Level.CERTAIN
    partial, alternatives = None, []
    if questions:
        level, after, partial = Level.REVIEW, spelled((*APPLIED, Do.SUGGEST)), None if safe == text else safe
        # Each differs from the best whole conversion in one passage.
        best = [one.spellings[0] for one in judged]
        varied = ((place, other) for place, one in enumerate(judged) for other in one.spellings[1:])
        others = [written([*best[:place], other, *best[place + 1 :]]) for place, other in islice(varied, _MOST_OTHERS)]
        alternatives = [other for other in dict.fromkeys([written(best), *others, safe]) if other not in (after, text)]
    notes = _notes(facts, judged, questions)
    rule = verdicts[0].rule.value
    return Conversion(rule, level, reason, after, partial, tuple(alternatives), notes, selects, accented)


def _notes(facts: Facts, judged: list[_Judged], questions: list[Verdict]) -> tuple[str, ...]:
    """For 987 $f."""
    notes = sorted({edit.note for one in judged for edit in one.spellings[0] if edit.note})
    if Note.G2 in notes and facts.tag in ("260", "264"):
        notes.remove(Note.G2)  # note C is for access points
    if not facts.record.chinese and facts.tag in UNCONTROLLED:
        notes.append(Note.CONVERTED if (facts.tag, facts.code) == ("245", "c") else Note.ACCESS)
    if facts.steps.method == "MXTXT" and any(question.rule in _OF_MIXED_TEXT for question in questions):
        notes.insert(0, Note.MIXED)
    notes += [_NOTES[question.rule] for question in questions if question.rule in _NOTES]
    if questions:
        notes += [note for note, chance in zip(_OF_MARKS, facts.record.loss, strict=True) if chance == LOST]
    return tuple(map(str, notes))
