"""CONSER findings as proposals. None is applied without a person's decision."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from pymarc import Record

from workbench.cjk.pairing import linkage
from workbench.fieldline import to_line
from workbench.proposal import Action, Job, Level, Proposal

_TAGS_AND_CODES = re.compile(r"[\d#]+")
_MOST_PLACES = 6


class Fault(NamedTuple):
    """Something wrong in one subfield."""

    rule: str
    reason: str
    mended: str | None = None  # the subfield's text without it, where that is clear


class Findings:
    """Collects the findings on one record."""

    def __init__(self, record: Record, romanizing: Collection[int | None] = ()) -> None:
        """The links and tags of the fields in `romanizing` are about to be written anew, and are not asked about."""
        self._fields, self._romanizing = record.fields, romanizing
        self._found: dict[str, Proposal] = {}

    def proposals(self) -> tuple[Proposal, ...]:
        """In field order, with one question for all the findings that say the same."""
        alike: dict[tuple[str, Action, str], list[Proposal]] = {}
        for proposal in sorted(self._found.values(), key=_place):
            alike.setdefault((proposal.rule, proposal.action, _gist(proposal)), []).append(proposal)
        return tuple(sorted((proposal for group in alike.values() for proposal in self._as_one(group)), key=_place))

    def _as_one(self, group: list[Proposal]) -> Iterator[Proposal]:
        first, *others = group
        named = first_few(list(dict.fromkeys(map(self._where, others))), _MOST_PLACES)
        if not others:
            yield first
        elif first.action is Action.NOTICE:
            yield first._replace(reason=f"{first.reason} Likewise in {named}.")
        else:
            yield first._replace(reason=f"{first.reason} Accepting also mends {len(others)} more, in {named}.")
            for other in others:
                reason = f"{other.reason} It goes with the decision on {self._where(first)}."
                yield other._replace(level=Level.CERTAIN, reason=reason, derived_from=(first.key,))

    def _where(self, proposal: Proposal) -> str:
        link = linkage(self._fields[proposal.field]) if proposal.tag == "880" and proposal.field is not None else None
        return f"880 ({link.tag})" if link else proposal.tag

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

    def remove_field(self, rule: str, reason: str, field: int) -> None:
        self._add(rule, reason, Action.REMOVE_FIELD, field, None, self._text(field, None), "")

    def remove_link(self, rule: str, reason: str, field: int) -> None:
        subfield = self.link_subfield(field)
        self._add(rule, reason, Action.REMOVE_SUBFIELD, field, subfield, self._text(field, subfield), "")

    def link_subfield(self, field: int) -> int:
        return [code for code, _ in self._fields[field].subfields].index("6")

    def _text(self, field: int, subfield: int | None) -> str:
        return to_line(self._fields[field]) if subfield is None else self._fields[field].subfields[subfield].value

    def _add(
        self, rule: str, reason: str, action: Action, field: int, subfield: int | None, before: str, after: str
    ) -> None:
        source = self._fields[field]
        code = "" if subfield is None else source.subfields[subfield].code
        if field in self._romanizing and (not code.isalpha() or (source.tag != "880" and action is not Action.NOTICE)):
            return
        proposal = Proposal(
            Job.CJK, rule, Level.REVIEW, reason, action, field, subfield, source.tag, code, before, after
        )
        self._found.setdefault(proposal.key, proposal)


def first_few(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + (" and more" if len(names) > most else "")


def _place(proposal: Proposal) -> int:
    return -1 if proposal.field is None else proposal.field


def _gist(proposal: Proposal) -> str:
    """The same for findings that say the same."""
    if not proposal.code.isalpha():
        return _TAGS_AND_CODES.sub("", proposal.reason)
    # The pinyin job may claim a romanized subfield, so no other fix may wait on one.
    return proposal.key if proposal.action is Action.REPLACE_TEXT and proposal.tag != "880" else proposal.reason
