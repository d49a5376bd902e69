"""This module carries decisions and corrections from one version of a record to another, so that each keeps its text.

An edit, a merge of reviewers' parts and a change of the source all go through `carry`.
"""

from collections.abc import Iterable, Sequence

from workbench.proposal import Job, Proposal
from workbench.review.corrections import corrections_in
from workbench.review.entry import Changes, Entry, SignedDecision
from workbench.review.versions.correction_carrier import CorrectionCarrier
from workbench.review.versions.counterparts import Counterparts
from workbench.review.versions.record_version import RecordVersion, first_free


def carry(decisions: Iterable[SignedDecision], counterparts: Counterparts) -> list[SignedDecision]:
    """Return decisions and corrections that were made on the old version of a record, as they apply to the new.

    Each comes back, with its signature and identity. The corrections are carried first, and the other decisions then
    follow their text into the new version as those corrections leave it. Where the text is gone, a decision gets a key
    that no item has, so that it is listed as lapsed, and holds again if the text returns.

    If the sources differ, a correction keeps what has changed elsewhere in its field. One that the new source has
    already is kept for the audit only, and one that it contradicts raises a review item with all three versions.
    """
    decisions, carrier = list(decisions), CorrectionCarrier(counterparts)
    corrections = [carrier.carry(signed) for signed in decisions if signed.proposal.is_correction]
    if carried := corrections_in(corrections):
        by_key = {item.proposal.key: item for item in (*counterparts.new.corrections, *carried)}
        counterparts = counterparts.with_corrections(list(by_key.values()))
    on_rules = [signed for signed in decisions if signed.proposal.job is not Job.MANUAL]
    notes = [signed for signed in decisions if signed.proposal.job is Job.MANUAL and not signed.proposal.is_correction]
    return [*corrections, *_carry_decisions(on_rules, counterparts), *notes]


def with_carried_decisions(entry: Entry, changes: Changes) -> Changes:
    """Return `changes`, which correct an entry, together with those that move its other decisions with their text."""
    before = {signed.key: signed for signed in entry.decisions}
    after = [signed for signed in {**before, **changes}.values() if signed]
    if not (others := [signed for signed in after if not signed.proposal.is_correction]):
        return changes
    old = RecordVersion.of(entry)
    counterparts = Counterparts(old, RecordVersion(old.source, corrections_in(after)))
    carried = {signed.key: signed for signed in carry(others, counterparts)}
    vacated = dict.fromkeys(signed.key for signed in others if signed.key not in carried)
    moved = {key: signed for key, signed in carried.items() if key in changes or signed != before.get(key)}
    return {**changes, **vacated, **moved}


def _carry_decisions(decisions: Sequence[SignedDecision], counterparts: Counterparts) -> list[SignedDecision]:
    """Return the decisions on rules' proposals, each with the anchor and the indexes that its text has now."""
    old, new = counterparts.old, counterparts.new
    wanted = {signed.proposal.anchor.partition("/")[0] for signed in decisions}
    numbers = {name: number for number in counterparts.fields if (name := old.field_name(number)) in wanted}
    moves: dict[str, tuple[str, int | None]] = {}  # the new anchor and subfield index, by the old anchor
    for name, number in numbers.items():
        new_number = counterparts.fields[number]
        old_names, new_names = old.subfield_names(number), new.subfield_names(new_number)
        for index, new_index in counterparts.subfields(number).items():
            moves[f"{name}/{old_names[index]}"] = f"{new.field_name(new_number)}/{new_names[new_index]}", new_index
    # The others are about a whole field, a derived one, or text that is gone. None may fall to a twin of its text.
    taken = {anchor for anchor, _ in moves.values()}
    unmoved = {signed.proposal.anchor for signed in decisions} - moves.keys()
    for anchor in sorted(unmoved, key=lambda anchor: (anchor.partition("/")[0] not in numbers, anchor)):
        name, _, subject = anchor.partition("/")
        new_name = new.field_name(counterparts.fields[numbers[name]]) if name in numbers else name
        taken.add(new_anchor := first_free(f"{new_name}/{subject}", taken))
        moves[anchor] = new_anchor, None

    def follow(proposal: Proposal) -> Proposal:
        anchor, index = moves[proposal.anchor]
        if (number := numbers.get(proposal.anchor.partition("/")[0])) is not None:
            proposal = proposal._replace(field=counterparts.fields[number])
        return proposal._replace(anchor=anchor, subfield=proposal.subfield if index is None else index)

    return [signed._replace(proposal=follow(signed.proposal)) for signed in decisions]
