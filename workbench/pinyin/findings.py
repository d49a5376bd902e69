"""Going through a record's fields, and gathering the proposals for them."""

from collections.abc import Hashable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from workbench.options import Options
from workbench.pinyin import names
from workbench.pinyin.conversion import Converter
from workbench.pinyin.convertible import is_convincing, is_searched
from workbench.pinyin.passage import Setting
from workbench.pinyin.plain import PlainText
from workbench.pinyin.proposals import for_review, proposal_for, taiwan_question
from workbench.pinyin.sources import Source
from workbench.pinyin.verdict import Rule
from workbench.pinyin.words import RECURRING, Reader, is_solid
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

_NOT_IN_THE_TABLE = "The specification passes this subfield through."
_MOST_KEPT = 20_000
_FIELD, _METHOD = attrgetter("field"), attrgetter("steps.method")


class Finding(NamedTuple):
    proposal: Proposal
    telling: bool = False  # it rests on unique Wade-Giles, a table or an authority record
    selects: bool = False  # it passes the convertible test


_NEW = Finding(Proposal(Job.PINYIN, "", Level.CERTAIN, "", Action.NOTICE))  # stands for a case not yet judged


class Finder:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._strict = options.strict
        self._too_common = dictionaries.built(Reader).too_common
        self._converter = dictionaries.built(Converter)
        self._plain = dictionaries.built(PlainText)
        self.names = names.Names(dictionaries, options)
        self._judged: dict[Hashable, Finding | None] = {}

    def findings(self, setting: Setting) -> list[Finding]:
        found: list[Finding] = []
        for _, group in groupby(setting.sources, key=_FIELD):
            sources = list(group)
            if "PER" in map(_METHOD, sources):
                found += self._personal_name(sources, setting)
            else:
                found += self._subfields(sources, setting)
        return found

    def _personal_name(self, sources: Sequence[Source], setting: Setting) -> list[Finding]:
        name = next(source for source in sources if source.steps.method == "PER")
        heading = setting.record.fields[name.field]
        match = self.names.match(name, heading)
        if match or self.names.stays(name, heading):
            own = names.name_places(heading)
            sources = [source for source in sources if source.subfield not in own]
        titles = self._subfields(sources, setting) if sources else []
        if not match or match.is_established:
            return titles
        proposals = names.established(match, name.field, setting, [title.proposal for title in titles])
        whole_field = any(proposal.subfield is None for proposal in proposals)
        return [Finding(proposal, True, True) for proposal in proposals] + ([] if whole_field else titles)

    def _subfields(self, sources: Sequence[Source], setting: Setting) -> list[Finding]:
        """Those of one field. What recurs, such as an imprint or a series, is judged once."""
        found, circumstances = [], setting.circumstances(sources[0].field)
        for source in sources:
            case = (source[2:-1], circumstances)  # without its place in the record, and the words its text gives
            finding = self._judged.get(case, _NEW)
            if finding is _NEW:
                looks, finding = setting.looks, self._subfield(source, setting)
                if setting.looks == looks and len(source.text) <= RECURRING:
                    if len(self._judged) >= _MOST_KEPT:
                        self._judged.clear()
                    self._judged[case] = finding
            elif finding and (was := finding.proposal)[5:7] != source[:2]:
                finding = Finding(Proposal._make(was[:5] + source[:2] + was[7:]), *finding[1:])
            if finding:
                found.append(finding)
        return found

    def _subfield(self, source: Source, setting: Setting) -> Finding | None:
        if plain := self._plain.proposal(source, setting):
            return Finding(plain, telling=True)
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
            if proposal.level is Level.REVIEW:
                proposal = self.names.with_suggestions(proposal, setting.wider.record.fields[source.field])
        selects = not setting.chinese and is_searched(source) and is_convincing(conversion, self._too_common)
        return Finding(proposal, telling, selects)
