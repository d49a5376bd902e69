"""Which decisions apply to a record's proposals, and which proposals they withdraw."""

from collections.abc import Iterable, Sequence

from pymarc import Record

from workbench.proposal import Action, Choice, Item, Job, Level, Proposal
from workbench.review.entry import Signed


def settle(proposals: Sequence[Proposal], decisions: Sequence[Signed] = ()) -> list[Item]:
    """The record's items: its proposals, then the reviewer's own corrections."""
    if not decisions:
        items = list(map(Item, proposals))
    else:
        by_key = {signed.proposal.key: signed for signed in decisions}
        corrections = [Item(s.proposal, s.decision) for s in decisions if s.proposal.job is Job.MANUAL]
        items = [_item(proposal, by_key.get(proposal.key), corrections) for proposal in proposals] + corrections
    return _withdrawing(items) if any(p.needs or p.derived_from for p in proposals) else items


def lapsed(proposals: Iterable[Proposal], decisions: Iterable[Signed]) -> list[Signed]:
    """Decisions on proposals that the rules no longer make."""
    current = {proposal.key: proposal for proposal in proposals}
    return [s for s in decisions if s.proposal.job is not Job.MANUAL and not _applies(s, current.get(s.proposal.key))]


def correction(record: Record, field: int, subfield: int) -> Proposal:
    """What a reviewer overrides to correct a subfield that no rule raised."""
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


def _applies(signed: Signed, proposal: Proposal | None) -> bool:
    # Accepting one suggestion says nothing about another.
    return proposal is not None and (
        signed.decision.choice is not Choice.ACCEPT or signed.proposal.after == proposal.after
    )


def _item(proposal: Proposal, signed: Signed | None, corrections: list[Item]) -> Item:
    decision = signed.decision if signed and _applies(signed, proposal) else None
    item = Item(proposal, decision)
    return item._replace(withdrawn=any(_would_undo(item, other) for other in corrections))


def _would_undo(item: Item, correction: Item) -> bool:
    """A person's own text is never lost to a rule's."""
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
