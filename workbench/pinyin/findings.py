"""Going through a record's fields, and gathering the proposals for them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from operator import attrgetter

from pymarc import Record

from workbench.normalization import is_decomposed
from workbench.options import Options
from workbench.pinyin.convert import Conversion, Converter
from workbench.pinyin.evidence.facts import Facts, Gatherer, Weighed
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.names import personal
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.verdict import Rule
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

_FIELD = attrgetter("proposal.field")


@dataclass(slots=True)
class Finding:
    proposal: Proposal
    selects: bool  # it passes the convertible test


class Finder:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._converter = dictionaries.built(Converter)
        self._reference = dictionaries.built(Reference)
        self.names = personal.Names(dictionaries, options)

    def find(self, records: Sequence[Weighed]) -> list[list[Finding]]:
        facts = [Gatherer(weighed, self._reference, self.names).facts() for weighed in records]
        texts = [own.text for weighed in records for own in weighed.subfields]
        conversions = iter(self._converter.convert([*zip(texts, chain.from_iterable(facts), strict=True)]))
        return [self._in_record(weighed, own, conversions) for weighed, own in zip(records, facts, strict=True)]

    def _in_record(
        self, weighed: Weighed, all_facts: Sequence[Facts], conversions: Iterator[Conversion | None]
    ) -> list[Finding]:
        """It takes one of the conversions for each of its subfields."""
        record, found = weighed.record, []
        names: dict[int, tuple[SubfieldText, Facts]] = {}
        for own, facts, new in zip(weighed.subfields, all_facts, conversions, strict=False):
            if own.steps.method == "PER":
                names.setdefault(own.field, (own, facts))
            if new and new.decomposed and is_decomposed(record, record.fields[own.field]):
                new = new.decomposed
            if new:
                found.append(_finding(own, new))
        for name, facts in names.values():
            found = self._with_personal_name(record, name, facts, found)
        return found

    def _with_personal_name(
        self, record: Record, name: SubfieldText, facts: Facts, found: list[Finding]
    ) -> list[Finding]:
        """The authority file comes first, then the names established by usage, then the rules."""
        heading = record.fields[name.field]
        start, end = bisect_left(found, name.field, key=_FIELD), bisect_right(found, name.field, key=_FIELD)
        match, own = self.names.match(name, heading), found[start:end]
        if match or self.names.stays(name, heading):
            places = personal.name_places(heading)
            # A keying error only makes it look like a Western name.
            is_miskeyed = any(one.proposal.rule == Rule.MISKEYED and one.proposal.subfield in places for one in own)
            if match or not is_miskeyed or self.names.is_excluded(name, heading):
                own = [one for one in own if one.proposal.subfield not in places]
        own = [
            Finding(self.names.with_suggestions(one.proposal, heading), one.selects)
            if one.proposal.subfield == name.subfield and one.proposal.level is Level.REVIEW
            else one
            for one in own
        ]
        if match and not match.is_established:
            shows = facts.record
            is_asked = not shows.strict and (
                facts.nearby.linked or shows.unrelated or (shows.chinese and shows.already_pinyin)
            )
            proposals = personal.established(match, record, name.field, is_asked, [one.proposal for one in own])
            whole_field = any(proposal.subfield is None for proposal in proposals)
            own = [Finding(proposal, True) for proposal in proposals] + ([] if whole_field else own)
        return found[:start] + own + found[end:]


def _finding(own: SubfieldText, new: Conversion) -> Finding:
    kind = Job.PINYIN, new.rule, new.level, new.reason, Action.REPLACE_TEXT
    place = own.field, own.subfield, own.tag, own.code
    return Finding(Proposal(*kind, *place, own.text, new.after, new.partial, new.alternatives, new.notes), new.selects)
