"""Personal names: the authority file, then EXC, then PER in a Chinese record or a question in any other."""

import re
from collections.abc import Sequence

from pymarc import Field, Subfield

from workbench.fieldline import to_line
from workbench.options import Options
from workbench.pinyin.authorities import Authorities, AuthorityMatch
from workbench.pinyin.exclusions import Exclusions
from workbench.pinyin.passage import Setting
from workbench.pinyin.set_aside import FAMILY
from workbench.pinyin.sources import Source
from workbench.pinyin.syllables import OTHER, PINYIN
from workbench.pinyin.verdict import Note, Rule
from workbench.pinyin.words import categories_of
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

_NAME_CODES = "abcdq"
_UNMATCHED = "It looks like Wade-Giles, but in a non-Chinese record only an authority match changes a name."
_CLOSING = re.compile(r"[.,]?\s*$")
_ENDS_IN_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Jr|Sr|cent|B\.C|A\.D)\.$")


class Names:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._exclusions = dictionaries.built(Exclusions)
        self._authorities = Authorities(options.authorities, options.home) if options.authorities else None

    def match(self, source: Source, field: Field) -> AuthorityMatch | None:
        """Only names with Wade-Giles syllables are looked up: other authority work is not this job's."""
        if self._authorities and any(word.form.converted or word.form.hyphenated for word in source.words):
            return self._authorities.match(field)
        return None

    def stays(self, source: Source, field: Field) -> bool:
        """A name on the exclusion list, or one with initials or a Western forename."""
        if any(OTHER in word.form.categories and word.form.text != FAMILY for word in source.words):
            return True
        return source.steps.excludes and self._exclusions.heading(source.text, field.get("d") or "")

    def with_suggestions(self, proposal: Proposal, field: Field) -> Proposal:
        """Adds the authority file's near matches to a question on a name."""
        near = self._authorities.near(field) if self._authorities else []
        if not near:
            return proposal
        forms = [_closed_like(dict(match.subfields).get("a", match.heading), proposal.before) for match in near]
        others = dict.fromkeys([*forms, *proposal.alternatives])
        found = "; ".join(f"{match.heading} ({match.number})" for match in near)
        return proposal._replace(
            reason=f"{proposal.reason} Near matches in the authority file: {found}.",
            alternatives=tuple(form for form in others if form not in (proposal.after, proposal.before)),
        )


def looks_convertible(source: Source, setting: Setting) -> bool:
    """A name that is linked to its authority record needs no question."""
    return PINYIN not in categories_of(source.words) and not (setting.evidence and source.linked)


def unmatched(proposal: Proposal, source: Source) -> Proposal:
    """987 $f, note F. Aspiration, an umlaut or an 880 shows a cataloger's romanization; else it is the person's."""
    converted = next((text for text in (proposal.after, *proposal.alternatives) if text != source.text), source.text)
    marked = any(word.form.marked for word in source.words)
    romanized = marked or source.tag == "600" or proposal.rule == Rule.SCRIPT_AGREES
    return proposal._replace(
        rule=Rule.UNMATCHED.value,
        level=Level.REVIEW,
        reason=_UNMATCHED,
        after=converted if romanized else source.text,
        partial=None,
        alternatives=() if romanized else (converted,),
        notes=(Note.UNMATCHED.value,),
    )


def established(match: AuthorityMatch, index: int, setting: Setting, others: Sequence[Proposal]) -> list[Proposal]:
    """Puts the established name in the field. `others` are the proposals for its title, if it has one."""
    field = setting.record.fields[index]
    places = name_places(field)
    texts = [value for _, value in match.subfields]
    texts[-1] = _closed_like(texts[-1], field.subfields[places[-1]].value)
    name = [Subfield(code, setting.in_form(text)) for (code, _), text in zip(match.subfields, texts, strict=True)]

    level, reason = Level.CERTAIN, f"The name matches authority record {match.number}: {match.heading}"
    if setting.evidence and (field.get_subfields("0", "1") or (setting.chinese and setting.evidence.already_pinyin)):
        level = Level.REVIEW
    proposal = Proposal(Job.PINYIN, Rule.AUTHORITY.value, level, reason, Action.REPLACE_TEXT, index, tag=field.tag)
    if [field.subfields[place].code for place in places] == [code for code, _ in name]:
        return [
            proposal._replace(subfield=place, code=code, before=field.subfields[place].value, after=text)
            for place, (code, text) in zip(places, name, strict=True)
            if text != field.subfields[place].value
        ]

    # The name gains or loses a subfield, so the field is replaced whole, with its title's conversion.
    titles = {other.subfield: other.after for other in others}
    subfields = []
    for place, (code, value) in enumerate(field.subfields):
        subfields += (
            name if place == places[0] else [] if place in places else [Subfield(code, titles.get(place, value))]
        )
    if any(other.level is Level.REVIEW for other in others):
        proposal = proposal._replace(level=Level.REVIEW)
    after = to_line(Field(field.tag, field.indicators, subfields))
    return [proposal._replace(action=Action.REPLACE_FIELD, before=to_line(field), after=after)]


def name_places(field: Field) -> list[int]:
    """The subfields of the name itself, which end where a title begins."""
    codes = "".join(code[:1] or " " for code, _ in field.subfields).partition("t")[0]
    return [place for place, code in enumerate(codes) if code in _NAME_CODES]


def _closed_like(established: str, written: str) -> str:
    """The established text with the punctuation that leads on to the rest of the field."""
    bare = established.rstrip(" ,") if _ENDS_IN_ABBREVIATION.search(established) else established.rstrip(" .,")
    closing: str = _CLOSING.findall(written)[0]
    # An open date takes no punctuation, and a closed one that replaces it ends the heading.
    if bare.endswith("-") or (bare.endswith((".", ")")) and closing.startswith(".")):
        return bare
    return bare + closing
