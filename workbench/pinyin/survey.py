"""The survey looks through the input once, to see whether its Wade-Giles has kept its marks."""

from collections.abc import Iterable, Iterator
from math import inf, sqrt
from typing import NamedTuple
from zlib import crc32

from pymarc import Record

from workbench import marc
from workbench.options import Marks, MarksSurvey, Options
from workbench.pinyin.selection import ConversionStream, could_preselect, preselect
from workbench.pinyin.spec.steps import Coverage, StepTable
from workbench.pinyin.subfields import subfields_of
from workbench.pinyin.text.signs import categories_of, unmistakable_words
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.words import WordForm
from workbench.pinyin.text.worn_tokenizer import WornTokenizer
from workbench.pinyin.thresholds import FEW_ASPIRATED, FEW_UMLAUTED, LOST, MANY_LOST_UMLAUTS
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

_RECORDS_DRAWN, _ENOUGH_SUBFIELDS = 2000, 500
_END_OF_DIRECTORY = b"\x1e"
_NOT_IN_LOT = bytes(set(range(256)) - set(b"0123456789bcdfghjklmnpqrstvwxyz"))
# Nearly every record in Wade-Giles has one of these, whatever has become of its marks.
_SIGNS = (b"hih ", b" hs", b"Hs", b"-hs", b"-kuo", b"pan she", b"ung shu")
_WORN_RECORDS = 2  # this many in the sample show that the file is mixed. One may be a slip


class _Entrant(NamedTuple):
    data: bytes  # what it drew its lot with, which also decides between records of the same lot
    stored: bytes


def survey_marks(frames: Iterable[marc.Frame], dictionaries: Dictionaries) -> MarksSurvey:
    """Survey a sample that is drawn by content, so that the order of the records and their files has no say."""
    likely = (frame for frame in frames if _may_have_wade_giles(frame.data))
    return survey_records(map(marc.parse, _drawn(likely)), dictionaries)


def _may_have_wade_giles(data: bytes) -> bool:
    # The language code or a syllable has "chi", which most other records lack. UTF-16 is known by its zeros.
    return (b"chi" in data and any(sign in data for sign in _SIGNS)) or b"\x00" in data


def _drawn(frames: Iterable[marc.Frame]) -> list[bytes]:
    """Return, in the stored form, a sample of the records that the pinyin job may select.

    Each record draws a lot, which is a checksum of its text. The lowest lots are taken, in their order.
    """
    drawn: dict[int, _Entrant] = {}
    highest = inf
    for frame in frames:
        # Most records of a large file lose, and one in ISO 2709 can draw without being checked first.
        is_iso = frame.input_format == "iso"
        data = frame.data if is_iso else _stored_form(frame)
        # Consonants and digits are the same in every encoding, whatever has become of the marks.
        lot = crc32(data.partition(_END_OF_DIRECTORY)[2].translate(None, _NOT_IN_LOT))
        if lot > highest or (lot in drawn and drawn[lot].data <= data):
            continue
        if (stored := _stored_form(frame) if is_iso else data) and could_preselect(marc.RawRecord(stored)):
            drawn[lot] = _Entrant(data, stored)
        if len(drawn) == 2 * _RECORDS_DRAWN:
            drawn = dict(sorted(drawn.items())[:_RECORDS_DRAWN])
            highest = max(drawn)
    return [drawn[lot].stored for lot in sorted(drawn)[:_RECORDS_DRAWN]]


def _stored_form(frame: marc.Frame) -> bytes:
    """Return the frame's record in the stored form, or no bytes if it cannot be read."""
    source = marc.check_frame(frame)
    return b"" if isinstance(source, marc.Unreadable) else source.data


