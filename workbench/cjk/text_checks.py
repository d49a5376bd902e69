"""Runs the checks on the text of a parallel pair, subfield by subfield."""

from collections.abc import Callable, Iterator, Sequence

from pymarc import Field, Record

from workbench.cjk import heading_forms as forms
from workbench.cjk.agreement import disagreement, is_wade_giles
from workbench.cjk.findings import Fault, Findings
from workbench.cjk.links import Parallel
from workbench.cjk.pairing import matching_subfield
from workbench.cjk.practice import Practice
from workbench.cjk.scripts import has_cjk, has_hangul, has_kana, text_of
from workbench.cjk.spacing import spaced_like, unspaced

_SUBDIVISIONS = "vxyz"
_QUALIFIED_CODES = {"heading": "abct", "subject": "abct", "link": "ast"}


class TextChecks:
    def __init__(
        self,
        record: Record,
        parallels: Sequence[Parallel],
        languages: Sequence[str],
        practice: Practice,
        findings: Findings,
    ) -> None:
        self._fields, self._languages, self._practice, self._findings = record.fields, languages, practice, findings
        romanized = (text_of(record.fields[pair.roman]) for pair in parallels if pair.roman is not None)
        # Beside Japanese or Korean, characters alone don't say which language they are read in.
        self._in_pinyin = list(languages) == ["chi"] and not is_wade_giles(romanized)

    def check(self, parallel: Parallel) -> None:
        script = self._fields[parallel.script]
        roman = None if parallel.roman is None else self._fields[parallel.roman]
        if roman and self._is_only_conventional(parallel.tag, script, roman):
            reason = f"{text_of(roman, 'a').strip(' .')} is a conventional name, which has no parallel in script."
            self._findings.remove_field(forms.CONVENTIONAL, reason, parallel.script, parallel.roman)
            return
        for place, (code, text) in enumerate(script.subfields):
            if code.isalpha() and has_cjk(text):
                faults = []
                for step in self._steps(parallel.tag, script, place, roman):
                    if fault := step(text):
                        faults.append(fault)
                        text = fault.mended or text
                self._findings.subfield_faults(parallel.script, place, faults)
        if parallel.roman is not None and self._in_pinyin:
            self._check_pinyin(parallel.tag, parallel.roman, script)

    def _steps(
        self, tag: str, script: Field, place: int, roman: Field | None
    ) -> Iterator[Callable[[str], Fault | None]]:
        code = script.subfields[place].code
        partner = _counterpart(script, place, roman) if roman else ""
        rule = self._practice.of(tag)
        if rule.is_heading and tag.endswith("00") and code == "a":
            yield forms.without_comma
        if partner and rule.is_heading and code == "a" and not script.get_subfields("2"):
            yield lambda text: self._conventional(tag, text, partner)
        if partner and rule.is_heading and tag.endswith("11") and code in "cdn" and not script.get_subfields("t"):
            yield lambda text: forms.as_established(text, partner)
        elif partner and code in _QUALIFIED_CODES.get(rule.kind, "") and tag != "580":
            yield lambda text: forms.with_qualifier(text, partner)
        if not has_hangul(text_of(script)):
            yield lambda text: unspaced(text, "" if rule.is_heading else partner)
        elif partner and not has_kana(script.subfields[place].value):
            yield lambda text: spaced_like(text, partner)

    def _conventional(self, tag: str, text: str, roman: str) -> Fault | None:
        if _may_be_place(tag) and forms.is_conventional_place(roman, self._practice):
            return Fault(forms.CONVENTIONAL, f"{roman.strip(' .')} is a conventional name, not given in script.", roman)
        return forms.not_pronounced(text, roman, self._languages, self._practice)

    def _is_only_conventional(self, tag: str, script: Field, roman: Field) -> bool:
        """Whether no script would be left in the 880 once its place name is in established form."""
        if not (self._practice.of(tag).is_heading and _may_be_place(tag)) or script.get_subfields("2"):
            return False
        others = any(has_cjk(value) for code, value in script.subfields if code != "a")
        whole = not roman.get_subfields("b", "t")
        return whole and not others and forms.is_conventional_place(text_of(roman, "a"), self._practice)

    def _check_pinyin(self, tag: str, index: int, script: Field) -> None:
        roman, rule = self._fields[index], self._practice.of(tag)
        if rule.parallel == "never" or has_kana(text_of(script)) or has_hangul(text_of(script)):
            return
        whole = _codes(roman) == _codes(script)
        for place, (code, text) in enumerate(roman.subfields):
            if not code.isalpha() or (rule.kind == "subject" and code in _SUBDIVISIONS):
                continue
            characters = _counterpart(roman, place, script)
            if rule.is_heading or rule.kind == "link":
                text, characters = forms.without_qualifier(text), forms.without_qualifier(characters)
            if has_cjk(characters) and (fault := disagreement(text, characters, whole, self._practice)):
                mended = fault.mended and roman.subfields[place].value.replace(text, fault.mended, 1)
                self._findings.subfield_faults(index, place, [fault._replace(mended=mended)])


def _counterpart(field: Field, place: int, other: Field) -> str:
    """The partner's matching subfield; empty when the two have different numbers of that code."""
    code = field.subfields[place].code
    if len(field.get_subfields(code)) != len(other.get_subfields(code)):
        return ""
    return matching_subfield(field, place, other) or ""


def _codes(field: Field) -> list[str]:
    return [code for code, _ in field.subfields if code.isalpha()]


def _may_be_place(tag: str) -> bool:
    return tag[1:] in ("10", "51")
