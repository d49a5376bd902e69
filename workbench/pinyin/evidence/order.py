"""The rules in their order. The first that has a verdict gives it, and after that a doubt can only lower it."""

from collections.abc import Callable
from typing import NamedTuple

from workbench.pinyin.evidence import by_record, by_script, by_specification, own_spellings
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.verdict import APPLIED, LEAVE, Verdict


class Order(NamedTuple):
    rules: tuple[Callable[[Passage, Facts], Verdict | None], ...]
    doubts: tuple[Callable[[Passage, Facts, Verdict], Verdict | None], ...]

    def judge(self, passage: Passage, facts: Facts) -> Verdict:
        verdict = LEAVE
        for rule in self.rules:
            if found := rule(passage, facts):
                verdict = found
                break
        for doubt in self.doubts:
            if verdict.do not in APPLIED:
                break
            if (lower := doubt(passage, facts, verdict)) and lower.do < verdict.do:
                verdict = lower._replace(words=verdict.words)
        return verdict


WITH_EVIDENCE = Order(
    rules=(
        by_specification.listed_in_a_table,
        by_record.subject_in_no_table,
        by_specification.japanese_or_korean,
        by_record.pinyin_in_a_pinyin_record,
        by_record.passed_through,
        own_spellings.another_language,
        by_script.name_in_non_chinese,
        by_script.read_by_880,
        by_record.record_in_pinyin,
        by_record.mixed_text,
        by_record.unique_wade_giles,
        by_specification.always_converted,
        by_record.common_in_chinese,
        by_record.common_in_non_chinese,
    ),
    doubts=(
        by_record.outside_the_steps,
        own_spellings.linked_heading,
        own_spellings.old_heading_among_pinyin,
        own_spellings.original_title,
        own_spellings.name_among_pinyin,
        own_spellings.european_name,
        own_spellings.western_order,
        own_spellings.possible_initial,
        own_spellings.as_on_the_item,
        own_spellings.meant_among_pinyin,
        by_record.lost_mark,
        by_script.two_names,
        by_specification.two_syllable_county,
        by_specification.uncontrolled_in_non_chinese,
    ),
)

STRICT = Order(
    rules=(
        by_specification.listed_in_a_table,
        by_specification.japanese_or_korean,
        by_specification.unmatched_name,
        by_specification.always_converted,
        by_specification.as_specified,
    ),
    doubts=(by_specification.two_syllable_county, by_specification.uncontrolled_in_non_chinese),
)
