"""This module merges the decisions and corrections on one record.

The decisions on an item that neither side has overruled stand together: they agree, or they are in dispute.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from functools import cached_property

from pymarc import Record

from workbench import marc
from workbench.proposal import Choice, Decision, Proposal
from workbench.review.corrections import corrections_in
from workbench.review.disagreements import disputes_over, result_of
from workbench.review.entry import Entry, SignedDecision, Standing, new_identity
from workbench.review.matching import applies_to
from workbench.review.project.history import Rules
from workbench.review.project.record_rows import ASIDE
from workbench.review.teams.overruling import Overruling
from workbench.review.teams.sides import Side
from workbench.review.versions.carrying import carry
from workbench.review.versions.clashes import are_clashing
from workbench.review.versions.counterparts import Counterparts
from workbench.review.versions.record_version import RecordVersion


class MergeCount(StrEnum):
    DECISIONS = "Decisions brought in"
    CORRECTIONS = "Corrections brought in"
    NOTES = "Notes brought in"
    TAKEN_BACK = "Taken back by their reviewers"
    AGREED = "Decided alike by two reviewers"
    DISAGREEMENTS = "Disagreements, now open for review"
    OVERTAKEN = "Corrections that the catalog contradicts, now open for review"
    OUTDATED = "On text that has since changed"


class RecordMerge:
    """This merges one record of a part into the project. It updates `ours`, ready for the next part."""

    def __init__(self, ours: Side, theirs: Side, entry: Entry, rules: Rules, counts: Counter[MergeCount]) -> None:
        """`entry` is the record as the project had it before any part was merged."""
        self._ours, self._theirs, self._entry, self._rules, self._counts = ours, theirs, entry, rules, counts
        self._overruling = Overruling(ours, theirs)

    def run(self, their_data: bytes) -> None:
        """Merge the corrections first, since they decide which text the other decisions are about.

        `their_data` is the part's source, which differs from the project's if that has since been refreshed.
        """
        ours, theirs = self._ours, self._theirs
        self._overruling.note_other_take_backs()
        is_refreshed = their_data != self._entry.data
        if is_refreshed or any(signed.proposal.is_correction for side in (ours, theirs) for signed in side.present()):
            our_version = self._version_of(ours)
            their_source = marc.parse(their_data) if is_refreshed else self._source
            their_version = RecordVersion(their_source, corrections_in(theirs.decisions.values()))
            _carry_within(theirs, _is_correction, their_version, our_version)
            if is_refreshed:
                self._keep_overtaken_corrections()
            self._merge_items(_is_correction)
            merged = self._version_of(ours)
            if set(merged.corrections) != set(our_version.corrections):
                _carry_within(ours, _is_decision, our_version, merged)
            _carry_within(theirs, _is_decision, their_version, merged)
        self._merge_items(_is_decision)

    def _keep_overtaken_corrections(self) -> None:
        """Bring in the part's new corrections that the catalog has made already, or contradicts."""
        held = self._ours.held()
        for signed in self._theirs.with_standing(Standing.IN_CATALOG, Standing.OVERTAKEN):
            if signed.identity in self._overruling.their_current - held:
                self._ours.put(signed, signed.standing)
                self._counts[MergeCount.OVERTAKEN] += signed.standing is Standing.OVERTAKEN

    @cached_property
    def _source(self) -> Record:
        return marc.parse(self._entry.data)

    def _version_of(self, side: Side) -> RecordVersion:
        return RecordVersion(self._source, corrections_in(side.decisions.values()))

    def _merge_items(self, is_wanted: Callable[[SignedDecision], bool]) -> None:
        ours, theirs = (_by_item(filter(is_wanted, side.current())) for side in (self._ours, self._theirs))
        # What the part has only taken back goes first, so that it is in the way of nothing that the part brings.
        for key in sorted(ours | theirs, key=lambda key: key in theirs):
            self._merge_item(ours.get(key, []), theirs.get(key, []))
        for signed in filter(is_wanted, self._theirs.present()):
            if self._overruling.is_unknown_opinion(signed):
                self._ours.put(signed, signed.standing)  # for the audit

    def _merge_item(self, ours: Sequence[SignedDecision], theirs: Sequence[SignedDecision]) -> None:
        """Merge the two sides' current decisions on one item."""
        overruling = self._overruling
        overruled = list(filter(overruling.is_overruled, ours))
        kept, is_replaced = (
            [signed for signed in ours if signed not in overruled],
            overruling.has_replaced_any(overruled),
        )
        new = [self._as_reviewed(signed) for signed in theirs if overruling.admit(signed, is_replaced and not kept)]
        if not (overruled or new):
            return
        for signed in overruled:
            overruling.give_way(signed)
        remaining = sorted([*kept, *new], key=lambda signed: signed.is_opinion)
        for stored in self._ours.present():
            if any(stored.identity == signed.identity for signed in remaining):
                self._ours.remove(stored)
        standings = self._settle(remaining) if remaining else {}
        for signed, standing in standings.items():
            self._ours.put(self._with_own_number(signed) if standing is Standing.IN_FORCE else signed, standing)
        self._counts.update(_count_for(signed, standings[signed]) for signed in new)
        self._counts[MergeCount.TAKEN_BACK] += is_replaced and not new

    def _settle(self, decisions: Sequence[SignedDecision]) -> dict[SignedDecision, Standing]:
        """Return the standing of each of an item's current decisions, of which the first has precedence."""
        first, *others = decisions
        agreeing = [signed for signed in others if result_of(signed) == result_of(first)]
        disputed = dict.fromkeys(decisions, Standing.DISPUTED)
        with_first_in_force = disputed | {first: Standing.IN_FORCE} | dict.fromkeys(agreeing, Standing.AGREED)
        if first.proposal.is_correction:
            # Of corrections that differ the first stands, since proposals and decisions rest on it.
            return disputed if self._clashes(first) else with_first_in_force
        if agreeing == others:
            return with_first_in_force
        if first.proposal.key == ASIDE.key:
            return dict.fromkeys(decisions, Standing.NOTED) | {_joined_notes(decisions): Standing.IN_FORCE}
        if not first.is_opinion:
            self._close_earlier_dispute(first)
        return disputed

    def _close_earlier_dispute(self, settling: SignedDecision) -> None:
        """Keep the opinions that a decision had settled from returning, now that it is in dispute itself."""
        for signed in disputes_over(settling.proposal, self._ours.present()):
            self._ours.remove(signed)
            self._ours.put(signed._replace(overruled_by=settling.identity), Standing.NOTED)

    def _clashes(self, correction: SignedDecision) -> bool:
        """Return whether a correction cannot stand beside one of the project's that its reviewer never saw."""
        in_force = [signed for signed in self._ours.present() if signed.is_correction]
        if correction.identity in self._overruling.their_current:
            in_force = [signed for signed in in_force if not self._is_in_part(signed)]
        elif not correction.is_opinion:
            return False
        return any(are_clashing(signed.proposal, correction.proposal) for signed in in_force)

    def _is_in_part(self, correction: SignedDecision) -> bool:
        """Return whether the part has this correction of the project's, a later one, or one to the same effect."""
        if (theirs := self._theirs.decisions.get(correction.key)) is None:
            return False
        return correction.identity in self._overruling.they_held or result_of(theirs) == result_of(correction)

    def _with_own_number(self, signed: SignedDecision) -> SignedDecision:
        """Return a correction with a field number that no other field of the project's record has."""
        numbers = [item.proposal.field or 0 for item in corrections_in(self._ours.present())]
        if signed.proposal.is_addition and signed.proposal.field in numbers:
            return signed._replace(proposal=signed.proposal._replace(field=max(numbers) + 1))
        return signed

    def _as_reviewed(self, signed: SignedDecision) -> SignedDecision:
        """Return an acceptance as an override if the part, whose rules were run again, suggested other text.

        If the two records are corrected differently, that may be why, and the acceptance is left to lapse.
        """
        is_accepted = signed.decision.choice is Choice.ACCEPT
        if not (is_accepted and _corrected_texts(self._ours) == _corrected_texts(self._theirs)):
            return signed
        proposal = self._proposals.get(signed.proposal.key)
        if proposal is None or applies_to(signed, proposal):
            return signed
        return signed._replace(decision=Decision(Choice.OVERRIDE, signed.proposal.after))

    @cached_property
    def _proposals(self) -> dict[str, Proposal]:
        """Return the project's proposals on the record, once the corrections have been merged."""
        before = self._entry
        after = before._replace(decisions=tuple(self._ours.decisions.values()))
        if set(corrections_in(after.decisions)) != set(corrections_in(before.decisions)):
            after = after._replace(outcomes=self._rules.examine(before, after))
        return {proposal.key: proposal for proposal in after.proposals}


