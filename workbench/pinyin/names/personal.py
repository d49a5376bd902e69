"""Personal names: the authority file's form, and the names that stay as they are (EXC)."""

import re
from collections.abc import Sequence

from pymarc import Field, Record, Subfield

from workbench.fieldline import to_line
from workbench.normalization import in_form, is_decomposed
from workbench.options import Options
from workbench.pinyin.names.authorities import Authorities, AuthorityMatch
from workbench.pinyin.names.exclusions import FAMILY, Exclusions
from workbench.pinyin.names.keys import Name
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import Reader, categories_of
from workbench.pinyin.verdict import Rule
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

_NAME_CODES = "abcdq"
_CLOSING = re.compile(r"[.,]?\s*$")
_ENDS_IN_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Jr|Sr|cent|B\.C|A\.D)\.$")


class Names:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._exclusions = dictionaries.built(Exclusions)
        self._reader = dictionaries.built(Reader)
        self._authorities = Authorities(options.authorities, options.home) if options.authorities else None

    def match(self, name: SubfieldText, field: Field) -> AuthorityMatch | None:
        """Only names with Wade-Giles syllables are looked up: other authority work is not this job's."""
        if self._authorities and any(word.form.converted or word.form.hyphenated for word in name.words):
            return self._authorities.match(field)
        return None

    def stays(self, name: SubfieldText, field: Field) -> bool:
        """A name on the exclusion list, or one with initials or a Western forename."""
        if OTHER in categories_of(name.words) and any(
            OTHER in word.form.categories and word.form.text != FAMILY for word in name.words
        ):
            return True
        return self.is_excluded(name, field)

    def is_excluded(self, name: SubfieldText, field: Field) -> bool:
        return name.steps.excludes and self._exclusions.heading(name.text, field.get("d") or "")

    def contemporaries(self, field: Field) -> tuple[str, ...]:
        """The pinyin of the authority file's names that are spelled nearly so, and have the same dates."""
        if not self._authorities or not (years := Name.of(field).years):
            return ()
        near = [Name(match.subfields) for match in self._authorities.near(field)]
        names = [self._reader.words(dict(name.subfields).get("a", "")) for name in near if name.years[:1] == years[:1]]
        return tuple(" ".join(part.sound for word in words for part in word.form.parts) for words in names)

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


def established(
    match: AuthorityMatch, record: Record, index: int, is_asked: bool, others: Sequence[Proposal]
) -> list[Proposal]:
    """Puts the established name in the field. `others` are the proposals for its title, if it has one."""
    field = record.fields[index]
    decomposed = is_decomposed(record, field)
    places = name_places(field)
    texts = [value for _, value in match.subfields]
    texts[-1] = _closed_like(texts[-1], field.subfields[places[-1]].value)
    name = [Subfield(code, in_form(text, decomposed)) for (code, _), text in zip(match.subfields, texts, strict=True)]

    level = Level.REVIEW if is_asked else Level.CERTAIN
    reason = f"The name matches authority record {match.number}: {match.heading}"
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
