"""A finding is a proposal from the CONSER checks. None is applied without a person's decision."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.pairing import linkage
from workbench.fieldline import to_line
from workbench.proposal import Action, Job, Level, Proposal

_TAGS_AND_CODES = re.compile(r"[\d#]+")
_MAX_FIELDS_NAMED = 6


class SubfieldPair(NamedTuple):
    """A subfield pair is a romanized subfield with its match in script, for a check to compare."""

    field: Field  # the field in script
    code: str
    roman: str
    script: str
    is_complete: bool  # whether each should have all of the other's text
    is_name: bool  # whether it is the personal name of a heading


class Problem(NamedTuple):
    """A problem is something that a check found wrong in one subfield."""

    rule: str
    reason: str
    repaired: str | None = None  # the subfield's text with the problem put right, where it is clear how


class Findings:
    """This class collects the findings on one record. Fields and subfields are given by their indexes."""

    def __init__(self, record: Record, romanizing: Collection[int | None] = ()) -> None:
        self._fields, self._romanizing = record.fields, romanizing
        self._proposals: dict[str, Proposal] = {}

    def proposals(self) -> tuple[Proposal, ...]:
        """Return the findings in field order. All those that say the same thing make one question."""
        alike: dict[tuple[str, Action, str], list[Proposal]] = {}
        for proposal in sorted(self._proposals.values(), key=_field_index):
            alike.setdefault((proposal.rule, proposal.action, _grouping_key(proposal)), []).append(proposal)
        merged = [proposal for group in alike.values() for proposal in self._merge(group)]
        return tuple(sorted(merged, key=_field_index))

    def _merge(self, group: list[Proposal]) -> Iterator[Proposal]:
        """Yield one question for a group of findings. The other fixes are applied only if that one is accepted."""
        first, *others = group
        named = first_few(list(dict.fromkeys(map(self._field_name, others))), _MAX_FIELDS_NAMED)
        if not others:
            yield first
        elif first.action is Action.NOTICE:
            yield first._replace(reason=f"{first.reason} Likewise in {named}.")
        else:
            yield first._replace(reason=f"{first.reason} Accepting also mends {len(others)} more, in {named}.")
            for other in others:
                reason = f"{other.reason} It goes with the decision on {self._field_name(first)}."
                yield other._replace(level=Level.CERTAIN, reason=reason, derived_from=(first.key,))

    def _field_name(self, proposal: Proposal) -> str:
        link = linkage(self._fields[proposal.field]) if proposal.tag == "880" and proposal.field is not None else None
        return f"880 ({link.tag})" if link else proposal.tag

    def notice(self, rule: str, reason: str, field: int, subfield: int | None = None) -> None:
        text = self._text(field, subfield)
        self._add(rule, reason, Action.NOTICE, field, subfield, before=text, after=text)

    def replace_text(self, rule: str, reason: str, field: int, subfield: int | None, after: str) -> None:
        before = self._fields[field].data or "" if subfield is None else self._text(field, subfield)
        self._add(rule, reason, Action.REPLACE_TEXT, field, subfield, before=before, after=after)

    def add_problems(self, field: int, subfield: int, problems: Sequence[Problem]) -> None:
        """Add a notice for each problem without a repair, and one fix for the rest, whose repairs are cumulative."""
        repairable = [problem for problem in problems if problem.repaired is not None]
        if repairable:
            reasons = " ".join(problem.reason for problem in repairable)
            self.replace_text(repairable[0].rule, reasons, field, subfield, repairable[-1].repaired or "")
        for problem in problems:
            if problem.repaired is None:
                self.notice(problem.rule, problem.reason, field, subfield)

    def set_indicators(self, rule: str, reason: str, field: int, after: str) -> None:
        before = self._fields[field].indicator1 + self._fields[field].indicator2
        self._add(rule, reason, Action.SET_INDICATORS, field, subfield=None, before=before, after=after)

    def add_field(self, rule: str, reason: str, line: str) -> None:
        proposal = Proposal(Job.CJK, rule, Level.REVIEW, reason, Action.ADD_FIELD, tag=line[:3], after=line)
        self._proposals[proposal.key] = proposal

    def replace_field(self, rule: str, reason: str, field: int, line: str) -> None:
        self._add(rule, reason, Action.REPLACE_FIELD, field, subfield=None, before=self._text(field), after=line)

    def remove_field(self, rule: str, reason: str, field: int) -> None:
        self._add(rule, reason, Action.REMOVE_FIELD, field, subfield=None, before=self._text(field), after="")

    def remove_link(self, rule: str, reason: str, field: int) -> None:
        subfield = self.link_subfield(field)
        self._add(rule, reason, Action.REMOVE_SUBFIELD, field, subfield, before=self._text(field, subfield), after="")

    def link_subfield(self, field: int) -> int:
        return [code for code, _ in self._fields[field].subfields].index("6")

    def _text(self, field: int, subfield: int | None = None) -> str:
        return to_line(self._fields[field]) if subfield is None else self._fields[field].subfields[subfield].value

    def _add(
        self, rule: str, reason: str, action: Action, field: int, subfield: int | None, before: str, after: str
    ) -> None:
        source = self._fields[field]
        code = "" if subfield is None else source.subfields[subfield].code
        # A field that is being romanized gets its links and tags anew, so they are not asked about.
        if field in self._romanizing and (not code.isalpha() or (source.tag != "880" and action is not Action.NOTICE)):
            return
        proposal = Proposal(Job.CJK, rule, Level.REVIEW, reason, action, field=field, subfield=subfield)
        proposal = proposal._replace(tag=source.tag, code=code, before=before, after=after)
        self._proposals.setdefault(proposal.key, proposal)


def first_few(names: Sequence[str], max_count: int, separator: str = ", ") -> str:
    return separator.join(names[:max_count]) + (" and more" if len(names) > max_count else "")


def _field_index(proposal: Proposal) -> int:
    return -1 if proposal.field is None else proposal.field


def _grouping_key(proposal: Proposal) -> str:
    """Return a key that is equal for findings that say the same. Those on fields or links may differ in numbers."""
    if not proposal.code.isalpha():
        return _TAGS_AND_CODES.sub("", proposal.reason)
    # The pinyin job may claim a romanized subfield, so no other fix may wait on one.
    return proposal.key if proposal.action is Action.REPLACE_TEXT and proposal.tag != "880" else proposal.reason
