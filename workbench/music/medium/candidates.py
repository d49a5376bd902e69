"""A reconciled medium is a candidate for a 382. So is one with an unrecognized name, and one that is only suggested."""

from collections import Counter
from collections.abc import Iterator

from workbench.music.facet import Facet
from workbench.music.medium.agreement import Agreement
from workbench.music.medium.cleanup import complete_field, with_replaced_term
from workbench.music.medium.comparison import has_counts, is_vaguer, performers_in, same_medium
from workbench.music.medium.corroboration import is_covered
from workbench.music.medium.exactness import combined_statement
from workbench.music.medium.jazz import BIG_BAND, COMBO, BigBandSign, sign_of_big_band
from workbench.music.medium.reconciliation import join_repeated_media
from workbench.music.medium.statement import (
    CODED,
    INSTRUCTION,
    NOTED,
    OWN,
    PERFORMERS,
    REDUCTION,
    TITLED,
    Medium,
    Statement,
)
from workbench.music.medium.suggestions import describe_unrecognized, other_basses, suggest_statements
from workbench.music.medium.tables import NUMBER_WORDS
from workbench.music.medium.witnesses import MediumWitnesses
from workbench.music.naco import naco
from workbench.music.thresholds import MAX_NOTED_MEDIA
from workbench.music.verdict import Candidate
from workbench.proposal import Action

UNRECOGNIZED = "382 unrecognized instrument"


class MediumCandidate(Candidate):
    """This is a candidate for one medium. `media` are all those that the record states."""

    def __init__(self, medium: Medium, witnesses: MediumWitnesses, media: list[Medium]) -> None:
        super().__init__(medium.field, medium.origin, medium.reason, medium.field_indexes[0])
        self.medium, self.witnesses, self.alternatives = medium, witnesses, medium.alternatives
        self.media = media

    @property
    def stated_fields(self) -> list[Facet]:
        return [other.field for other in self.media if not other.is_part]


class StatedMedium(MediumCandidate):
    """This medium is one that reconciliation has kept, from a heading, a $m or an 048."""

    def __init__(self, medium: Medium, witnesses: MediumWitnesses, media: list[Medium], fields: list[Facet]) -> None:
        super().__init__(medium, witnesses, media)
        self.completed_fields = fields  # the cataloger's 382s, as they will be once they are completed
        self.unexplained_fields: dict[int, Facet] = {}  # those of them that no medium accounts for, by index
        for index, own in witnesses.own_fields.items():
            if not any(same_medium(own, other.field) for other in media):
                self.unexplained_fields[index] = own

    def already_in_record(self) -> bool:
        return any(same_medium(own, self.medium.field) for own in self.completed_fields)

    def vaguer_than_catalogers(self) -> bool:
        medium, witnesses = self.medium, self.witnesses
        return bool(self.unexplained_fields) and any(
            is_vaguer(medium.field, witnesses.own_fields[own.field_indexes[0]], witnesses.families)
            or combined_statement(medium, own, witnesses) not in (None, medium.statement)
            for own in self._catalogers_media()
            if own.field_indexes[0] in self.unexplained_fields
        )

    def catalogers_alternative(self) -> bool:
        """A 382 for violin or flute already has the version that each heading names."""
        return bool(self.completed_fields) and any(
            own.statement.has_alternatives and self.witnesses.compare(self.medium, own) is Agreement.SAME
            for own in self._catalogers_media()
        )

    def part_of_the_medium(self) -> bool:
        return self.medium.is_part

    def perhaps_part_of_the_medium(self) -> str | bool:
        remark = "The record names a larger group with the same performers, and does not show several works."
        return self.medium.may_be_part and remark

    def another_witness_disagrees(self) -> str:
        return self.medium.contradicted_by and _disagreement(self.medium.contradicted_by)

    def orchestra_of_a_reduction(self) -> str | bool:
        is_reduced = self.witnesses.has_reduced_orchestra(self.medium)
        return is_reduced and "The item seems to be a reduction, which is not for the orchestra."

    def wrong_number_of_performers(self) -> str | bool:
        """In `Quartets (Flute, violin, viola)`, a name or a number has dropped out."""
        name, statement = self.medium.form_name, self.medium.statement
        expected = NUMBER_WORDS.get(naco(name).rpartition(" ")[2].removesuffix("s")) if name else None
        if expected is None or statement.accompaniment or statement.performers in (None, 0, expected):
            return False
        return f"“{name}” are for {expected} performers, but the heading names {statement.performers}."

    def concerto_for_large_ensemble(self) -> str | bool:
        return self.medium.may_lack_orchestra and "A concerto for so large an ensemble may be for that ensemble alone."

    def unknown_qualifier(self) -> str:
        qualifier = self.medium.unknown_qualifier
        return qualifier and f"“{qualifier}” is neither a medium nor a known style, and is left out."

    def unconfirmed_title(self) -> str | bool:
        is_unconfirmed = self.medium.origin == TITLED and not self.medium.is_confirmed
        return is_unconfirmed and "A title may name only part of the medium."

    def omits_performers(self) -> str | bool:
        return self.medium.omits_performers and f"The {self.witnesses.credits.tag} names other performers too."

    def exact_only_by_code(self) -> str | bool:
        is_unconfirmed = self.medium.exact_tags == ("048",) and not self.medium.is_confirmed
        return is_unconfirmed and "Nothing else in the record confirms them."

    def unconfirmed_code(self) -> str | bool:
        is_unconfirmed = self.medium.origin == CODED and not self.medium.is_confirmed
        return is_unconfirmed and "Nothing else in the record confirms the code."

    def not_in_lcmpt(self) -> str:
        if self.field.source:
            return ""
        terms = [part.instrument.term for part in self.medium.statement.parts if not part.instrument.verified]
        return " ".join(f"LCMPT does not have “{term}”, so there is no $2." for term in terms)

    def may_be_a_topic(self) -> str | bool:
        """A reduction or a method rests on its subdivision, which is therefore no topic."""
        if self.medium.origin in (REDUCTION, INSTRUCTION):
            return False
        for subject in map(self.witnesses.subjects.get, self.medium.field_indexes):
            if subject is None or not subject.may_be_topic:
                return False
        return "A subdivision suggests that the item may be about this music, and not hold it."

    def another_witness_differs(self) -> str:
        return self.medium.doubted_by and _disagreement(self.medium.doubted_by)

    def may_repeat_catalogers(self) -> str | bool:
        if not self.unexplained_fields:
            return False
        own_terms = [term for own in self.unexplained_fields.values() for term in performers_in(own).terms]
        overlaps = any(self.witnesses.families.has_related(term, own_terms) for term in performers_in(self.field).terms)
        return overlaps and "The record has a 382 of its own, which may be for the same performers."

    def _catalogers_media(self) -> list[Medium]:
        return [other for other in self.witnesses.statements_about(self.medium) if other.origin == OWN]


