"""The fact finder works out the facts of each subfield of one record."""

from collections.abc import Sequence
from functools import cached_property

from pymarc import Field

from workbench.cjk.pairing import matching_subfields
from workbench.cjk.scripts import record_text
from workbench.pinyin.evidence import witness
from workbench.pinyin.evidence.facts import LOOK_BACK, TITLES, Facts
from workbench.pinyin.evidence.miskeyed import Proofreader
from workbench.pinyin.evidence.record import NOTHING
from workbench.pinyin.evidence.repeats import MissingMark, Repeats
from workbench.pinyin.evidence.resources import Resources
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.names.exclusions import FAMILY
from workbench.pinyin.names.keys import name_indexes
from workbench.pinyin.names.personal import EstablishedNames, has_other_words
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import PLACE, QUOTING, Position, SubfieldText
from workbench.pinyin.text.signs import any_converted, any_must_change
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import keys_of

_STOCK_PHRASES = ("250", "260", "264", "362")  # no other field repeats their words
_TITLES_AND_SERIES = (*TITLES, "440", "490")
_NO_HINTS: frozenset[str] = frozenset()


class FactFinder:
    def __init__(
        self, studied: StudiedRecord, resources: Resources, proofreader: Proofreader, names: EstablishedNames
    ) -> None:
        self._record, self._subfields, self._evidence, self._fields = studied[:4]
        self._partners, self._matched, self._named_in_987 = studied.partners, studied.matched, studied.named_in_987
        self._resources, self._proofreader, self._names = resources, proofreader, names

    def facts_in(self, subfields: Sequence[SubfieldText]) -> list[tuple[SubfieldText, Facts]]:
        """Return each subfield with its facts. They must be all the subfields of one field."""
        field = self._record.fields[subfields[0].field]
        pairs = self._facts(field, subfields)
        for subfield, facts in pairs:
            if subfield.is_personal_name:
                return self._with_name(field, subfield, facts, pairs)
        return pairs

    def _facts(self, field: Field, subfields: Sequence[SubfieldText]) -> list[tuple[SubfieldText, Facts]]:
        index, tag, codes = subfields[0].field, subfields[0].tag, dict(field.subfields)
        partner = self._partners.get(index)
        scripts = [] if partner is None else matching_subfields(field, self._record.fields[partner])
        evidence = self._fields.get(index, NOTHING)
        is_translation = "l" in codes and field["l"].startswith("Chinese")
        english_title, english_parallel = _english_titles(subfields) if tag in _TITLES_AND_SERIES else (False, False)
        foreign_contents = tag == "505" and _is_mostly_foreign(subfields)
        pairs = []
        for subfield in subfields:
            position, code, converts = subfield.position, subfield.code, any_converted(subfield.words)
            script = (scripts[position[1]] or "") if scripts else ""
            is_name = converts and subfield.is_personal_name
            in_statement, other_spelling = self._in_statement(subfield) if is_name else (False, "")
            facts = Facts(
                tag,
                code,
                subfield.steps,
                subfield.kind,
                subfield.is_personal_name,
                subfield.is_uniform_title,
                subfield.parallel,
                script,
                evidence,
                self._evidence,
                named_in_987=self._named_in_987.get(position, ()),
                matched=self._matched.get(position),
                linked="0" in codes or "1" in codes,
                translated=is_translation and code == ("t" if "t" in codes else "a"),
                english_title=english_title,
                english_parallel=english_parallel,
                foreign_contents=foreign_contents,
                in_brackets=converts and _is_in_brackets(field, subfield),
                before=_text_before(field, subfield) if converts and _may_quote(subfield) else "",
                larger_place=_larger_place(field, subfield, converts) if code == "z" or tag == "752" else "",
                elsewhere=self._elsewhere(subfield) if converts else "",
                in_statement=in_statement,
                other_spelling=other_spelling,
                known_names=self._known_names(field, subfield) if converts else (),
                hints=self._hints(subfield) if converts else _NO_HINTS,
                missing_marks=self._missing_marks.get(position, ()) if converts and not script else (),
            )
            pairs.append((subfield, facts))
        return pairs

    def _with_name(
        self, field: Field, name: SubfieldText, name_facts: Facts, pairs: list[tuple[SubfieldText, Facts]]
    ) -> list[tuple[SubfieldText, Facts]]:
        """Tell each subfield that is part of a personal name what is known of that name."""
        is_western = has_other_words(name)
        if is_western:
            # A keying error makes a Chinese name look like a Western one.
            words = [word for word in name.words if word.form.text != FAMILY]
            is_western = not self._proofreader.miskeyed(name.text, words, name_facts)
        heading, indexes = self._names.heading(name, field, is_western), name_indexes(field)
        return [(part, facts._replace(name=heading) if part.position[1] in indexes else facts) for part, facts in pairs]

    def _elsewhere(self, subfield: SubfieldText) -> str:
        """Return the pinyin of the other fields, if some of this subfield may be pinyin already."""
        if subfield.tag in _STOCK_PHRASES:
            return ""
        parts = subsections(subfield.text, subfield.words) if _may_quote(subfield) else [subfield.words]
        if all(map(any_must_change, parts)):
            return ""
        return f" {' '.join([sounds for index, sounds in self._sounds.items() if index != subfield.field])} "

    def _in_statement(self, name: SubfieldText) -> tuple[bool, str]:
        """Return whether the statement of responsibility has this name, or else how it spells the name."""
        if not (name.tag in ("100", "700") and self._statement):
            return False, ""
        if witness.in_statement(name, self._statement):
            return True, ""
        syllabary = self._resources.tokenizer.syllabary
        return False, witness.other_spelling(name, self._statement, self._subfields, syllabary)

    def _known_names(self, field: Field, subfield: SubfieldText) -> tuple[str, ...]:
        if subfield.is_personal_name:
            return self._names.contemporaries(field)
        return self._names_in_pinyin if self._evidence.pinyin_headings and subfield.code in "acr" else ()

    def _hints(self, subfield: SubfieldText) -> frozenset[str]:
        return (
            _NO_HINTS
            if self._resources.homographs.keys().isdisjoint(keys_of(subfield.words))
            else self._hints_in_record
        )

    @cached_property
    def _missing_marks(self) -> dict[Position, tuple[MissingMark, ...]]:
        return Repeats(self._subfields, self._fields, self._resources.tokenizer.syllabary).missing_marks()

    @cached_property
    def _hints_in_record(self) -> frozenset[str]:
        return self._resources.homographs.hints_in(record_text(self._record))

    @cached_property
    def _sounds(self) -> dict[int, str]:
        return witness.sounds_by_field(self._subfields, self._fields)

    @cached_property
    def _names_in_pinyin(self) -> tuple[str, ...]:
        return witness.names_in_pinyin(self._subfields, self._fields)

    @cached_property
    def _statement(self) -> SubfieldText | None:
        return next((subfield for subfield in self._subfields if subfield.tag == "245" and subfield.code == "c"), None)


