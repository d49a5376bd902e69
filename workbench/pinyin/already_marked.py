"""A record that arrives marked r has been converted but for some subfields, and these become review items."""

from collections.abc import Collection, Iterator, Sequence

from pymarc import Field

from workbench.normalization import is_decomposed, normalize_accents
from workbench.pinyin.calibration import FITS, QuestionKind
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.field_987 import OF_CONVERTED_TEXT, NamedSubfield, named_subfields
from workbench.pinyin.profiles import DEFAULT
from workbench.pinyin.proposer import Proposer
from workbench.pinyin.rules.holds import why_named
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import FieldKind, Position, SubfieldText
from workbench.pinyin.text.edits import Edit, apply_edits, table_edit
from workbench.pinyin.text.runs import wade_giles_runs
from workbench.pinyin.text.signs import any_converted, categories_of, unmistakable_words
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, Syllabary, cased_like
from workbench.pinyin.text.words import Word
from workbench.pinyin.verdict import Note, RuleName
from workbench.proposal import Action, Job, Level, Proposal

_NOTHING_NAMED = "The record is marked for review, but its 987 $f names no subfield and no Wade-Giles is left."
_ITEM = Proposal(Job.PINYIN, RuleName.MARKED.value, Level.REVIEW, "", Action.REPLACE_TEXT)
_WHOLE_FIELD = -1  # in place of a subfield's index


def review_items(now: StudiedRecord, marker: Field, proposer: Proposer, syllabary: Syllabary) -> list[Proposal]:
    """Return an item for each subfield that $f names, and for leftover Wade-Giles elsewhere."""

    def proposals(studied: StudiedRecord) -> dict[Position, Proposal]:
        found = proposer.propose(studied, DEFAULT).proposals
        return {(p.field or 0, _WHOLE_FIELD if p.subfield is None else p.subfield): p for p in found}

    before = before_conversion(now)
    leftovers, as_wade_giles = proposals(now), proposals(before)
    asked = {position for position, proposal in as_wade_giles.items() if proposal.level is Level.REVIEW}
    named: dict[Position, tuple[str, ...]] = {}
    for note in named_subfields(marker):
        for position in _positions(note, now, [leftovers.keys() | asked, as_wade_giles]):
            if (position[0], _WHOLE_FIELD) not in leftovers:
                named[position] = (*named.get(position, ()), note.note)

    # A named subfield gets the question that it got before the rest of its record was converted. If a Wade-Giles
    # record would have raised none, the record was in pinyin then too.
    held_now, held_before = (proposals(studied._replace(named_in_987=named)) for studied in (now, before))
    items = dict(leftovers)
    for position, codes in named.items():
        held = held_now if position in leftovers and position not in asked else held_before
        items[position] = held.get(position) or _item_as_it_stands(now, position, codes, syllabary)
    notice = _ITEM._replace(reason=_NOTHING_NAMED, action=Action.NOTICE)
    return [items[position] for position in sorted(items)] or [notice]


def before_conversion(now: StudiedRecord) -> StudiedRecord:
    """Return the record with the evidence of one in Wade-Giles, so that its old questions are asked again."""
    evidence = now.evidence._replace(recheck=False, converted_before=False, reopened=True, mostly_pinyin=False)
    return now._replace(evidence=evidence._replace(wade_giles_kinds=frozenset(FieldKind), romanized=True))


def _positions(named: NamedSubfield, studied: StudiedRecord, tiers: Sequence[Collection[Position]]) -> list[Position]:
    """Return the subfields that a note means.

    A note does not say which of several 700s. `tiers` are sets of subfields, the likeliest first, and the first set
    that has any with the note's tag and code gives the answer.
    """
    positions = [
        (field_index, index)
        for field_index, field in enumerate(studied.record.fields)
        if field.tag == named.tag
        for index, (code, _) in enumerate(field.subfields)
        if (code == named.code if named.code else code.isalpha())
    ]
    if named.note in OF_CONVERTED_TEXT:
        tiers = [{subfield.position for subfield in studied.subfields if categories_of(subfield.words) - {OTHER}}]
    else:
        tiers = [*tiers, {subfield.position for subfield in studied.subfields if any_converted(subfield.words)}]
    for tier in tiers:
        if likely := [position for position in positions if position in tier]:
            return likely
    return positions if named.code else positions[:1]


def _item_as_it_stands(
    studied: StudiedRecord, position: Position, codes: Sequence[str], syllabary: Syllabary
) -> Proposal:
    """Return the item for a named subfield that the rules leave alone, with what a person might still want."""
    field = studied.record.fields[position[0]]
    code, text = field.subfields[position[1]]
    subfield = next((subfield for subfield in studied.subfields if subfield.position == position), None)
    reason, offer = "It is not a subfield that is converted.", text
    if subfield:
        reason = "The rules find nothing in it to convert."
        offer = apply_edits(text, map(table_edit, _plausible_words(subfield)))
        if codes[-1] in (Note.ACCESS, Note.CONVERTED) and (earlier := _as_wade_giles(subfield, syllabary)) != text:
            reason += f" If it is transcribed from the item, it may have read “{earlier.strip(' .,;:/=')}”."
            offer = earlier
    alternatives = (normalize_accents(offer, is_decomposed(studied.record, field)),) if offer != text else ()
    *_, stays, unlisted = FITS[QuestionKind.LEAVE]
    return _ITEM._replace(
        reason=f"{why_named(codes)} {reason}",
        field=position[0],
        subfield=position[1],
        tag=field.tag,
        code=code,
        before=text,
        after=text,
        alternatives=alternatives,
        likelihoods=(stays, round((1 - stays) * (1 - unlisted), 3))[: 1 + len(alternatives)],
        notes=tuple(note for note in dict.fromkeys(codes) if note),
    )


def _plausible_words(subfield: SubfieldText) -> Iterator[Word]:
    """Yield the words that a person might want converted: none in a subsection that has pinyin, or only English."""
    for words in subsections(subfield.text, subfield.words):
        categories = categories_of(words)
        is_chinese = categories <= CONVERTIBLE and any(w.form.converted and not w.form.european for w in words)
        for run in wade_giles_runs(subfield.text, words, categories):
            if is_chinese or unmistakable_words(run):
                yield from (word for word in run if word.form.converted)


def _as_wade_giles(subfield: SubfieldText, syllabary: Syllabary) -> str:
    """Return the Wade-Giles that a subfield of separate pinyin syllables came from, or any other text unchanged."""
    edits = []
    for word in (word for word in subfield.words if word.form.syllables):
        if not (spelling := syllabary.wade_giles.get(word.form.key)):
            return subfield.text
        edits.append(Edit(word.start, word.end, cased_like(spelling.replace("'", "ʻ"), word.form.text)))
    return apply_edits(subfield.text, edits)
