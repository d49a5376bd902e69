"""This module tells which of a project's and a part's decisions on one record the other side has overruled.

No clock is trusted. A side's history tells which decisions it has held, and a decision gives way only to a side that
has held it and has since changed it or taken it back. The project keeps a note of each such decision, with the part's
step that did it. So it does not return with another part that still has it, but it does if that step is undone.
"""

from collections.abc import Iterable

from workbench.review.entry import SignedDecision, Standing
from workbench.review.teams.sides import PastChange, Side


class Overruling:
    """This tells which decisions give way, and notes them in the project. `ours` is the project, and `theirs` the part.

    It goes by what the two sides held before the merge, and not by what the merge has done to them since.
    """

    def __init__(self, ours: Side, theirs: Side) -> None:
        self._ours, self._theirs = ours, theirs
        self._we_held, self.they_held = ours.held(), theirs.held()
        self._our_current, self.their_current = _identities(ours.current()), _identities(theirs.current())

    def is_overruled(self, ours: SignedDecision) -> bool:
        """Return whether the part once held this decision of the project's, and has changed it or taken it back."""
        return ours.identity in self.they_held and ours.identity not in self.their_current

    def has_replaced_any(self, ours: Iterable[SignedDecision]) -> bool:
        """Return whether a step in the part has replaced one of these, rather than settled a dispute that it was in."""
        return any(signed.identity in self._theirs.replaced_by for signed in ours)

    def is_unknown_opinion(self, theirs: SignedDecision) -> bool:
        """Return whether this is an opinion that the part has settled, and that the project has never held."""
        return theirs.identity not in self._we_held and theirs.identity not in self.their_current

    def admit(self, theirs: SignedDecision, is_last_word: bool) -> bool:
        """Return whether a current decision of the part's comes in, and if so drop the notes that it was taken back.

        `is_last_word` says that the part has replaced all that the project now holds on the item.
        """
        if theirs.identity in self._our_current:
            return False
        if notes := self._ours.copies_of(theirs, Standing.TAKEN_BACK):
            undone = [note for note in notes if note.overruled_by in self._theirs.steps]
            for note in undone:
                self._ours.remove(note)
            return undone == notes
        if theirs.identity not in self._we_held:
            return True
        if settled := self._ours.copies_of(theirs, Standing.NOTED):
            return settled[0].overruled_by in self._theirs.replaced_by  # the decision that settled it is taken back
        # The project has dropped it without a note, as merges of earlier releases did. It may then come back, unless
        # the project's own reviewer dropped it.
        last = self._ours.replaced_by.get(theirs.identity)
        return is_last_word and (last is None or last.is_merge or last.step in self._theirs.steps)

    def give_way(self, ours: SignedDecision) -> None:
        """Remove a decision that the part has overruled. If the part keeps it as an opinion, so does the project."""
        self._ours.remove(ours)
        self._ours.replaced_by[ours.identity] = PastChange("", is_merge=True, replaced=ours)
        if opinions := self._theirs.copies_of(ours, Standing.AGREED, Standing.DISPUTED, Standing.NOTED):
            self._ours.put(ours._replace(overruled_by=opinions[0].overruled_by), opinions[0].standing)
        else:
            self._note_take_back(ours)

    def note_other_take_backs(self) -> None:
        """Note what the part has taken back and the project lacks, so that it does not come in with another part."""
        notes = self._ours.with_standing(Standing.TAKEN_BACK)
        noted = _identities(note for note in notes if note.overruled_by in self._theirs.steps)
        present = _identities(self._theirs.present())
        replaced = filter(None, (change.replaced for change in self._theirs.replaced_by.values()))
        for signed in (*notes, *(signed for signed in replaced if signed.identity not in self._we_held)):
            if signed.identity not in noted and signed.identity not in present:
                self._note_take_back(signed)

    def _note_take_back(self, signed: SignedDecision) -> None:
        if change := self._theirs.replaced_by.get(signed.identity):
            self._ours.put(signed._replace(overruled_by=change.step), Standing.TAKEN_BACK)


def _identities(decisions: Iterable[SignedDecision]) -> set[str]:
    return {signed.identity for signed in decisions}
