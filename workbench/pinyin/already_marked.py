"""Records that have been converted before: those marked r, and with --recheck those marked c or n."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.normalization import in_form, is_decomposed
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.field_987 import OF_CONVERTED_TEXT, Named, named_in
from workbench.pinyin.findings import Finding
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.edits import Edit, by_table, edited
from workbench.pinyin.text.syllables import OTHER, Syllabary, cased_like
from workbench.pinyin.text.words import Word, categories_of
from workbench.pinyin.verdict import Note, Rule
from workbench.proposal import Action, Job, Level, Proposal

_LEFTOVER = "An earlier conversion left Wade-Giles here."
_NOTHING_NAMED = "The record is marked for review, but its 987 $f names no subfield and no Wade-Giles is left."
_CONVERTED_BY_MISTAKE = (Note.ACCESS, Note.CONVERTED)
_NAMED_RULES = (Rule.OLD_DAMAGE, Rule.FORMER_NAME)
_WHOLE_FIELD = -1

_Position = tuple[int, int]  # field and subfield


class BothWays(NamedTuple):
    """What the rules find in a record marked r, which has been converted but for some subfields."""

    as_pinyin: Sequence[Finding]  # taking it as it is now
    as_wade_giles: Sequence[Finding]  # and as it was


def leftovers(findings: Sequence[Finding]) -> list[Proposal]:
    """All that the rules find in a finished record, as questions."""
    return [
        found._replace(level=Level.REVIEW, partial=None)
        if found.rule in _NAMED_RULES
        else _for_review(found, Rule.LEFTOVER, _LEFTOVER)
        for found in (finding.proposal for finding in findings)
    ]


def marked_for_review(
    record: Record, subfields: Sequence[SubfieldText], marker: Field, findings: BothWays, reference: Reference
) -> list[Proposal]:
    """An item for each subfield that $f names, and for leftover Wade-Giles elsewhere."""
    items = {_place(proposal): proposal for proposal in leftovers(findings.as_pinyin)}
    # A named subfield gets the question that it got before the rest of its record was converted. If a Wade-Giles
    # record would have raised none, the record was in pinyin then too.
    asked = [found for found in findings.as_wade_giles if found.proposal.level is Level.REVIEW]
    suggested = {
        _place(found.proposal): found.proposal for found in (*findings.as_wade_giles, *findings.as_pinyin, *asked)
    }
    notes: dict[_Position, list[str]] = {}
    for named in named_in(marker):
        for place in _places(named, record, subfields, [*findings.as_pinyin, *asked], findings.as_wade_giles):
            if (place[0], _WHOLE_FIELD) in items:
                continue
            notes.setdefault(place, []).extend([named.note] if named.note else [])
            reason = f"987 $f names this subfield{f' ({named.note})' if named.note else ''}."
            found = suggested.get(place) or _as_it_stands(record, subfields, place, named, reference)
            items[place] = _for_review(found, Rule.MARKED, reason)._replace(notes=tuple(dict.fromkeys(notes[place])))
    if not items:
        return [Proposal(Job.PINYIN, Rule.MARKED.value, Level.REVIEW, _NOTHING_NAMED, Action.NOTICE)]
    return [items[place] for place in sorted(items)]


def _for_review(proposal: Proposal, rule: Rule, reason: str) -> Proposal:
    """The same suggestion, but nothing of it is applied without a decision."""
    reason = f"{reason} {proposal.reason}"
    return proposal._replace(level=Level.REVIEW, rule=rule.value, reason=reason, partial=None)


def _place(proposal: Proposal) -> _Position:
    return proposal.field or 0, _WHOLE_FIELD if proposal.subfield is None else proposal.subfield


def _places(
    named: Named,
    record: Record,
    subfields: Sequence[SubfieldText],
    likeliest: Sequence[Finding],
    others: Sequence[Finding],
) -> list[_Position]:
    """$f does not say which of several 700s it means, so the likeliest are taken."""
    places = [
        (index, position)
        for index, field in enumerate(record.fields)
        if field.tag == named.tag
        for position, (code, _) in enumerate(field.subfields)
        if (code == named.code if named.code else code.isalpha())
    ]
    if named.note in OF_CONVERTED_TEXT:
        tiers = [{(s.field, s.subfield) for s in subfields if categories_of(s.words) - {OTHER}}]
    else:
        tiers = [
            {_place(found.proposal) for found in likeliest},
            {_place(found.proposal) for found in others},
            {(s.field, s.subfield) for s in subfields if any(word.form.converted for word in s.words)},
        ]
    for tier in tiers:
        if likely := [place for place in places if place in tier]:
            return likely
    return places if named.code else places[:1]


def _as_it_stands(
    record: Record, subfields: Sequence[SubfieldText], place: _Position, named: Named, reference: Reference
) -> Proposal:
    field = record.fields[place[0]]
    code, text = field.subfields[place[1]]
    own = next((own for own in subfields if (own.field, own.subfield) == place), None)
    reason = "The rules find nothing in it to convert." if own else "It is not a subfield that is converted."
    proposal = Proposal(Job.PINYIN, "", Level.REVIEW, reason, Action.REPLACE_TEXT, *place, field.tag, code, text, text)
    if own is None:
        return proposal
    decomposed = is_decomposed(record, field)
    if named.note in _CONVERTED_BY_MISTAKE and (earlier := _before_conversion(own, reference.reader.syllabary)):
        reason = f"{proposal.reason} If it is transcribed from the item, it may have read “{earlier.strip(' .,;:/=')}”."
        return proposal._replace(reason=reason, alternatives=(in_form(earlier, decomposed),))
    converted = edited(text, map(by_table, _plausible(own, reference)))
    return proposal._replace(alternatives=(in_form(converted, decomposed),) if converted != text else ())


def _plausible(own: SubfieldText, reference: Reference) -> Iterator[Word]:
    """The words that a person might want converted: none in a subsection that has pinyin, or only English."""
    for words in subsections(own.text, own.words):
        categories = categories_of(words)
        passage = Passage(reference, own.text, own.words, words, categories)
        for run in passage.runs():
            if (passage.pure and not passage.european) or any(word.form.unmistakable for word in run):
                yield from (word for word in run if word.form.converted)


def _before_conversion(own: SubfieldText, syllabary: Syllabary) -> str:
    """The Wade-Giles that a subfield of separate pinyin syllables came from, or nothing."""
    words = [word for word in own.words if word.form.syllables]
    if not all(word.form.key in syllabary.wade_giles for word in words):
        return ""
    spellings = [cased_like(syllabary.wade_giles[word.form.key].replace("'", "ʻ"), word.form.text) for word in words]
    earlier = edited(own.text, [Edit(w.start, w.end, text) for w, text in zip(words, spellings, strict=True)])
    return earlier if earlier != own.text else ""
