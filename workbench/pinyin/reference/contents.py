"""This module takes from a reference record what the index keeps: its headings, its phrases, and the book itself."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.pairing import matching_subfields, script_partners, tag_of
from workbench.cjk.scripts import is_in_script, text_of
from workbench.pinyin.evidence.record import RecordEvidence, add_text_evidence
from workbench.pinyin.field_987 import arrived_status
from workbench.pinyin.names.personal import has_other_words
from workbench.pinyin.readings.phrase_counts import phrases_in, run_spans
from workbench.pinyin.reference.books import BookField, book_keys, plain_field
from workbench.pinyin.reference.identifiers import identifiers
from workbench.pinyin.reference.keys import (
    HeadingKind,
    Keys,
    count_syllables,
    dates_of,
    heading_kind,
    is_pinyin,
    trimmed,
)
from workbench.pinyin.reference.lost_marks import LostMarks
from workbench.pinyin.selection import preselect
from workbench.pinyin.spec.steps import Coverage, StepTable
from workbench.pinyin.subfields import SubfieldText, subfields_of
from workbench.pinyin.text.words import Hyphens, unconverted_sounds
from workbench.pinyin.text.worn_tokenizer import WornTokenizer
from workbench.tables import Dictionaries

MAX_TITLES = 3  # that are kept of a heading, and as many notes
NOT_CHINESE = "not about Chinese"

_AUTHORITY_HEADINGS = ("100", "110", "111", "130")


class Heading(NamedTuple):
    key: str
    text: str
    dates: str
    characters: str
    titles: str  # one to a line
    notes: str = ""  # the same
    number: str = ""


class Contents(NamedTuple):
    headings: Sequence[Heading] = ()
    phrases: Sequence[str] = ()
    book_keys: Sequence[str] = ()
    book: Sequence[BookField] = ()
    left_out_as: str = ""  # why nothing is taken from the record


class ContentsReader:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._steps, self._tokenizer = dictionaries.cached(StepTable), dictionaries.cached(WornTokenizer)
        self._keys = dictionaries.cached(Keys)

    def subfields(self, record: Record, partners: Mapping[int, int]) -> list[SubfieldText]:
        return subfields_of(record, self._steps, self._tokenizer, Coverage.EXTENDED, partners)

    def of_book(self, record: Record, lost_marks: LostMarks) -> Contents:
        selection, status = preselect(record), arrived_status(record)
        if status == "r":
            return Contents(left_out_as="marked r")
        if selection.languages and not selection.from_chinese:
            return Contents(left_out_as=NOT_CHINESE)
        partners = script_partners(record)
        subfields = self.subfields(record, partners)
        evidence, fields = add_text_evidence(RecordEvidence(True, frozenset()), subfields, self._tokenizer)
        if not (evidence.mostly_pinyin or (status and not evidence.romanized)):
            return Contents(left_out_as="Wade-Giles" if evidence.wade_giles_kinds else "not plainly in pinyin")
        # Wade-Giles in one subfield makes the common syllables of the rest of its field doubtful.
        subfields = [sub for sub in subfields if not (sub.field in fields and fields[sub.field].wade_giles)]
        if lost_marks.in_record([subfield for subfield in subfields if is_pinyin(subfield.words)]):
            return Contents(left_out_as="perhaps converted without their aspiration marks")
        scripts = {index: record.fields[partner] for index, partner in partners.items()}
        title = next((trimmed(sub.text) for sub in subfields if (sub.tag, sub.code) == ("245", "a")), "")
        headings = {
            heading[:3]: heading._replace(titles=" ".join(title.split()))
            for sub in reversed(subfields)
            if (heading := self._heading(sub, record.fields[sub.field], scripts.get(sub.field)))
        }
        book = [
            (plain_field(field, tag_of(field)), plain_field(scripts[index], "880") if index in scripts else None)
            for index in dict.fromkeys(sub.field for sub in subfields if count_syllables(sub.words))
            for field in [record.fields[index]]
        ]
        keys = book_keys(record, subfields, lambda words: [self._keys.of_pinyin(words)])
        return Contents(list(headings.values()), self._phrases(subfields), list(keys), book)

    def of_authority(self, record: Record) -> Contents:
        """Return an authority record's heading, with its form in characters and the sources that it cites."""
        field = next(iter(record.get_fields(*_AUTHORITY_HEADINGS)), None)
        if field is None:
            return Contents(left_out_as="no name or title")
        others = record.get_fields("880", f"4{field.tag[1:]}", f"7{field.tag[1:]}")
        script = next((other for other in others if tag_of(other)[1:] == field.tag[1:] and is_in_script(other)), None)
        notes = "\n".join(" ".join(text_of(note).split()) for note in record.get_fields("670")[:MAX_TITLES])
        number = next(map(str, identifiers(record)), "")
        headings = [
            heading._replace(notes=notes, number=number)
            for subfield in self.subfields(Record(fields=[field]), {})
            if (heading := self._heading(subfield, field, script))
        ]
        return Contents(headings, left_out_as="" if headings else "not plainly in pinyin")

    def _heading(self, subfield: SubfieldText, field: Field, script: Field | None) -> Heading | None:
        kind, words = heading_kind(subfield), subfield.words
        if not kind or not is_pinyin(words) or count_syllables(words) < 2:
            return None
        if kind is HeadingKind.PERSON and has_other_words(subfield):
            return None
        dates = dates_of(field) if kind is HeadingKind.PERSON else ""
        text, key = trimmed(subfield.text), f"{kind} {self._keys.of_pinyin(words)}"
        return Heading(key, text, dates, characters_of(subfield, field, script), titles="")

    def _phrases(self, subfields: Sequence[SubfieldText]) -> list[str]:
        """Return the phrases of each different run of words. People's names are left out, since they are no words."""
        runs = {
            tuple(unconverted_sounds(subfield.words)[start:end])
            for subfield in subfields
            if subfield.steps.hyphens is not Hyphens.NAMES and is_pinyin(subfield.words)
            for start, end in run_spans(subfield.text, subfield.words)
        }
        return [phrase for run in runs for phrase in phrases_in(run)]


def characters_of(subfield: SubfieldText, field: Field, script: Field | None) -> str:
    return trimmed(matching_subfields(field, script)[subfield.position[1]] or "") if script else ""
