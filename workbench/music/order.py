"""These lists hold the music job's decisions, in order.

A rule or a doubt is a method of a kind of candidate, and applies to that class and its subclasses. It fires by
returning True, or a sentence to add to the reason. Of the RULES, the first that fires gives the verdict. Each of the
DOUBTS that fires then makes a certain field one to check.

Some witnesses are first weighed against each other, by steps that each take them all and return them as they should
be. The codes of a score go through CODES_AND_EXTENT. The statements of medium go through RECONCILIATION, CORROBORATION
and CONTRADICTION, before any 382 is judged.

Two things are not listed here. The modules that read the record say which of its fields are witnesses at all, and
merge.py leaves out what the record already has.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

from workbench.music import extent
from workbench.music.codes import Code
from workbench.music.corrections import CorrectedField
from workbench.music.dates import Period
from workbench.music.earlier_fields import EarlierField
from workbench.music.formats import Format
from workbench.music.genres.candidates import Term
from workbench.music.genres.chamber import ArtMusic, BroadGenre, BroadHeading, ChamberGroup, ChamberHeading, SmallMedium
from workbench.music.genres.described import NamedGenre, NotedGenre, TitleProperForm
from workbench.music.genres.headings import HeadingTerm, SubjectTerm
from workbench.music.genres.inferred import CodedForm, CodedTerm, DescribedTerm, InferredTerm
from workbench.music.genres.languages import LanguageNotice
from workbench.music.genres.titles import TitleForm, TitleTerm
from workbench.music.medium import contradiction, corroboration, exactness, reconciliation
from workbench.music.medium.candidates import JazzEnsemble, StatedMedium, SuggestedMedium, UnrecognizedMedium
from workbench.music.medium.statement import Medium
from workbench.music.medium.witnesses import MediumWitnesses
from workbench.music.numbers import WorkDesignation
from workbench.music.places import Place
from workbench.music.verdict import ACCEPT, ASK, CHECK, DROP, Candidate, Judgment, Verdict
from workbench.music.witnesses import Witnesses

Rule = Callable[[Any], str | bool]
SomeCandidate = TypeVar("SomeCandidate", bound=Candidate)
Value = TypeVar("Value")
Facts = TypeVar("Facts")

CODES_AND_EXTENT = (
    extent.drop_contradicted_codes,
    extent.confirm_code_for_a_score,
)
RECONCILIATION = (
    reconciliation.mark_featured_players,
    reconciliation.complete_featured_players,
    reconciliation.mark_accompanying_electronics,
    reconciliation.mark_parts_of_a_whole,
    reconciliation.join_repeated_media,
    reconciliation.drop_overruled_implied_media,
    reconciliation.drop_contradicted_implied_media,
    reconciliation.keep_most_exact_media,
    corroboration.add_media_of_works,
)
# These steps follow only in a record that has no 382 of its own.
CORROBORATION = (
    corroboration.add_coded_media,
    corroboration.add_whole_of_parts,
    exactness.make_terms_exact,
    corroboration.confirm_media,
    reconciliation.join_repeated_media,
    reconciliation.keep_most_exact_media,
    contradiction.mark_omitted_performers,
)
CONTRADICTION = (
    contradiction.mark_contradicted_media,
    contradiction.mark_uncredited_performers,
    contradiction.mark_solos_with_parts,
)

RULES: tuple[tuple[Verdict, Rule], ...] = (
    # The subject headings give 655, 385 and 386 terms.
    (DROP, SubjectTerm.score_of_a_recording),
    (DROP, HeadingTerm.only_a_topic),
    (CHECK, HeadingTerm.excerpts_of_stage_work),
    (DROP, HeadingTerm.excerpts_of_other_work),
    (CHECK, HeadingTerm.topical_subdivision),
    (CHECK, HeadingTerm.not_mainly_music),
    (CHECK, HeadingTerm.unknown_language),
    (CHECK, HeadingTerm.known_only_from_import),
    # The preferred titles give more.
    (DROP, TitleTerm.not_mainly_music),
    (DROP, TitleTerm.source_of_a_score),
    (DROP, TitleTerm.given_for_a_part),
    (DROP, TitleForm.excerpt),
    (DROP, TitleForm.name_of_vernacular_piece),
    (CHECK, TitleTerm.not_analytic),
    (CHECK, TitleForm.bare_singular),
    # So do the codes and the description.
    (DROP, InferredTerm.already_given),
    (DROP, InferredTerm.more_exact_term_given),
    (ACCEPT, CodedTerm.extent_or_leader_agrees),
    (ASK, CodedForm.for_accompanying_material),
    (CHECK, CodedForm.not_mainly_music),
    (ACCEPT, CodedForm.heading_agrees),
    (CHECK, CodedForm.item_holds_excerpts),
    (ACCEPT, CodedForm.title_agrees),
    (ASK, CodedForm.headings_disagree),
    (CHECK, CodedTerm.unconfirmed),
    (CHECK, DescribedTerm.perhaps_only_a_part),
    (CHECK, DescribedTerm.only_in_the_title),
    (ACCEPT, DescribedTerm.of_the_whole_item),
    # The title proper and the notes may name what nothing else has given.
    (DROP, NamedGenre.not_mainly_music),
    (DROP, NamedGenre.already_given),
    (DROP, TitleProperForm.name_of_vernacular_piece),
    (DROP, TitleProperForm.excerpt),
    (DROP, TitleProperForm.other_form_given),
    (DROP, NotedGenre.songs_of_vernacular_music),
    (CHECK, NamedGenre.plainly_named),
    (ASK, NamedGenre.perhaps_named),
    # The reconciled media give 382s.
    (DROP, StatedMedium.already_in_record),
    (DROP, StatedMedium.vaguer_than_catalogers),
    (DROP, StatedMedium.catalogers_alternative),
    (DROP, StatedMedium.part_of_the_medium),
    (DROP, JazzEnsemble.big_band_already_given),
    (ASK, JazzEnsemble.may_be_big_band),
    (ASK, StatedMedium.perhaps_part_of_the_medium),
    (ASK, StatedMedium.another_witness_disagrees),
    (ASK, StatedMedium.orchestra_of_a_reduction),
    (CHECK, StatedMedium.wrong_number_of_performers),
    (CHECK, StatedMedium.concerto_for_large_ensemble),
    (CHECK, StatedMedium.unknown_qualifier),
    (CHECK, StatedMedium.unconfirmed_title),
    (CHECK, StatedMedium.omits_performers),
    (CHECK, StatedMedium.exact_only_by_code),
    (CHECK, StatedMedium.unconfirmed_code),
    # A medium with an unrecognized name gives a question.
    (DROP, UnrecognizedMedium.already_answered),
    (DROP, UnrecognizedMedium.misspells_another_heading),
    (ASK, UnrecognizedMedium.needs_a_term),
    # Notes, titles and performers give suggestions, if the medium is still open.
    (DROP, SuggestedMedium.record_has_382),
    (DROP, SuggestedMedium.unrecognized_name_is_asked),
    (DROP, SuggestedMedium.note_says_nothing_new),
    (DROP, SuggestedMedium.performers_beside_known_instrument),
    (DROP, SuggestedMedium.performers_name_no_instrument),
    (ASK, SuggestedMedium.only_suggested),
    # Art music and Chamber music are judged again, now that the other genres and the media are known.
    (ACCEPT, BroadGenre.catalogers_heading_in_vernacular_music),
    (DROP, BroadGenre.vernacular_music),
    (DROP, BroadGenre.art_music_in_other_tradition),
    (DROP, BroadGenre.art_music_only_asked),
    (DROP, BroadGenre.art_music_with_jazz_in_title),
    (DROP, BroadHeading.chorus_or_band),
    (DROP, ArtMusic.featured_player),
    (DROP, ArtMusic.member_of_a_group),
    (DROP, ArtMusic.chamber_group),
    (DROP, ArtMusic.reduction),
    (ACCEPT, ArtMusic.form_or_title_agrees),
    (DROP, ArtMusic.music_of_a_place),
    (DROP, ArtMusic.instruments_of_any_tradition),
    (CHECK, ArtMusic.unconfirmed),
    (DROP, ChamberGroup.orchestra_by_its_parts),
    (DROP, ChamberHeading.instrumental_setting),
    (DROP, ChamberHeading.reduction),
    (DROP, ChamberHeading.soloist),
    (DROP, SmallMedium.reduction),
    (DROP, SmallMedium.given_by_heading),
    (DROP, SmallMedium.already_in_record),
    (DROP, SmallMedium.voices_of_choral_work),
    (ASK, ChamberHeading.medium_in_question),
    (CHECK, ChamberGroup.singer_with_one_instrument),
    (CHECK, ChamberGroup.large_group),
    (CHECK, ChamberGroup.ensemble_of_unstated_size),
    (CHECK, ChamberGroup.folk_instrument),
    (CHECK, SmallMedium.medium_in_doubt),
    # The codes, the extent and the subdivisions give 348s.
    (DROP, Format.vaguer_than_another),
    (CHECK, Format.unconfirmed_code),
    # The preferred titles give 383s and 384s.
    (DROP, WorkDesignation.not_mainly_music),
    (DROP, WorkDesignation.source_of_a_score),
    (DROP, WorkDesignation.given_by_cataloger),
    (DROP, WorkDesignation.key_of_a_larger_work),
    (CHECK, WorkDesignation.not_analytic),
    # Chronological and geographic subdivisions give 046s and 370s.
    (DROP, Period.unrelated_to_music),
    (ACCEPT, Period.of_the_music),
    (ASK, Period.of_a_topic),
    (CHECK, Period.of_an_unknown_heading),
    (DROP, Place.unrelated_to_music),
    (ASK, Place.not_established),
    (CHECK, Place.free_floating_phrase),
    (CHECK, Place.unchecked_name),
    (ACCEPT, Place.of_the_music),
    (CHECK, Place.of_a_topic),
    # A heading's language may give a notice.
    (DROP, LanguageNotice.instrumental_setting),
    (DROP, LanguageNotice.coded),
    (CHECK, LanguageNotice.not_coded),
    # A fault in one of the record's own fields is asked about, with the field as it should be.
    (DROP, CorrectedField.respelled_by_derived_field),
    (ASK, CorrectedField.has_a_fault),
    # A field that an earlier run added is compared with what the rules and the house rules now give.
    (DROP, EarlierField.still_given),
    (CHECK, EarlierField.given_otherwise),
    (CHECK, EarlierField.no_longer_given),
    # These are for every candidate that is left.
    (ASK, Candidate.basis_is_asked),
    (ACCEPT, Candidate.nothing_against_it),
)

DOUBTS: tuple[Rule, ...] = (
    Term.not_in_vocabulary,
    Term.unchecked_demographic_term,
    StatedMedium.not_in_lcmpt,
    StatedMedium.may_be_a_topic,
    StatedMedium.another_witness_differs,
    StatedMedium.may_repeat_catalogers,
    Candidate.changes_catalogers_field,
    Candidate.basis_is_in_doubt,
)

_MEDIUM_STEPS = (*RECONCILIATION, *CORROBORATION, *CONTRADICTION)
_MEDIUM_STEPS_BESIDE_OWN_382 = (*RECONCILIATION, *CONTRADICTION)

# These are the names that `Judge.fired_rules` can hold. They are not stored anywhere, and so may change.
ALL_RULES = [rule.__qualname__ for rule in (*CODES_AND_EXTENT, *_MEDIUM_STEPS, *(rule for _, rule in RULES), *DOUBTS)]


class Judge:
    """A judge applies the lists to one record, and keeps the name of each rule that fires."""

    def __init__(self) -> None:
        self.fired_rules: list[str] = []

    def weigh_codes(self, witnesses: Witnesses) -> list[Code]:
        """Return the codes of a score that its extent leaves standing."""
        return self._apply_steps(CODES_AND_EXTENT, witnesses.codes, witnesses)

    def reconcile(self, witnesses: MediumWitnesses) -> list[Medium]:
        """Return the media that are worth a 382."""
        steps = _MEDIUM_STEPS_BESIDE_OWN_382 if witnesses.own_fields else _MEDIUM_STEPS
        return self._apply_steps(steps, witnesses.recognized_media, witnesses)

    def judge(self, candidate: SomeCandidate) -> Judgment[SomeCandidate]:
        candidate_class: type = type(candidate)
        rules, doubts = _lists_for(candidate_class)
        for verdict, rule in rules:  # noqa: B007 (The last rule fires for every candidate.)
            if remark := rule(candidate):
                break
        self.fired_rules.append(rule.__qualname__)
        remarks, has_doubts = remark if isinstance(remark, str) else "", False
        for doubt in doubts if verdict is ACCEPT or verdict is CHECK else ():
            if remark := doubt(candidate):
                self.fired_rules.append(doubt.__qualname__)
                has_doubts = True
                if isinstance(remark, str):
                    remarks = f"{remarks} {remark}".lstrip()
        return Judgment(candidate, verdict, has_doubts, remarks)

    def keep(self, candidates: Iterable[SomeCandidate]) -> list[Judgment[SomeCandidate]]:
        """Judge the candidates, and return the judgments of those that are not dropped."""
        kept = []
        for candidate in candidates:
            if (judgment := self.judge(candidate)).is_kept:
                kept.append(judgment)
        return kept

    def _apply_steps(self, steps: Iterable[Callable[[Value, Facts], Value]], value: Value, facts: Facts) -> Value:
        """Pass the value through the steps. One counts as having fired if it changes the value."""
        for step in steps:
            if (changed := step(value, facts)) != value:
                self.fired_rules.append(step.__qualname__)
                value = changed
        return value


@cache
def _lists_for(candidate_class: type) -> tuple[list[tuple[Verdict, Rule]], list[Rule]]:
    """Return the rules and the doubts that are methods of this class or of its base classes."""
    methods = [member for base in candidate_class.__mro__ for member in vars(base).values()]
    rules = [(verdict, rule) for verdict, rule in RULES if rule in methods]
    return rules, [doubt for doubt in DOUBTS if doubt in methods]