def _english_titles(subfields: Sequence[SubfieldText]) -> tuple[bool, bool]:
    """Return whether a field's title, and whether its parallel title, has words of another language."""
    titles = [title for title in subfields if title.code != "c"]
    parallel = {word.start >= t.parallel for t in titles for word in t.words if OTHER in word.form.categories}
    return False in parallel, True in parallel


def _is_mostly_foreign(subfields: Sequence[SubfieldText]) -> bool:
    forms = [word.form for subfield in subfields for word in subfield.words]
    return sum(OTHER in form.categories for form in forms) > sum(form.convertible for form in forms)


def _may_quote(subfield: SubfieldText) -> bool:
    return subfield.kind is QUOTING or subfield.parallel < len(subfield.text)


def _text_before(field: Field, subfield: SubfieldText) -> str:
    index = subfield.position[1]
    earlier = field.subfields[max(0, index - 4) : index]
    return " ".join([value for code, value in earlier if code != "6"])[-LOOK_BACK:]


def _is_in_brackets(field: Field, subfield: SubfieldText) -> bool:
    for _, earlier in reversed(field.subfields[: subfield.position[1]]):
        if "[" in earlier or "]" in earlier:
            return earlier.rfind("[") > earlier.rfind("]")
    return False


def _larger_place(field: Field, subfield: SubfieldText, converts: bool) -> str:
    """Return the first $z before a $z, or the $a before another subfield of a 752."""
    if not converts and subfield.kind is not PLACE:
        return ""
    wanted = "z" if subfield.code == "z" else "a"
    return next((value for code, value in field.subfields[: subfield.position[1]] if code == wanted), "")
