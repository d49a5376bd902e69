"""Studying a record finds the subfields to convert, and what the record and each of its fields show."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.pairing import script_partners
from workbench.options import Options
from workbench.pinyin.evidence.marks import MarkEvidence
from workbench.pinyin.evidence.record import IN_PINYIN, FieldEvidence, RecordEvidence, add_text_evidence
from workbench.pinyin.field_987 import has_note
from workbench.pinyin.names.bodies_and_titles import MatchedSubfield
from workbench.pinyin.names.personal import EstablishedNames, has_other_words
from workbench.pinyin.selection import ConversionStream, Selection
from workbench.pinyin.spec.steps import Coverage, StepTable
from workbench.pinyin.subfields import HEADING, PLACE, Position, SubfieldText, subfields_of
from workbench.pinyin.text.signs import is_plain_wade_giles
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.worn_tokenizer import WornTokenizer
from workbench.pinyin.thresholds import DOUBTFUL, LOST, SLIP
from workbench.pinyin.verdict import OF_LOST_MARKS, Loss
from workbench.tables import Dictionaries

_HEADINGS = (HEADING, PLACE)


class StudiedRecord(NamedTuple):
    record: Record
    subfields: Sequence[SubfieldText]
    evidence: RecordEvidence
    fields: Mapping[int, FieldEvidence] = {}  # by index
    partners: Mapping[int, int] = {}  # for each romanized field's index, that of its partner in script
    matched: Mapping[Position, MatchedSubfield] = {}  # by the authority records of bodies and titles
    named_in_987: Mapping[Position, tuple[str, ...]] = {}  # as in `Facts`


class RecordStudy:
    def __init__(self, dictionaries: Dictionaries, options: Options, names: EstablishedNames) -> None:
        self._recheck, self._names = options.recheck, names
        self._steps = dictionaries.cached(StepTable)
        self._tokenizer, self._worn_tokenizer = dictionaries.cached(Tokenizer), dictionaries.cached(WornTokenizer)
        self._marks = MarkEvidence(dictionaries, options)

    def as_specified(self, record: Record, selection: Selection) -> StudiedRecord:
        """Take only the subfields that the specification converts, and no evidence but the record's codes."""
        coded = self._coded(selection)._replace(recheck=False)
        subfields = subfields_of(record, self._steps, self._tokenizer, Coverage.SPECIFIED, {})
        return StudiedRecord(record, [sub for sub in subfields if sub.steps.applies(coded.chinese)], coded)

    def with_evidence(self, record: Record, selection: Selection) -> StudiedRecord:
        coded = self._coded(selection)
        coverage = Coverage.EXTENDED if coded.chinese or coded.unrelated else Coverage.REST_OFFERED
        partners = script_partners(record)
        subfields = subfields_of(record, self._steps, self._worn_tokenizer, coverage, partners)
        witnesses = [
            subfield for subfield in subfields if not (subfield.is_personal_name and self._is_kept(subfield, record))
        ]
        if coded.unrelated:
            # Nothing suggests that a cataloger romanized its description, so only plain Wade-Giles counts there.
            witnesses = [subfield for subfield in witnesses if subfield.kind in _HEADINGS]
            subfields = [sub for sub in subfields if sub.kind in _HEADINGS or is_plain_wade_giles(sub.words)]
        evidence, fields = add_text_evidence(coded, witnesses, self._worn_tokenizer)
        if selection.by_country and not (evidence.romanized or IN_PINYIN in fields.values()):
            # Music that only its country selects is no Chinese record unless it shows Chinese.
            selection = selection._replace(stream=ConversionStream.NON_CHINESE, roman_script=True, by_country=False)
            return self.with_evidence(record, selection)
        # What is left of Wade-Giles among pinyin was often left because it had no marks to show for it.
        loss = Loss(DOUBTFUL, DOUBTFUL) if evidence.already_pinyin else self._marks.loss(witnesses)
        matched = self._names.bodies_and_titles.matched_subfields(record, subfields, partners, loss)
        return StudiedRecord(record, subfields, evidence._replace(loss=loss), fields, partners, matched)

    def already_marked(self, record: Record, selection: Selection, marker: Field | None) -> StudiedRecord:
        """Take a record for pinyin, as one that has a 987 is. Only its 987 can still say which marks it had lost."""
        loss = Loss(*(LOST if marker and has_note(marker, note) else SLIP for note in OF_LOST_MARKS))
        coded = self._coded(selection)._replace(unrelated=False, by_place=False, converted_before=True, loss=loss)
        partners = script_partners(record)
        subfields = subfields_of(record, self._steps, self._worn_tokenizer, Coverage.EXTENDED, partners)
        _, fields = add_text_evidence(coded, subfields, self._worn_tokenizer)
        matched = self._names.bodies_and_titles.matched_subfields(record, subfields, partners, loss)
        return StudiedRecord(record, subfields, coded._replace(mostly_pinyin=True), fields, partners, matched)

    def _coded(self, selection: Selection) -> RecordEvidence:
        return RecordEvidence(
            chinese=selection.stream is ConversionStream.CHINESE,
            languages=selection.languages,
            roman_script=selection.roman_script,
            from_chinese=selection.from_chinese,
            unrelated=selection.stream is None,
            by_place=selection.by_place,
            recheck=self._recheck,
        )

    def _is_kept(self, name: SubfieldText, record: Record) -> bool:
        """Return whether it is a name such as Chiang, Ching-kuo or Ting, K. H., which pinyin records have too."""
        return has_other_words(name) or self._names.is_excluded(name, record.fields[name.field])