def survey_records(records: Iterable[Record], dictionaries: Dictionaries) -> MarksSurvey:
    sample, forms = _sample(records, dictionaries)
    umlauted, lost_umlauts = sum(form.umlauted for form in forms), sum(form.lost_umlaut for form in forms)
    umlauts = _finding(umlauted, sum(form.umlautable for form in forms) + lost_umlauts, FEW_UMLAUTED)
    if lost_umlauts > max(2, MANY_LOST_UMLAUTS * umlauted):
        umlauts = Marks.LOST
    aspirated, aspirable = sum(form.aspirated for form in forms), sum(form.aspirable for form in forms)
    whole = MarksSurvey(_finding(aspirated, aspirable, FEW_ASPIRATED), umlauts)
    losses = _losses(sample, whole, dictionaries)
    return MarksSurvey(
        _or_mixed(whole.aspiration, [loss.aspiration for loss in losses]),
        _or_mixed(whole.umlauts, [loss.umlaut for loss in losses]),
    )


def describe_survey(survey: MarksSurvey) -> str:
    if survey == MarksSurvey():
        return "Too little Wade-Giles to tell whether diacritics were lost, so each record is judged separately."
    phrases = {
        Marks.KEPT: "has kept its {}",
        Marks.LOST: "has lost its {}",
        Marks.MIXED: "has lost its {} in some records",
        Marks.AUTO: "shows too little of its {} to tell",
    }
    if survey.aspiration is survey.umlauts:
        return f"The input's Wade-Giles {phrases[survey.umlauts].format('aspiration marks and umlauts')}."
    aspiration = phrases[survey.aspiration].format("aspiration marks")
    return f"The input's Wade-Giles {aspiration} and {phrases[survey.umlauts].format('umlauts')}."


def _sample(records: Iterable[Record], dictionaries: Dictionaries) -> tuple[list[Record], list[WordForm]]:
    """Return the first records with Wade-Giles, and their words. A text that recurs is counted once."""
    seen: set[str] = set()
    sample: list[Record] = []
    forms: list[WordForm] = []
    for record in records:
        before = len(seen)
        for text in _texts(record):
            words = () if text in seen else dictionaries.cached(WornTokenizer).words(text)
            if categories_of(words) <= CONVERTIBLE and unmistakable_words(words):
                seen.add(text)
                forms += [word.form for word in words]
        if len(seen) > before:
            sample.append(record)
        if len(seen) >= _ENOUGH_SUBFIELDS:
            break
    return sample, forms


def _texts(record: Record) -> Iterator[str]:
    fields = (field for field in record.fields if "100" <= field.tag < "500" or "600" <= field.tag < "840")
    return (value for field in fields for code, value in field.subfields if code.isalpha())


def _losses(sample: list[Record], whole: MarksSurvey, dictionaries: Dictionaries) -> list[Loss]:
    """Return what each record that may be worn shows by itself. The weighing tables load only if enough may be."""
    suspects = [record for record in sample if _may_be_worn(record, dictionaries.cached(WornTokenizer))]
    if len(suspects) < _WORN_RECORDS or whole == (Marks.LOST, Marks.LOST):
        return []
    from workbench.pinyin.evidence.marks import MarkEvidence

    steps, tokenizer = dictionaries.cached(StepTable), dictionaries.cached(WornTokenizer)
    evidence = MarkEvidence(dictionaries, Options(survey=whole))
    return [evidence.loss(subfields_of(record, steps, tokenizer, Coverage.EXTENDED, {})) for record in suspects]


def _may_be_worn(record: Record, tokenizer: WornTokenizer) -> bool:
    """Return whether a Chinese record lacks marks. Any other may only have its authors' own spellings."""
    forms = [word.form for text in _texts(record) for word in tokenizer.words(text)]
    lacks_marks = not any(form.aspirated for form in forms) or any(form.lost_umlaut for form in forms)
    return lacks_marks and preselect(record).stream is ConversionStream.CHINESE


def _or_mixed(finding: Marks, chances: list[float]) -> Marks:
    """Return MIXED where several records have lost a mark that the file as a whole has not, or else the finding."""
    return Marks.MIXED if finding is not Marks.LOST and chances.count(LOST) >= _WORN_RECORDS else finding


def _finding(marked: int, unmarked: int, few: float) -> Marks:
    """Return whether a mark was kept, or AUTO where chance alone could have put the count on its side of `few`."""
    total = marked + unmarked
    if abs(marked - few * total) <= 2 * sqrt(total * few * (1 - few)):
        return Marks.AUTO
    return Marks.KEPT if marked > few * total else Marks.LOST
