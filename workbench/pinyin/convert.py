"""One subfield, from its text and facts to what is proposed for it: passages, a verdict on each, and their spelling."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from operator import attrgetter, itemgetter

from workbench.normalization import in_form
from workbench.pinyin.evidence.by_specification import UNCONTROLLED
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.marks import LOST
from workbench.pinyin.evidence.order import STRICT, WITH_EVIDENCE
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.passages import PassageDivider
from workbench.pinyin.selection import is_convincing, is_searched
from workbench.pinyin.spelling import spellings
from workbench.pinyin.text.edits import Edit, edited
from workbench.pinyin.text.words import may_recur
from workbench.pinyin.verdict import OF_LOST_MARKS, QUESTIONS, Do, Note, Rule, Verdict
from workbench.proposal import Level
from workbench.tables import Dictionaries

_FIRST, _DO, _REASON = itemgetter(0), attrgetter("do"), attrgetter("reason")
_MOST_REASONS, _MOST_OTHERS, _MOST_KNOWN = 2, 4, 15_000
_OF_MIXED_TEXT = (Rule.MIXED, Rule.COMMON)
_NOTES = {Rule.UNMATCHED: Note.UNMATCHED, Rule.TAIWAN: Note.TAIWAN}


@dataclass(slots=True)
class Conversion:
    """A proposal for a subfield, wherever in a record it stands."""

    rule: str
    level: Level
    reason: str
    after: str
    partial: str | None
    alternatives: tuple[str, ...]
    notes: tuple[str, ...]
    selects: bool  # it passes the convertible test
    decomposed: "Conversion | None" = None  # for a decomposed record, if the new text has accents


WithFacts = tuple[str, Facts]  # a subfield's text, and so a complete key to its conversion
_Spelled = tuple[Verdict, list[list[Edit]]]  # with the ways to spell its passage, the best first
_UNKNOWN = Conversion("", Level.REVIEW, "", "", None, (), (), False)


class Converter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._divider = dictionaries.built(PassageDivider)
        self._known: dict[WithFacts, Conversion | None] = {}
        self._recurring: dict[WithFacts, Conversion | None] = {}  # met again, and so not crowded out by titles

    def convert(self, subfields: Sequence[WithFacts]) -> list[Conversion | None]:
        """For each, None when it stays as it is, with no question. One that recurs is judged once."""
        conversions = [*map(self._recurring.get, subfields, repeat(_UNKNOWN))]
        places: dict[WithFacts, list[int]] = {}
        for place, conversion in enumerate(conversions):
            if conversion is _UNKNOWN:
                subfield = subfields[place]
                if (conversion := self._known.pop(subfield, _UNKNOWN)) is _UNKNOWN:
                    places.setdefault(subfield, []).append(place)
                else:
                    conversions[place] = self._recurring[subfield] = conversion
        for kept in (self._known, self._recurring):
            if len(kept) > _MOST_KNOWN:
                kept.clear()
        # Subfields of one kind take the same way through the rules, and are quicker taken together.
        fresh = sorted(places.items(), key=lambda found: found[0][1][:2])
        for (subfield, own), conversion in zip(fresh, self._convert([*map(_FIRST, fresh)]), strict=True):
            for place in own:
                conversions[place] = conversion
            if may_recur(subfield[0]):
                self._known[subfield] = conversion
        return conversions

    def _convert(self, subfields: Sequence[WithFacts]) -> list[Conversion | None]:
        divided = [(facts, self._divider.passages(text, facts)) for text, facts in subfields]
        judged = [_judged(passages, facts) for facts, passages in divided]
        return [_spelled(text, facts, own) for (text, facts), own in zip(subfields, judged, strict=True)]


def _judged(passages: Sequence[Passage], facts: Facts) -> list[tuple[Passage, Verdict]]:
    order = STRICT if facts.record.strict else WITH_EVIDENCE
    return [(passage, verdict) for passage in passages if (verdict := order.judge(passage, facts)).do]


def _spelled(text: str, facts: Facts, judged: Sequence[tuple[Passage, Verdict]]) -> Conversion | None:
    applied: list[_Spelled] = []
    asked: list[_Spelled] = []
    selects = False
    for passage, verdict in judged:
        if any(spelled := spellings(passage, verdict, facts)) or passage.listed:
            (asked if verdict.do in QUESTIONS else applied).append((verdict, spelled))
            selects = selects or (not facts.record.chinese and _selects(passage, verdict, facts))
    if not (applied or asked):
        return None
    decomposed = None
    if _accented(applied + asked):
        decomposed = _conversion(text, facts, _decomposed(applied), _decomposed(asked), selects, None)
    return _conversion(text, facts, applied, asked, selects, decomposed)


def _accented(passages: list[_Spelled]) -> bool:
    for _, spelled in passages:
        for edits in spelled:
            for edit in edits:
                if not edit.text.isascii():
                    return True
    return False


def _decomposed(passages: list[_Spelled]) -> list[_Spelled]:
    def apart(edit: Edit) -> Edit:
        return edit if edit.text.isascii() else edit._replace(text=in_form(edit.text, decomposed=True))

    return [(verdict, [[*map(apart, edits)] for edits in spelled]) for verdict, spelled in passages]


def _selects(passage: Passage, verdict: Verdict, facts: Facts) -> bool:
    if not is_searched(facts.tag, facts.code):
        return False
    words = passage.words if verdict.words is None else verdict.words
    if facts.steps.scope and not facts.is_uniform_title:
        return False
    return verdict.rule is not Rule.TAIWAN and is_convincing(words, verdict, passage.reference.reader.too_common)


def _conversion(
    text: str,
    facts: Facts,
    applied: list[_Spelled],
    asked: list[_Spelled],
    selects: bool,
    decomposed: Conversion | None,
) -> Conversion:
    edits, verdicts = [], []
    for verdict, spelled in applied:
        edits += spelled[0]
        verdicts.append(verdict)
    after = edited(text, edits)
    if asked:
        verdicts = [verdict for verdict, _ in asked]
    elif len(verdicts) > 1:
        verdicts.sort(key=_DO)
    reason = verdicts[0].reason
    if len(verdicts) > 1:
        reason = " ".join([*dict.fromkeys(map(_REASON, verdicts))][:_MOST_REASONS])
    if not asked:
        level = Level.CHECK if verdicts[0].do is Do.CHECK else Level.CERTAIN
        notes = _notes(facts, edits, ())
        return Conversion(str(verdicts[0].rule), level, reason, after, None, (), notes, selects, decomposed)

    def written(chosen: Iterable[list[Edit]]) -> str:
        return edited(text, chain(edits, *chosen))

    best = [spelled[0] for _, spelled in asked]
    first = written(spelled[0] for verdict, spelled in asked if verdict.do is Do.SUGGEST)
    # Each differs from the best whole conversion in one passage.
    varied = ((place, other) for place, (_, spelled) in enumerate(asked) for other in spelled[1:])
    others = [written([*best[:place], other, *best[place + 1 :]]) for place, other in islice(varied, _MOST_OTHERS)]
    alternatives = tuple(
        other for other in dict.fromkeys([written(best), *others, after]) if other not in (first, text)
    )
    notes = _notes(facts, [*chain(edits, *best)], verdicts)
    partial = None if after == text else after
    return Conversion(
        str(verdicts[0].rule), Level.REVIEW, reason, first, partial, alternatives, notes, selects, decomposed
    )


def _notes(facts: Facts, edits: list[Edit], questions: Sequence[Verdict]) -> tuple[str, ...]:
    """For 987 $f."""
    if notes := [edit.note for edit in edits if edit.note]:
        notes = sorted(set(notes))
    if notes and Note.G2 in notes and facts.tag in ("260", "264"):
        notes.remove(Note.G2)  # note C is for access points
    if not facts.record.chinese and facts.tag in UNCONTROLLED:
        notes.append(Note.CONVERTED if (facts.tag, facts.code) == ("245", "c") else Note.ACCESS)
    if questions:
        if facts.steps.method == "MXTXT" and any(question.rule in _OF_MIXED_TEXT for question in questions):
            notes.insert(0, Note.MIXED)
        notes += [_NOTES[question.rule] for question in questions if question.rule in _NOTES]
        notes += [note for note, chance in zip(OF_LOST_MARKS, facts.record.loss, strict=True) if chance == LOST]
    return tuple(map(str, notes)) if notes else ()
