"""This module carries a reviewer's corrections to a source that may have changed, or finds why one cannot be made.

A correction that the new source has already, or that it contradicts, becomes an opinion: it is kept, and not applied.
"""

from functools import cached_property
from itertools import count
from math import floor

from rapidfuzz import fuzz

from workbench.fieldline import to_line
from workbench.proposal import Proposal
from workbench.review.corrections import LEADER_TAG
from workbench.review.entry import SignedDecision, Standing
from workbench.review.versions.clashes import clashes_with_line
from workbench.review.versions.counterparts import Counterparts, composed, form_of_line, pair_subfields
from workbench.review.versions.record_version import RecordVersion
from workbench.review.versions.three_way import has_changes, merge_lines

_MIN_LIKENESS_OF_DOUBLES = 85  # out of 100, for a field that the catalog gained to be taken for one that we add
_MIN_LIKENESS_OF_TITLES = 70  # below this, the catalog may have given the record's number to another book
_MIN_LIKENESS_OF_EDITS = 70  # below this, the catalog may have replaced a field, and not edited it


class CorrectionCarrier:
    """This rewrites each correction of one version of a record as a correction of another version's source."""

    def __init__(self, counterparts: Counterparts) -> None:
        self._old, self._new, self._numbers = counterparts.old, counterparts.new, counterparts.fields
        self._exported_line, self._has_same_source = counterparts.exported_line, counterparts.has_same_source
        self._free_numbers = count(len(self._new.record.fields))

    def carry(self, signed: SignedDecision) -> SignedDecision:
        """Return the correction for the new source, or an opinion if it is not to be made there."""
        carried = self._at_new_text(signed)
        if carried.is_correction and (rival := self._rival_of(carried.proposal)):
            return _as_opinion(carried, rival, is_made=False)
        return carried

    def _at_new_text(self, signed: SignedDecision) -> SignedDecision:
        proposal = signed.proposal
        if proposal.field is None:
            return self._carry_line(signed, None, f"{LEADER_TAG} {self._new.source.leader}")
        if proposal.is_addition:
            return self._carry_addition(signed)
        old_number = self._source_numbers.get(proposal.anchor.partition("/")[0])
        if old_number is None or (number := self._numbers.get(old_number)) is None:
            return _as_opinion(signed, "", is_made=not signed.decision.text)
        if proposal.subfield is not None:
            return self._carry_subfield(signed, old_number, number)
        line = to_line(self._new.source.fields[number])
        is_made = self._is_made(signed, old_number, line)
        if is_made or self._is_replaced(signed, old_number, line):
            in_source = proposal._replace(field=number, anchor=self._new.field_name(number))
            return _as_opinion(signed._replace(proposal=in_source), line, is_made)
        return self._carry_line(signed, number, line)

    def _is_replaced(self, correction: SignedDecision, old_number: int, source_line: str) -> bool:
        """Return whether a corrected field now has such different words that it may be about something else.

        A subfield that a reviewer added to one name or subject must not pass to the one that took its place.
        """
        before, corrected = correction.proposal.before, correction.decision.text
        if self._has_same_source or corrected == before or not _words_of(source_line):
            return False
        known = filter(None, (before, corrected, self._exported_line(old_number)))
        return all(_likeness(source_line, line) < _MIN_LIKENESS_OF_EDITS for line in known)

    def _is_made(self, correction: SignedDecision, old_number: int, source_line: str) -> bool:
        """Return whether the new source has a field's correction, as it was typed or as it is exported."""
        if self._has_same_source or not correction.is_correction:
            return False
        before, rank = correction.proposal.before, correction.proposal.rank
        if rank is not None:
            in_source = [number for number in self._numbers if number < len(self._old.source.fields)]
            above_now = {number for number in in_source if self._numbers[number] < self._numbers[old_number]}
            if above_now != {number for number in in_source if self._ranks.get(number, number) < rank}:
                return False
        lines = correction.decision.text, self._exported_line(old_number)
        return any(has_changes(before, line, source_line) for line in lines)

    def _rival_of(self, correction: Proposal) -> str:
        """Return the line of a new or changed field that rules a correction out, or an empty string if none does."""
        for number, (line, old_lines) in self._changed_lines.items():
            if number == correction.field:
                continue
            if clashes_with_line(correction, line):
                return line
            if not correction.is_addition:
                continue
            if old_lines:
                if line[:3] == "245" and all(_likeness(line, old) < _MIN_LIKENESS_OF_TITLES for old in old_lines):
                    return line  # the record may now describe another book
            elif line[:3] == correction.tag and _likeness(line, correction.after) >= _MIN_LIKENESS_OF_DOUBLES:
                return line  # the catalog may have gained the same field in other words
        return ""

    @cached_property
    def _changed_lines(self) -> dict[int, tuple[str, list[str]]]:
        """Return the line of each field that is new or changed in the new source, with any old lines, by its number."""
        if self._has_same_source:
            return {}
        old_fields, old_numbers = self._old.source.fields, {new: old for old, new in self._numbers.items()}
        changed = {}
        for number, line in enumerate(map(to_line, self._new.source.fields)):
            old_lines = []
            if (old := old_numbers.get(number)) is not None:
                # A field that a reviewer deleted is not exported, and one that a reviewer added is not in the source.
                old_lines = list(filter(None, [self._exported_line(old), *map(to_line, old_fields[old : old + 1])]))
            if composed(line) not in map(composed, old_lines):
                changed[number] = line, old_lines
        return changed

    @cached_property
    def _source_numbers(self) -> dict[str, int]:
        """Return the number of each field of the old source, by its name."""
        return {self._old.field_name(number): number for number in range(len(self._old.source.fields))}

    @cached_property
    def _ranks(self) -> dict[int | None, float]:
        """Return the rank of each field that the old version's corrections add or move, by its number."""
        return {p.field: p.rank for p, *_ in self._old.corrections if p.rank is not None}

    def _carry_line(self, signed: SignedDecision, number: int | None, source_line: str) -> SignedDecision:
        """Return the correction of a whole field, or of the leader, whose line in the new source is `source_line`."""
        proposal = signed.proposal._replace(field=number)
        signed = signed._replace(proposal=proposal._replace(anchor=self._new.anchor_of(proposal)))
        line = merge_lines(proposal.before, signed.decision.text, source_line)
        if line is None or (
            composed(line) == composed(source_line) != composed(proposal.before) and proposal.rank is None
        ):
            return _as_opinion(signed, source_line, is_made=line is not None)
        proposal = signed.proposal._replace(before=source_line, after=line, rank=self._rank(proposal))
        return signed._replace(proposal=proposal, decision=signed.decision._replace(text=line))

    def _carry_subfield(self, signed: SignedDecision, old_number: int, number: int) -> SignedDecision:
        """Return a correction of one subfield, which only projects of format 1 hold."""
        field = self._new.source.fields[number]
        index = pair_subfields(self._old.source.fields[old_number], field).get(signed.proposal.subfield or 0)
        if index is None:
            is_made = composed(signed.decision.text) in map(composed, field.get_subfields(signed.proposal.code))
            return _as_opinion(signed, to_line(field), is_made)
        proposal = signed.proposal._replace(field=number, subfield=index, code=field.subfields[index].code)
        return signed._replace(proposal=proposal._replace(anchor=RecordVersion(self._new.source).anchor_of(proposal)))

    def _carry_addition(self, signed: SignedDecision) -> SignedDecision:
        """Return the addition of a field, which the new version may lack, may add too, or may have in its source."""
        proposal = signed.proposal
        old_number = next((n for n, other in self._old.additions.items() if other.anchor == proposal.anchor), -1)
        if (number := self._numbers.get(old_number)) is None:
            proposal = proposal._replace(field=next(self._free_numbers))
        elif number in self._new.additions:
            proposal = proposal._replace(field=number, anchor=self._new.field_name(number))
        else:
            return _as_opinion(signed, self._new.line(number), is_made=True)
        return signed._replace(proposal=proposal._replace(rank=self._rank(proposal)))

    def _rank(self, proposal: Proposal) -> float | None:
        """Return the rank that an added or moved field has in the new version.

        It stays below the same field of the source, in tag order among the fields that others have added there.
        """
        if proposal.rank is None:
            return None
        above = floor(proposal.rank)
        survivors = (self._numbers[number] for number in range(above, -1, -1) if number in self._numbers)
        new_above = next(survivors, -1)
        own = {(other.anchor, other.rank) for other in self._old.additions.values()}
        neighbours = [
            (other.rank, other.tag)
            for other in self._new.additions.values()
            if other.rank is not None and floor(other.rank) == new_above and (other.anchor, other.rank) not in own
        ]
        if new_above == above and not neighbours:
            return proposal.rank
        low = max([new_above, *(rank for rank, tag in neighbours if tag <= proposal.tag)])
        high = min([new_above + 1, *(rank for rank, _ in neighbours if rank > low)])
        return low + (high - low) * (proposal.rank - above + 1) / 2


def _likeness(line: str, other: str) -> float:
    """Return how nearly, out of 100, the shorter of two field lines has words that stand in the longer."""
    return fuzz.partial_ratio(_words_of(line), _words_of(other))


def _words_of(line: str) -> str:
    return " ".join(form_of_line(line)[1:])


def _as_opinion(signed: SignedDecision, source_line: str, is_made: bool) -> SignedDecision:
    """Return a correction that cannot be carried, because the new source has made it already or contradicts it."""
    if signed.is_opinion:
        return signed
    if is_made:
        return signed._replace(standing=Standing.IN_CATALOG)
    return signed._replace(proposal=signed.proposal._replace(alternatives=(source_line,)), standing=Standing.OVERTAKEN)
