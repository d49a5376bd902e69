"""The pinyin job: selecting a record, and proposing its conversion."""

from pymarc import Record

from workbench.marc import RawRecord
from workbench.options import Options
from workbench.pinyin.dedupe import duplicates
from workbench.pinyin.evidence import ONCE_CONVERTED, Evidence, survey
from workbench.pinyin.field_987 import arrived_status, marker_index
from workbench.pinyin.findings import Finder
from workbench.pinyin.leftovers import leftovers, marked_for_review
from workbench.pinyin.lost_marks import LostMarks
from workbench.pinyin.passage import Setting
from workbench.pinyin.script import script_fields
from workbench.pinyin.selection import Selection, Stream, could_preselect, is_bibliographic, preselect
from workbench.pinyin.sources import sources_of
from workbench.pinyin.steps import StepTable
from workbench.pinyin.words import Reader
from workbench.proposal import Job, Outcome
from workbench.tables import Dictionaries


class PinyinRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._options = options
        self._steps = dictionaries.built(StepTable)
        self._reader = dictionaries.built(Reader)
        self._lost_marks = dictionaries.built(LostMarks)
        self._finder = Finder(dictionaries, options)

    def could_select(self, raw: RawRecord) -> bool:
        """From the bytes alone. Never False for a record that `examine` selects."""
        markers = raw.fields(b"987")
        if not any(b"PINYIN" in marker.upper() for marker in markers):
            return could_preselect(raw)
        is_finished = len(markers) == 1 and raw.text(b"987", "ad") in ("PINYIN c", "PINYIN n")
        return self._options.recheck or not is_finished

    def examine(self, record: Record) -> Outcome:
        if not is_bibliographic(record):
            return Outcome(Job.PINYIN, False, "It is not a bibliographic record.")
        selection = preselect(record)
        if status := arrived_status(record):
            return self._examine_again(record, selection, status)
        if selection.stream is None:
            return Outcome(Job.PINYIN, False, f"{selection.why}.")

        setting = self._setting(record, selection)
        findings = self._finder.findings(setting)
        why = selection.why
        if not setting.chinese:
            first = next((finding.proposal for finding in findings if finding.selects), None)
            if first is None:
                return Outcome(Job.PINYIN, False, f"{why}, but no convertible Wade-Giles.")
            why += f", and convertible text in its {first.tag}"
        elif setting.evidence and setting.evidence.already_pinyin:
            why += ", and it is in pinyin already"
        proposals = [finding.proposal for finding in findings]
        return Outcome(Job.PINYIN, True, f"{why}.", (*proposals, *duplicates(record, setting.sources, proposals)))

    def _examine_again(self, record: Record, selection: Selection, status: str) -> Outcome:
        if status != "r" and not self._options.recheck:
            return Outcome(Job.PINYIN, False, f"Its 987 has status {status}, so it is not converted again.")
        setting = self._setting(record, selection, ONCE_CONVERTED)
        findings = self._finder.findings(setting)
        if status == "r":
            marker = record.fields[marker_index(record) or 0]
            items = marked_for_review(setting, marker, findings, self._reader.syllabary)
            return Outcome(Job.PINYIN, True, "Its 987 has status r: it awaits review.", tuple(items))
        items = leftovers(findings)
        why = f"Its 987 has status {status}, and a recheck finds {'some' if items else 'no'} Wade-Giles left."
        return Outcome(Job.PINYIN, bool(items), why, tuple(items))

    def _setting(self, record: Record, selection: Selection, evidence: Evidence | None = None) -> Setting:
        strict = self._options.strict
        sources = sources_of(record, self._steps, self._reader, {} if strict else script_fields(record))
        if not strict and evidence is None:
            # Chiang, Ching-kuo and Ting, K. H. stand in pinyin records too, and so show nothing.
            stays = self._finder.names.stays
            telling = [s for s in sources if not (s.steps.method == "PER" and stays(s, record.fields[s.field]))]
            evidence = survey(telling, self._reader)
            if evidence.wade_giles and (lost := self._lost_marks.in_record(sources)):
                evidence = evidence._replace(lost_marks=lost)
        chinese = selection.stream is Stream.CHINESE
        return Setting(record, sources, chinese, selection.languages, evidence)
