"""All that rules may know of a subfield's field and record. With its text, that is a complete key to its result."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.pairing import matching_subfields
from workbench.pinyin.evidence import witness
from workbench.pinyin.evidence.record import FieldShows, RecordShows
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.evidence.repeats import MissingMark, Repeats
from workbench.pinyin.names.personal import Names
from workbench.pinyin.readings.script import script_fields
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import FieldKind, SubfieldText, whole_text
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import any_converted, any_listed, any_must_change

TITLES = ("245", "246", "247", "740")
LOOK_BACK = 200  # how much of the text before a passage can say what it is
_STOCK_PHRASES = ("250", "260", "264", "362")  # no other field repeats these
_UNIFORM_TITLES = ("130", "240", "630", "730")
_WITH_TITLES = frozenset({*TITLES, "440", "490"})
_LINKS = frozenset("01")


class Nearby(NamedTuple):
    """What other subfields say. Each is filled in only where it can matter, so that most facts recur."""

    linked: bool = False  # the field has $0 or $1
    translated: str = ""  # the code of its original title, if it names a translation into Chinese
    english_title: bool = False  # its title has words of another language
    english_parallel: bool = False  # and so has its parallel title
    foreign_contents: bool = False  # most of a 505 is in another language
    before: str = ""  # the end of the field's text before this subfield
    larger_place: str = ""  # the place that the field names first: the $z before a $z, or 752 $a
    elsewhere: str = ""  # the pinyin of the record's other fields
    in_statement: bool = False  # the statement of responsibility has this name
    other_spelling: str = ""  # or spells it so
    known: tuple[str, ...] = ()  # names that the record or the authority file gives in pinyin
    hints: frozenset[str] = frozenset()  # of the homographs dictionary
    missing_marks: tuple[MissingMark, ...] = ()  # that its words have elsewhere. An 880 is better evidence


class Facts(NamedTuple):
    tag: str
    code: str
    steps: Steps
    kind: FieldKind
    parallel: int  # where a parallel title or statement begins in the text; its end if none does
    script: str  # the matching subfield of its 880
    field: FieldShows
    record: RecordShows
    nearby: Nearby

    @property
    def is_uniform_title(self) -> bool:
        return self.kind is FieldKind.HEADING and (self.code == "t" or self.tag in _UNIFORM_TITLES)

    def may_quote(self, start: int) -> bool:
        """Whether text that begins there stands where the item's own spelling is often given."""
        return self.kind is FieldKind.QUOTING or start >= self.parallel


_NOTHING_NEARBY, _NOTHING = Nearby(), FieldShows.NOTHING
_IN_STATEMENT = Nearby(in_statement=True)
_made = partial(tuple.__new__, Facts)


class Weighed(NamedTuple):
    """A record with the subfields to convert, and what it and each of its fields show."""

    record: Record
    subfields: Sequence[SubfieldText]
    shows: RecordShows
    fields: dict[int, FieldShows]  # by index


