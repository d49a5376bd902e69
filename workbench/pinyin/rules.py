"""The pinyin job: selecting a record, and proposing its conversion."""

from dataclasses import dataclass, field
from itertools import groupby

from pymarc import Record

from workbench.marc import RawRecord
from workbench.options import Options
from workbench.pinyin import names
from workbench.pinyin.conversion import Converter
from workbench.pinyin.convertible import is_convincing, is_searched
from workbench.pinyin.dedupe import duplicates
from workbench.pinyin.evidence import ONCE_CONVERTED, survey
from workbench.pinyin.field_987 import arrived_status, marker_index
from workbench.pinyin.leftovers import leftovers, marked_for_review
from workbench.pinyin.passage import Setting
from workbench.pinyin.proposals import for_review, proposal_for, taiwan_question
from workbench.pinyin.script import Scripts
from workbench.pinyin.selection import Selection, Stream, could_preselect, is_bibliographic, preselect
from workbench.pinyin.sources import Source, sources_of
from workbench.pinyin.steps import StepTable
from workbench.pinyin.verdict import Rule
from workbench.pinyin.words import Reader
from workbench.proposal import Job, Outcome, Proposal
from workbench.tables import Dictionaries

_NOT_IN_THE_TABLE = "The specification passes this subfield through."


@dataclass
class _Found:
    proposals: list[Proposal] = field(default_factory=list)
    telling: set[str] = field(default_factory=set)  # keys of those that rest on unique Wade-Giles or a table
    convertible: str = ""  # the first subfield that passes the convertible test


class PinyinRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._options = options
        self._steps = dictionaries.built(StepTable)
        self._reader = dictionaries.built(Reader)
        self._converter = dictionaries.built(Converter)
        self._names = names.Names(dictionaries, options)

    def could_select(self, raw: RawRecord) -> bool:
        """From the bytes alone. Never False for a record that `examine` selects."""
        if raw.has(b"987") and any(b"PINYIN" in marker.upper() for marker in raw.fields(b"987")):
            return self._options.recheck or not _is_finished(raw)
        return could_preselect(raw)

    def examine(self, record: Record) -> Outcome:
        if not is_bibliographic(record):
            return Outcome(Job.PINYIN, False, "It is not a bibliographic record.")
        selection = preselect(record)
        if status := arrived_status(record):
            return self._examine_again(record, selection, status)
        if selection.stream is None:
            return Outcome(Job.PINYIN, False, f"{selection.why}.")

        setting = self._setting(record, selection, converted_before=False)
        found = self._propose(setting)
        if not setting.chinese and not found.convertible:
            return Outcome(Job.PINYIN, False, f"{selection.why}, but no convertible Wade-Giles.")
        if not setting.chinese:
            why = f"{selection.why}, and convertible text in {found.convertible}."
        elif setting.evidence and setting.evidence.already_pinyin:
            why = f"{selection.why}, and it is in pinyin already."
        else:
            why = f"{selection.why}."
        return Outcome(Job.PINYIN, True, why, (*found.proposals, *duplicates(record, setting.sources, found.proposals)))

    def _examine_again(self, record: Record, selection: Selection, status: str) -> Outcome:
        if status != "r" and not self._options.recheck:
            return Outcome(Job.PINYIN, False, f"Its 987 has status {status}, so it is not converted again.")
        setting = self._setting(record, selection, converted_before=True)
        found = self._propose(setting)
        if status == "r":
            marker = marker_index(record) or 0
            items = marked_for_review(setting, marker, found.proposals, found.telling, self._reader.syllabary)
            return Outcome(Job.PINYIN, True, "Its 987 has status r: it awaits review.", tuple(items))
        items = leftovers(found.proposals, found.telling)
        why = f"Its 987 has status {status}, and a recheck finds {'some' if items else 'no'} Wade-Giles left."
        return Outcome(Job.PINYIN, bool(items), why, tuple(items))

    def _setting(self, record: Record, selection: Selection, converted_before: bool) -> Setting:
        strict = self._options.strict
        sources = list(sources_of(record, self._steps, self._reader))
        evidence = ONCE_CONVERTED if converted_before else None if strict else survey(sources, self._reader)
        chinese = selection.stream is Stream.CHINESE
        return Setting(record, sources, chinese, selection.languages, evidence, None if strict else Scripts(record))

    def _propose(self, setting: Setting) -> _Found:
        found = _Found()
        for _, group in groupby(setting.sources, key=lambda source: source.field):
            sources = list(group)
            if name := next((source for source in sources if source.steps.method == "PER"), None):
                self._personal_name(name, sources, setting, found)
            else:
                found.proposals += self._subfields(sources, setting, found)
        return found

    def _personal_name(self, name: Source, sources: list[Source], setting: Setting, found: _Found) -> None:
        heading = setting.record.fields[name.field]
        match = self._names.match(name, heading)
        if match or self._names.stays(name, heading):
            own = names.name_places(heading)
            sources = [source for source in sources if source.subfield not in own]
        proposals = self._subfields(sources, setting, found)
        if match and not match.is_established:
            titles, proposals = proposals, names.established(match, name.field, setting, proposals)
            found.telling.update(proposal.key for proposal in proposals if proposal not in titles)
            found.convertible = found.convertible or f"{name.tag} ${name.code}"
        found.proposals += proposals

    def _subfields(self, sources: list[Source], setting: Setting, found: _Found) -> list[Proposal]:
        proposals = []
        for source in sources:
            if proposal := self._subfield(source, setting, found):
                proposals.append(proposal)
        return proposals

    def _subfield(self, source: Source, setting: Setting, found: _Found) -> Proposal | None:
        passed_through = source.steps.scope == "ask" or (source.steps.scope == "chinese" and not setting.chinese)
        if passed_through and self._options.strict:
            return None
        conversion = self._converter.convert(source, setting)
        if conversion is None:
            in_pinyin = setting.evidence and (setting.evidence.already_pinyin or setting.evidence.mostly_pinyin)
            return None if in_pinyin else taiwan_question(source)
        telling = any(not change.words or any(w.form.solid for w in change.words) for change in conversion.changes)
        proposal: Proposal | None = proposal_for(conversion, setting.chinese)
        if proposal and passed_through:
            proposal = for_review(proposal, Rule.LEFTOVER, _NOT_IN_THE_TABLE) if telling else None
        elif proposal and source.steps.method == "PER":
            if not setting.chinese and proposal.rule != Rule.PHRASE:
                proposal = names.unmatched(proposal, source, setting)
            proposal = proposal and self._names.with_suggestions(proposal, setting.record.fields[source.field])
        if proposal is None:
            return None
        if telling:
            found.telling.add(proposal.key)
        if not setting.chinese and not found.convertible and is_searched(source):
            if is_convincing(conversion, self._reader.too_common):
                found.convertible = f"{source.tag} ${source.code}"
        return proposal


def _is_finished(raw: RawRecord) -> bool:
    markers = raw.fields(b"987")
    return len(markers) == 1 and raw.text(b"987", "ad") in ("PINYIN c", "PINYIN n")
