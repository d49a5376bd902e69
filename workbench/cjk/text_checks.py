"""This module runs the checks on the text of a parallel pair, subfield by subfield."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pymarc import Field, Record

from workbench.chinese.damage import restore_damaged
from workbench.chinese.lexicon import lexicon
from workbench.chinese.variants import Variants
from workbench.cjk import agreement, pair_contents
from workbench.cjk import heading_forms as forms
from workbench.cjk.findings import Findings, Problem, SubfieldPair
from workbench.cjk.japanese import check_japanese
from workbench.cjk.languages import CHINESE, JAPANESE, KOREAN, field_language, ideograph_language
from workbench.cjk.links import Parallel
from workbench.cjk.practice import FieldPractice, Practice, is_serial
from workbench.cjk.scripts import has_cjk, has_hangul, has_kana, text_of
from workbench.cjk.spacing import check_korean_spaces, check_no_spaces, differs_only_in_ordinals
from workbench.cjk.vendor_text import filler_subfields, without_repeats
from workbench.normalization import is_decomposed, normalize_accents
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.cjk.korean.agreement import KoreanChecks

_SUBDIVISIONS = "vxyz"
_QUALIFIED_CODES = {"heading": "abct", "subject": "abct", "link": "ast"}


class TextChecks:
    def __init__(
        self,
        record: Record,
        parallels: Sequence[Parallel],
        languages: Sequence[str],
        dictionaries: Dictionaries,
        findings: Findings,
    ) -> None:
        self._record, self._languages, self._dictionaries, self._findings = record, languages, dictionaries, findings
        self._practice, self._is_serial = dictionaries.cached(Practice), is_serial(record)
        self._parallels = parallels

    def check(self, parallel: Parallel) -> None:
        """Check the form of the 880's text, and then compare it with its partner's."""
        script = self._record.fields[parallel.script]
        roman = None if parallel.roman is None else self._record.fields[parallel.roman]
        if parallel.roman is not None and roman and filler_subfields(roman, script):
            reason = f"This {roman.tag} has <> in place of its romanization."
            self._findings.notice("Romanization missing", reason, parallel.roman)
            roman = None  # there is nothing to compare until it is romanized
        partner_texts = _counterparts(script, roman) if roman else {}
        for subfield, (code, text) in enumerate(script.subfields):
            if code.isalpha() and has_cjk(text):
                problems = []
                for check in self._subfield_checks(parallel.tag, script, code, partner_texts.get(subfield, "")):
                    if problem := check(text):
                        problems.append(problem)
                        text = problem.repaired or text
                self._findings.add_problems(parallel.script, subfield, problems)
        field_practice = self._practice.for_tag(parallel.tag)
        # A topic in script translates its partner, so the two cannot be compared.
        is_comparable = field_practice.parallel != "never" and field_practice.kind != "topic"
        if parallel.roman is None or roman is None or not is_comparable:
            return
        self._check_contents(parallel, script, roman, partner_texts)
        self._check_romanization(parallel.roman, script)

    def _subfield_checks(
        self, tag: str, script: Field, code: str, partner: str
    ) -> Iterator[Callable[[str], Problem | None]]:
        """Yield the checks for one subfield of an 880, in order. Each gets the text as the one before repaired it."""
        field_practice = self._practice.for_tag(tag)
        is_name = _is_personal_name(field_practice, tag, code)
        if is_name:
            yield forms.check_comma
        if partner and self._is_serial:
            if field_practice.is_heading and code == "a" and not script.get_subfields("2"):
                yield lambda text: self._check_conventional(tag, text, partner)
            if field_practice.is_heading and tag.endswith("11") and code in "cdn" and not script.get_subfields("t"):
                yield lambda text: forms.check_meeting_qualifier(text, partner)
            elif code in _QUALIFIED_CODES.get(field_practice.kind, "") and tag != "580":
                yield lambda text: forms.check_qualifier(text, partner)
        if not has_hangul(text_of(script)):
            # In a contents note, a space often parts a title from its section, with no mark in the romanization.
            yield lambda text: self._check_no_spaces(text, "" if tag == "505" else partner, is_name)
        elif partner:
            yield lambda text: None if has_kana(text) else check_korean_spaces(text, partner)

    def _check_no_spaces(self, text: str, roman: str, is_name: bool) -> Problem | None:
        problem = check_no_spaces(text, roman, is_name)
        is_harmless = problem and not self._is_serial and differs_only_in_ordinals(text, problem.repaired or text)
        return None if is_harmless else problem

    def _check_conventional(self, tag: str, text: str, roman: str) -> Problem | None:
        if _may_be_place(tag) and forms.is_conventional_place(roman, self._practice):
            return Problem(forms.CONVENTIONAL, f"{roman.strip(' .')} is a conventional name, not given in script.")
        return forms.check_pronunciation(text, roman, self._languages, self._practice)

    def _check_contents(self, parallel: Parallel, script: Field, roman: Field, partner_texts: dict[int, str]) -> None:
        field_practice = self._practice.for_tag(parallel.tag)
        if problem := pair_contents.check_subfields(script, roman, field_practice, self._practice):
            self._findings.notice(problem.rule, problem.reason, parallel.script)
        for subfield, partner in partner_texts.items():
            code, text = script.subfields[subfield]
            if not code.isalpha() or code == "u" or (field_practice.kind == "link" and code in "wxz"):
                continue
            supplied = pair_contents.supplied_words(parallel.tag, code, text, partner, field_practice, self._is_serial)
            for problem in (
                pair_contents.check_numbers(text, partner, field_practice.is_heading and code == "d"),
                pair_contents.check_translation(*supplied, self._languages),
            ):
                if problem:
                    self._findings.notice(problem.rule, problem.reason, parallel.script, subfield)

    def _check_romanization(self, index: int, script: Field) -> None:
        """Compare each subfield of the romanized field at this index with its script."""
        roman = self._record.fields[index]
        field_practice, same_subfields = self._practice.for_tag(roman.tag), _codes(roman) == _codes(script)
        if roman.tag == "651" or (roman.tag[1:] == "10" and roman.indicator1 == "1"):
            same_subfields = False  # a place's heading may add its generic term, or leave it out
        for subfield, characters in _counterparts(roman, script).items():
            code, text = roman.subfields[subfield]
            if not code.isalpha() or (field_practice.kind == "subject" and code in _SUBDIVISIONS):
                continue
            if field_practice.is_heading or field_practice.kind == "link":
                text, characters = forms.without_qualifier(text), forms.without_qualifier(characters)
            is_name = _is_personal_name(field_practice, roman.tag, code)
            pair = SubfieldPair(script, code, text, characters, same_subfields, is_name)
            if has_cjk(characters) and (problem := self._check_reading(pair)):
                repaired = problem.repaired and normalize_accents(problem.repaired, is_decomposed(self._record, roman))
                repaired = repaired and roman.subfields[subfield].value.replace(text, repaired, 1)
                self._findings.add_problems(index, subfield, [problem._replace(repaired=repaired)])

    def _check_reading(self, pair: SubfieldPair) -> Problem | None:
        """Check a subfield by the rules of its language, which ideographs alone do not show in a record of several."""
        text = text_of(pair.field)
        may_be_chinese = not (has_kana(text) or has_hangul(text) or self._is_wade_giles)
        if list(self._languages) == [CHINESE]:
            return self._check_pinyin(pair) if may_be_chinese else None
        if may_be_chinese and agreement.is_mandarin(pair.roman, pair.script, self._practice):
            return self._check_pinyin(pair)
        language = field_language(pair.field, self._ideograph_language)
        if language == JAPANESE:
            return check_japanese(pair, self._practice)
        is_korean = language == KOREAN or (has_hangul(pair.script) and not has_kana(pair.script))
        return self._korean_checks.check(pair) if is_korean else None

    @cached_property
    def _is_wade_giles(self) -> bool:
        fields = self._record.fields
        return agreement.is_wade_giles(
            text_of(fields[pair.roman]) for pair in self._parallels if pair.roman is not None
        )

    @cached_property
    def _ideograph_language(self) -> str:
        return ideograph_language(self._record)

    @cached_property
    def _korean_checks(self) -> "KoreanChecks":
        from workbench.cjk.korean.agreement import KoreanChecks  # most catalogs never need it

        return KoreanChecks(self._record, self._dictionaries)

    def _check_pinyin(self, pair: SubfieldPair) -> Problem | None:
        words = lexicon(self._dictionaries)
        characters = restore_damaged(pair.script, words)  # a damaged character is a finding of its own
        characters = without_repeats(self._dictionaries.cached(Variants).standardize(characters), words)
        problem = agreement.check_syllables(pair.roman, characters, pair.is_complete, self._practice)
        return problem or agreement.check_words(pair.roman, characters, pair.is_name, self._dictionaries)


def _counterparts(field: Field, other: Field) -> dict[int, str]:
    """Map each subfield's index to the partner's matching text, for the codes that both fields have equally often."""
    own_texts, other_texts = field.subfields_as_dict(), other.subfields_as_dict()
    unmatched = {code: iter(texts) for code, texts in other_texts.items() if len(texts) == len(own_texts.get(code, ()))}
    return {subfield: next(unmatched[code]) for subfield, (code, _) in enumerate(field.subfields) if code in unmatched}


def _codes(field: Field) -> list[str]:
    return [code for code, _ in field.subfields if code.isalpha()]


def _is_personal_name(field_practice: FieldPractice, tag: str, code: str) -> bool:
    return field_practice.is_heading and tag.endswith("00") and code == "a"


def _may_be_place(tag: str) -> bool:
    return tag[1:] in ("10", "51")