def _disagreement(tag: str) -> str:
    if tag == "300":
        return "The 300 counts separate parts, which a solo does not have."
    return "The subject headings name another medium." if tag == "650" else f"The {tag} names other performers."


class JazzEnsemble(StatedMedium):
    """This is a jazz combo in a record that shows some sign of a big band."""

    def __init__(self, stated: StatedMedium, media: list[Medium], sign: BigBandSign) -> None:
        super().__init__(stated.medium, stated.witnesses, media, stated.completed_fields)
        combo = stated.field
        self.big_band = with_replaced_term(combo, COMBO, BIG_BAND, self.witnesses.reader.instruments)
        self.field, other = (self.big_band, combo) if sign.is_likely else (combo, self.big_band)
        self.stored_name, self.alternatives = "382 size of jazz ensemble", (other.line,)
        self.reason = f"A jazz ensemble may be a combo or a big band. {sign.sentence}"

    def big_band_already_given(self) -> bool:
        return any(same_medium(field, self.big_band) for field in (*self.completed_fields, *self.stated_fields))

    def may_be_big_band(self) -> bool:
        return True


def stated_media(media: list[Medium], witnesses: MediumWitnesses) -> Iterator[MediumCandidate]:
    # Completions come first, because a field that gains counts may no longer stand for another heading.
    own_fields = dict(witnesses.own_fields)
    completions = [_complete_own_field(medium, witnesses, own_fields) for medium in media]
    for medium, completion in zip(media, completions, strict=True):
        stated = StatedMedium(medium, witnesses, media, list(own_fields.values()))
        sign = sign_of_big_band(witnesses) if COMBO in performers_in(stated.field).terms else None
        yield completion or (JazzEnsemble(stated, media, sign) if sign else stated)


