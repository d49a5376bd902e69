"""A side is what one project holds, and has ever held, on one record that is being merged."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from workbench.review.disagreements import is_current
from workbench.review.entry import Changes, SignedDecision, Standing


class PastChange(NamedTuple):
    """This is one change that a step of the history made to the record."""

    step: str  # its identity
    is_merge: bool
    replaced: SignedDecision | None  # what the step replaced, or if it is undone, what it had put there


class Side:
    """This holds one project's decisions on a record, by key, and lets a merge change them in memory."""

    def __init__(self, decisions: Iterable[SignedDecision], past: Sequence[PastChange]) -> None:
        """`past` is in the order of the history."""
        self.decisions = {signed.key: signed for signed in decisions}
        self._at_start = dict(self.decisions)
        self.steps = {change.step for change in past}
        # This has the last change that replaced each decision, by the identity of that decision.
        self.replaced_by = {change.replaced.identity: change for change in past if change.replaced}

    def changes(self) -> Changes:
        """Return what has been put and removed since the side was read."""
        keys = self._at_start | self.decisions
        return {key: self.decisions.get(key) for key in keys if self.decisions.get(key) != self._at_start.get(key)}

    def put(self, signed: SignedDecision, standing: Standing) -> None:
        signed = signed._replace(standing=standing)
        self.decisions[signed.key] = signed

    def remove(self, signed: SignedDecision) -> None:
        del self.decisions[signed.key]

    def with_standing(self, *standings: Standing) -> list[SignedDecision]:
        return [signed for signed in self.decisions.values() if signed.standing in standings]

    def copies_of(self, signed: SignedDecision, *standings: Standing) -> list[SignedDecision]:
        """Return what the side holds under a decision's identity, in any of these standings."""
        return [other for other in self.with_standing(*standings) if other.identity == signed.identity]

    def present(self) -> list[SignedDecision]:
        """Return the decisions and opinions, without the notes of those that were taken back."""
        return [signed for signed in self.decisions.values() if signed.standing is not Standing.TAKEN_BACK]

    def held(self) -> set[str]:
        """Return the identity of every decision that the side has or had."""
        return {*self.replaced_by, *(signed.identity for signed in self.present())}

    def current(self) -> list[SignedDecision]:
        """Return the decisions that nobody has overruled: those in force, in agreement with one, or in dispute."""
        return [signed for signed in self.decisions.values() if is_current(signed, self.decisions)]
