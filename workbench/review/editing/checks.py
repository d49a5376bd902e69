"""These checks find what an edit has made wrong in field lines, by MARC 21 and by the vocabulary in $2."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pymarc import Field, Subfield
from rapidfuzz.distance import OSA

from workbench.cjk.pairing import linkage
from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.marc.values import MAX_ISO_FIELD
from workbench.music.editing import changes_medium, complete_medium, medium_problems
from workbench.review.corrections import LEADER_TAG, MAIN_ENTRY_TAGS, field_or_none
from workbench.review.editing.editable_record import line_with_subfield
from workbench.review.editing.positions import LENGTHS, elements_of
from workbench.review.editing.vocabularies import TERM_SUBFIELDS, KnownTerms
from workbench.tables import Dictionaries

# MARC 21 allows two control characters in text: U+0098 and U+009C, which enclose non-sorting words.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_MARKER = re.compile(r"987 .*\$a pinyin", re.IGNORECASE)
_LATIN_SCRIPT_CODE = re.compile(r"/(?:\(B|Latn)")
_NEEDED = {"001": "a catalog matches records by it", "008": "every record needs one", "245": "every record needs one"}
_SOURCES = (*TERM_SUBFIELDS, "lcsh", "lcshac", "lctgm", "rdacontent", "rdamedia", "rdacarrier", "rdafnm", "rdafmn")


class Repair(NamedTuple):
    label: str
    line: str  # the whole line, repaired


class EditProblem(NamedTuple):
    """This is a problem that an edit has caused in one line, with any repairs to offer."""

    line: int  # its index among the lines checked
    text: str
    is_fatal: bool = False  # it would damage the record, so the edit cannot be saved
    repairs: tuple[Repair, ...] = ()


class Definition(NamedTuple):
    """This is MARC 21's definition of a field. `once` and `many` list its unrepeatable and repeatable subfields."""

    name: str
    repeats: bool
    indicators: tuple[str, str]
    once: str
    many: str


