"""Selects CJK records and runs the checks of CONSER's Appendix O over them."""

import re

from pymarc import Record

from workbench.cjk import coded, coverage
from workbench.cjk.findings import Findings
from workbench.cjk.links import Links, Parallel
from workbench.cjk.pairing import linkage, partners
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import LANGUAGES
from workbench.cjk.scripts import has_cjk, has_hangul, has_kana, is_in_script, text_of
from workbench.cjk.text_checks import TextChecks
from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord
from workbench.options import Options
from workbench.proposal import Job, Outcome
from workbench.tables import Dictionaries

_CATALOGING_LANGUAGES = ("", "eng", "fre")
_CJK_IN_UTF8 = re.compile(rb"[\xe3-\xed\xf0]|\xe1[\x84-\x87]|\xef[\xa4-\xab\xbd\xbe]|&#")
_CJK_IN_MARC8 = re.compile(rb"\x1b[$(,)-]*[$1]|&#")
_LINK_TO_880 = re.compile(rb"\x1f6\W*880")


class CjkRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._practice = dictionaries.built(Practice)
        self._any_record = options.cjk_all

    def could_select(self, raw: RawRecord) -> bool:
        leader = raw.leader
        if not (self._any_record or leader[7:8] == b"s") or chr(leader[6]) in NOT_BIBLIOGRAPHIC:
            return False
        if any(name.encode() in data for data in raw.fields(b"066") for name in coded.CJK_SETS):
            return True
        if raw.text(b"008")[35:38] in LANGUAGES and _LINK_TO_880.search(raw.data):
            return True
        script = _CJK_IN_UTF8 if raw.is_utf8 else _CJK_IN_MARC8
        return any(map(script.search, [*raw.fields(b"245"), *raw.fields(b"880")]))

    def examine(self, record: Record) -> Outcome:
        if why := self._why_not(record):
            return Outcome(Job.CJK, False, why)
        findings = Findings(record)
        if (title := _title_in_script(record)) is not None:
            reason = "The title is in script under its own tag. CONSER romanizes each field, with its script in an 880."
            findings.notice(coverage.OUTSIDE_880, reason, title)
        else:
            self._check(record, findings)
        kind = "serial" if record.leader[7] == "s" else "record"
        return Outcome(Job.CJK, True, f"A {kind} with CJK script, or with links to it.", findings.proposals())

    def _why_not(self, record: Record) -> str:
        if record.leader[6] in NOT_BIBLIOGRAPHIC:
            return "Not a bibliographic record."
        if not (self._any_record or record.leader[7] == "s"):
            return "Not a serial, and the CJK checks are set to serials only."
        if _is_cataloged_in_script(record):
            return "Cataloged in script without romanization, as in East Asian catalogs, and not by CONSER's rules."
        if _title_in_script(record) is not None:
            return ""
        if any(has_cjk(text_of(field)) for field in record.get_fields("880")) or coded.declares_cjk(record):
            return ""
        links = [link for field in record.fields if (link := linkage(field)) and link.tag == "880"]
        if links and _language(record) in LANGUAGES and not record.get_fields("880"):
            return ""
        return "No Chinese, Japanese or Korean script. A wholly romanized record is allowed."

    def _check(self, record: Record, findings: Findings) -> None:
        practice = self._practice
        links = Links(record, practice, findings)
        parallels = links.check()
        coded.check_character_sets(record, findings)
        if not parallels:
            return
        languages = _languages(record, parallels)
        coded.check_modified_record(record, findings)
        coverage.check_mandatory(record, links.accounted_for(), languages, practice, findings)
        coverage.check_romanized(record, practice, findings)
        coverage.check_linking_entries(record, parallels, practice, findings)
        text_checks = TextChecks(record, parallels, languages, practice, findings)
        for parallel in parallels:
            coverage.check_permitted(record.fields[parallel.script], parallel, practice, findings)
            coded.check_indicators(record, parallel, practice.of(parallel.tag), findings)
            text_checks.check(parallel)


def _title_in_script(record: Record) -> int | None:
    for index, field in enumerate(record.fields):
        if field.tag == "245" and is_in_script(field):
            return index
    return None


def _is_cataloged_in_script(record: Record) -> bool:
    """There the 880s hold readings in kana or hangul, or the cataloger's own words are not English."""
    pairs = [(record.fields[own], record.fields[script]) for own, script in partners(record).items()]
    if sum(is_in_script(own) and has_cjk(text_of(script)) for own, script in pairs) * 2 > len(pairs):
        return True
    language = "".join(text_of(field, "b") for field in record.get_fields("040")[:1]).strip()
    return language not in _CATALOGING_LANGUAGES and _title_in_script(record) is not None


def _language(record: Record) -> str:
    return "".join((field.data or "")[35:38] for field in record.get_fields("008")[:1])


def _languages(record: Record, parallels: list[Parallel]) -> list[str]:
    """Those that the record's romanization may be in: by its codes, and by its scripts."""
    codes = " ".join([_language(record), *(text_of(field) for field in record.get_fields("041"))])
    script = " ".join(text_of(record.fields[parallel.script]) for parallel in parallels)
    written = {"jpn": has_kana(script), "kor": has_hangul(script)}
    return [language for language in LANGUAGES if language in codes or written.get(language)] or list(LANGUAGES)
