"""CONSER findings as proposals. None is applied without a person's decision."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Record

from workbench.fieldline import to_line
from workbench.proposal import Action, Job, Level, Proposal


class Fault(NamedTuple):
    """Something wrong in one subfield."""

    rule: str
    reason: str
    mended: str | None = None  # the subfield's text without it, where that is clear


class Findings:
    """Collects the findings on one record."""

    def __init__(self, record: Record) -> None:
        self._fields = record.fields
        self._found: dict[str, Proposal] = {}
        self._removed: set[int] = set()

    def proposals(self) -> tuple[Proposal, ...]:
        """In field order. Of a field that should go, nothing else is asked."""
        kept = [p for p in self._found.values() if p.field not in self._removed or p.action is Action.REMOVE_FIELD]
        return tuple(sorted(kept, key=lambda proposal: -1 if proposal.field is None else proposal.field))

    def notice(self, rule: str, reason: str, field: int, subfield: int | None = None) -> None:
        text = self._text(field, subfield)
        self._add(rule, reason, Action.NOTICE, field, subfield, text, text)

    def replace_text(self, rule: str, reason: str, field: int, subfield: int | None, after: str) -> None:
        before = self._fields[field].data or "" if subfield is None else self._text(field, subfield)
        self._add(rule, reason, Action.REPLACE_TEXT, field, subfield, before, after)

    def subfield_faults(self, field: int, subfield: int, faults: Sequence[Fault]) -> None:
        """One fix for all the faults that have one, each of which was mended on top of the last."""
        mendable = [fault for fault in faults if fault.mended is not None]
        if mendable:
            reasons = " ".join(fault.reason for fault in mendable)
            self.replace_text(mendable[0].rule, reasons, field, subfield, mendable[-1].mended or "")
        for fault in faults:
            if fault.mended is None:
                self.notice(fault.rule, fault.reason, field, subfield)

    def set_indicators(self, rule: str, reason: str, field: int, after: str) -> None:
        before = self._fields[field].indicator1 + self._fields[field].indicator2
        self._add(rule, reason, Action.SET_INDICATORS, field, None, before, after)

    def add_field(self, rule: str, reason: str, line: str) -> None:
        proposal = Proposal(Job.CJK, rule, Level.REVIEW, reason, Action.ADD_FIELD, tag=line[:3], after=line)
        self._found[proposal.key] = proposal

    def replace_field(self, rule: str, reason: str, field: int, line: str) -> None:
        self._add(rule, reason, Action.REPLACE_FIELD, field, None, self._text(field, None), line)

    def remove_field(self, rule: str, reason: str, field: int, partner: int | None = None) -> None:
        """Accepting this also takes the $6 out of the partner, so that no link is left dangling."""
        self._removed.add(field)
        removal = self._add(rule, reason, Action.REMOVE_FIELD, field, None, self._text(field, None), "")
        if partner is not None:
            unlinking = self.remove_link(rule, "The $6 goes with its 880.", partner)
            self._found[unlinking.key] = unlinking._replace(level=Level.CERTAIN, needs=(removal.key,))

    def remove_link(self, rule: str, reason: str, field: int) -> Proposal:
        subfield = self.link_subfield(field)
        return self._add(rule, reason, Action.REMOVE_SUBFIELD, field, subfield, self._text(field, subfield), "")

    def link_subfield(self, field: int) -> int:
        return [code for code, _ in self._fields[field].subfields].index("6")

    def _text(self, field: int, subfield: int | None) -> str:
        return to_line(self._fields[field]) if subfield is None else self._fields[field].subfields[subfield].value

    def _add(
        self, rule: str, reason: str, action: Action, field: int, subfield: int | None, before: str, after: str
    ) -> Proposal:
        source = self._fields[field]
        code = "" if subfield is None else source.subfields[subfield].code
        proposal = Proposal(
            Job.CJK, rule, Level.REVIEW, reason, action, field, subfield, source.tag, code, before, after
        )
        return self._found.setdefault(proposal.key, proposal)
