"""Runs the checks on the text of a parallel pair, subfield by subfield."""

from collections.abc import Callable, Iterator, Sequence

from pymarc import Field, Record

from workbench.chinese.damage import restored
from workbench.chinese.lexicon import lexicon
from workbench.cjk import agreement, pair_contents
from workbench.cjk import heading_forms as forms
from workbench.cjk.findings import Fault, Findings
from workbench.cjk.links import Parallel
from workbench.cjk.practice import FieldPractice, Practice, is_serial
from workbench.cjk.scripts import has_cjk, has_hangul, has_kana, text_of
from workbench.cjk.spacing import spaced_like, spaces_only_ordinals, unspaced
from workbench.normalization import in_form, is_decomposed
from workbench.tables import Dictionaries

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
        self._practice, self._is_serial = dictionaries.built(Practice), is_serial(record)
        romanized = (text_of(record.fields[pair.roman]) for pair in parallels if pair.roman is not None)
        self._is_wade_giles = agreement.is_wade_giles(romanized)

    def check(self, parallel: Parallel) -> None:
        script = self._record.fields[parallel.script]
        roman = None if parallel.roman is None else self._record.fields[parallel.roman]
        partner_texts = _counterparts(script, roman) if roman else {}
        for place, (code, text) in enumerate(script.subfields):
            if code.isalpha() and has_cjk(text):
                faults = []
                for step in self._steps(parallel.tag, script, code, partner_texts.get(place, "")):
                    if fault := step(text):
                        faults.append(fault)
                        text = fault.mended or text
                self._findings.subfield_faults(parallel.script, place, faults)
        rule = self._practice.of(parallel.tag)
        # A topic in script translates its partner, so the two cannot be compared.
        if parallel.roman is None or roman is None or rule.parallel == "never" or rule.kind == "topic":
            return
        self._check_contents(parallel, script, roman, partner_texts)
        if not self._is_wade_giles and not has_kana(text_of(script)) and not has_hangul(text_of(script)):
            self._check_pinyin(parallel.roman, script)

    def _steps(self, tag: str, script: Field, code: str, partner: str) -> Iterator[Callable[[str], Fault | None]]:
        rule = self._practice.of(tag)
        is_name = _is_personal_name(rule, tag, code)
        if is_name:
            yield forms.without_comma
        if partner and self._is_serial:
            if rule.is_heading and code == "a" and not script.get_subfields("2"):
                yield lambda text: self._conventional(tag, text, partner)
            if rule.is_heading and tag.endswith("11") and code in "cdn" and not script.get_subfields("t"):
                yield lambda text: forms.as_established(text, partner)
            elif code in _QUALIFIED_CODES.get(rule.kind, "") and tag != "580":
                yield lambda text: forms.with_qualifier(text, partner)
        if not has_hangul(text_of(script)):
            # In a contents note, a space often parts a title from its section, with no mark in the romanization.
            yield lambda text: self._unspaced(text, "" if tag == "505" else partner, is_name)
        elif partner:
            yield lambda text: None if has_kana(text) else spaced_like(text, partner)

    def _unspaced(self, text: str, roman: str, is_name: bool) -> Fault | None:
        fault = unspaced(text, roman, is_name)
        return None if fault and not self._is_serial and spaces_only_ordinals(text, fault.mended or text) else fault

    def _conventional(self, tag: str, text: str, roman: str) -> Fault | None:
        if _may_be_place(tag) and forms.is_conventional_place(roman, self._practice):
            return Fault(forms.CONVENTIONAL, f"{roman.strip(' .')} is a conventional name, not given in script.")
        return forms.not_pronounced(text, roman, self._languages, self._practice)

    def _check_contents(self, parallel: Parallel, script: Field, roman: Field, partner_texts: dict[int, str]) -> None:
        rule = self._practice.of(parallel.tag)
        if fault := pair_contents.subfields_differ(script, roman, rule, self._practice):
            self._findings.notice(fault.rule, fault.reason, parallel.script)
        for place, partner in partner_texts.items():
            code, text = script.subfields[place]
            if not code.isalpha() or code == "u" or (rule.kind == "link" and code in "wxz"):
                continue
            supplied = pair_contents.supplied_words(parallel.tag, code, text, partner, rule, self._is_serial)
            for fault in (
                pair_contents.numbers_differ(text, partner, rule.is_heading and code == "d"),
                pair_contents.translated(*supplied, self._languages),
            ):
                if fault:
                    self._findings.notice(fault.rule, fault.reason, parallel.script, place)

    def _check_pinyin(self, index: int, script: Field) -> None:
        roman = self._record.fields[index]
        rule, whole = self._practice.of(roman.tag), _codes(roman) == _codes(script)
        for place, characters in _counterparts(roman, script).items():
            code, text = roman.subfields[place]
            if not code.isalpha() or (rule.kind == "subject" and code in _SUBDIVISIONS):
                continue
            if rule.is_heading or rule.kind == "link":
                text, characters = forms.without_qualifier(text), forms.without_qualifier(characters)
            is_name = _is_personal_name(rule, roman.tag, code)
            if has_cjk(characters) and (fault := self._misreading(text, characters, whole, is_name)):
                mended = fault.mended and in_form(fault.mended, is_decomposed(self._record, roman))
                mended = mended and roman.subfields[place].value.replace(text, mended, 1)
                self._findings.subfield_faults(index, place, [fault._replace(mended=mended)])

    def _misreading(self, roman: str, characters: str, whole: bool, is_name: bool) -> Fault | None:
        # Beside Japanese or Korean, characters alone don't say which language they are read in.
        if list(self._languages) != ["chi"] and not agreement.is_mandarin(roman, characters, self._practice):
            return None
        words = lexicon(self._dictionaries)
        characters = restored(characters, words)  # a damaged character is a finding of its own
        fault = agreement.disagreement(roman, characters, whole, self._practice)
        return fault or agreement.misread_word(roman, characters, is_name, self._practice, words)


def _counterparts(field: Field, other: Field) -> dict[int, str]:
    """The partner's matching subfield, by each subfield's place, for the codes that both have as often."""
    ours, theirs = field.subfields_as_dict(), other.subfields_as_dict()
    waiting = {code: iter(texts) for code, texts in theirs.items() if len(texts) == len(ours.get(code, ()))}
    return {place: next(waiting[code]) for place, (code, _) in enumerate(field.subfields) if code in waiting}


def _codes(field: Field) -> list[str]:
    return [code for code, _ in field.subfields if code.isalpha()]


def _is_personal_name(rule: FieldPractice, tag: str, code: str) -> bool:
    return rule.is_heading and tag.endswith("00") and code == "a"


def _may_be_place(tag: str) -> bool:
    return tag[1:] in ("10", "51")