class Gatherer:
    """Works out the facts of one record's subfields."""

    def __init__(self, weighed: Weighed, reference: Reference, names: Names) -> None:
        self.record, self.subfields, self.shows, self.fields = weighed
        self.reference, self.names = reference, names
        self._others: dict[int, str] = {}  # by field, the pinyin of the others

    def facts(self) -> list[Facts]:
        """One for each subfield."""
        found, partners = [], {} if self.shows.strict else script_fields(self.record)
        by_field: dict[int, list[SubfieldText]] = {}
        for own in self.subfields:
            by_field.setdefault(own.field, []).append(own)
        for index, texts in by_field.items():
            field = self.record.fields[index]
            scripts = matching_subfields(field, partners[index]) if index in partners else None
            shows, nearby = self.fields.get(index, _NOTHING), self._of_field(field, texts)
            for own in texts:
                script = (scripts[own.subfield] or "") if scripts else ""
                near = _with_larger_place(nearby, field, own) if own.code == "z" or own.tag == "752" else nearby
                if any_converted(own.words):
                    near = self._of_subfield(near, field, own)
                    if not script and (missing := self._missing_marks.get((index, own.subfield))):
                        near = near._replace(missing_marks=missing)
                found.append(
                    _made((own.tag, own.code, own.steps, own.kind, own.parallel, script, shows, self.shows, near))
                )
        return found

    def _of_field(self, field: Field, texts: Sequence[SubfieldText]) -> Nearby:
        nearby = _NOTHING_NEARBY
        for subfield in field.subfields:
            if (code := subfield.code) in _LINKS:
                nearby = nearby._replace(linked=True)
            elif code == "l" and field["l"].startswith("Chinese"):
                nearby = nearby._replace(translated="t" if "t" in field else "a")
        if field.tag in _WITH_TITLES:
            titles = [own for own in texts if own.code != "c"]
            english = {w.start >= own.parallel for own in titles for w in own.words if OTHER in w.form.categories}
            if english:
                nearby = nearby._replace(english_title=False in english, english_parallel=True in english)
        elif field.tag == "505":
            forms = [word.form for own in texts for word in own.words]
            if sum(OTHER in form.categories for form in forms) > sum(form.convertible for form in forms):
                nearby = nearby._replace(foreign_contents=True)
        return nearby

    def _of_subfield(self, nearby: Nearby, field: Field, own: SubfieldText) -> Nearby:
        may_quote = own.kind is FieldKind.QUOTING or own.parallel < len(own.text)
        if may_quote and own.subfield:
            earlier = field.subfields[max(0, own.subfield - 4) : own.subfield]
            nearby = nearby._replace(before=" ".join(value for code, value in earlier if code != "6")[-LOOK_BACK:])
        if own.tag not in _STOCK_PHRASES and not (
            all(map(any_must_change, subsections(own.text, own.words))) if may_quote else any_must_change(own.words)
        ):
            nearby = nearby._replace(elsewhere=self._elsewhere(own.field))
        if own.steps.method == "PER":
            nearby = self._of_name(nearby, field, own)
        elif self.shows.pinyin_headings and own.code in "acr":
            nearby = nearby._replace(known=self._known)
        if any_listed(own.words, self.reference.homographs):
            nearby = nearby._replace(hints=self._hints)
        return nearby

    def _of_name(self, nearby: Nearby, field: Field, name: SubfieldText) -> Nearby:
        if known := self.names.contemporaries(field):
            nearby = nearby._replace(known=known)
        if name.tag not in ("100", "700") or not (statement := self._statement):
            return nearby
        if witness.in_statement(name, statement):
            return _IN_STATEMENT if nearby is _NOTHING_NEARBY else nearby._replace(in_statement=True)
        syllabary = self.reference.reader.syllabary
        theirs = witness.other_spelling(name, statement, self.subfields, syllabary)
        return nearby._replace(other_spelling=theirs) if theirs else nearby

    def _elsewhere(self, index: int) -> str:
        if index not in self._others:
            self._others[index] = f" {' '.join(sounds for other, sounds in self._sounds.items() if other != index)} "
        return self._others[index]

    @cached_property
    def _missing_marks(self) -> dict[tuple[int, int], tuple[MissingMark, ...]]:
        if self.shows.strict:
            return {}
        return Repeats(self.subfields, self.fields, self.reference.reader.syllabary).missing_marks()

    @cached_property
    def _sounds(self) -> dict[int, str]:
        return witness.sounds_by_field(self.subfields, self.fields)

    @cached_property
    def _known(self) -> tuple[str, ...]:
        return witness.names_in_pinyin(self.subfields, self.fields)

    @cached_property
    def _statement(self) -> SubfieldText | None:
        return next((own for own in self.subfields if own.tag == "245" and own.code == "c"), None)

    @cached_property
    def _hints(self) -> frozenset[str]:
        return self.reference.homographs.hints_in(whole_text(self.record))


def _with_larger_place(nearby: Nearby, field: Field, own: SubfieldText) -> Nearby:
    if own.kind is not FieldKind.PLACE and not any_converted(own.words):
        return nearby
    wanted = "z" if own.code == "z" else "a"
    larger = next((value for code, value in field.subfields[: own.subfield] if code == wanted), "")
    return nearby._replace(larger_place=larger) if larger else nearby
