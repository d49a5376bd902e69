"""This module tells what a change in the catalog means for each decision on a rule's proposal.

A decision stays in force while its text is unchanged. It is *in the catalog* once the source has what it wanted, and
*overtaken* if the source has something else.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from pymarc import Record
from rapidfuzz import fuzz

from workbench import provenance
from workbench.fieldline import to_line
from workbench.pinyin.field_987 import arrived_status
from workbench.proposal import Action, Choice, Decision, Item, Job, Proposal
from workbench.review.corrections import field_or_none
from workbench.review.disagreements import SOURCE_CHANGED, is_current, wanted_text
from workbench.review.entry import SignedDecision, Standing, new_identity
from workbench.review.matching import applies_to, decision_for
from workbench.review.versions.catalog_opinions import anchored_text, is_catalog_opinion, subject_text
from workbench.review.versions.counterparts import ComparisonForm, Counterparts, comparison_form, composed, form_of_line

_REMOVALS = (Action.REMOVE_FIELD, Action.REMOVE_SUBFIELD)


class Standings:
    """This gives the decisions on one record their standing in a new version of its source."""

    def __init__(self, counterparts: Counterparts, old_items: Sequence[Item], proposals: Sequence[Proposal]) -> None:
        """`proposals` are those on the new version."""
        self._counterparts, self._old, self._new = counterparts, counterparts.old, counterparts.new
        self._old_items = {item.proposal.key: item for item in old_items}
        self._proposals = {proposal.key: proposal for proposal in proposals}

    def renew(self, before: Sequence[SignedDecision], carried: Sequence[SignedDecision]) -> list[SignedDecision]:
        """Return the decisions on the rules' proposals with their new standings.

        They are given twice, in the same order: as they were `before`, and as they were `carried` to the new version.
        """
        by_key = {signed.key: signed for signed in before}
        renewed: list[SignedDecision] = []
        for old, signed in zip(before, carried, strict=True):
            is_answered = old.is_opinion and old.proposal.key in by_key
            if not (is_current(old, by_key) or (is_catalog_opinion(old) and not is_answered)):
                renewed.append(signed)
            elif signed.proposal.is_derived or signed.proposal.pairs:
                renewed.append(self._renew_addition(signed))
            elif signed.proposal.action is Action.NOTICE:
                renewed.append(self._renew_kept(signed))
            else:
                renewed += self._renew_change(old, signed)
        decided = {signed.proposal.key for signed in renewed if not signed.is_opinion or is_catalog_opinion(signed)}
        undecided = (p for key, p in self._proposals.items() if key not in decided and p.is_derived)
        return [*renewed, *(_unsigned_opinion(p) for p in undecided if Item(p).result and self._is_taken_out(p))]

    def _renew_addition(self, signed: SignedDecision) -> SignedDecision:
        """Return what becomes of a decision on a field that the rules add."""
        if (wanted := wanted_text(signed)) is None:
            return signed  # a rejection holds for as long as the field is proposed
        if form_of_line(wanted) in self._new_forms - self._old_forms:
            return signed._replace(standing=Standing.IN_CATALOG)
        if form_of_line(wanted) in self._new_forms:
            return signed
        is_applied = signed.standing is Standing.IN_FORCE and signed.proposal.key in self._proposals
        if signed.standing is Standing.IN_CATALOG or (is_applied and self._is_taken_out(signed.proposal)):
            return signed._replace(standing=Standing.OVERTAKEN)
        return signed

    def _is_taken_out(self, proposal: Proposal) -> bool:
        """Return whether the catalog lacks a derived field that it had, or that was in an export that it has loaded."""
        if form_of_line(proposal.after) in self._old_forms - self._new_forms:
            return True
        item = self._old_items.get(proposal.key)
        return bool(item and item.result and self._was_loaded and form_of_line(item.result) not in self._new_forms)

    def _renew_kept(self, signed: SignedDecision) -> SignedDecision:
        """Return a decision to leave text as it is. It stays in force only while there is something to decide."""
        if signed.standing not in (Standing.IN_FORCE, Standing.IN_CATALOG, Standing.OVERTAKEN):
            return signed
        # A decision on a record that is marked as done would have every export write its 987 anew.
        is_done = signed.proposal.job is Job.PINYIN and self._status in ("c", "n")
        is_needed = signed.proposal.key in self._proposals and not is_done
        return signed._replace(standing=Standing.IN_FORCE if is_needed else Standing.IN_CATALOG)

    def _renew_change(self, old: SignedDecision, carried: SignedDecision) -> Iterator[SignedDecision]:
        """Yield what becomes of a decision on a subfield, on indicators or on a whole field."""
        seen, wanted = old.proposal, wanted_text(old)
        if (was := anchored_text(seen, self._old)) is None:
            yield carried  # it had lapsed already
            return
        if (moved := self._at_new_text(seen, wanted)) is None:
            is_made = seen.action in _REMOVALS and old.decision.choice is Choice.ACCEPT
            yield carried._replace(standing=Standing.IN_CATALOG) if is_made else carried
            return
        signed, now = old._replace(proposal=moved), _as_compared(subject_text(moved, self._new) or "", seen)
        is_kept = old.decision.choice is Choice.KEEP or wanted == seen.before
        if now == _as_compared(seen.before, seen) and is_kept:
            yield self._renew_kept(signed)
        elif now == _as_compared(was, seen):
            yield self._renew_unchanged(signed) if old.standing is Standing.IN_FORCE else signed
        elif not is_kept and now in (_as_compared(wanted or "", seen), self._exported_line(seen)):
            yield signed._replace(standing=Standing.IN_CATALOG)
            # A record that is still marked for review needs an answer to each question, or it would never be cleared.
            proposed = self._proposals.get(moved.key)
            if proposed and self._status == "r" and old.standing is not Standing.AGREED:
                yield SignedDecision(proposed, Decision(Choice.KEEP), old.who, old.at, new_identity())
        else:
            yield self._renew_overtaken(signed, carried, now, is_kept)

    def _renew_unchanged(self, signed: SignedDecision) -> SignedDecision:
        """Return a decision whose text is unchanged. If the rules no longer offer what it accepted, that is asked."""
        proposed = self._proposals.get(signed.proposal.key)
        if proposed is None or applies_to(signed, proposed) or signed.proposal.action in _REMOVALS:
            return signed
        if signed.proposal.rule == SOURCE_CHANGED or signed.proposal.after in proposed.alternatives:
            return signed._replace(proposal=proposed, decision=Decision(Choice.OVERRIDE, signed.proposal.after))
        return signed._replace(standing=Standing.OVERTAKEN)

    def _renew_overtaken(
        self, signed: SignedDecision, carried: SignedDecision, now: str, is_kept: bool
    ) -> SignedDecision:
        """Return a decision whose text the catalog has changed, and not to what it wanted."""
        seen, proposed = signed.proposal, self._proposals.get(signed.proposal.key)
        if seen.action in _REMOVALS or signed.standing in (Standing.AGREED, Standing.DISPUTED):
            return carried
        if signed.standing is Standing.IN_CATALOG:
            if not (proposed and now == _as_compared(seen.before, seen)):
                return signed._replace(standing=Standing.NOTED)  # a colleague has edited what was loaded
            # Where the 987 is gone too, the load was taken back. Otherwise a colleague has undone this one change.
            is_taken_back = seen.job is Job.PINYIN and not self._status and arrived_status(self._old.source)
            return signed._replace(standing=Standing.IN_FORCE if is_taken_back else Standing.OVERTAKEN)
        if proposed and seen.partial and now == composed(seen.partial):
            # The record was loaded while the item was open, with only the safe parts converted.
            wanted = wanted_text(signed) or seen.before
            return signed._replace(
                proposal=proposed, decision=decision_for(proposed, wanted, signed.decision.choice is Choice.PICK)
            )
        if is_kept and not proposed and now not in (_as_compared(seen.after, seen), composed(seen.partial or "")):
            return signed._replace(standing=Standing.NOTED)  # the reviewer changed nothing, and the rules would not
        return signed._replace(standing=Standing.OVERTAKEN)

    def _at_new_text(self, proposal: Proposal, wanted: str | None) -> Proposal | None:
        """Return the proposal with the indexes and anchor of what its text has become, or None if that is gone."""
        if proposal.field is None or (number := self._counterparts.fields.get(proposal.field)) is None:
            return None
        moved = proposal._replace(field=number)
        if proposal.subfield is not None:
            if (index := self._new_index(proposal.field, proposal.subfield, wanted or proposal.before)) is None:
                return None
            moved = moved._replace(subfield=index, code=self._new.record.fields[number].subfields[index].code)
        if (text := subject_text(moved, self._new)) is None:
            return None
        return moved._replace(anchor=self._new.anchor_of(moved._replace(before=text)))

    def _new_index(self, number: int, index: int, wanted: str) -> int | None:
        """Return where a subfield is now. If its text has changed, it is known by its code, and order or likeness."""
        unchanged = self._counterparts.subfields(number)
        if index in unchanged:
            return unchanged[index]
        old = self._old.record.fields[number].subfields
        new = self._new.record.fields[self._counterparts.fields[number]].subfields
        code, text = old[index]
        rivals = [i for i, subfield in enumerate(old) if subfield.code == code and i not in unchanged]
        candidates = [i for i, subfield in enumerate(new) if subfield.code == code and i not in unchanged.values()]
        if len(candidates) == len(rivals):
            return candidates[rivals.index(index)]
        return max(candidates, key=lambda i: max(fuzz.ratio(new[i].value, t) for t in (text, wanted)), default=None)

    def _exported_line(self, proposal: Proposal) -> str | None:
        """Return the exported form of a field that is replaced whole, in which other items may have a share."""
        if proposal.action is not Action.REPLACE_FIELD or proposal.field is None:
            return None
        return composed(self._counterparts.exported_line(proposal.field))

    @cached_property
    def _status(self) -> str:
        return arrived_status(self._new.source)

    @cached_property
    def _old_forms(self) -> set[ComparisonForm]:
        return _forms_in(self._old.source)

    @cached_property
    def _new_forms(self) -> set[ComparisonForm]:
        return _forms_in(self._new.source)

    @cached_property
    def _was_loaded(self) -> bool:
        """Return whether the new source shows that an export of the old version has been loaded."""
        changed, derived = self._counterparts.exported
        if not (self._new_forms - self._old_forms).isdisjoint(map(form_of_line, [*changed.values(), *derived])):
            return True
        # An export marks a record as corrected. If it is so marked and is as it was, a change has been taken back.
        old, new = self._old.source, self._new.source
        return old.leader[5] != new.leader[5] == "c" and _contents(old) == _contents(new)


def _contents(record: Record) -> list[str]:
    """Return a record's field lines, without those that only say when and by what program it was changed."""
    return [composed(to_line(field)) for field in record.fields if field.tag not in ("005", provenance.TAG)]


def _as_compared(text: str, proposal: Proposal) -> str:
    """Return a proposal's text in the form in which versions of it are compared.

    A field of an earlier run is compared without the $8 of its 883, which an export adds and a person may leave out.
    """
    if proposal.rule in (provenance.REMOVED_RULE, provenance.UPDATED_RULE) and (field := field_or_none(text)):
        text = to_line(provenance.without_link(field))
    return composed(text)


def _forms_in(record: Record) -> set[ComparisonForm]:
    return set(map(comparison_form, record.fields))


def _unsigned_opinion(proposal: Proposal) -> SignedDecision:
    """Return the opinion for a derived field that was applied with no decision, and that the catalog now lacks."""
    return SignedDecision(proposal, Decision(Choice.ACCEPT), identity=new_identity(), standing=Standing.OVERTAKEN)
