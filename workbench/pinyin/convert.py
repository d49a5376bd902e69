"""The converter divides one subfield into passages, has each judged, and puts their spellings together."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, islice
from math import prod
from operator import getitem
from typing import NamedTuple

from workbench.normalization import normalize_accents
from workbench.pinyin.calibration import APPLIED, chances_of, kind_of
from workbench.pinyin.evidence.attestation import evidence_for
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.names.personal import offered_name
from workbench.pinyin.profiles import DEFAULT, STRICT, Profile
from workbench.pinyin.rules.by_specification import UNCONTROLLED
from workbench.pinyin.spelling import Spellings
from workbench.pinyin.subfields import SubfieldText, by_field
from workbench.pinyin.text.edits import Edit, Spelling, apply_edits
from workbench.pinyin.thresholds import LOST
from workbench.pinyin.verdict import OF_LOST_MARKS, QUESTIONS, Do, Note, RuleName, Verdict
from workbench.proposal import Action, Evidence, Job, Level, Proposal
from workbench.tables import Dictionaries

_MAX_REASONS, _MAX_ALTERNATIVES, _MAX_EVIDENCE = 2, 4, 5
_DIGITS = 3  # of a likelihood
_LEVELS = {Do.ASK: Level.REVIEW, Do.SUGGEST: Level.REVIEW, Do.CHECK: Level.CHECK, Do.CONVERT: Level.CERTAIN}
_NOTES = {RuleName.UNMATCHED: Note.UNMATCHED, RuleName.TAIWAN: Note.TAIWAN}

_Spelled = list[tuple[Verdict, Spellings]]


class SubfieldResult(NamedTuple):
    """This is what the rules make of one subfield's text, given its facts."""

    proposal: Proposal | None  # without its field and subfield indexes; None if the text stays, with no question
    fired: list[str]  # the names of the rules, doubts and holds that had a say
    selects: bool = False  # it passes the convertible test
    adds_accents: bool = False  # it must be made again for a record whose accents are decomposed


class Converter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dividers = {profile: dictionaries.cached(profile.divider) for profile in (STRICT, DEFAULT)}
        # Imprints, series and subjects recur from record to record, with the same facts.
        self.convert = lru_cache(maxsize=15_000)(self._convert)

    def fields_to_convert(self, studied: StudiedRecord, profile: Profile) -> list[list[SubfieldText]]:
        """Return the subfields of each field that may have a passage. In a non-Chinese record, most have none."""
        fields, divider = by_field(studied.subfields), self._dividers[profile]
        # A keying error can hide in any word of a Chinese record, and an authority record can match any heading.
        if studied.evidence.chinese or studied.matched:
            return fields
        return [field for field in fields if divider.may_find_passages(field, studied.evidence)]

    def _convert(self, text: str, facts: Facts, profile: Profile, decomposed: bool = False) -> SubfieldResult:
        fired: list[str] = []
        spelled: _Spelled = []
        evidence: list[Evidence] = []
        selects = False
        for passage in self._dividers[profile].passages(text, facts):
            verdict = profile.order.judge(passage, fired)
            if verdict.do is Do.LEAVE:
                continue
            spellings = profile.spell(passage, verdict)
            if passage.match or any(edits for edits, _ in spellings):
                spelled.append((verdict, _decomposed(spellings) if decomposed else spellings))
                selects = selects or (not facts.record.chinese and profile.selects(passage, verdict))
                if facts.precedents:
                    evidence += evidence_for(passage)
        if not spelled:
            return SubfieldResult(None, fired)

        # The questions speak for the subfield. If there is none, the least sure verdict comes first.
        verdicts = [verdict for verdict, _ in spelled]
        leading = [verdict for verdict in verdicts if verdict.do in QUESTIONS] or sorted(verdicts, key=lambda v: v.do)
        proposal = _proposal(text, facts, spelled, leading)
        if not profile.weighs_evidence:
            proposal = proposal._replace(likelihoods=())
        if evidence:
            proposal = proposal._replace(evidence=tuple(dict.fromkeys(evidence))[:_MAX_EVIDENCE])
        if hold := profile.order.hold(facts, leading[0], fired):
            reason = f"{hold.reason} {proposal.reason}".lstrip()
            proposal = proposal._replace(level=Level.REVIEW, rule=hold.rule.value, reason=reason, partial=None)
        has_accents = not "".join([edit.text for _, ways in spelled for way in ways for edit in way.edits]).isascii()
        return SubfieldResult(proposal, fired, selects=selects, adds_accents=has_accents)


