"""Every decision of the pinyin job is one line here, and the order of the lines is their precedence.

A passage gets its verdict from the first rule that has one. Each doubt may then lower that verdict. Last, the first
hold that applies makes the whole subfield wait for a person. Nothing else changes a verdict.
"""

from collections.abc import Callable
from typing import NamedTuple

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.rules import (
    by_readings,
    by_reference,
    by_specification,
    by_table,
    doubts,
    holds,
    mixed_text,
    other_languages,
    outside_chinese,
    own_spellings,
)
from workbench.pinyin.verdict import LEAVE, Do, Hold, Verdict


class RuleOrder(NamedTuple):
    rules: tuple[Callable[[Passage], Verdict | None], ...]
    doubts: tuple[Callable[[Passage, Verdict], Verdict | None], ...]
    holds: tuple[Callable[[Facts, Verdict], Hold | None], ...] = ()

    def judge(self, passage: Passage, fired: list[str]) -> Verdict:
        """Return the passage's verdict, and add to `fired` the rule that gave it and each doubt that lowered it."""
        verdict = LEAVE
        for rule in self.rules:
            if given := rule(passage):
                verdict = given
                fired.append(rule.__name__)
                break
        # A doubt can turn a conversion into a question, but cannot dismiss a question.
        for doubt in self.doubts if verdict.do > Do.ASK else ():
            if (lower := doubt(passage, verdict)) and lower.do < verdict.do:
                verdict = verdict._replace(do=lower.do, rule=lower.rule, reason=lower.reason)
                fired.append(doubt.__name__)
                if verdict.do <= Do.ASK:
                    break
        return verdict

    def hold(self, facts: Facts, verdict: Verdict, fired: list[str]) -> Hold | None:
        """Return the hold on a subfield whose least sure verdict is the one given."""
        for rule in self.holds:
            if hold := rule(facts, verdict):
                fired.append(rule.__name__)
                return hold
        return None


