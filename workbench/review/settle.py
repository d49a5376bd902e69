"""Which decisions apply to a record's proposals, and which proposals they withdraw."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count

from pymarc import Record

from workbench.proposal import MANUAL_KEYS, Action, Choice, Decision, Item, Job, Level, Proposal
from workbench.review.disagreements import is_opinion, with_disagreements
from workbench.review.entry import Signed


def settle(proposals: Sequence[Proposal], decisions: Sequence[Signed] = ()) -> list[Item]:
    """The record's items: its proposals, then the reviewer's own corrections."""
    if not decisions:
        items = list(map(Item, proposals))
    else:
        by_key = {signed.proposal.key: signed for signed in decisions}
        entered = [signed for key, signed in by_key.items() if key.startswith(MANUAL_KEYS)]
        corrections = [Item(s.proposal, s.decision) for s in entered if s.proposal.is_correction]
        items = [_item(proposal, by_key.get(proposal.key), corrections) for proposal in proposals] + corrections
        if any(map(is_opinion, entered)):
            items = with_disagreements(items, decisions)
    for proposal in proposals:
        if proposal.needs or proposal.derived_from:
            return _withdrawing(items)
    return items


def lapsed(proposals: Iterable[Proposal], decisions: Iterable[Signed]) -> list[Signed]:
    """Decisions on proposals that the rules no longer make."""
    current = {proposal.key: proposal for proposal in proposals}
    loose = _loose(current, decisions)
    # A field that was rejected, and is no longer derived, is absent as the reviewer wished.
    return [s for s in loose if s.proposal.action is not Action.ADD_FIELD or s.decision.choice is not Choice.KEEP]


def refitted(proposals: Sequence[Proposal], decisions: Sequence[Signed]) -> Sequence[Signed]:
    """The decisions, each following its proposal to another subfield of its field, or to another source heading."""
    current = {proposal.key: proposal for proposal in proposals} if decisions else {}
    loose = _loose(current, decisions)
    if not loose or any(proposal.from_format_1 for proposal in proposals):
        return decisions
    placed = {signed.proposal.key: signed for signed in decisions if signed not in loose}
    for signed in list(loose):
        if found := next((p for key, p in current.items() if key not in placed and _follows(signed, p)), None):
            placed[found.key] = signed._replace(proposal=found)
            loose.remove(signed)
    if all(signed in decisions for signed in placed.values()):
        return decisions
    for signed in loose:
        # One that has lapsed is still listed, at a subfield that no proposal can have if its own is taken.
        places = (signed.proposal._replace(subfield=n) for n in chain([signed.proposal.subfield], count(-1, -1)))
        proposal = next(place for place in places if place.key not in placed)
        placed[proposal.key] = signed._replace(proposal=proposal)
    return list(placed.values())


def correction(record: Record, field: int, subfield: int) -> Proposal:
    """A subfield that no rule raised, as something to type over. Format 1's corrections are overrides of this."""
    source = record.fields[field]
    code, text = source.subfields[subfield]
    reason = "Corrected by the reviewer."
    return Proposal(
        Job.MANUAL,
        "Correction",
        Level.CHECK,
        reason,
        Action.REPLACE_TEXT,
        field,
        subfield,
        source.tag,
        code,
        text,
        text,
    )


def decision_for(proposal: Proposal, value: str) -> Decision:
    """What settling on a value amounts to."""
    if value == proposal.after:
        return Decision(Choice.ACCEPT)
    if value == proposal.before and proposal.action is not Action.ADD_FIELD:
        return Decision(Choice.KEEP)
    return Decision(Choice.OVERRIDE, value)


def _loose(current: Mapping[str, Proposal], decisions: Iterable[Signed]) -> list[Signed]:
    return [s for s in decisions if not _applies(s, current.get(s.proposal.key)) and s.proposal.job is not Job.MANUAL]


def _applies(signed: Signed, proposal: Proposal | None) -> bool:
    if proposal is None or signed.proposal == proposal:
        return proposal is not None
    # A decision is about the text that the reviewer saw, and accepting one suggestion says nothing about another.
    seen = signed.proposal
    is_same_text = seen.before == proposal.before or proposal.action is Action.ADD_FIELD or proposal.from_format_1
    return is_same_text and (signed.decision.choice is not Choice.ACCEPT or seen.after == proposal.after)


def _follows(signed: Signed, proposal: Proposal) -> bool:
    seen = signed.proposal
    if (seen.job, seen.action) != (proposal.job, proposal.action):
        return False
    if seen.action is Action.ADD_FIELD:
        return proposal.after in (seen.after, signed.decision.text)
    is_same_question = seen.action is not Action.NOTICE or seen.rule == proposal.rule
    return seen.field == proposal.field and is_same_question and _applies(signed, proposal)


def _item(proposal: Proposal, signed: Signed | None, corrections: list[Item]) -> Item:
    decision = signed.decision if signed and (signed.proposal is proposal or _applies(signed, proposal)) else None
    item = Item(proposal, decision)
    if corrections and proposal.from_format_1:
        return item._replace(withdrawn=any(_would_undo(item, other) for other in corrections))
    return item


def _would_undo(item: Item, correction: Item) -> bool:
    """Format 1's proposals were made without the corrections. A person's own text is never lost to one."""
    proposal, corrected = item.proposal, correction.proposal
    if proposal.field != corrected.field or correction.result is None:
        return False
    if proposal.action in (Action.REPLACE_TEXT, Action.REMOVE_SUBFIELD):
        return proposal.subfield == corrected.subfield
    return proposal.action is Action.REPLACE_FIELD or (proposal.action is Action.REMOVE_FIELD and not item.decision)


def _withdrawing(items: list[Item]) -> list[Item]:
    by_key = {item.proposal.key: item for item in items}
    while fallen := [key for key, item in by_key.items() if not item.withdrawn and not _stands(item.proposal, by_key)]:
        for key in fallen:
            by_key[key] = by_key[key]._replace(withdrawn=True)
    return list(by_key.values())


def _stands(proposal: Proposal, items: dict[str, Item]) -> bool:
    if proposal.derived_from and not any(
        key in items and items[key].result is not None for key in proposal.derived_from
    ):
        return False
    return all(key in items and items[key].result == items[key].proposal.after for key in proposal.needs)
