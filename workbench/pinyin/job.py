"""The pinyin job: selecting a record, and proposing its conversion."""

from collections.abc import Iterator, Sequence

from pymarc import Field, Record

from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord, undecoded
from workbench.options import Options
from workbench.pinyin.already_marked import BothWays, leftovers, marked_for_review
from workbench.pinyin.duplicates import duplicates
from workbench.pinyin.evidence.facts import Weighed
from workbench.pinyin.evidence.marks import LEFT_OVER, LOST, SLIP, MarkEvidence
from workbench.pinyin.evidence.reasons import why_undecoded
from workbench.pinyin.evidence.record import FieldShows, RecordShows, weigh_record
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.field_987 import arrived_status, has_note, marker_index
from workbench.pinyin.findings import Finder, Finding
from workbench.pinyin.selection import ConversionStream, Selection, could_preselect, is_bibliographic, preselect
from workbench.pinyin.spec.steps import StepTable
from workbench.pinyin.subfields import FieldKind, subfields_of, whole_text
from workbench.pinyin.verdict import OF_LOST_MARKS, Loss, Rule
from workbench.proposal import Action, Job, Level, Outcome, Proposal
from workbench.tables import Dictionaries

_HEADINGS = (FieldKind.HEADING, FieldKind.PLACE)


class PinyinRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._options = options
        self._steps = dictionaries.built(StepTable)
        self._reference = dictionaries.built(Reference)
        self._marks = MarkEvidence(dictionaries, options)
        self._finder = Finder(dictionaries, options)

    def could_select(self, raw: RawRecord) -> bool:
        """From the bytes alone. Never False for a record that `examine` selects."""
        markers = raw.fields("987")
        if not (markers and any(b"PINYIN" in marker.upper() for marker in markers)):
            return chr(raw.leader[6]) not in NOT_BIBLIOGRAPHIC if self._options.all_records else could_preselect(raw)
        is_finished = len(markers) == 1 and raw.text("987", "ad") in ("PINYIN c", "PINYIN n")
        return self._options.recheck or not is_finished

    def examine(self, record: Record) -> Outcome:
        return self.examine_all([record])[0]

    def examine_all(self, records: Sequence[Record]) -> list[Outcome]:
        """Stage by stage, which is markedly faster than record by record. No record has a say in another's outcome."""
        selections = [*map(self._select, records)]
        chosen = [(record, one) for record, one in zip(records, selections, strict=True) if isinstance(one, Selection)]
        weighed = [self._weigh(record, selection) for record, selection in chosen]
        results = zip(weighed, self._finder.find(weighed), strict=True)
        return [_outcome(one, *next(results)) if isinstance(one, Selection) else one for one in selections]

    def _select(self, record: Record) -> Selection | Outcome:
        """The outcome of a record that is not to be converted, or was converted before."""
        if not is_bibliographic(record):
            return Outcome(Job.PINYIN, False, "It is not a bibliographic record.")
        selection = preselect(record)
        if status := arrived_status(record):
            return self._examine_again(record, selection, status)
        if selection.stream is None and not self._options.all_records:
            return Outcome(Job.PINYIN, False, f"{selection.why}.")
        return selection

    def _examine_again(self, record: Record, selection: Selection, status: str) -> Outcome:
        if status != "r" and not self._options.recheck:
            return Outcome(Job.PINYIN, False, f"Its 987 has status {status}, so it is not converted again.")
        marker = record.fields[marker_index(record) or 0]
        # The specification has no rules for such a record, so the evidence is weighed even under --strict.
        coded = self._coded(record, selection)._replace(strict=False, unrelated=False, loss=_noted_loss(marker))
        subfields = subfields_of(record, self._steps, self._reference.reader, extended=True)
        _, fields = weigh_record(coded, subfields, self._reference.reader)
        (findings,) = self._finder.find([Weighed(record, subfields, coded._replace(mostly_pinyin=True), fields)])
        if status != "r":
            items = leftovers(findings)
            why = f"Its 987 has status {status}, and a recheck finds {'something' if items else 'nothing'} to mend."
            return Outcome(Job.PINYIN, bool(items), why, tuple(items))

        was = coded._replace(recheck=False, reopened=True, clear=frozenset(FieldKind), romanized=True)
        (earlier,) = self._finder.find([Weighed(record, subfields, was, fields)])
        items = marked_for_review(record, subfields, marker, BothWays(findings, earlier), self._reference)
        return Outcome(Job.PINYIN, True, "Its 987 has status r: it awaits review.", tuple(items))

    def _coded(self, record: Record, selection: Selection) -> RecordShows:
        return RecordShows(
            selection.stream is ConversionStream.CHINESE,
            selection.languages,
            self._options.strict,
            selection.roman_script,
            selection.from_chinese,
            unrelated=selection.stream is None,
            recheck=self._options.recheck,
            undecoded=bool(undecoded(whole_text(record))),
        )

    def _weigh(self, record: Record, selection: Selection) -> Weighed:
        coded, reader = self._coded(record, selection), self._reference.reader
        if coded.strict and not coded.unrelated:
            subfields = subfields_of(record, self._steps, self._reference.strict_reader, extended=False)
            subfields = [own for own in subfields if own.steps.applies(coded.chinese)]
            return Weighed(record, subfields, coded._replace(recheck=False), {})
        coded = coded._replace(strict=False) if coded.strict else coded
        subfields = subfields_of(record, self._steps, reader, extended=coded.chinese or coded.unrelated)
        if coded.unrelated:
            # Nothing suggests that a cataloger romanized its description.
            subfields = [own for own in subfields if own.kind in _HEADINGS]
        # Chiang, Ching-kuo and Ting, K. H. stand in pinyin records too, and so show nothing.
        stays = self._finder.names.stays
        witnesses = [s for s in subfields if not (s.steps.method == "PER" and stays(s, record.fields[s.field]))]
        shows, fields = weigh_record(coded, witnesses, reader)
        # What is left of Wade-Giles among pinyin was often left because it had no marks to show for it.
        shows = shows._replace(loss=LEFT_OVER if shows.already_pinyin else self._marks.loss(witnesses))
        if selection.by_country and not (shows.romanized or FieldShows.PINYIN in fields.values()):
            return self._weigh(
                record, selection._replace(stream=ConversionStream.NON_CHINESE, roman_script=True, by_country=False)
            )
        return Weighed(record, subfields, shows, fields)


