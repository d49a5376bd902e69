"""This module proposes the romanization of each field that lacks it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from pymarc import Field, Record, Subfield

from workbench.cjk.languages import KOREAN
from workbench.cjk.pairing import matching_subfields
from workbench.cjk.romanization import letters_of
from workbench.cjk.romanizing.chinese import ChineseSuggester
from workbench.cjk.romanizing.gaps import Gap, find_gaps
from workbench.cjk.romanizing.suggestions import Suggester
from workbench.cjk.vendor_text import filler_subfields
from workbench.fieldline import to_line
from workbench.normalization import is_decomposed, normalize_accents
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries

RULE = "Romanization"


def romanizations(record: Record, dictionaries: Dictionaries) -> list[Proposal]:
    gaps = find_gaps(record, dictionaries)
    languages = {gap.language for gap in gaps}
    proposers = {language: _Proposer(record, _suggester(language, record, dictionaries)) for language in languages}
    return [proposal for gap in gaps for proposal in proposers[gap.language].proposals(gap)]


def _suggester(language: str, record: Record, dictionaries: Dictionaries) -> Suggester:
    if language != KOREAN:
        return ChineseSuggester(record, dictionaries)
    from workbench.cjk.korean.romanizer import KoreanSuggester  # most catalogs never need it

    return KoreanSuggester(record, dictionaries)


class _Proposer:
    def __init__(self, record: Record, suggester: Suggester) -> None:
        self._record, self._suggester = record, suggester

    def proposals(self, gap: Gap) -> Iterator[Proposal]:
        if gap.filler is None:
            yield self._new_pair(gap)
        else:
            yield from self._in_place_of_filler(gap, gap.filler)

    def _new_pair(self, gap: Gap) -> Proposal:
        script = self._record.fields[gap.script]
        if script.tag == "880":
            action = Action.ADD_FIELD
            reason = f"This 880 has no romanized {gap.tag}. Accepting adds one, and links the two."
        else:
            action = Action.REPLACE_FIELD
            reason = f"This {gap.tag} is in characters only. Accepting romanizes it, and keeps them in a linked 880."
        draft = Proposal(Job.CJK, RULE, Level.REVIEW, reason, action, field=gap.script, tag=gap.tag)
        draft = draft._replace(before=to_line(script), pairs=True)
        return self._with_suggestions(draft, Field(gap.tag, script.indicators, script.subfields), to_line)

    def _in_place_of_filler(self, gap: Gap, index: int) -> Iterator[Proposal]:
        """Propose a whole field if the partner has no words of its own, and otherwise only the subfields it lacks."""
        roman, script = self._record.fields[index], self._record.fields[gap.script]
        fillers = filler_subfields(roman, script)
        # The partner's indicators are kept, because an 880's second one does not name the thesaurus.
        source = Field(gap.tag, roman.indicators, script.subfields)
        reason = f"This {gap.tag} has <> in place of its romanization. Accepting romanizes its partner's characters."
        draft = Proposal(Job.CJK, RULE, Level.REVIEW, reason, Action.REPLACE_FIELD, field=index, tag=roman.tag)
        partners = matching_subfields(roman, script)
        own_words = (
            code.isalpha() and number not in fillers and partner and letters_of(text) != letters_of(partner)
            for number, ((code, text), partner) in enumerate(zip(roman.subfields, partners, strict=True))
        )
        if not any(own_words):
            draft = draft._replace(before=to_line(roman))
            yield self._with_suggestions(draft, source, lambda field: to_line(_merge(roman, fillers, field)))
            return
        for number in fillers:
            code, text = roman.subfields[number]
            if partner := partners[number]:
                draft = draft._replace(action=Action.REPLACE_TEXT, subfield=number, code=code, before=text)
                alone = Field(gap.tag, roman.indicators, list(roman.subfields))
                alone.subfields[number] = Subfield(code, partner)
                yield self._with_suggestions(draft, alone, partial(_subfield_text, roman, number))

    def _with_suggestions(self, draft: Proposal, script: Field, as_text: Callable[[Field], str]) -> Proposal:
        """Complete a proposal with the romanizations of a field, and add to its reason what is in doubt."""
        assert draft.field is not None
        fields, remarks = self._suggester.suggest(script)
        decomposed = is_decomposed(self._record, self._record.fields[draft.field])
        after, *alternatives = dict.fromkeys(normalize_accents(as_text(field), decomposed) for field in fields)
        sentences = [draft.reason, *remarks]
        if draft.subfield is None and fields[0].indicators != script.indicators:
            sentences.append("Part of this subject is not known in English, so the second indicator is 4 and not 0.")
        return draft._replace(reason=" ".join(filter(None, sentences)), after=after, alternatives=tuple(alternatives))


def _subfield_text(roman: Field, number: int, romanized: Field) -> str:
    return matching_subfields(roman, romanized)[number] or ""


def _merge(roman: Field, fillers: Sequence[int], romanized: Field) -> Field:
    """Return the romanized field with the subfields that only the field it replaces had, such as the $6."""
    pairs = zip(roman.subfields, matching_subfields(roman, romanized), strict=True)
    kept = [
        subfield
        for index, (subfield, partner) in enumerate(pairs)
        if index not in fillers and (partner is None or (not subfield.code.isalpha() and partner != subfield.value))
    ]
    before = [subfield for subfield in kept if subfield in roman.subfields[: fillers[0]]]
    after = [subfield for subfield in kept if subfield not in before]
    return Field(roman.tag, romanized.indicators, [*before, *romanized.subfields, *after])
