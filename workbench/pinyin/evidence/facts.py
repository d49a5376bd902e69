"""All that rules may know of a subfield's field and record. With its text, that is a complete key to its result."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.pairing import matching_subfield
from workbench.pinyin.evidence.lexicon import Lexicon
from workbench.pinyin.evidence.record import FieldShows, RecordShows
from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import FieldKind, SubfieldText
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import KEY, categories_of

TITLES = ("245", "246", "740")
_LINKS = frozenset("01")


class Nearby(NamedTuple):
    """What other subfields say. Each is filled in only where it can matter, so that most facts recur."""

    before: str = ""  # the text of the field before this subfield
    title: tuple[str, str] = ("", "")  # the title proper's syllables, as written and as pinyin
    english_title: bool = False  # the field's title has words of another language
    english_parallel: bool = False  # and so has its parallel title
    foreign_contents: bool = False  # most of a 505 is in another language
    in_title: bool = False  # the 245 has this name too
    hints: frozenset[str] = frozenset()  # of the homographs dictionary
    larger_place: str = ""  # the place that the field names first: the $z before a $z, or 752 $a


class Facts(NamedTuple):
    tag: str
    code: str
    steps: Steps
    kind: FieldKind
    parallel: int  # where a parallel title or statement begins in the text; its end if none does
    script: str  # the matching subfield of its 880
    linked: bool  # its field has $0 or $1
    translated: bool  # it is the original title of a translation into Chinese
    field: FieldShows
    record: RecordShows
    nearby: Nearby


_NOTHING_NEARBY = Nearby()


def facts_of(
    record: Record,
    subfields: Sequence[SubfieldText],
    scripts: dict[int, Field],
    shows: RecordShows,
    fields: dict[int, FieldShows],
    lexicon: Lexicon,
) -> Iterator[Facts]:
    """For each of the subfields. `scripts` and `fields` are each field's 880 and what it shows, by its index."""
    index, linked, original = -1, False, ""
    for own in subfields:
        field = record.fields[own.field]
        if own.field != index:
            index, codes = own.field, [subfield.code for subfield in field.subfields]
            linked, original = not _LINKS.isdisjoint(codes), _original_title(field, codes)
        partner = scripts.get(index)
        script = (matching_subfield(field, own.subfield, partner) or "") if partner else ""
        yield Facts(
            own.tag,
            own.code,
            own.steps,
            own.kind,
            own.parallel,
            script,
            linked,
            own.code == original,
            fields.get(index, FieldShows.NOTHING),
            shows,
            _nearby(own, record, subfields, lexicon),
        )


def _original_title(field: Field, codes: list[str]) -> str:
    """The code of the title, if the field names a translation into Chinese."""
    return ("t" if "t" in codes else "a") if "l" in codes and field["l"].startswith("Chinese") else ""


def _nearby(own: SubfieldText, record: Record, subfields: Sequence[SubfieldText], lexicon: Lexicon) -> Nearby:
    nearby, field = _NOTHING_NEARBY, record.fields[own.field]
    if own.kind is FieldKind.QUOTING or own.parallel < len(own.text):
        before = " ".join(value for _, value in field.subfields[: own.subfield])
        nearby = nearby._replace(before=before, title=_title(subfields))
    if own.tag in TITLES:
        english = {
            word.start >= other.parallel
            for other in subfields
            if other.field == own.field and other.code != "c" and OTHER in categories_of(other.words)
            for word in other.words
            if OTHER in word.form.categories
        }
        if english:
            nearby = nearby._replace(english_title=False in english, english_parallel=True in english)
    elif own.tag == "505":
        forms = [word.form for other in subfields if other.field == own.field for word in other.words]
        foreign = sum(OTHER in form.categories for form in forms) > sum(form.convertible for form in forms)
        nearby = nearby._replace(foreign_contents=foreign)
    elif own.steps.method == "PER" and own.words and len(own.words[-1].form.text) == 1:
        name = re.compile(re.escape(" ".join(word.form.text for word in own.words)) + r"\b")
        nearby = nearby._replace(in_title=any(name.search(other.text) for other in subfields if other.tag == "245"))
    elif own.code == "z" or own.tag == "752":
        wanted = "z" if own.code == "z" else "a"
        larger = next((value for code, value in field.subfields[: own.subfield] if code == wanted), "")
        nearby = nearby._replace(larger_place=larger)
    if not lexicon.homographs.keys().isdisjoint(map(KEY, own.words)):
        whole = " ".join(value for field in record.fields for _, value in field.subfields)
        nearby = nearby._replace(hints=lexicon.homographs.hints_in(whole))
    return nearby


def _title(subfields: Sequence[SubfieldText]) -> tuple[str, str]:
    titles = [title for title in subfields if title.tag == "245" and title.code in "abnp"]
    words = [word for title in titles for word in title.words if word.start < title.parallel]
    syllables = [syllable for word in words for syllable in word.form.syllables]
    return " ".join(syllable.key for syllable in syllables), " ".join(syllable.pinyin for syllable in syllables)
