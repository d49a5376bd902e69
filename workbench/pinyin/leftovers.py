"""Records that have been converted before: those marked r, and with --recheck those marked c or n."""

from collections.abc import Sequence

from workbench.pinyin.edits import Edit, edited
from workbench.pinyin.field_987 import Named, named_in
from workbench.pinyin.passage import Setting
from workbench.pinyin.proposals import for_review, proposal_on
from workbench.pinyin.sources import Source
from workbench.pinyin.syllables import OTHER, Syllabary, cased_like
from workbench.pinyin.verdict import Note, Rule
from workbench.pinyin.words import categories_of
from workbench.proposal import Action, Job, Level, Proposal

_LEFTOVER = "An earlier conversion left Wade-Giles here."
_NOTHING_NAMED = "The record is marked for review, but its 987 $f names no subfield and no Wade-Giles is left."
_CONVERTED_BY_MISTAKE = (Note.ACCESS, Note.CONVERTED)


def leftovers(proposals: Sequence[Proposal], telling: set[str]) -> list[Proposal]:
    """Those of the proposals whose keys are in `telling`, each as a question."""
    return [for_review(proposal, Rule.LEFTOVER, _LEFTOVER) for proposal in proposals if proposal.key in telling]


def marked_for_review(
    setting: Setting, marker: int, proposals: Sequence[Proposal], telling: set[str], syllabary: Syllabary
) -> list[Proposal]:
    """An item for each subfield that $f names, and for leftover Wade-Giles elsewhere."""
    items = {(proposal.field, proposal.subfield): proposal for proposal in leftovers(proposals, telling)}
    suggested = {(proposal.field, proposal.subfield): proposal for proposal in proposals}
    notes: dict[tuple[int, int], list[str]] = {}
    for named in named_in(setting.record.fields[marker]):
        for place in _places(named, setting, proposals, telling):
            if (place[0], None) in items:
                continue  # the whole field is an item already
            notes.setdefault(place, []).extend([named.note] if named.note else [])
            reason = f"987 $f names this subfield{f' ({named.note})' if named.note else ''}."
            found = suggested.get(place) or _as_it_stands(setting, place, named, syllabary)
            item = for_review(found, Rule.MARKED, reason)
            items[place] = item._replace(notes=tuple(dict.fromkeys(notes[place])))
    if not items:
        return [Proposal(Job.PINYIN, Rule.MARKED.value, Level.REVIEW, _NOTHING_NAMED, Action.NOTICE)]
    return sorted(items.values(), key=lambda proposal: (proposal.field or 0, proposal.subfield or 0))


def _places(named: Named, setting: Setting, proposals: Sequence[Proposal], telling: set[str]) -> list[tuple[int, int]]:
    """$f does not say which of several 700s it means, so the doubtful ones are taken where there are any."""
    places = [
        (index, position)
        for index, field in enumerate(setting.record.fields)
        if field.tag == named.tag
        for position, (code, _) in enumerate(field.subfields)
        if (code == named.code if named.code else code.isalpha())
    ]
    if named.note in (*_CONVERTED_BY_MISTAKE, Note.G1, Note.G2, Note.G3):
        # These name text that was converted, which is now pinyin.
        doubtful = {(s.field, s.subfield) for s in setting.sources if categories_of(s.words) - {OTHER}}
    else:
        doubtful = {(p.field or 0, p.subfield or 0) for p in proposals if p.key in telling or p.level is Level.REVIEW}
    likely = [place for place in places if place in doubtful]
    convertible = {(s.field, s.subfield) for s in setting.sources if any(word.form.converted for word in s.words)}
    return likely or [place for place in places if place in convertible] or (places if named.code else places[:1])


def _as_it_stands(setting: Setting, place: tuple[int, int], named: Named, syllabary: Syllabary) -> Proposal:
    field = setting.record.fields[place[0]]
    code, text = field.subfields[place[1]]
    source = next((source for source in setting.sources if (source.field, source.subfield) == place), None)
    if source is None:
        reason = "It is not a subfield that is converted."
        return Proposal(Job.PINYIN, "", Level.REVIEW, reason, Action.REPLACE_TEXT, *place, field.tag, code, text, text)
    proposal = proposal_on(source, Rule.MARKED, Level.REVIEW, "No unique Wade-Giles is left in it.", text)
    if named.note in _CONVERTED_BY_MISTAKE and (earlier := _before_conversion(source, syllabary)):
        reason = f"{proposal.reason} If it is transcribed from the item, it may have read “{earlier.strip(' .,;:/=')}”."
        return proposal._replace(reason=reason, alternatives=(setting.in_form(earlier),))
    converted = edited(text, [Edit(start, end, form.converted) for start, end, form in source.words if form.converted])
    return proposal._replace(alternatives=(setting.in_form(converted),) if converted != text else ())


def _before_conversion(source: Source, syllabary: Syllabary) -> str:
    """The Wade-Giles that a subfield of separate pinyin syllables came from, or nothing."""
    words = [word for word in source.words if word.form.syllables]
    if not all(word.form.key in syllabary.wade_giles for word in words):
        return ""
    spellings = [cased_like(syllabary.wade_giles[word.form.key].replace("'", "ʻ"), word.form.text) for word in words]
    earlier = edited(source.text, [Edit(w.start, w.end, text) for w, text in zip(words, spellings, strict=True)])
    return earlier if earlier != source.text else ""