WITH_EVIDENCE = RuleOrder(
    rules=(
        # What authority files and tables say
        by_table.authority_match,
        by_table.established_name,
        by_table.excluded_name,
        by_table.western_name,
        by_table.listed_heading_or_phrase,
        by_table.possible_heading,
        by_table.body_in_taiwan_among_wade_giles,
        by_table.listed_to_stay,
        by_readings.keying_error,
        # What is not Mandarin
        other_languages.japanese_or_korean_spelling,
        other_languages.foreign_diacritics,
        other_languages.short_word_beside_diacritics,
        other_languages.latin_letters_in_880,
        other_languages.characters_read_otherwise,
        other_languages.kana_or_hangul_in_880,
        # Subfields that the specification does not convert
        outside_chinese.unlisted_subject,
        outside_chinese.subject_without_wade_giles,
        outside_chinese.passed_through,
        # Non-Chinese records
        outside_chinese.text_in_unrelated_record,
        outside_chinese.name_that_is_not_chinese,
        outside_chinese.plain_name_in_unrelated_record,
        outside_chinese.unmatched_name,
        outside_chinese.plain_wade_giles_in_non_chinese,
        outside_chinese.rejected_by_is_wade_giles,
        outside_chinese.hyphenated_in_any_language,
        outside_chinese.nothing_shows_chinese,
        # Wade-Giles among other words
        mixed_text.only_names_in_western_order,
        mixed_text.phrase_in_english_note,
        mixed_text.marked_word_in_heading,
        mixed_text.description_among_other_words,
        mixed_text.role_after_foreign_name,
        mixed_text.among_other_words,
        # Syllables that are European words too
        other_languages.english_word_for_place_in_china,
        other_languages.english_word_for_place,
        other_languages.name_in_english_title,
        other_languages.european_words_in_quotation,
        # Text that is no Wade-Giles
        by_readings.old_damage,
        by_readings.other_words_only,
        by_readings.pinyin_syllables,
        by_readings.said_to_be_pinyin,
        by_reference.reference_differs,
        by_readings.right_as_it_stands,
        by_reference.stands_in_reference,
        # Wade-Giles that the record or the reference has again
        by_readings.mark_elsewhere_in_record,
        by_reference.same_book,
        by_reference.same_person,
        by_reference.only_reading_of_heading,
        # Wade-Giles that may have a slip in it
        by_readings.one_slip_from_common_word,
        by_readings.rare_reading_of_character,
        # Wade-Giles with one certain reading
        by_readings.script_agrees,
        by_readings.lost_mark_restored,
        by_readings.common_syllables_among_wade_giles,
        by_readings.personal_name,
        by_readings.plain_wade_giles,
        # Wade-Giles without one
        by_readings.script_differs,
        by_reference.offered_by_reference,
        by_readings.both_systems,
        by_readings.no_evidence_of_either_system,
        by_readings.only_wade_giles_in_record,
        by_readings.perhaps_pinyin,
        by_readings.syllable_with_two_sounds,
        by_readings.mark_may_be_lost,
    ),
    doubts=(
        doubts.authority_match_in_doubt,
        doubts.loose_authority_match,
        mixed_text.script_leaves_words_out,
        outside_chinese.unproven_in_non_chinese,
        # Text that may be copied from the item
        own_spellings.said_to_be_in_roman_letters,
        own_spellings.catalogers_among_roman_letters,
        own_spellings.item_in_roman_letters,
        own_spellings.beside_english_title,
        own_spellings.parallel_title,
        own_spellings.familiar_title,
        own_spellings.capitalized_in_non_chinese,
        # Names that their bearers may have spelled
        own_spellings.name_unlike_its_characters,
        own_spellings.spelled_otherwise_in_statement,
        own_spellings.capital_after_hyphen,
        own_spellings.forename_of_two_words,
        own_spellings.european_name,
        own_spellings.may_be_initial,
        own_spellings.western_order,
        # Text that may be in another language
        other_languages.place_outside_china,
        other_languages.cantonese_place,
        other_languages.counter_joined_to_number,
        other_languages.only_romanization_in_record,
        other_languages.title_translated_into_chinese,
        own_spellings.capital_for_each_syllable,
        other_languages.contents_in_another_language,
        other_languages.english_phrase,
        other_languages.european_word_in_note,
        doubts.undecoded_text,
        # Wade-Giles in a record that is in pinyin
        doubts.heading_among_pinyin,
        doubts.name_among_pinyin,
        doubts.quotation_among_pinyin,
        doubts.leftover_among_pinyin,
        # Subfields that are never converted unattended
        doubts.linked_heading,
        doubts.unrelated_record,
        doubts.subfield_only_offered,
        # How the pinyin is to be written
        doubts.hyphenated_words,
        doubts.capital_without_name,
        doubts.forename_or_two_names,
        doubts.name_without_hyphen,
        doubts.homograph_with_hint,
        doubts.homograph,
        doubts.term_or_word,
        doubts.particle,
        # Names that rest on the reference
        by_reference.one_year_in_common,
        by_reference.statement_follows_heading,
        by_specification.two_syllable_county,
        by_specification.uncontrolled_in_non_chinese,
    ),
    holds=(holds.named_in_987, holds.damage_in_converted_record, holds.leftover_in_converted_record),
)

AS_SPECIFIED = RuleOrder(
    rules=(
        by_table.authority_match,
        by_table.established_name,
        by_table.excluded_name,
        by_table.western_name,
        by_table.listed_heading_or_phrase,
        by_table.body_in_taiwan,
        by_table.listed_to_stay,
        by_specification.japanese_or_korean,
        by_specification.name_without_wade_giles,
        by_specification.name_in_non_chinese,
        by_specification.always_converted,
        by_specification.by_categories,
    ),
    doubts=(by_specification.two_syllable_county, by_specification.uncontrolled_in_non_chinese),
)
