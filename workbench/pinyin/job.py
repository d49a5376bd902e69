"""The pinyin job: selecting a record, and proposing its conversion."""

from pymarc import Record

from workbench.marc import RawRecord
from workbench.options import Options
from workbench.pinyin.already_marked import leftovers, marked_for_review
from workbench.pinyin.duplicates import duplicates
from workbench.pinyin.evidence.facts import facts_of
from workbench.pinyin.evidence.lexicon import Lexicon
from workbench.pinyin.evidence.record import FieldShows, RecordShows, weigh_record
from workbench.pinyin.evidence.script import script_fields
from workbench.pinyin.field_987 import arrived_status, marker_index
from workbench.pinyin.findings import Finder, Found
from workbench.pinyin.selection import ConversionStream, Selection, could_preselect, is_bibliographic, preselect
from workbench.pinyin.spec.steps import StepTable
from workbench.pinyin.subfields import SubfieldText, subfields_of
from workbench.proposal import Job, Outcome
from workbench.tables import Dictionaries


class PinyinRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._options = options
        self._steps = dictionaries.built(StepTable)
        self._lexicon = dictionaries.built(Lexicon)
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

        subfields = subfields_of(record, self._steps, self._lexicon.reader)
        shows, fields = self._weigh(record, selection, subfields)
        findings = self._find(record, subfields, shows, fields)
        why = selection.why
        if not shows.chinese:
            first = next((finding.proposal for finding in findings if finding.selects), None)
            if first is None:
                return Outcome(Job.PINYIN, False, f"{why}, but no convertible Wade-Giles.")
            why += f", and convertible text in its {first.tag}"
        elif shows.already_pinyin:
            why += ", and it is in pinyin already"
        proposals = [finding.proposal for finding in findings]
        return Outcome(Job.PINYIN, True, f"{why}.", (*proposals, *duplicates(record, subfields, proposals)))

    def _examine_again(self, record: Record, selection: Selection, status: str) -> Outcome:
        if status != "r" and not self._options.recheck:
            return Outcome(Job.PINYIN, False, f"Its 987 has status {status}, so it is not converted again.")
        subfields = subfields_of(record, self._steps, self._lexicon.reader)
        # After an earlier conversion, only unique Wade-Giles and the 880 prove anything.
        shows = self._coded(selection)._replace(strict=False, wade_giles=True)
        findings = self._find(record, subfields, shows, {})
        if status == "r":
            marker = record.fields[marker_index(record) or 0]
            items = marked_for_review(record, subfields, marker, findings, self._lexicon)
            return Outcome(Job.PINYIN, True, "Its 987 has status r: it awaits review.", tuple(items))
        items = leftovers(findings)
        why = f"Its 987 has status {status}, and a recheck finds {'some' if items else 'no'} Wade-Giles left."
        return Outcome(Job.PINYIN, bool(items), why, tuple(items))

    def _coded(self, selection: Selection) -> RecordShows:
        return RecordShows(selection.stream is ConversionStream.CHINESE, selection.languages, self._options.strict)

    def _weigh(
        self, record: Record, selection: Selection, subfields: list[SubfieldText]
    ) -> tuple[RecordShows, dict[int, FieldShows]]:
        if self._options.strict:
            return self._coded(selection), {}
        # Chiang, Ching-kuo and Ting, K. H. stand in pinyin records too, and so show nothing.
        stays = self._finder.names.stays
        witnesses = [s for s in subfields if not (s.steps.method == "PER" and stays(s, record.fields[s.field]))]
        shows, fields = weigh_record(self._coded(selection), witnesses, self._lexicon.reader)
        if shows.wade_giles and (lost := self._lexicon.lost_marks.in_record(subfields)):
            shows = shows._replace(lost_marks=lost)
        return shows, fields

    def _find(
        self, record: Record, subfields: list[SubfieldText], shows: RecordShows, fields: dict[int, FieldShows]
    ) -> list[Found]:
        if self._options.strict:
            subfields = [own for own in subfields if own.steps.applies(shows.chinese)]
        scripts = {} if self._options.strict else script_fields(record)
        facts = facts_of(record, subfields, scripts, shows, fields, self._lexicon)
        return self._finder.find(record, zip(subfields, facts, strict=True))
