"""A field that an earlier run added, and marked with an 883, is removed or updated when the rules no longer give it.

The rules derive their fields as if those were not in the record, and the two sets are then compared. A field that a
person has changed since is the cataloger's own: it stays in the record, and the rules read it as they read any other.
"""

from collections.abc import Iterator, Sequence

from pymarc import Field, Record

from workbench import provenance
from workbench.fieldline import from_line
from workbench.music.facet import TERM_CODES_BY_TAG, Facet, as_facet
from workbench.music.verdict import Candidate
from workbench.proposal import Action, Item, Proposal
from workbench.provenance import checksum_of


class EarlierField(Candidate):
    """This is one of our earlier fields, with its heir: the proposal that now stands for it, if any does."""

    def __init__(self, field: Facet, index: int, heir: Proposal | None, is_same: bool = False) -> None:
        self.heir, self._is_same = heir, is_same
        reason = "An earlier run added this field, as its 883 shows, and nobody has changed it."
        if heir is None:
            super().__init__(field, provenance.REMOVED_RULE, reason, index)
            self.action = Action.REMOVE_FIELD
        else:
            updated = provenance.with_link(from_line(heir.after), min(provenance.link_numbers([field])))
            super().__init__(as_facet(updated), provenance.UPDATED_RULE, reason, index)
            self.action = Action.REPLACE_FIELD

    def still_given(self) -> bool:
        return self._is_same

    def given_otherwise(self) -> str | bool:
        return self.heir is not None and f"The rules now give it otherwise. {self.heir.reason}"

    def no_longer_given(self) -> str:
        return "The rules and house rules no longer give it. Its 883 goes with it."


class EarlierFields:
    """These are the fields that a record's 883s show to be ours."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._fields: dict[int, Facet] = {}  # those that are as we wrote them, by index
        self._overruled: set[str] = set()  # the checksums of those that a person has changed or deleted
        self._changed: set[int] = set()  # the indexes of the changed ones
        for each in provenance.provenances(record.fields):
            if not each.is_intact:
                self._overruled.add(each.checksum)
                self._changed.update(each.linked)
            elif (field := record.fields[each.linked[0]]).tag in TERM_CODES_BY_TAG:
                self._fields[each.linked[0]] = as_facet(field)
        self._overruled -= set(map(checksum_of, self._fields.values()))  # those have been added again since

    def __bool__(self) -> bool:
        return bool(self._fields or self._overruled)

    @property
    def rest_of_record(self) -> Record:
        """Return the record with an empty field in place of each of ours, so that the others keep their indexes."""
        rest = Record()
        rest.leader = self._record.leader
        rest.fields = [Field("") if n in self._fields else field for n, field in enumerate(self._record.fields)]
        return rest

    def not_overruled(self, proposals: Sequence[Proposal]) -> list[Proposal]:
        """Leave out whatever would undo a person's change to one of our fields, or their deletion of it."""
        return [proposal for proposal in proposals if not self._would_undo(proposal)]

    def compare(self, proposals: Sequence[Proposal]) -> Iterator[EarlierField]:
        """Yield each of our fields with its heir among the proposals."""
        derived = [proposal for proposal in proposals if proposal.is_derived]
        same = {n: next((p for p in derived if _gives(p, field)), None) for n, field in self._fields.items()}
        stale = {n: field for n, field in self._fields.items() if same[n] is None}
        # An update is applied without a decision, so its heir must not wait for one, or depend on one that does.
        applied = {p.key for p in proposals if p in same.values() or not Item(p).is_open}
        new = [p for p in derived if p not in same.values() and not Item(p).is_open]
        heirs = _pair(stale, [p for p in new if not p.derived_from or applied.intersection(p.derived_from)])
        for index, field in self._fields.items():
            yield EarlierField(field, index, same[index] or heirs.get(index), is_same=index not in stale)

    def _would_undo(self, proposal: Proposal) -> bool:
        if proposal.is_derived:
            return checksum_of(from_line(proposal.after)) in self._overruled
        return proposal.field in self._changed and Item(proposal).changes_record


def without_heirs(proposals: Sequence[Proposal], earlier: Sequence[EarlierField]) -> list[Proposal]:
    """Leave out the proposals that our earlier fields stand for. What rested on one now rests on the record itself."""
    keys = {field.heir.key for field in earlier if field.heir}
    return [
        p._replace(derived_from=()) if keys.intersection(p.derived_from) else p for p in proposals if p.key not in keys
    ]


def _gives(proposal: Proposal, field: Facet) -> bool:
    """Tell whether the field is one that the proposal offers. A run without --uris is no reason to take a $0 away."""
    without_uri = Field(field.tag, field.indicators, [each for each in field.subfields if each.code != "0"])
    offered = {checksum_of(from_line(line)) for line in (proposal.after, *proposal.alternatives)}
    return bool(offered & {checksum_of(field), checksum_of(without_uri)})


def _pair(stale: dict[int, Facet], new: Sequence[Proposal]) -> dict[int, Proposal]:
    """Pair each stale field with the new one that has its term, or else with the only new one of its tag and $3."""
    heirs: dict[int, Proposal] = {}
    for kind_of in (lambda f: f.comparison_key, lambda f: (f.tag, f.scope)):
        old_kinds = {index: kind_of(field) for index, field in stale.items() if index not in heirs}
        new_kinds = {p: kind_of(as_facet(from_line(p.after))) for p in new if p not in heirs.values()}
        for index, kind in old_kinds.items():
            rivals = [p for p, other in new_kinds.items() if other == kind]
            if len(rivals) == 1 and list(old_kinds.values()).count(kind) == 1:
                heirs[index] = rivals[0]
    return heirs
