"""What a merge keeps of decisions that it cannot apply, and the review items that they raise.

Each is stored as an opinion: the reviewer's signed decision, on a notice that `needs` the item it was about.
"""

import zlib
from collections.abc import Iterable, Sequence

from workbench.proposal import Action, Choice, Item, Job, Level, Proposal
from workbench.review.entry import Signed

DISAGREEMENT = "Reviewers disagree"  # the rule of the items raised
_DISPUTED, _RIVAL_CORRECTION, _NOTED = "Merged: disputed", "Merged: another correction", "Merged: for the record"


def opinion(signed: Signed, is_disputed: bool) -> Signed:
    """One that is not disputed raises nothing, and only tells the audit who else decided."""
    proposal = signed.proposal
    rule = _NOTED if not is_disputed else _RIVAL_CORRECTION if proposal.is_correction else _DISPUTED
    # In the subfield's place, a number that gives each opinion on an item a key of its own.
    number = zlib.crc32(ascii(fingerprint(signed)).encode())
    notice = Proposal(Job.MANUAL, rule, Level.CHECK, "", Action.NOTICE, proposal.field, number, proposal.tag)
    notice = notice._replace(code=proposal.code, before=proposal.before, after=proposal.after, needs=(proposal.key,))
    return signed._replace(proposal=notice)


def is_opinion(signed: Signed) -> bool:
    return signed.proposal.job is Job.MANUAL and signed.proposal.rule in (_DISPUTED, _RIVAL_CORRECTION, _NOTED)


def disputing(proposal: Proposal, decisions: Iterable[Signed]) -> list[Signed]:
    """The opinions that keep an item open, earliest first."""
    about = (_DISPUTED, (proposal.key,), proposal.before)
    found = [s for s in decisions if (s.proposal.rule, s.proposal.needs, s.proposal.before) == about]
    return sorted(found, key=lambda signed: (signed.at, signed.who))


def wanted_text(signed: Signed) -> str | None:
    """What its reviewer would have exported. None is the original."""
    choice, text = signed.decision
    if choice is Choice.ACCEPT:
        return signed.proposal.after
    return text if choice is Choice.OVERRIDE else text or None  # a note is the text of a decision to keep


def fingerprint(signed: Signed) -> tuple[str, str | None, str, str]:
    """The same for a decision in every project that holds it, in force or as an opinion."""
    key = signed.proposal.needs[0] if is_opinion(signed) else signed.proposal.key
    return key, wanted_text(signed), signed.who, signed.at


def with_disagreements(items: Sequence[Item], decisions: Sequence[Signed]) -> list[Item]:
    """`items` are without the opinions. One that is disputed waits for a person, whatever its level was."""
    by_key = {signed.proposal.key: signed.decision for signed in decisions}
    notices = [_notice(signed) for signed in decisions if signed.proposal.rule == _RIVAL_CORRECTION]
    return [
        *(item._replace(proposal=_raised(item.proposal, disputing(item.proposal, decisions))) for item in items),
        *(Item(notice, by_key.get(key)) for key, notice in {notice.key: notice for notice in notices}.items()),
    ]


def _raised(proposal: Proposal, opinions: Sequence[Signed]) -> Proposal:
    if not opinions:
        return proposal
    offers = [text for signed in opinions if (text := wanted_text(signed)) not in (None, proposal.after)]
    return proposal._replace(
        rule=proposal.rule if proposal.action is Action.NOTICE else DISAGREEMENT,  # a notice's key holds its rule
        level=Level.REVIEW,
        reason=f"{DISAGREEMENT}: {'; '.join(_said(signed, proposal) for signed in opinions)}. {proposal.reason}",
        partial=None,
        alternatives=tuple(dict.fromkeys([*filter(None, offers), *proposal.alternatives])),
    )


def _said(signed: Signed, proposal: Proposal) -> str:
    who, text = signed.who or "someone", wanted_text(signed)
    if text is None:
        return f"{who} {'rejected it' if proposal.action is Action.ADD_FIELD else 'kept the original'}"
    return f"{who} accepted the suggestion" if text == proposal.after else f"{who} wrote “{text}”"


def _notice(rival: Signed) -> Proposal:
    proposal, text = rival.proposal, rival.decision.text
    said = f"{rival.who or 'someone'} " + (f"made it “{text}”" if text else "deleted it")
    reason = (
        f"Two reviewers corrected this record differently. The correction that is shown stands, but in the "
        f"{proposal.where}, {said}. If that is right, correct the record so. Then acknowledge this."
    )
    return Proposal(Job.MANUAL, DISAGREEMENT, Level.REVIEW, reason, Action.NOTICE, tag=proposal.tag, before=said)
