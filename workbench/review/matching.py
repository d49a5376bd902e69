"""This module matches a record's decisions to its proposals, and works out which proposals they withdraw."""

from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from unicodedata import normalize

from pymarc import Record

from workbench.proposal import Action, Choice, Decision, Item, Job, Level, Proposal
from workbench.review.disagreements import is_current, with_disagreements
from workbench.review.entry import SignedDecision, Standing

_NEEDS, _DERIVED_FROM = attrgetter("needs"), attrgetter("derived_from")


def match_decisions(proposals: Sequence[Proposal], decisions: Sequence[SignedDecision] = ()) -> list[Item]:
    """Return a record's items: each proposal with the decision that applies to it, and then the corrections."""
    items = _decided_items(proposals, decisions) if decisions else list(map(Item, proposals))
    has_dependencies = any(map(_NEEDS, proposals)) or any(map(_DERIVED_FROM, proposals))
    return _withdraw_unsupported(items) if has_dependencies else items


def lapsed_among(proposals: Sequence[Proposal], decisions: Iterable[SignedDecision]) -> list[SignedDecision]:
    """Return the decisions that are neither applied nor in dispute, because their items have changed or gone."""
    by_key = {signed.key: signed for signed in decisions}
    items = {item.proposal.key: item for item in match_decisions(proposals, list(by_key.values()))} if by_key else {}

    def has_lapsed(signed: SignedDecision) -> bool:
        if signed.proposal.job is Job.MANUAL or not is_current(signed, by_key):
            return False
        if (item := items.get(signed.proposal.key)) and not item.withdrawn:
            return item.decision is None and signed.standing is not Standing.DISPUTED
        # What was rejected, and is withdrawn or no longer derived, is left out as the reviewer wished.
        return signed.decision.choice is not Choice.KEEP or not (item or signed.proposal.is_derived)

    return list(filter(has_lapsed, by_key.values()))


def reattach_decisions(proposals: Sequence[Proposal], decisions: Iterable[SignedDecision]) -> list[SignedDecision]:
    """Return the decisions, moving each override of a derived field to the proposal that now derives just that text.

    This happens when a reviewer's change of a term has been made a house rule.
    """
    by_key = {signed.key: signed for signed in decisions}
    overrides = [
        signed
        for signed in by_key.values()
        if signed.decision.gives_text and signed.proposal.is_derived and not signed.is_opinion
    ]
    derived = {proposal.key: proposal for proposal in proposals if proposal.is_derived} if overrides else {}
    for signed in (signed for signed in overrides if signed.key not in derived):
        undecided = (p for key, p in derived.items() if key not in by_key and not p.from_format_1)
        if heir := next(
            (p for p in undecided if (p.job, p.after) == (signed.proposal.job, signed.decision.text)), None
        ):
            by_key[heir.key] = by_key.pop(signed.key)._replace(proposal=heir)
    return list(by_key.values())


def applies_to(signed: SignedDecision, proposal: Proposal) -> bool:
    """Return whether a decision holds for the proposal of its key. Accepting one suggestion says nothing of another."""
    seen, now = signed.proposal.after, proposal.after
    return signed.decision.choice is not Choice.ACCEPT or seen == now or normalize("NFC", seen) == normalize("NFC", now)


def subfield_correction(record: Record, field: int, subfield: int) -> Proposal:
    """Return a proposal that lets a reviewer type over any subfield. Format 1's corrections are overrides of these."""
    code, text = record.fields[field].subfields[subfield]
    proposal = Proposal(Job.MANUAL, "Correction", Level.CHECK, "Corrected by the reviewer.", Action.REPLACE_TEXT)
    tag = record.fields[field].tag
    return proposal._replace(field=field, subfield=subfield, tag=tag, code=code, before=text, after=text)


def decision_for(proposal: Proposal, value: str, is_picked: bool = False) -> Decision:
    """Return the decision that makes `value` the proposal's result. `is_picked` says that nothing was typed."""
    if value == proposal.after:
        return Decision(Choice.ACCEPT)
    if value == proposal.before and proposal.action is not Action.ADD_FIELD:
        return Decision(Choice.KEEP)
    return Decision(Choice.PICK if is_picked or value in proposal.alternatives else Choice.OVERRIDE, value)


def _decided_items(proposals: Sequence[Proposal], decisions: Sequence[SignedDecision]) -> list[Item]:
    by_key = {signed.key: signed for signed in decisions}
    corrections = [Item(signed.proposal, signed.decision) for signed in by_key.values() if signed.is_correction]
    items = [_item_for(proposal, by_key, corrections) for proposal in proposals] + corrections
    return with_disagreements(items, decisions) if any(signed.is_opinion for signed in decisions) else items


def _item_for(proposal: Proposal, decisions: Mapping[str, SignedDecision], corrections: list[Item]) -> Item:
    signed = decisions.get(proposal.key)
    item = Item(proposal, signed.decision if signed and applies_to(signed, proposal) else None)
    if corrections and proposal.from_format_1:
        return item._replace(withdrawn=any(_would_undo(item, other) for other in corrections))
    return item


def _would_undo(item: Item, correction: Item) -> bool:
    """Return whether an item would overwrite a correction. Format 1 made its proposals without the corrections."""
    proposal, corrected = item.proposal, correction.proposal
    if proposal.field != corrected.field or correction.result is None:
        return False
    if proposal.action in (Action.REPLACE_TEXT, Action.REMOVE_SUBFIELD):
        return proposal.subfield == corrected.subfield
    return proposal.action is Action.REPLACE_FIELD or (proposal.action is Action.REMOVE_FIELD and not item.decision)


def _withdraw_unsupported(items: list[Item]) -> list[Item]:
    """Withdraw each item that depends on others which are not applied, and then those that depend on it."""
    by_key = {item.proposal.key: item for item in items}
    while unsupported := [
        key for key, item in by_key.items() if not item.withdrawn and not _is_supported(item.proposal, by_key)
    ]:
        for key in unsupported:
            by_key[key] = by_key[key]._replace(withdrawn=True)
    return list(by_key.values())


def _is_supported(proposal: Proposal, items: dict[str, Item]) -> bool:
    if proposal.derived_from and not any(
        key in items and items[key].result is not None for key in proposal.derived_from
    ):
        return False
    return all(key in items and items[key].result == items[key].proposal.after for key in proposal.needs)
