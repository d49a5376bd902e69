"""The Wade-Giles heading of a body, a meeting, a series or a work is matched against a library's authority files."""

import re
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from pymarc import Field, Record, Subfield

from workbench.pinyin.names.authorities import Authorities
from workbench.pinyin.names.name_or_title import PERSON, TITLE, UMLAUT, NameOrTitle, letters, name_and_title
from workbench.pinyin.subfields import Position, SubfieldText
from workbench.pinyin.text.edits import apply_edits, table_edit
from workbench.pinyin.text.keys import key
from workbench.pinyin.text.signs import any_converted, categories_of, unmistakable_words
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.thresholds import LOST
from workbench.pinyin.verdict import Loss

_TAGS = re.compile(r"[1678](?:00|10|11|30)|240|4[49]0")
_AUTHORS = ("100", "110", "111")
_TRANSCRIBED = ("440", "490")  # these give the series as the item has it, so only their spelling may change
_PUNCTUATION = " .,;:"
_ENDS_IN_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Co|Inc|Ltd|Dept|etc)\.$")
_FORMER_HEADING = ("a", "e")  # $w/2 of a reference


class HeadingMatch(NamedTuple):
    """This is an authority record's form for some subfields of a heading."""

    indexes: tuple[int, ...]  # of the subfields that it replaces
    subfields: tuple[Subfield, ...]  # with the punctuation that leads on to the rest of the field
    by_table: tuple[Subfield, ...]  # what the syllable table would write instead
    first_indicator: str  # of an established name; empty for a title
    reason: str
    is_sure: bool
    is_respelling: bool  # each subfield only gets its pinyin, or is established as it stands


class MatchedSubfield(NamedTuple):
    match: HeadingMatch
    established: str  # this subfield's new text, or that of all the subfields if they are replaced together
    by_table: str


class _Form(NamedTuple):
    """A form is the heading of an authority record, or one of its references."""

    number: str
    field: Field
    part: NameOrTitle
    heading: Field

    def explains(self, written: NameOrTitle, loss: Loss) -> bool:
        """Return whether the written form has all of this one's marks, but for those that its record has lost."""
        chances = {"'": loss.aspiration, UMLAUT: loss.umlaut}
        return all(chances[mark] == LOST for _, mark in self.part.marks - written.marks)


