"""Records that have been converted before: those marked r, and with --recheck those marked c or n."""

from collections.abc import Iterator, Sequence

from pymarc import Field

from workbench.pinyin.edits import Edit, edited
from workbench.pinyin.field_987 import Named, named_in
from workbench.pinyin.findings import Finding
from workbench.pinyin.mxtxt import subsections
from workbench.pinyin.passage import Passage, Setting
from workbench.pinyin.proposals import for_review, proposal_on
from workbench.pinyin.sources import Source
from workbench.pinyin.syllables import OTHER, Syllabary, cased_like
from workbench.pinyin.verdict import Note, Rule
from workbench.pinyin.words import Word, categories_of
from workbench.proposal import Action, Job, Level, Proposal

_LEFTOVER = "An earlier conversion left Wade-Giles here."
_NOTHING_NAMED = "The record is marked for review, but its 987 $f names no subfield and no Wade-Giles is left."
_CONVERTED_BY_MISTAKE = (Note.ACCESS, Note.CONVERTED)
_OF_CONVERTED_TEXT = (*_CONVERTED_BY_MISTAKE, Note.G1, Note.G2, Note.G3)
_WHOLE_FIELD = -1

Place = tuple[int, int]  # field and subfield


def leftovers(findings: Sequence[Finding]) -> list[Proposal]:
    """Each finding that cannot be pinyin already, as a question."""
    return [for_review(finding.proposal, Rule.LEFTOVER, _LEFTOVER) for finding in findings if finding.telling]


def marked_for_review(
    setting: Setting, marker: Field, findings: Sequence[Finding], syllabary: Syllabary
) -> list[Proposal]:
    """An item for each subfield that $f names, and for leftover Wade-Giles elsewhere."""
    items = {_place(proposal): proposal for proposal in leftovers(findings)}
    suggested = {_place(finding.proposal): finding.proposal for finding in findings}
    notes: dict[Place, list[str]] = {}
    for named in named_in(marker):
        for place in _places(named, setting, findings):
            if (place[0], _WHOLE_FIELD) in items:
                continue
            notes.setdefault(place, []).extend([named.note] if named.note else [])
            reason = f"987 $f names this subfield{f' ({named.note})' if named.note else ''}."
            found = suggested.get(place) or _as_it_stands(setting, place, named, syllabary)
            items[place] = for_review(found, Rule.MARKED, reason)._replace(notes=tuple(dict.fromkeys(notes[place])))
    if not items:
        return [Proposal(Job.PINYIN, Rule.MARKED.value, Level.REVIEW, _NOTHING_NAMED, Action.NOTICE)]
    return [items[place] for place in sorted(items)]


def _place(proposal: Proposal) -> Place:
    return proposal.field or 0, _WHOLE_FIELD if proposal.subfield is None else proposal.subfield


def _places(named: Named, setting: Setting, findings: Sequence[Finding]) -> list[Place]:
    """$f does not say which of several 700s it means, so the likeliest are taken."""
    places = [
        (index, position)
        for index, field in enumerate(setting.record.fields)
        if field.tag == named.tag
        for position, (code, _) in enumerate(field.subfields)
        if (code == named.code if named.code else code.isalpha())
    ]
    if named.note in _OF_CONVERTED_TEXT:
        tiers = [{(s.field, s.subfield) for s in setting.sources if categories_of(s.words) - {OTHER}}]
    else:
        tiers = [
            {_place(found.proposal) for found in findings if found.telling or found.proposal.rule != Rule.COMMON},
            {_place(found.proposal) for found in findings},
            {(s.field, s.subfield) for s in setting.sources if any(word.form.converted for word in s.words)},
        ]
    for tier in tiers:
        if likely := [place for place in places if place in tier]:
            return likely
    return places if named.code else places[:1]


def _as_it_stands(setting: Setting, place: Place, named: Named, syllabary: Syllabary) -> Proposal:
    field = setting.record.fields[place[0]]
    code, text = field.subfields[place[1]]
    source = next((source for source in setting.sources if (source.field, source.subfield) == place), None)
    if source is None:
        reason = "It is not a subfield that is converted."
        return Proposal(Job.PINYIN, "", Level.REVIEW, reason, Action.REPLACE_TEXT, *place, field.tag, code, text, text)
    proposal = proposal_on(source, Rule.MARKED, Level.REVIEW, "The rules find nothing in it to convert.", text)
    if named.note in _CONVERTED_BY_MISTAKE and (earlier := _before_conversion(source, syllabary)):
        reason = f"{proposal.reason} If it is transcribed from the item, it may have read “{earlier.strip(' .,;:/=')}”."
        return proposal._replace(reason=reason, alternatives=(setting.in_form(earlier),))
    converted = edited(text, [Edit(start, end, form.converted) for start, end, form in _plausible(source)])
    return proposal._replace(alternatives=(setting.in_form(converted),) if converted != text else ())


def _plausible(source: Source) -> Iterator[Word]:
    """The words that a person might want converted: none in a subsection that has pinyin, or only English."""
    for words in subsections(source.text, source.words):
        categories = categories_of(words)
        passage = Passage(source, words, categories, solid=False, forced=False, votes={})
        for run in passage.runs():
            if (passage.pure and not passage.noise) or any(word.form.solid for word in run):
                yield from (word for word in run if word.form.converted)


def _before_conversion(source: Source, syllabary: Syllabary) -> str:
    """The Wade-Giles that a subfield of separate pinyin syllables came from, or nothing."""
    words = [word for word in source.words if word.form.syllables]
    if not all(word.form.key in syllabary.wade_giles for word in words):
        return ""
    spellings = [cased_like(syllabary.wade_giles[word.form.key].replace("'", "ʻ"), word.form.text) for word in words]
    earlier = edited(source.text, [Edit(w.start, w.end, text) for w, text in zip(words, spellings, strict=True)])
    return earlier if earlier != source.text else ""