def _outcome(selection: Selection, weighed: Weighed, findings: Sequence[Finding]) -> Outcome:
    record, subfields, shows, _ = weighed
    why = selection.why if selection.stream else "Every record is looked at"
    if not shows.chinese:
        first = next((finding.proposal for finding in findings if finding.selects), None)
        if first is None:
            return Outcome(Job.PINYIN, False, f"{why}, but no convertible Wade-Giles.")
        why += f", and convertible text in its {first.tag}"
    elif shows.already_pinyin:
        why += ", and it is in pinyin already"
    proposals = [finding.proposal for finding in findings]
    proposals += list(duplicates(record, subfields, proposals))
    if proposals and shows.undecoded:
        proposals += list(_undecoded(record, proposals))
    return Outcome(Job.PINYIN, True, f"{why}.", tuple(proposals))


def _noted_loss(marker: Field) -> Loss:
    return Loss(*(LOST if has_note(marker, note) else SLIP for note in OF_LOST_MARKS))


def _undecoded(record: Record, proposals: Sequence[Proposal]) -> Iterator[Proposal]:
    """A record with text that could not be read is not called converted until a person has seen it."""
    asked = {proposal.field for proposal in proposals if proposal.rule == Rule.UNDECODED}
    for index, field in enumerate(record.fields):
        for place, (code, text) in enumerate(field.subfields if index not in asked else ()):
            if piece := undecoded(text):
                converted = next((p for p in proposals if (p.field, p.subfield) == (index, place)), None)
                if converted is None or undecoded(converted.after):
                    reason = why_undecoded(piece)
                    about = (index, place, field.tag, code, text)
                    yield Proposal(Job.PINYIN, Rule.UNDECODED.value, Level.REVIEW, reason, Action.NOTICE, *about)
                    return
