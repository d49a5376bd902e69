"""These lists hold the music job's decisions, in order.

A rule or a doubt is a method of a kind of candidate, and applies to that class and its subclasses. It fires by
returning True, or a sentence to add to the reason. Of the RULES, the first that fires gives the verdict. Each of the
DOUBTS that fires then makes a certain field one to check. Before any 382 is judged, all the record's statements of
medium go through RECONCILIATION, CORROBORATION and CONTRADICTION together.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

from workbench.music.corrections import CorrectedField
from workbench.music.dates import Period
from workbench.music.earlier_fields import EarlierField
from workbench.music.formats import Format
from workbench.music.genres.candidates import HeadingTerm, SubjectTerm, Term
from workbench.music.genres.chamber import ArtMusic, BroadGenre, BroadHeading, ChamberGroup, ChamberHeading, SmallMedium
from workbench.music.genres.described import NamedGenre, NotedGenre, TitleProperForm
from workbench.music.genres.inferred import CodedForm, CodedTerm, DescribedTerm, InferredTerm
from workbench.music.genres.languages import LanguageNotice
from workbench.music.genres.titles import TitleForm, TitleTerm
from workbench.music.medium import contradiction, corroboration, exactness, reconciliation
from workbench.music.medium.candidates import JazzEnsemble, StatedMedium, SuggestedMedium, UnrecognizedMedium
from workbench.music.medium.statement import Medium
from workbench.music.medium.witnesses import MediumWitnesses
from workbench.music.numbers import WorkDesignation
from workbench.music.places import Place
from workbench.music.verdict import Candidate, Judgment, Verdict

Rule = Callable[[Any], str | bool]
SomeCandidate = TypeVar("SomeCandidate", bound=Candidate)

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
    (Verdict.DROP, SubjectTerm.score_of_a_recording),
    (Verdict.DROP, HeadingTerm.only_a_topic),
    (Verdict.CHECK, HeadingTerm.excerpts_of_stage_work),
    (Verdict.DROP, HeadingTerm.excerpts_of_other_work),
    (Verdict.CHECK, HeadingTerm.topical_subdivision),
    (Verdict.CHECK, HeadingTerm.not_mainly_music),
    (Verdict.CHECK, HeadingTerm.unknown_language),
    (Verdict.CHECK, HeadingTerm.known_only_from_import),
    # The preferred titles give more.
    (Verdict.DROP, TitleTerm.not_mainly_music),
    (Verdict.DROP, TitleTerm.source_of_a_score),
    (Verdict.DROP, TitleTerm.given_for_a_part),
    (Verdict.DROP, TitleForm.excerpt),
    (Verdict.DROP, TitleForm.name_of_vernacular_piece),
    (Verdict.CHECK, TitleTerm.not_analytic),
    (Verdict.CHECK, TitleForm.bare_singular),
    # So do the codes and the description. A code that the extent contradicts is no witness at all (formats.py).
    (Verdict.DROP, InferredTerm.already_given),
    (Verdict.DROP, InferredTerm.more_exact_term_given),
    (Verdict.ACCEPT, CodedTerm.extent_or_leader_agrees),
    (Verdict.ASK, CodedForm.for_accompanying_material),
    (Verdict.CHECK, CodedForm.not_mainly_music),
    (Verdict.ACCEPT, CodedForm.heading_agrees),
    (Verdict.CHECK, CodedForm.item_holds_excerpts),
    (Verdict.ACCEPT, CodedForm.title_agrees),
    (Verdict.ASK, CodedForm.headings_disagree),
    (Verdict.CHECK, CodedTerm.unconfirmed),
    (Verdict.CHECK, DescribedTerm.perhaps_only_a_part),
    (Verdict.CHECK, DescribedTerm.only_in_the_title),
    (Verdict.ACCEPT, DescribedTerm.of_the_whole_item),
    # The title proper and the notes may name what nothing else has given.
    (Verdict.DROP, NamedGenre.already_given),
    (Verdict.DROP, TitleProperForm.name_of_vernacular_piece),
    (Verdict.DROP, TitleProperForm.excerpt),
    (Verdict.DROP, TitleProperForm.other_form_given),
    (Verdict.DROP, NotedGenre.songs_of_vernacular_music),
    (Verdict.CHECK, NamedGenre.plainly_named),
    (Verdict.ASK, NamedGenre.perhaps_named),
    # The reconciled media give 382s.
    (Verdict.DROP, StatedMedium.already_in_record),
    (Verdict.DROP, StatedMedium.vaguer_than_catalogers),
    (Verdict.DROP, StatedMedium.catalogers_alternative),
    (Verdict.DROP, StatedMedium.part_of_the_medium),
    (Verdict.DROP, JazzEnsemble.big_band_already_given),
    (Verdict.ASK, JazzEnsemble.may_be_big_band),
    (Verdict.ASK, StatedMedium.perhaps_part_of_the_medium),
    (Verdict.ASK, StatedMedium.another_witness_disagrees),
    (Verdict.ASK, StatedMedium.orchestra_of_a_reduction),
    (Verdict.CHECK, StatedMedium.wrong_number_of_performers),
    (Verdict.CHECK, StatedMedium.concerto_for_large_ensemble),
    (Verdict.CHECK, StatedMedium.unknown_qualifier),
    (Verdict.CHECK, StatedMedium.unconfirmed_title),
    (Verdict.CHECK, StatedMedium.omits_performers),
    (Verdict.CHECK, StatedMedium.exact_only_by_code),
    (Verdict.CHECK, StatedMedium.unconfirmed_code),
    # A medium with an unrecognized name gives a question.
    (Verdict.DROP, UnrecognizedMedium.already_answered),
    (Verdict.DROP, UnrecognizedMedium.misspells_another_heading),
    (Verdict.ASK, UnrecognizedMedium.needs_a_term),
    # Notes, titles and performers give suggestions, if the medium is still open.
    (Verdict.DROP, SuggestedMedium.record_has_382),
    (Verdict.DROP, SuggestedMedium.note_says_nothing_new),
    (Verdict.DROP, SuggestedMedium.performers_beside_known_instrument),
    (Verdict.DROP, SuggestedMedium.performers_name_no_instrument),
    (Verdict.ASK, SuggestedMedium.only_suggested),
    # Art music and Chamber music are judged again, now that the other genres and the media are known.
    (Verdict.ACCEPT, BroadGenre.catalogers_heading_in_vernacular_music),
    (Verdict.DROP, BroadGenre.vernacular_music),
    (Verdict.DROP, BroadGenre.art_music_in_other_tradition),
    (Verdict.DROP, BroadGenre.art_music_only_asked),
    (Verdict.DROP, BroadGenre.art_music_with_jazz_in_title),
    (Verdict.DROP, BroadHeading.chorus_or_band),
    (Verdict.DROP, ArtMusic.featured_player),
    (Verdict.DROP, ArtMusic.member_of_a_group),
    (Verdict.DROP, ArtMusic.chamber_group),
    (Verdict.DROP, ArtMusic.reduction),
    (Verdict.ACCEPT, ArtMusic.form_or_title_agrees),
    (Verdict.DROP, ArtMusic.music_of_a_place),
    (Verdict.DROP, ArtMusic.instruments_of_any_tradition),
    (Verdict.CHECK, ArtMusic.unconfirmed),
    (Verdict.DROP, ChamberGroup.orchestra_by_its_parts),
    (Verdict.DROP, ChamberHeading.instrumental_setting),
    (Verdict.DROP, ChamberHeading.reduction),
    (Verdict.DROP, ChamberHeading.soloist),
    (Verdict.DROP, SmallMedium.reduction),
    (Verdict.DROP, SmallMedium.given_by_heading),
    (Verdict.DROP, SmallMedium.already_in_record),
    (Verdict.DROP, SmallMedium.voices_of_choral_work),
    (Verdict.ASK, ChamberHeading.medium_in_question),
    (Verdict.CHECK, ChamberGroup.singer_with_one_instrument),
    (Verdict.CHECK, ChamberGroup.large_group),
    (Verdict.CHECK, ChamberGroup.ensemble_of_unstated_size),
    (Verdict.CHECK, ChamberGroup.folk_instrument),
    (Verdict.CHECK, SmallMedium.medium_in_doubt),
    # The codes, the extent and the subdivisions give 348s.
    (Verdict.DROP, Format.vaguer_than_another),
    (Verdict.CHECK, Format.unconfirmed_code),
    # The preferred titles give 383s and 384s.
    (Verdict.DROP, WorkDesignation.source_of_a_score),
    (Verdict.DROP, WorkDesignation.given_by_cataloger),
    (Verdict.DROP, WorkDesignation.key_of_a_larger_work),
    (Verdict.CHECK, WorkDesignation.not_analytic),
    # Chronological and geographic subdivisions give 046s and 370s.
    (Verdict.ACCEPT, Period.of_the_music),
    (Verdict.ASK, Period.of_a_topic),
    (Verdict.CHECK, Period.of_an_unknown_heading),
    (Verdict.ASK, Place.not_established),
    (Verdict.CHECK, Place.free_floating_phrase),
    (Verdict.CHECK, Place.unchecked_name),
    (Verdict.ACCEPT, Place.of_the_music),
    (Verdict.CHECK, Place.of_a_topic),
    # A heading's language may give a notice.
    (Verdict.DROP, LanguageNotice.instrumental_setting),
    (Verdict.DROP, LanguageNotice.coded),
    (Verdict.CHECK, LanguageNotice.not_coded),
    # A fault in one of the record's own fields is asked about, with the field as it should be.
    (Verdict.ASK, CorrectedField.has_a_fault),
    # A field that an earlier run added is compared with what the rules and the house rules now give.
    (Verdict.DROP, EarlierField.still_given),
    (Verdict.CHECK, EarlierField.given_otherwise),
    (Verdict.CHECK, EarlierField.no_longer_given),
    # These are for every candidate that is left. merge.py then leaves out the fields that the record already has.
    (Verdict.ASK, Candidate.basis_is_asked),
    (Verdict.ACCEPT, Candidate.nothing_against_it),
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

_APPLIED = (Verdict.ACCEPT, Verdict.CHECK)

# These are the names that `Judge.fired_rules` can hold. They are not stored anywhere, and so may change.
ALL_RULES = [
    rule.__qualname__
    for rule in (*RECONCILIATION, *CORROBORATION, *CONTRADICTION, *(rule for _, rule in RULES), *DOUBTS)
]


class Judge:
    """A judge applies the lists to one record, and keeps the name of each rule that fires."""

    def __init__(self) -> None:
        self.fired_rules: list[str] = []

    def reconcile(self, witnesses: MediumWitnesses) -> list[Medium]:
        """Return the media that are worth a 382. A step counts as having fired if it changes them."""
        media = witnesses.recognized_media
        for step in (*RECONCILIATION, *(() if witnesses.own_fields else CORROBORATION), *CONTRADICTION):
            if (changed := step(media, witnesses)) != media:
                self.fired_rules.append(step.__qualname__)
                media = changed
        return media

    def judge(self, candidate: SomeCandidate) -> Judgment[SomeCandidate]:
        candidate_class: type = type(candidate)
        rules, doubts = _lists_for(candidate_class)
        verdict, remark = self._first_verdict(rules, candidate)
        remarks = [remark]
        for doubt in doubts if verdict in _APPLIED else ():
            if remark := doubt(candidate):
                self.fired_rules.append(doubt.__qualname__)
                remarks.append(remark)
        sentences = " ".join([text for text in remarks if isinstance(text, str)])
        return Judgment(candidate, verdict, has_doubts=len(remarks) > 1, remarks=sentences)

    def keep(self, candidates: Iterable[SomeCandidate]) -> list[Judgment[SomeCandidate]]:
        """Judge the candidates, and return the judgments of those that are not dropped."""
        return [judgment for judgment in map(self.judge, candidates) if judgment.is_kept]

    def _first_verdict(self, rules: list[tuple[Verdict, Rule]], candidate: Candidate) -> tuple[Verdict, str | bool]:
        for verdict, rule in rules:
            if remark := rule(candidate):
                self.fired_rules.append(rule.__qualname__)
                return verdict, remark
        raise AssertionError("The last rule fires for every candidate.")


@cache
def _lists_for(candidate_class: type) -> tuple[list[tuple[Verdict, Rule]], list[Rule]]:
    """Return the rules and the doubts that are methods of this class or of its base classes."""
    methods = [member for base in candidate_class.__mro__ for member in vars(base).values()]
    rules = [(verdict, rule) for verdict, rule in RULES if rule in methods]
    return rules, [doubt for doubt in DOUBTS if doubt in methods]
