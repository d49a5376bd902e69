"""Going through a record's fields, and gathering the proposals for them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Record

from workbench.normalization import is_decomposed
from workbench.options import Options
from workbench.pinyin.convert import Converter
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.names import personal
from workbench.pinyin.subfields import SubfieldText
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

WithFacts = tuple[SubfieldText, Facts]


class Finding(NamedTuple):
    proposal: Proposal
    selects: bool  # it passes the convertible test


class Finder:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._converter = dictionaries.built(Converter)
        self.names = personal.Names(dictionaries, options)

    def find(self, record: Record, fields: Iterable[list[WithFacts]]) -> list[Finding]:
        found: list[Finding] = []
        for field in fields:
            for pair in field:
                if pair[0].steps.method == "PER":
                    found += self._personal_name(record, pair, field)
                    break
            else:
                found += self._subfields(record, field)
        return found

    def _personal_name(self, record: Record, name: WithFacts, field: Sequence[WithFacts]) -> list[Finding]:
        """The authority file comes first, then the names established by usage, then the rules."""
        own, facts = name
        heading = record.fields[own.field]
        match = self.names.match(own, heading)
        if match or self.names.stays(own, heading):
            places = personal.name_places(heading)
            field = [pair for pair in field if pair[0].subfield not in places]
        others = [
            one._replace(proposal=self.names.with_suggestions(one.proposal, heading))
            if one.proposal.subfield == own.subfield and one.proposal.level is Level.REVIEW
            else one
            for one in self._subfields(record, field)
        ]
        if not match or match.is_established:
            return others
        shows = facts.record
        is_asked = not shows.strict and (
            facts.nearby.linked or shows.unrelated or (shows.chinese and shows.already_pinyin)
        )
        proposals = personal.established(match, record, own.field, is_asked, [one.proposal for one in others])
        whole_field = any(proposal.subfield is None for proposal in proposals)
        return [Finding(proposal, True) for proposal in proposals] + ([] if whole_field else others)

    def _subfields(self, record: Record, subfields: Sequence[WithFacts]) -> list[Finding]:
        found = []
        for own, facts in subfields:
            new = self._converter.convert(own.text, facts)
            if new and new.accented and is_decomposed(record, record.fields[own.field]):
                new = self._converter.convert(own.text, facts, decomposed=True)
            if new:
                proposal = Proposal(
                    Job.PINYIN,
                    new.rule,
                    new.level,
                    new.reason,
                    Action.REPLACE_TEXT,
                    own.field,
                    own.subfield,
                    own.tag,
                    own.code,
                    own.text,
                    new.after,
                    new.partial,
                    new.alternatives,
                    new.notes,
                )
                found.append(Finding(proposal, new.selects))
        return found