def _complete_own_field(medium: Medium, witnesses: MediumWitnesses, own: dict[int, Facet]) -> MediumCandidate | None:
    """Return a replacement for a cataloger's 382 that the medium can complete, and put its field in `own`."""
    if not own:
        return None
    field = medium.field
    matches = [index for index, other in own.items() if same_medium(other, field) and other.scope == field.scope]
    completed = {index: better for index in matches if (better := complete_field(own[index], field))}
    # If one of the matching fields already says it all, the others are left alone.
    if not matches or len(completed) < len(matches):
        return None
    index = max(matches, key=lambda index: has_counts(own[index]))
    if own[index] is not witnesses.own_fields[index]:
        return None  # Another medium has already completed it.
    tag = witnesses.tag_of(medium)
    reason = f"The {tag} gives the same medium, and adds the counts, $2 or spelling that this field lacks (1.3)."
    candidate = MediumCandidate(medium._replace(origin="382 completed", reason=reason), witnesses, media=[])
    candidate.field = own[index] = completed[index]
    candidate.action, candidate.field_index = Action.REPLACE_FIELD, index
    return candidate


class UnrecognizedMedium(MediumCandidate):
    """This candidate's field has the likeliest term in place of each unrecognized name."""

    def __init__(self, given: Medium, witnesses: MediumWitnesses) -> None:
        statements = suggest_statements(given.statement, witnesses.reader.instruments)
        best, *others = (given._replace(statement=statement) for statement in statements)
        super().__init__(best, witnesses, witnesses.recognized_media)
        self.stored_name, self.reason = UNRECOGNIZED, describe_unrecognized(given.statement)
        self.alternatives = tuple(other.field.line for other in others if not self._is_stated(other.field))
        self.as_given = given.statement

    def already_answered(self) -> bool:
        """The cataloger's 382 has the recognized terms and others, and no other heading accounts for it."""
        known = Counter(naco(part.instrument.term) for part in self.as_given.parts if part.recognized)
        scope = self.field.scope
        derived = [field for field in self.stated_fields if scope in ("", field.scope)]
        for own in self.witnesses.own_fields.values():
            terms = Counter(performers_in(own).terms)
            fits = scope in ("", own.scope) and known <= terms and terms.total() >= len(self.as_given.parts)
            if fits and not any(same_medium(own, field) for field in derived):
                return True
        return False

    def misspells_another_heading(self) -> bool:
        return self._is_stated(self.field)

    def needs_a_term(self) -> str:
        return "Choose a term, or edit the field."

    def _is_stated(self, field: Facet) -> bool:
        return any(same_medium(stated, field) for stated in self.stated_fields)


class SuggestedMedium(MediumCandidate):
    """This medium is only a suggestion, from a note, a title proper or the credits."""

    def __init__(self, medium: Medium, witnesses: MediumWitnesses, media: list[Medium], has_question: bool) -> None:
        super().__init__(medium, witnesses, media)
        self.alternatives = other_basses(self.field, witnesses.reader.instruments)
        self._has_question = has_question

    def unrecognized_name_is_asked(self) -> bool:
        """The answer to that question will give the medium."""
        return self._has_question

    def record_has_382(self) -> bool:
        return bool(self.witnesses.own_fields)

    def note_says_nothing_new(self) -> bool:
        """A title that names only some of a stated medium's performers leaves the others unsaid."""
        note, witnesses = self.medium, self.witnesses
        if note.origin != NOTED:
            return False
        is_abridged = note.may_omit_performers and any(
            witnesses.compare(medium, note) is Agreement.MORE for medium in self.media
        )
        return is_abridged or is_covered(note, self.media, witnesses)

    def performers_beside_known_instrument(self) -> bool:
        """Nearly every recording lists its performers, so they are offered only where no instrument is known."""
        known = {term for field in self.stated_fields for term in performers_in(field).terms}
        return self.medium.origin == PERFORMERS and not known <= {"singer"}

    def performers_name_no_instrument(self) -> bool:
        named = set(self.medium.statement.terms)
        return self.medium.origin == PERFORMERS and named <= {"singer", "instrumental ensemble"}

    def only_suggested(self) -> bool:
        return True


def suggested_media(stated: list[Medium], witnesses: MediumWitnesses, has_question: bool) -> Iterator[MediumCandidate]:
    """Yield the media of the notes and titles, or if there are none, that of the performers of a recording or film."""
    notes = [medium for medium in witnesses.statements if medium.origin == NOTED and medium.statement.recognized]
    media = join_repeated_media(notes, witnesses)[:MAX_NOTED_MEDIA]
    credit_fields = witnesses.record.fields_with("511")
    if not media and witnesses.record.main_type in ("g", "j") and credit_fields and witnesses.credits.parts:
        reason = "The 511 names these instruments and voices. There may be others, and not all need be in every work."
        statement = Statement(witnesses.credits.parts, partial=True)
        media = [Medium(statement, PERFORMERS, reason, field_indexes=(credit_fields[0][0],))]
    for medium in media:
        yield SuggestedMedium(medium, witnesses, stated, has_question)