def _decomposed(spellings: Spellings) -> Spellings:
    return [
        Spelling(tuple(edit._replace(text=normalize_accents(edit.text, True)) for edit in edits), weight)
        for edits, weight in spellings
    ]


def _offers(text: str, facts: Facts, sure: list[Edit], asked: _Spelled) -> dict[str, float]:
    """Return the texts to offer, in order, each with its likelihood."""
    chances = [chances_of(kind_of(verdict, facts), spellings) for verdict, spellings in asked]
    best = [spellings[0].edits for _, spellings in asked]
    first = [way if verdict.do is Do.SUGGEST else () for (verdict, _), way in zip(asked, best, strict=True)]
    # Each alternative differs from the best whole conversion in one passage.
    varied = ([*best[:at], way.edits, *best[at + 1 :]] for at, (_, ways) in enumerate(asked) for way in ways[1:])
    left: list[tuple[Edit, ...]] = [()] * len(asked)
    offers: dict[str, float] = {}
    for chosen in (first, best, *islice(varied, _MAX_ALTERNATIVES), left):
        offers.setdefault(apply_edits(text, chain(sure, *chosen)), prod(map(getitem, chances, chosen)))
    return offers


def _proposal(text: str, facts: Facts, spelled: _Spelled, leading: Sequence[Verdict]) -> Proposal:
    """Return one proposal for all the passages. What is sure is applied even while a question waits."""
    sure = [edit for verdict, spellings in spelled if verdict.do not in QUESTIONS for edit in spellings[0].edits]
    asked = [(verdict, spellings) for verdict, spellings in spelled if verdict.do in QUESTIONS]
    reasons = list(dict.fromkeys([verdict.reason for verdict in leading]))[:_MAX_REASONS]
    partial = apply_edits(text, sure)
    offers = _offers(text, facts, sure, asked) if asked else {partial: APPLIED}
    after, *others = offers
    if asked and facts.is_personal_name and facts.name and (near := facts.name.near):
        names = [offered_name(match, text) for match in near]
        # A name that is none of the readings has its part of the chance that none of them is right.
        offers = dict.fromkeys(names, max(0.0, 1 - sum(offers.values())) / (len(names) + 1)) | offers
        others = names + others
        reasons.append(f"Near matches in the authority file: {'; '.join(f'{m.heading} ({m.number})' for m in near)}.")
    alternatives = [offer for offer in dict.fromkeys(others) if offer not in (after, text)]
    best = [edit for _, spellings in asked for edit in spellings[0].edits]
    return Proposal(
        job=Job.PINYIN,
        rule=leading[0].rule.value,
        level=_LEVELS[leading[0].do],
        reason=" ".join(reasons),
        action=Action.REPLACE_TEXT,
        tag=facts.tag,
        code=facts.code,
        before=text,
        after=after,
        partial=partial if asked and partial != text else None,
        alternatives=tuple(alternatives),
        notes=_notes(facts, sure + best, [verdict for verdict, _ in asked]),
        likelihoods=tuple([round(offers[offer], _DIGITS) for offer in (after, *alternatives)]),
    )


def _notes(facts: Facts, edits: list[Edit], questions: Sequence[Verdict]) -> tuple[str, ...]:
    """Return the subfield's codes for 987 $f. One that an earlier $f names keeps the codes that it had there."""
    if facts.named_in_987:
        return tuple(code for code in dict.fromkeys(facts.named_in_987) if code)
    # Note C is for access points only.
    notes = sorted({edit.note for edit in edits} - {"", Note.G2 if facts.tag in ("260", "264") else ""})
    if not facts.record.chinese and facts.tag in UNCONTROLLED:
        notes.append(Note.CONVERTED if (facts.tag, facts.code) == ("245", "c") else Note.ACCESS)
    if not (rules := [question.rule for question in questions]):
        return tuple(map(str, notes))
    if facts.steps.method == "MXTXT" and (RuleName.MIXED in rules or RuleName.COMMON in rules):
        notes.insert(0, Note.MIXED)
    notes += [_NOTES[rule] for rule in rules if rule in _NOTES]
    notes += [note for note, chance in zip(OF_LOST_MARKS, facts.record.loss, strict=True) if chance == LOST]
    return tuple(map(str, notes))