class Checker:
    """A checker finds the problems of an edit, and completes a 382 that a person has typed."""

    def __init__(self, dictionaries: Dictionaries, home: Path | None) -> None:
        self._dictionaries, self._home = dictionaries, home

    @classmethod
    def of(cls, dictionaries: Dictionaries, home: Path | None) -> "Checker":
        """Return a shared checker, which keeps its vocabularies until the dictionaries change."""
        return dictionaries.cached(_checkers).setdefault(home, cls(dictionaries, home))

    def definition(self, tag: str) -> Definition | None:
        return self._dictionaries.cached(_definitions).get(tag)

    def problems(self, before: Sequence[str], after: Sequence[str]) -> list[EditProblem]:
        """Return the problems in `after` that `before` did not have. Both are a record's lines, the leader first."""
        unchanged = Counter(before)
        edited = []
        for index, line in enumerate(after):
            unchanged[line] -= 1
            if unchanged[line] < 0:
                edited.append(index)
        replaced = list(+unchanged)
        has_leader = after and after[0].startswith(LEADER_TAG)
        problems = [] if has_leader else [EditProblem(0, "The leader must be the first line.", is_fatal=True)]
        for index in edited:
            old_lines = [line for line in replaced if line[:3] == after[index][:3]]
            try:
                line_problems = list(self._check_line(after, index, old_lines))
            except WorkbenchError as error:
                problems.append(EditProblem(index, str(error), is_fatal=True))
                continue
            earlier = {problem.text for line in old_lines for problem in self._check_field(line)}
            problems += [problem._replace(line=index) for problem in line_problems if problem.text not in earlier]
        if any(map(_MARKER.match, replaced)) and not any(map(_MARKER.match, after)):
            problems.append(EditProblem(0, "Without its 987, text that is in pinyin already may be converted again."))
        earlier = {problem.text for problem in self._check_record(before, ())}
        return problems + [problem for problem in self._check_record(after, edited) if problem.text not in earlier]

    def completed(self, line: str, before: Sequence[str]) -> str:
        """Return an edited 382 as it is saved, with authorized terms and fresh totals. Other lines stay as typed."""
        with suppress(WorkbenchError):  # `problems` says what is wrong with such a line.
            if line.startswith("382") and changes_medium(line, before):
                return complete_medium(line, self._dictionaries, self._home)
        return line

    def nearest_media(self, typed: str) -> list[str]:
        return self._terms.nearest("lcmpt", typed)

    @cached_property
    def _terms(self) -> KnownTerms:
        return KnownTerms(self._dictionaries, self._home)

    def _check_line(self, lines: Sequence[str], index: int, old_lines: Sequence[str]) -> Iterator[EditProblem]:
        """Yield the problems of one edited line, or raise an error if the line would damage the record."""
        line = lines[index]
        tag, data = line[:3], line[4:]
        if tag != LEADER_TAG:
            refuse_damage(from_line(line), "\n".join(old_lines))
        elif index:
            raise WorkbenchError("A record has one leader, on its first line.")
        if tag in LENGTHS:
            old = old_lines[0][4:] if old_lines else ""
            if len(data) != LENGTHS[tag] and not (old_lines and len(data) == len(old)):
                name = "leader" if tag == LEADER_TAG else tag
                raise WorkbenchError(f"The {name} needs {LENGTHS[tag]} characters; this has {len(data)}.")
            if not (data.isascii() and data.isprintable()) and old.isascii() and old.isprintable():
                raise WorkbenchError(f"The {tag} holds only plain letters, digits and signs.")
            if tag == LEADER_TAG and old and data[9] != old[9]:
                raise WorkbenchError("Leader/09 names the encoding, which is chosen on export.")
            for element in elements_of(tag, lines[0][4:], self._dictionaries):
                if problem := element.problem(data, old):
                    yield EditProblem(0, problem)
        if tag == "001" and old_lines:
            yield EditProblem(0, f"The 001 is changed: {_NEEDED[tag]}.")
        yield from self._check_field(line)

    def _check_field(self, line: str) -> Iterator[EditProblem]:
        if (field := field_or_none(line)) is None:
            return
        link = linkage(field) if field.tag == "880" else None
        tag = link.tag if link else field.tag
        if field.tag == "880" and not link:
            yield EditProblem(0, "An 880 begins with a $6 that names its field: $6 245-01/$1.")
        elif definition := self.definition(tag):
            yield from () if field.control_field else _check_definition(definition, field, tag)
        elif "9" not in tag:
            yield EditProblem(0, f"MARC 21 has no field {tag}.")
        if not field.control_field:
            yield from self._check_terms(field)
        if field.tag == "382":
            yield from (EditProblem(0, text) for text in medium_problems(line))
        if link and _lacks_script(field):
            yield EditProblem(0, "This 880 has only Latin letters. Type its text in the original script, or delete it.")
        if 3 + sum(2 + len(value.encode("utf-8", "replace")) for _, value in field.subfields) > MAX_ISO_FIELD:
            yield EditProblem(
                0, f"A field of over {MAX_ISO_FIELD:,} bytes does not fit in an .mrc file. Divide it in two."
            )

    def _check_terms(self, field: Field) -> Iterator[EditProblem]:
        source = (field.get("2") or "").strip(" .")
        near = [code for code in _SOURCES if OSA.distance(code, source.lower()) <= 1]
        if near and source not in _SOURCES:
            index = field.subfields.index(Subfield("2", field["2"]))
            repairs = tuple(Repair(code, line_with_subfield(field, index, code)) for code in near)
            yield EditProblem(0, f"$2 “{source}” may be a slip for {near[0]}.", repairs=repairs)
        for subfield in field.subfields if source in TERM_SUBFIELDS and field.tag != "880" else ():
            term = unicodedata.normalize("NFC", subfield.value.strip())
            if subfield.code not in TERM_SUBFIELDS[source] or self._terms.has(source, term):
                continue
            index, period = field.subfields.index(subfield), "." if term.endswith(".") else ""
            repairs = tuple(
                Repair(known, line_with_subfield(field, index, known if known[-1] in ".)" else known + period))
                for known in self._terms.nearest(source, term)
            )
            name = source.upper()
            where = f"in {name}" if self._terms.is_complete(source) else f"among the {name} terms known here"
            yield EditProblem(0, f"“{term.removesuffix('.')}” is not {where}.", repairs=repairs)

    def _check_record(self, lines: Sequence[str], edited: Sequence[int]) -> Iterator[EditProblem]:
        """Yield the problems between fields: repeated and missing fields, and $6 links with no partner."""
        by_tag: dict[str, list[int]] = {}
        for index, line in enumerate(lines):
            by_tag.setdefault("1XX" if line[:3] in MAIN_ENTRY_TAGS else line[:3], []).append(index)
        for tag, indexes in by_tag.items():
            definition = self.definition(lines[indexes[0]][:3])
            if len(indexes) > 1 and definition and not definition.repeats:
                index = next((index for index in indexes if index in edited), indexes[-1])
                yield EditProblem(index, f"A record has only one {tag}, and this would have {len(indexes)}.")
        yield from (
            EditProblem(0, f"The record has no {tag}: {why}.") for tag, why in _NEEDED.items() if tag not in by_tag
        )
        fields = {index: field for index, line in enumerate(lines) if " $6 " in line and (field := field_or_none(line))}
        links = {index: (f.tag, link.tag, link.occurrence) for index, f in fields.items() if (link := linkage(f))}
        for index, (tag, other, number) in links.items():
            if number and (other, tag, number) not in links.values():
                yield EditProblem(
                    index, f"The {tag} is linked to {other}-{number:02}, and no {other} links back to it."
                )


