"""What house rules make of one record's proposals. Each one that they touch says so in its reason."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from pymarc import Record

from workbench.fieldline import from_line
from workbench.music.candidates import RECORD_TYPES, Candidate
from workbench.music.facet import Facet, as_facet, materials
from workbench.music.house_rules.table import ADDED, HouseRule, HouseRuleAction, term_and_source
from workbench.music.medium import MediumRules
from workbench.music.medium.merge import media_of_the_item, same_medium
from workbench.music.medium.totals import TERM_CODES
from workbench.music.merge import has_field
from workbench.music.naco import naco
from workbench.music.terms import GENRE
from workbench.proposal import Action, Job, Level, Proposal

LEFT_OUT = "left out by house rule"  # the rule of the notice that stands in a field's place
HOUSE_RULE = "House rule: "  # how the reason begins
_CODES_OF_TERMS = {"382": TERM_CODES, "370": frozenset("g")}

# Makes the field for a tag, a term, the source that the library names for it, and a $3.
FieldMaker = Callable[[str, str, str, str], Facet]


class HouseRules:
    def __init__(self, rules: Sequence[HouseRule], make_field: FieldMaker, media: MediumRules) -> None:
        self._rules, self._make_field, self._media = rules, make_field, media
        self._ruled = lru_cache(maxsize=4096)(self._rule_on)

    def apply(self, record: Candidate, proposals: list[Proposal]) -> list[Proposal]:
        if not self._rules:
            return proposals
        results: list[Proposal] = []
        new_keys: dict[str, str] = {}  # empty for a field that would have been applied, and is no longer proposed
        for proposal in [*proposals, *self._additions(record, proposals)]:
            result = self._ruled(proposal, record.kind)
            is_new_term = result.action is Action.ADD_FIELD and result.after != proposal.after
            if is_new_term and _is_there(record, result, [*results, *self._untouched(proposals, record.kind)]):
                result = _left_out(
                    proposal, f"{result.reason.removesuffix(proposal.reason)}The record has or gains that."
                )
            if result.action is not Action.NOTICE:
                new_keys[proposal.key] = result.key
            elif proposal.level is not Level.REVIEW:
                new_keys[proposal.key] = ""
            results.append(result)
        return list({result.key: _following(result, new_keys) for result in results}.values())

    def _untouched(self, proposals: Sequence[Proposal], kind: str) -> list[Proposal]:
        return [ruled for proposal in proposals if (ruled := self._ruled(proposal, kind)).after == proposal.after]

    def _additions(self, record: Candidate, proposals: Sequence[Proposal]) -> list[Proposal]:
        added: list[Proposal] = []
        for rule in self._rules:
            if rule.action is HouseRuleAction.ADD and record.kind in (rule.types or RECORD_TYPES):
                line = self._make_field(GENRE, *term_and_source(rule.term), "").line
                new = Proposal(Job.MUSIC, ADDED, Level.CERTAIN, _said([rule]), Action.ADD_FIELD, tag=GENRE, after=line)
                if not _is_there(record, new, [*self._untouched(proposals, record.kind), *added]):
                    added.append(new)
        return added

    def _rule_on(self, proposal: Proposal, kind: str) -> Proposal:
        rules = [
            rule
            for rule in self._rules
            if rule.tag in ("", proposal.tag) and rule.rule in ("", proposal.rule) and kind in (rule.types or kind)
        ]
        # The suggestions of a question are ruled on one by one, and the best that is left comes first.
        offered = [self._on_line(line, proposal, rules) for line in (proposal.after, *proposal.alternatives)]
        used = list(dict.fromkeys(rule for _, fitting in offered for rule in fitting))
        lines = list(dict.fromkeys(line for line, _ in offered if line is not None))
        if not lines:
            return _left_out(proposal, _said(used))
        level = proposal.level
        if levels := [rule for rule in rules if rule.level and _has_term(lines[0], rule.term)]:
            level = Level(levels[-1].level)
            used += levels[-1:] * (level is not proposal.level)
        if not used:
            return proposal
        reason = f"{_said(used)} {proposal.reason}"
        return proposal._replace(level=level, reason=reason, after=lines[0], alternatives=tuple(lines[1:]))

    def _on_line(self, line: str, proposal: Proposal, rules: Sequence[HouseRule]) -> tuple[str | None, list[HouseRule]]:
        """What a field becomes, or None if it is left out; and by which rows."""
        # Of two rows about one term, the later holds.
        latest = {
            naco(rule.term): rule
            for rule in rules
            if rule.action in (HouseRuleAction.NEVER, HouseRuleAction.USE) and _has_term(line, rule.term)
        }
        fitting = list(latest.values())
        if never := [rule for rule in fitting if rule.action is HouseRuleAction.NEVER]:
            return None, never[-1:]
        if not fitting or proposal.action is not Action.ADD_FIELD:  # a cataloger's own term is not ours to change
            return line, []
        for rule in fitting:
            line = self.with_term(line, rule.term, rule.instead)
        return line, fitting

    def with_term(self, line: str, term: str, instead: str) -> str:
        """The field that has `term`, with `instead` in its place. That may name its source: Hot music $2 local."""
        field, (text, source) = from_line(line), term_and_source(instead)
        if field.tag == "382":
            return self._media.with_terms(as_facet(field), ((naco(term), text),)).line
        return self._make_field(field.tag, text, source, materials(field)).line


def terms_in(line: str) -> list[str]:
    """Those by which a house rule knows a field."""
    return from_line(line).get_subfields(*_CODES_OF_TERMS.get(line[:3], "a"))


def is_in(record: Record, line: str) -> bool:
    """Whether the record itself has the field, in any form."""
    return _has(Candidate(record), as_facet(from_line(line)))


def _has(record: Candidate, field: Facet) -> bool:
    if field.tag == "382":
        return any(same_medium(own, field) for own in media_of_the_item(record).values())
    return has_field(record, field)


def _has_term(line: str, term: str) -> bool:
    if not term or not line:
        return not term
    return naco(term) in map(naco, terms_in(line))


def _said(rules: Sequence[HouseRule]) -> str:
    return f"{HOUSE_RULE}{'; '.join(rule.wording for rule in rules)}."


def _left_out(proposal: Proposal, reason: str) -> Proposal:
    """A notice that nobody need look at, so that reports can tell what was not done."""
    line = proposal.after or proposal.before
    reason = f"{reason} Left out: {proposal.after or proposal.reason}"
    return Proposal(Job.MUSIC, LEFT_OUT, Level.CERTAIN, reason, Action.NOTICE, proposal.field, None, line[:3], "", line)


def _is_there(record: Candidate, proposal: Proposal, others: Sequence[Proposal]) -> bool:
    """Whether the record has the field, or gains it without waiting for a decision."""
    return _has(record, as_facet(from_line(proposal.after))) or any(
        other.after == proposal.after
        and not other.derived_from
        and (other.level is not Level.REVIEW or proposal.level is Level.REVIEW)
        for other in others
    )


def _following(proposal: Proposal, new_keys: dict[str, str]) -> Proposal:
    """Chamber music is no less true because the library wants no 382."""
    if not proposal.derived_from:
        return proposal
    keys = tuple(new_keys.get(key, key) for key in proposal.derived_from)
    return proposal._replace(derived_from=keys if all(keys) else ())
