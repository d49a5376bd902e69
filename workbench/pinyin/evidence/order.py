"""The rules in their order. The first that has a verdict gives it, and after that a doubt can only lower it."""

from collections.abc import Callable
from typing import NamedTuple

from workbench.pinyin.evidence import (
    by_readings,
    by_specification,
    doubts,
    other_languages,
    outside_chinese,
    own_spellings,
)
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.verdict import LEAVE, Do, Verdict

_LOWEST = Do.ASK  # a doubt never dismisses what a rule has found


class RuleOrder(NamedTuple):
    rules: tuple[Callable[[Passage, Facts], Verdict | None], ...]
    doubts: tuple[Callable[[Passage, Facts, Verdict], Verdict | None], ...]

    def judge(self, passage: Passage, facts: Facts) -> Verdict:
        verdict = LEAVE
        for rule in self.rules:
            if found := rule(passage, facts):
                verdict = found
                break
        for doubt in self.doubts if verdict.do > _LOWEST else ():
            if (lower := doubt(passage, facts, verdict)) and lower.do < verdict.do:
                verdict = verdict._replace(do=lower.do, rule=lower.rule, reason=lower.reason)
                if verdict.do <= _LOWEST:
                    break
        return verdict


WITH_EVIDENCE = RuleOrder(
    rules=(
        by_specification.listed_in_a_table,
        by_readings.keying_error,
        other_languages.not_mandarin,
        outside_chinese.passed_through,
        outside_chinese.name_in_non_chinese,
        other_languages.among_other_words,
        outside_chinese.text_in_non_chinese,
        other_languages.european_words,
        by_readings.best_reading,
        by_readings.old_damage,
    ),
    doubts=(
        own_spellings.copied_from_the_item,
        own_spellings.own_name,
        own_spellings.western_order,
        own_spellings.perhaps_another_language,
        doubts.undecoded_text,
        doubts.among_pinyin,
        doubts.only_offered,
        doubts.hyphenated_words,
        doubts.two_names,
        doubts.term_or_word,
        doubts.particle,
        by_specification.two_syllable_county,
        by_specification.uncontrolled_in_non_chinese,
    ),
)

STRICT = RuleOrder(
    rules=(
        by_specification.listed_in_a_table,
        by_specification.japanese_or_korean,
        by_specification.name_in_non_chinese,
        by_specification.always_converted,
        by_specification.as_specified,
    ),
    doubts=(by_specification.two_syllable_county, by_specification.uncontrolled_in_non_chinese),
)
