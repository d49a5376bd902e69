"""A subfield's conversion as a proposal, with its level and its notes for 987 $f."""

import re
from collections.abc import Sequence

from workbench.pinyin.conversion import Conversion
from workbench.pinyin.passage import Setting
from workbench.pinyin.sources import Source
from workbench.pinyin.verdict import Do, Note, Rule
from workbench.proposal import Action, Job, Level, Proposal

_UNCONTROLLED = ("245", "246", "740", "500", "505")
_OF_MIXED_TEXT = (Rule.MIXED, Rule.COMMON)
_G2_REASON = "A two-syllable name that ends in hsien is taken for a county (G2)."
_NON_CHINESE_REASON = "In a non-Chinese record, check that this is not spelled as on the item."
_TAIWAN = re.compile(r"\bTaiwan\b")


def proposal_on(
    source: Source, rule: Rule, level: Level, reason: str, after: str, notes: Sequence[str] = ()
) -> Proposal:
    codes = tuple(map(str, notes))
    return Proposal(Job.PINYIN, str(rule), level, reason, Action.REPLACE_TEXT, *source[:5], after, None, (), codes)


def proposal_for(conversion: Conversion, chinese: bool) -> Proposal:
    source, changes = conversion.source, conversion.changes
    questions = [change.verdict for change in changes if change.verdict.do.is_review]
    verdicts = questions or [change.verdict for change in changes]
    reasons = list({verdict.reason: None for verdict in verdicts})[:2]
    rule, level = verdicts[0].rule, Level.CERTAIN
    notes = sorted({edit.note for change in changes for edit in change.edits} - {""})
    if Note.G2 in notes:
        reasons.append(_G2_REASON)
        if source.tag in ("260", "264"):
            notes.remove(Note.G2)  # note C is for access points
        rule, level = rule if questions else Rule.G2, Level.CHECK
    if not chinese and source.tag in _UNCONTROLLED:
        notes.append(Note.CONVERTED if (source.tag, source.code) == ("245", "c") else Note.ACCESS)
        level = Level.CHECK
        reasons += [] if questions else [_NON_CHINESE_REASON]
    safe = conversion.text(Do.CONVERT)
    if not questions:
        return proposal_on(source, rule, level, " ".join(reasons), safe, notes)

    if source.steps.method == "MXTXT" and any(question.rule in _OF_MIXED_TEXT for question in questions):
        notes.insert(0, Note.MIXED)
    after = conversion.text(Do.CONVERT, Do.SUGGEST)
    others = dict.fromkeys([*conversion.alternatives(), safe])
    return proposal_on(source, rule, Level.REVIEW, " ".join(reasons), after, notes)._replace(
        partial=None if safe == source.text else safe,
        alternatives=tuple(text for text in others if text not in (after, source.text)),
    )


def for_review(proposal: Proposal, rule: Rule, reason: str) -> Proposal:
    """The same suggestion, but nothing of it is applied without a decision."""
    reason = f"{reason} {proposal.reason}"
    return proposal._replace(level=Level.REVIEW, rule=rule.value, reason=reason, partial=None)


def taiwan_question(source: Source, setting: Setting) -> Proposal | None:
    """987 $f, note E: with two commas, a meeting's place in Taiwan may include a body whose name converts."""
    if source.tag[1:] != "11" or source.code != "c" or source.text.rstrip(" ,").count(",") < 2:
        return None
    if not _TAIWAN.search(source.text) or (setting.evidence and not setting.evidence.clear):
        return None
    reason = "The place in Taiwan keeps its spelling, but the name of an institution before it may need converting."
    return proposal_on(source, Rule.TAIWAN, Level.REVIEW, reason, source.text, [Note.TAIWAN])