def refuse_damage(field: Field, was: str = "") -> None:
    """Raise an error for a field that no record should hold, unless the problem was already in the line `was`."""
    if field.control_field:
        if not (field.data or "").strip():
            raise WorkbenchError(f"The {field.tag} is empty.")
        refuse_control_characters(field.data or "", was)
        return
    if field.tag < "010":
        raise WorkbenchError(f"{field.tag} is a control field, which has no indicators or subfields.")
    if to_line(field)[:6] not in was:
        read_indicators(f"{field.indicator1}{field.indicator2}")
    for code, value in field.subfields:
        if not re.fullmatch("[a-z0-9]", code) and f" ${code} " not in was:
            raise WorkbenchError(f"${code} is no subfield code. Use a lower-case letter or a digit.")
        if not value.strip() and f" ${code} {value} $" not in f"{was} $":
            raise WorkbenchError(f"${code} is empty.")
        refuse_control_characters(value, was)


def refuse_control_characters(text: str, was: str = "") -> None:
    """Raise an error for a control character in the text, unless the line `was` had that text already."""
    if text not in was and (control := _CONTROL.search(text)):
        raise WorkbenchError(f"A record cannot hold a line break or control character (U+{ord(control[0]):04X}).")


def read_indicators(text: str) -> str:
    """Return typed indicators as a field holds them, or raise an error if they are not valid."""
    indicators = re.sub(r"[#\\_]", " ", text)
    if not re.fullmatch("[0-9a-z ]{2}", indicators):
        raise WorkbenchError("Indicators are two characters: digits, or # for a blank.")
    return indicators


def _check_definition(definition: Definition, field: Field, tag: str) -> Iterator[EditProblem]:
    values = f"{field.indicator1}{field.indicator2}".replace(" ", "#")
    for which, value, allowed in zip(("first", "second"), values, definition.indicators, strict=True):
        if allowed and value not in allowed:
            listed = "0 to 9" if allowed == "0123456789" else ", ".join(allowed)
            yield EditProblem(0, f"The {which} indicator of a {tag} cannot be {value}. It takes {listed}.")
    for code, count in Counter(code for code, _ in field.subfields).items():
        if code in definition.once and count > 1:
            yield EditProblem(0, f"A {tag} has only one ${code}.")
        elif definition.once + definition.many and code not in definition.once + definition.many + "9":
            yield EditProblem(0, f"A {tag} has no ${code}.")
    if tag.startswith("6") and "7" in definition.indicators[1] and (values[1] == "7") != bool(field.get("2")):
        yield EditProblem(0, "Second indicator 7 and a $2 go together: the $2 names the vocabulary.")


def _lacks_script(field: Field) -> bool:
    """Tell whether an 880 is only a copy of the romanized text. One whose $6 names the Latin script is meant to be."""
    letters = [letter for code, value in field.subfields if code.isalpha() for letter in value if letter.isalpha()]
    is_latin = all(unicodedata.name(letter, "").startswith(("LATIN", "MODIFIER")) for letter in letters)
    return bool(letters) and is_latin and not _LATIN_SCRIPT_CODE.search(field["6"])


def _checkers(_: Dictionaries) -> dict[Path | None, Checker]:
    """Return an empty cache, by data folder, which is dropped when the dictionaries change."""
    return {}


def _definitions(dictionaries: Dictionaries) -> dict[str, Definition]:
    definitions = {}
    for row in dictionaries.rows("marc/fields"):
        tag, name, repeats, first, second, once, many = row.cells.values()
        # A spreadsheet drops the zeros of 020.
        definitions[tag.zfill(3)] = Definition(name, repeats.lower() != "no", (first, second), once, many)
    return definitions