def _is_correction(signed: SignedDecision) -> bool:
    return signed.proposal.is_correction


def _is_decision(signed: SignedDecision) -> bool:
    return not signed.proposal.is_correction


def _carry_within(
    side: Side, is_wanted: Callable[[SignedDecision], bool], old: RecordVersion, new: RecordVersion
) -> None:
    """Carry the wanted decisions of a side from one version of the record to another, in place."""
    decisions = list(filter(is_wanted, side.present()))
    for signed in decisions:
        side.remove(signed)
    for signed in carry(decisions, Counterparts(old, new)):
        side.put(signed, signed.standing)


def _by_item(decisions: Iterable[SignedDecision]) -> dict[str, list[SignedDecision]]:
    items: dict[str, list[SignedDecision]] = {}
    for signed in decisions:
        items.setdefault(signed.proposal.key, []).append(signed)
    return items


def _corrected_texts(side: Side) -> set[tuple[str, str | None]]:
    return {(item.proposal.key, item.result) for item in corrections_in(side.decisions.values())}


def _joined_notes(notes: Sequence[SignedDecision]) -> SignedDecision:
    """Return one note with the text of all, for a record that several reviewers have put aside."""
    first, others = notes[0], [note for note in notes if note.decision != notes[0].decision]
    text = " / ".join(
        [first.decision.text, *(f"{note.who or 'Someone else'}: {note.decision.text}" for note in others)]
    )
    return first._replace(decision=Decision(Choice.KEEP, text), identity=new_identity())


def _count_for(signed: SignedDecision, standing: Standing) -> MergeCount:
    if standing is Standing.DISPUTED:
        return MergeCount.DISAGREEMENTS
    if standing is Standing.AGREED:
        return MergeCount.AGREED
    if signed.proposal.key == ASIDE.key:
        return MergeCount.NOTES
    return MergeCount.CORRECTIONS if signed.proposal.is_correction else MergeCount.DECISIONS
