"""This module reads what only projects of formats 1 and 2 hold, for their upgrade. It describes released formats.

They keyed proposals and decisions by index, as `Proposal.key` does without an anchor, and kept some facts only as
English text. They stored an opinion as a decision on a notice, which named the opinion's item in its `needs`.
"""

import json
from collections.abc import Sequence
from typing import Any

from workbench.proposal import Action, Choice, Decision, Job, Outcome, Proposal
from workbench.review.entry import SignedDecision, Standing
from workbench.review.project.serialization import decoding, proposal_from

IS_MERGE = "key = 'merge' OR label LIKE 'merge %'"  # of a step
IS_ENCODING_IN_DOUBT = "instr(warnings, 'UTF-8') OR instr(warnings, 'MARC-8') OR instr(cause, 'UTF-8')"  # of a record
# Bookmarks held the label of their view.
VIEW_NAMES = {
    "To review": "TO_REVIEW",
    "Worth a look": "TO_CHECK",
    "All records": "ALL",
    "Suggested from performers": "SUGGESTED",
    "Every changed record": "CHANGED",
    "Converted": "CONVERTED",
    "Decided": "DECIDED",
    "Accepted": "ACCEPTED",
    "Rejected, or original kept": "REJECTED",
    "Overridden or corrected": "OVERRIDDEN",
    "Put aside": "ASIDE",
    "Spot check": "SAMPLED",
    "Left without a 382": "WITHOUT_382",
    "Left without a 655": "WITHOUT_655",
    "Gains only a 987": "MARKED",
    "Untouched": "UNTOUCHED",
    "Read with warnings": "WARNED",
    "Unreadable": "UNREADABLE",
}
_STANDINGS = {
    "Merged: disputed": Standing.DISPUTED,
    "Merged: another correction": Standing.DISPUTED,
    "Merged: for the record": Standing.AGREED,  # or it was outdated, and then nothing in force agrees with it
}
_HOUSE_RULE_PREFIX = "House rule: "
_MEMBERS_IN_FORMAT_1 = 16


def read_outcomes(body: str | None) -> tuple[Outcome, ...]:
    with decoding():
        return tuple(
            Outcome(Job(job), selected, why, tuple(map(_read_proposal, proposals)))
            for job, selected, why, proposals in json.loads(body or "[]")
        )


def read_decision(body: str) -> SignedDecision:
    """Return a decision, or an opinion with its standing and as much of its item's proposal as was kept."""
    with decoding():
        stored, (choice, text), who, at = json.loads(body)
        signed = SignedDecision(seen := _read_proposal(stored), Decision(Choice(choice), text), who, at)
        if seen.job is not Job.MANUAL or seen.rule not in _STANDINGS:
            return signed
        return signed._replace(proposal=_subject_of_opinion(seen), standing=_STANDINGS[seen.rule])


def acknowledged_text(rival: SignedDecision) -> str:
    """Return the `before` of the notice that told of a correction that lost. It was all that linked the two."""
    text = rival.decision.text
    return f"{rival.who or 'someone'} " + (f"made it “{text}”" if text else "deleted it")


def proposals_decided(proposals: Sequence[Proposal], decisions: Sequence[SignedDecision]) -> dict[int, Proposal]:
    """Return, by the index of each decision or opinion, the proposal that it applied to, if there was one."""
    by_key = {proposal.key: proposal for proposal in proposals}
    decided = {
        index: proposal
        for index, signed in enumerate(decisions)
        if (proposal := by_key.get(signed.proposal.key)) and _applied(signed, proposal)
    }
    if any(proposal.from_format_1 for proposal in proposals):
        return decided
    for index, signed in enumerate(decisions):
        if index not in decided and not signed.is_opinion:
            taken = [proposal for other, proposal in decided.items() if not decisions[other].is_opinion]
            if moved := next((p for p in proposals if p not in taken and _had_moved_to(signed, p)), None):
                decided[index] = moved
    return decided


def _read_proposal(stored: list[Any]) -> Proposal:
    proposal = proposal_from(stored)
    if len(stored) == _MEMBERS_IN_FORMAT_1:
        proposal = proposal._replace(from_format_1=proposal.job is not Job.MANUAL or proposal.is_correction)
    return proposal._replace(is_from_house_rule=proposal.reason.startswith(_HOUSE_RULE_PREFIX))


def _subject_of_opinion(notice: Proposal) -> Proposal:
    job, kind, _, *rest = notice.needs[0].split(":", 4)
    subject = notice._replace(job=Job(job), subfield=None, needs=())
    if kind == "field":
        if notice.before and notice.after:
            return subject._replace(action=Action.REPLACE_FIELD, rule="Correction")
        return subject._replace(action=Action.ADD_FIELD if notice.after else Action.REMOVE_FIELD, rule="Correction")
    subject = subject._replace(action=Action(kind), subfield=None if rest[0] == "None" else int(rest[0]))
    return subject._replace(rule=rest[1].removesuffix(f":{notice.before}")) if kind == Action.NOTICE else subject


def _applied(signed: SignedDecision, proposal: Proposal) -> bool:
    seen = signed.proposal
    if signed.is_opinion:
        return seen.before == proposal.before
    is_same_text = seen.before == proposal.before or proposal.action is Action.ADD_FIELD or proposal.from_format_1
    return is_same_text and (signed.decision.choice is not Choice.ACCEPT or seen.after == proposal.after)


def _had_moved_to(signed: SignedDecision, proposal: Proposal) -> bool:
    """Return whether a decision was taken to be about this proposal, although it was stored under another key."""
    seen = signed.proposal
    if (seen.job, seen.action) != (proposal.job, proposal.action):
        return False
    if seen.action is Action.ADD_FIELD:
        return proposal.after in (seen.after, signed.decision.text)
    is_same_question = seen.action is not Action.NOTICE or seen.rule == proposal.rule
    return seen.field == proposal.field and is_same_question and _applied(signed, proposal)
