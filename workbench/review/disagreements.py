"""Opinions that are not settled raise review items: decisions in dispute, and corrections that could not be made."""

from collections.abc import Iterable, Mapping, Sequence

from workbench.fieldline import for_display
from workbench.proposal import Action, Choice, Item, Job, Level, Proposal
from workbench.review.entry import SignedDecision, Standing

# These are the rules of the items raised.
DISAGREEMENT = "Reviewers disagree"
SOURCE_CHANGED = "Changed in the catalog"


def disputes_over(proposal: Proposal, decisions: Iterable[SignedDecision]) -> list[SignedDecision]:
    """Return the disputed decisions on a rule's proposal, earliest first. They keep it open for review."""
    opinions = [s for s in decisions if s.standing is Standing.DISPUTED and s.proposal.key == proposal.key]
    return sorted(opinions, key=lambda signed: (signed.at, signed.who))


def wanted_text(signed: SignedDecision) -> str | None:
    """Return the text that the decision's reviewer would have exported, or None for the original."""
    choice, text = signed.decision
    if choice is Choice.ACCEPT:
        return signed.proposal.after
    return text if signed.decision.gives_text else text or None  # a note is the text of a decision to keep


def result_of(signed: SignedDecision) -> tuple[str | None, float | None]:
    """Return what a decision comes to. Keeping the original equals accepting a suggestion to leave it alone."""
    proposal, text = signed.proposal, wanted_text(signed)
    if proposal.action is Action.ADD_FIELD:
        return text, None  # it is the same addition wherever each reviewer put it
    is_same = text == proposal.before and proposal.action in (Action.REPLACE_TEXT, Action.REPLACE_FIELD, Action.NOTICE)
    return None if is_same else text, proposal.rank


def is_current(signed: SignedDecision, by_key: Mapping[str, SignedDecision]) -> bool:
    """Return whether nobody has overruled a decision: it is in force, agrees with one that is, or is in dispute."""
    if signed.standing is Standing.AGREED:
        in_force = by_key.get(signed.proposal.key)
        return in_force is not None and result_of(in_force) == result_of(signed)
    if signed.standing is Standing.DISPUTED:
        # A decision on the item settles a dispute, and a correction that lost is settled by acknowledging it.
        return (notice_of(signed) or signed.proposal).key not in by_key
    return signed.standing is Standing.IN_FORCE


def with_disagreements(items: Sequence[Item], decisions: Sequence[SignedDecision]) -> list[Item]:
    """Return the items with each disputed one open for review, and a notice for each correction that was not made."""
    by_key = {signed.key: signed.decision for signed in decisions}
    disputed = [
        item
        if item.proposal.is_correction
        else item._replace(proposal=_as_disputed(item.proposal, disputes_over(item.proposal, decisions)))
        for item in items
    ]
    return [*disputed, *(Item(notice, by_key.get(notice.key)) for notice in filter(None, map(notice_of, decisions)))]


def notice_of(signed: SignedDecision) -> Proposal | None:
    """Return the notice that tells of a correction that could not be made, or None for any other decision."""
    proposal, who = signed.proposal, signed.who or "someone"
    if not proposal.is_correction or signed.standing not in (Standing.DISPUTED, Standing.OVERTAKEN):
        return None
    text = for_display(signed.decision.text)
    change = f"{who} {'made it' if proposal.before else 'added'} “{text}”" if text else f"{who} deleted it"
    if signed.standing is Standing.DISPUTED:
        rule = DISAGREEMENT
        situation = (
            "Two reviewers corrected this record differently. The correction that is shown stands, but in the "
            f"{proposal.where}, {change}."
        )
    else:
        rule, (source_line,) = SOURCE_CHANGED, proposal.alternatives
        was = f"The {proposal.where} was “{for_display(proposal.before)}”. " if proposal.before else ""
        now = f"now has “{for_display(source_line)}”" if source_line else "has deleted it"
        situation = f"{was}The catalog {now}, which stands, but {change}."
    reason = f"{situation} If that is right, correct the record so. Then acknowledge this."
    notice = Proposal(Job.MANUAL, rule, Level.REVIEW, reason, Action.NOTICE)
    return notice._replace(tag=proposal.tag, before=change, anchor=signed.identity)


def _as_disputed(proposal: Proposal, opinions: Sequence[SignedDecision]) -> Proposal:
    if not opinions:
        return proposal
    offers = [text for signed in opinions if (text := wanted_text(signed)) not in (None, proposal.after)]
    return proposal._replace(
        rule=proposal.rule if proposal.action is Action.NOTICE else DISAGREEMENT,  # a notice's key holds its rule
        level=Level.REVIEW,
        reason=f"{DISAGREEMENT}: {'; '.join(_describe(signed, proposal) for signed in opinions)}. {proposal.reason}",
        partial=None,
        alternatives=tuple(dict.fromkeys([*filter(None, offers), *proposal.alternatives])),
        likelihoods=(),  # they were of other offers, and a dispute is for a person to settle
    )


def _describe(signed: SignedDecision, proposal: Proposal) -> str:
    who, text = signed.who or "someone", wanted_text(signed)
    if text is None:
        return f"{who} {'rejected it' if proposal.action is Action.ADD_FIELD else 'kept the original'}"
    return f"{who} accepted the suggestion" if text == proposal.after else f"{who} wrote “{text}”"
