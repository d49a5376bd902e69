"""One look through the input, to see whether its Wade-Giles has kept its aspiration marks and umlauts."""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import sqrt
from operator import attrgetter

from pymarc import Record

from workbench import marc
from workbench.options import Marks, MarksSurvey, Options
from workbench.pinyin.evidence.marks import LOST, MarkEvidence
from workbench.pinyin.selection import ConversionStream, could_preselect, preselect
from workbench.pinyin.spec.steps import StepTable
from workbench.pinyin.subfields import subfields_of
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.words import FORM, UNMISTAKABLE, WordForm, categories_of
from workbench.pinyin.text.worn import WornReader
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

MOST_RECORDS, ENOUGH_SUBFIELDS = 50_000, 500
# Letters of nearly every record in Wade-Giles, in any encoding but UTF-16, whatever has become of its marks.
_SIGNS = (b"hih ", b" hs", b"Hs", b"-hs", b"-kuo", b"pan she", b"ung shu", b"\x00")
# Half of the share of syllables that have the mark in sound text, among those that can have it.
_FEW_ASPIRATED, _FEW_UMLAUTED = 0.15, 0.2
_COUNTED = ("aspirated", "aspirable", "umlauted", "umlautable", "lost_umlaut")
_MANY_LOST = 0.15  # of the syllables that cannot do without their umlaut
_WORN_RECORDS = 2  # in the sample, to show that the file is mixed. One may be a slip


def survey_marks(frames: Iterable[marc.Frame], dictionaries: Dictionaries) -> MarksSurvey:
    likely = (frame for frame in islice(frames, MOST_RECORDS) if any(map(frame.data.__contains__, _SIGNS)))
    sound = (found.data for found in map(marc.check, likely) if not isinstance(found, marc.Unreadable))
    return survey_records((marc.parse(data) for data in sound if could_preselect(marc.RawRecord(data))), dictionaries)


def survey_records(records: Iterable[Record], dictionaries: Dictionaries) -> MarksSurvey:
    sample, forms = _sample(records, dictionaries)
    count = {name: sum(map(attrgetter(name), forms)) for name in _COUNTED}
    umlauts = _verdict(count["umlauted"], count["umlautable"] + count["lost_umlaut"], _FEW_UMLAUTED)
    if count["lost_umlaut"] > 2 and count["lost_umlaut"] > _MANY_LOST * count["umlauted"]:
        umlauts = Marks.LOST
    whole = MarksSurvey(_verdict(count["aspirated"], count["aspirable"], _FEW_ASPIRATED), umlauts)
    losses = _losses(sample, whole, dictionaries)
    return MarksSurvey(
        _or_mixed(whole.aspiration, [loss.aspiration for loss in losses]),
        _or_mixed(whole.umlauts, [loss.umlaut for loss in losses]),
    )


def describe_survey(survey: MarksSurvey) -> str:
    if survey == MarksSurvey():
        return (
            "The input has too little Wade-Giles to tell whether its marks were kept, so each record speaks for itself."
        )
    said = {
        Marks.KEPT: "has kept its {}",
        Marks.LOST: "has lost its {}",
        Marks.MIXED: "has lost its {} in some records",
        Marks.AUTO: "shows too little of its {} to tell",
    }
    if survey.aspiration is survey.umlauts:
        return f"The input's Wade-Giles {said[survey.umlauts].format('aspiration marks and umlauts')}."
    aspiration, umlauts = said[survey.aspiration].format("aspiration marks"), said[survey.umlauts].format("umlauts")
    return f"The input's Wade-Giles {aspiration} and {umlauts}."


def _sample(records: Iterable[Record], dictionaries: Dictionaries) -> tuple[list[Record], list[WordForm]]:
    """The first records with Wade-Giles, and its words. A text that recurs, such as a publisher, is counted once."""
    seen: set[str] = set()
    sample: list[Record] = []
    forms: list[WordForm] = []
    for record in records:
        before = len(seen)
        for text in _texts(record):
            words = () if text in seen else dictionaries.built(WornReader).words(text)
            if categories_of(words) <= CONVERTIBLE and any(map(UNMISTAKABLE, words)):
                seen.add(text)
                forms += map(FORM, words)
        if len(seen) > before:
            sample.append(record)
        if len(seen) >= ENOUGH_SUBFIELDS:
            break
    return sample, forms


def _texts(record: Record) -> Iterator[str]:
    fields = (field for field in record.fields if "100" <= field.tag < "500" or "600" <= field.tag < "840")
    return (value for field in fields for code, value in field.subfields if code.isalpha())


def _losses(sample: list[Record], whole: MarksSurvey, dictionaries: Dictionaries) -> list[Loss]:
    """What each record shows by itself. The tables for weighing are not built unless one may be worn."""
    if not (suspects := [record for record in sample if _may_be_worn(record, dictionaries.built(WornReader))]):
        return []
    steps, reader = dictionaries.built(StepTable), dictionaries.built(WornReader)
    evidence = MarkEvidence(dictionaries, Options(survey=whole))
    return [evidence.loss(subfields_of(record, steps, reader, extended=True)) for record in suspects]


def _may_be_worn(record: Record, reader: WornReader) -> bool:
    """One that is not in Chinese may only have its authors' own spellings."""
    forms = [word.form for text in _texts(record) for word in reader.words(text)]
    lacks_marks = not any(form.aspirated for form in forms) or any(form.lost_umlaut for form in forms)
    return lacks_marks and preselect(record).stream is ConversionStream.CHINESE


def _or_mixed(verdict: Marks, chances: list[float]) -> Marks:
    return Marks.MIXED if verdict is not Marks.LOST and chances.count(LOST) >= _WORN_RECORDS else verdict


def _verdict(marked: int, unmarked: int, few: float) -> Marks:
    """AUTO where chance alone could have put the count on its side of `few`."""
    total = marked + unmarked
    if abs(marked - few * total) <= 2 * sqrt(total * few * (1 - few)):
        return Marks.AUTO
    return Marks.KEPT if marked > few * total else Marks.LOST