class BodiesAndTitles:
    def __init__(self, authorities: Authorities, tokenizer: Tokenizer) -> None:
        self._authorities, self._tokenizer = authorities, tokenizer

    def matched_subfields(
        self, record: Record, subfields: Sequence[SubfieldText], partners: Container[int], loss: Loss
    ) -> dict[Position, MatchedSubfield]:
        """Return what authority records make of each subfield. `partners` holds the fields that have one in script."""
        if not self._authorities.has_files:
            return {}
        tags = {subfield.field: subfield.tag for subfield in subfields if _TAGS.fullmatch(subfield.tag)}
        main_entry = next((record.fields[index] for index, tag in tags.items() if tag in _AUTHORS), None)
        matched: dict[Position, MatchedSubfield] = {}
        for field, tag in tags.items():
            for match in self._matches(record.fields[field], tag, main_entry, loss):
                # Where a mark is in doubt, the characters know better than a heading that is spelled alike.
                if not (field in partners and match.is_respelling and (LOST in loss or not match.is_sure)):
                    matched |= {(field, index): subfield for index, subfield in _by_subfield(match)}
        return matched

    def _matches(self, field: Field, tag: str, main_entry: Field | None, loss: Loss) -> Iterator[HeadingMatch]:
        """Yield a match for the field's name and one for its title, each as long as an authority record allows."""
        for whole in name_and_title(field, tag, main_entry):
            # Other authority work is not this job's, and persons are matched with their dates.
            for part in filter(self._may_be_wade_giles, whole.beginnings() if whole.kind != PERSON else ()):
                if form := self._only_form(part, loss):
                    match = self._match(part, form, loss, is_whole=part == whole)
                    if match.is_respelling or tag not in _TRANSCRIBED:
                        yield match
                    break

    def _may_be_wade_giles(self, part: NameOrTitle) -> bool:
        texts = [self._tokenizer.words(text) for _, text in part.subfields]
        return any(unmistakable_words(w) or (categories_of(w) <= CONVERTIBLE and any_converted(w)) for w in texts)

    def _only_form(self, part: NameOrTitle, loss: Loss) -> _Form | None:
        """Return the form that the part is, if only one record has it. Marks that were kept tell namesakes apart."""
        forms = [form for form in self._forms(part.key) if _may_be(part, form)]
        rivals = [form for form in forms if form.explains(part, loss)] or forms
        return rivals[0] if len({(form.number, str(form.heading)) for form in rivals}) == 1 else None

    def _forms(self, wanted: str) -> Iterator[_Form]:
        """Yield each record's heading and then its references, where they have the letters of the key."""
        kind, _, text = wanted.split("|")
        for number, heading, references in self._authorities.bodies_and_titles(wanted):
            for field in (heading, *references):
                part = name_and_title(field, field.tag)[-1]
                if (part.kind, letters(part.text)) == (kind, text):
                    yield _Form(number, field, part, heading)

    def _match(self, part: NameOrTitle, form: _Form, loss: Loss, is_whole: bool) -> HeadingMatch:
        established = name_and_title(form.heading, form.heading.tag)[-1]
        is_respelling = _letters(part.subfields) == _letters(form.part.subfields) and (
            form.field is form.heading or _letters(self._by_table(form.part)) == _letters(established.subfields)
        )
        is_former_heading = is_whole and (form.field.get("w") or "")[2:3] in _FORMER_HEADING
        has_its_marks = form.explains(part, loss)
        reason = f"The heading matches authority record {form.number}: {established.text}"
        if not has_its_marks:
            reason = f"But for a mark, the heading matches authority record {form.number}: {established.text}"
        elif not (is_respelling or is_former_heading):
            reason = f"The heading is a reference in authority record {form.number}, which has {established.text}"
        return HeadingMatch(
            indexes=part.indexes,
            subfields=part.subfields if form.field is form.heading else _in_place_of(part, established, is_respelling),
            by_table=self._by_table(part),
            first_indicator="" if part.kind == TITLE else form.heading.indicator1,
            reason=reason,
            is_sure=has_its_marks and (is_respelling or is_former_heading),
            is_respelling=is_respelling,
        )

    def _by_table(self, part: NameOrTitle) -> tuple[Subfield, ...]:
        def converted(text: str) -> str:
            return apply_edits(text, [table_edit(word) for word in self._tokenizer.words(text) if word.form.converted])

        return tuple(Subfield(code, converted(text)) for code, text in part.subfields)


def _by_subfield(match: HeadingMatch) -> Iterator[tuple[int, MatchedSubfield]]:
    if not match.is_respelling:
        established, by_table = (" ".join(text for _, text in way) for way in (match.subfields, match.by_table))
        whole = MatchedSubfield(match, established, by_table)
        yield from ((index, whole) for index in match.indexes)
        return
    for index, (_, established), (_, by_table) in zip(match.indexes, match.subfields, match.by_table, strict=True):
        # A doubt about a mark concerns only the subfield that lacks it.
        if match.is_sure or established != by_table:
            yield index, MatchedSubfield(match, established, by_table)


def _may_be(part: NameOrTitle, form: _Form) -> bool:
    """Return whether the part is this form, perhaps without some of its marks.

    Pinyin may have the letters of another name's Wade-Giles, as Tangshan has those of Tang-shan. So an established
    heading must be matched as it is written.
    """
    if form.field is form.heading:
        return key(part.text).rstrip(_PUNCTUATION) == key(form.part.text).rstrip(_PUNCTUATION)
    return part.marks <= form.part.marks


def _letters(subfields: Sequence[Subfield]) -> list[str]:
    return [letters(text) for _, text in subfields]


def _in_place_of(written: NameOrTitle, established: NameOrTitle, is_respelling: bool) -> tuple[Subfield, ...]:
    """Return the established subfields with the field's own closing punctuation. A title is $a or $t as it was."""
    if is_respelling:
        pairs = zip(written.subfields, established.subfields, strict=True)
        return tuple(Subfield(old.code, _closed_like(new.value, old.value)) for old, new in pairs)
    subfields = [Subfield(written.subfields[0].code, established.subfields[0].value), *established.subfields[1:]]
    last = Subfield(subfields[-1].code, _closed_like(subfields[-1].value, written.subfields[-1].value))
    return (*subfields[:-1], last)


def _closed_like(established: str, written: str) -> str:
    closing = written[len(written.rstrip(_PUNCTUATION)) :]
    if _ENDS_IN_ABBREVIATION.search(established):
        return established + closing.removeprefix(".")
    return established.rstrip(_PUNCTUATION) + closing
