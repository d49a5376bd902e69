"""Going through a record's fields, and gathering the proposals for them."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from workbench.options import Options
from workbench.pinyin import names
from workbench.pinyin.conversion import Converter
from workbench.pinyin.convertible import is_convincing, is_searched
from workbench.pinyin.passage import Setting
from workbench.pinyin.proposals import for_review, proposal_for, taiwan_question
from workbench.pinyin.sources import Source
from workbench.pinyin.verdict import Rule
from workbench.pinyin.words import Reader, is_solid
from workbench.proposal import Proposal
from workbench.tables import Dictionaries

_NOT_IN_THE_TABLE = "The specification passes this subfield through."


class Finding(NamedTuple):
    proposal: Proposal
    telling: bool = False  # it rests on unique Wade-Giles, a table or an authority record
    selects: bool = False  # it passes the convertible test


class Finder:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._strict = options.strict
        self._too_common = dictionaries.built(Reader).too_common
        self._converter = dictionaries.built(Converter)
        self.names = names.Names(dictionaries, options)

    def findings(self, setting: Setting) -> list[Finding]:
        found: list[Finding] = []
        for _, group in groupby(setting.sources, key=lambda source: source.field):
            sources = list(group)
            name = next((source for source in sources if source.steps.method == "PER"), None)
            found += self._personal_name(name, sources, setting) if name else self._subfields(sources, setting)
        return found

    def _personal_name(self, name: Source, sources: Sequence[Source], setting: Setting) -> list[Finding]:
        heading = setting.record.fields[name.field]
        match = self.names.match(name, heading)
        if match or self.names.stays(name, heading):
            own = names.name_places(heading)
            sources = [source for source in sources if source.subfield not in own]
        titles = list(self._subfields(sources, setting))
        if not match or match.is_established:
            return titles
        proposals = names.established(match, name.field, setting, [title.proposal for title in titles])
        whole_field = any(proposal.subfield is None for proposal in proposals)
        return [Finding(proposal, True, True) for proposal in proposals] + ([] if whole_field else titles)

    def _subfields(self, sources: Sequence[Source], setting: Setting) -> Iterator[Finding]:
        for source in sources:
            if finding := self._subfield(source, setting):
                yield finding

    def _subfield(self, source: Source, setting: Setting) -> Finding | None:
        passed_through = source.steps.scope == "ask" or (source.steps.scope == "chinese" and not setting.chinese)
        if passed_through and self._strict:
            return None
        if (conversion := self._converter.convert(source, setting)) is None:
            question = taiwan_question(source, setting)
            return Finding(question) if question else None
        telling = any(not change.words or is_solid(change.words) for change in conversion.changes)
        proposal = proposal_for(conversion, setting.chinese)
        if passed_through:
            return Finding(for_review(proposal, Rule.LEFTOVER, _NOT_IN_THE_TABLE), True) if telling else None
        if source.steps.method == "PER":
            if not setting.chinese and proposal.rule != Rule.PHRASE:
                if not names.looks_convertible(source, setting):
                    return None
                proposal = names.unmatched(proposal, source)
            proposal = self.names.with_suggestions(proposal, setting.record.fields[source.field])
        selects = not setting.chinese and is_searched(source) and is_convincing(conversion, self._too_common)
        return Finding(proposal, telling, selects)
