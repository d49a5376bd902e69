"""Selects CJK records, runs the checks of CONSER's Appendix O over them, and proposes romanization where asked."""

import re

from pymarc import Record

from workbench.cjk import coded, coverage
from workbench.cjk.findings import Findings
from workbench.cjk.languages import coded_languages, main_language
from workbench.cjk.links import Links, Parallel
from workbench.cjk.lost_characters import check_characters, check_damage
from workbench.cjk.pairing import linkage, partners
from workbench.cjk.practice import Practice, is_serial
from workbench.cjk.romanization import LANGUAGES
from workbench.cjk.scripts import has_cjk, has_hangul, has_kana, is_in_script, text_of
from workbench.cjk.text_checks import TextChecks
from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord
from workbench.options import Options
from workbench.proposal import Job, Outcome, Proposal
from workbench.tables import Dictionaries

_CATALOGING_LANGUAGES = ("", "eng", "fre")
_CJK_IN_UTF8 = re.compile(rb"[\xe3-\xed\xf0]|\xe1[\x84-\x87]|\xef[\xa4-\xab\xbd\xbe]|&#")
_CJK_IN_MARC8 = re.compile(rb"\x1b[$(,)-]*[$1]|&#")
_LINK_TO_880 = re.compile(rb"\x1f6\W*880")


class CjkRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._dictionaries, self._practice = dictionaries, dictionaries.built(Practice)
        self._any_record, self._romanizes = options.cjk_all, options.romanize
        self._checks = Job.CJK in options.jobs or not options.romanize

    def could_select(self, raw: RawRecord) -> bool:
        leader = raw.leader
        if not (self._romanizes or self._any_record or leader[7:8] == b"s") or chr(leader[6]) in NOT_BIBLIOGRAPHIC:
            return False
        script = _CJK_IN_UTF8 if raw.is_utf8 else _CJK_IN_MARC8
        if self._romanizes and script.search(raw.data):
            return True
        if not (self._any_record or leader[7:8] == b"s"):
            return False
        if any(name.encode() in data for data in raw.fields(b"066") for name in coded.CJK_SETS):
            return True
        if raw.text(b"008")[35:38] in LANGUAGES and _LINK_TO_880.search(raw.data):
            return True
        return any(map(script.search, [*raw.fields(b"245"), *raw.fields(b"880")]))

    def _romanizations(self, record: Record) -> list[Proposal]:
        from workbench.cjk.romanizing.proposals import romanizations  # few runs ask for it

        return romanizations(record, self._dictionaries)

    def examine(self, record: Record) -> Outcome:
        may_romanize = self._romanizes and record.leader[6] not in NOT_BIBLIOGRAPHIC
        pairs = self._romanizations(record) if may_romanize else []
        if why := self._why_not(record):
            why = "Chinese characters without romanization." if pairs else why
            return Outcome(Job.CJK, bool(pairs), why, tuple(pairs))
        findings = Findings(record, {proposal.field for proposal in pairs})
        check_characters(record, findings)
        if coded_languages(record) == {"chi"}:
            check_damage(record, self._dictionaries, findings)
        if (title := _title_in_script(record)) is None:
            self._check(record, findings)
        elif is_serial(record) or _cataloging_language(record):
            reason = "The title is in script under its own tag. It should be romanized, with its script in an 880."
            findings.notice(coverage.OUTSIDE_880, reason, title)
        kind = "serial" if is_serial(record) else "record"
        proposals = sorted([*pairs, *findings.proposals()], key=lambda proposal: proposal.field or 0)
        return Outcome(Job.CJK, True, f"A {kind} with CJK script, or with links to it.", tuple(proposals))

    def _why_not(self, record: Record) -> str:
        if record.leader[6] in NOT_BIBLIOGRAPHIC:
            return "Not a bibliographic record."
        if not self._checks:
            return "No Chinese characters that lack romanization."
        if not (self._any_record or is_serial(record)):
            return "Not a serial, and the CJK checks are set to serials only."
        if _is_cataloged_in_script(record):
            return "Cataloged in script without romanization, as in East Asian catalogs, and not by CONSER's rules."
        if _title_in_script(record) is not None:
            return ""
        if any(has_cjk(text_of(field)) for field in record.get_fields("880")) or coded.declares_cjk(record):
            return ""
        links = [link for field in record.fields if (link := linkage(field)) and link.tag == "880"]
        if links and main_language(record) in LANGUAGES:
            return ""
        return "No Chinese, Japanese or Korean script. A wholly romanized record is allowed."

    def _check(self, record: Record, findings: Findings) -> None:
        practice, serial = self._practice, is_serial(record)
        links = Links(record, practice, findings)
        parallels = links.check()
        coded.check_character_sets(record, findings)
        if not parallels:
            return
        languages = _languages(record, parallels)
        if serial:
            coded.check_modified_record(record, findings)
            coverage.check_mandatory(record, links.accounted_for(), languages, practice, findings)
        coverage.check_romanized(record, practice, findings)
        coverage.check_linking_entries(record, parallels, practice, findings)
        text_checks = TextChecks(record, parallels, languages, self._dictionaries, findings)
        for parallel in parallels:
            script = record.fields[parallel.script]
            if serial:
                coverage.check_permitted(script, parallel, practice, findings)
            elif parallel.tag[0] == "6" and script.get_subfields("2"):
                continue  # a heading from a thesaurus in script follows that thesaurus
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
    return _cataloging_language(record) not in _CATALOGING_LANGUAGES and _title_in_script(record) is not None


def _cataloging_language(record: Record) -> str:
    return "".join(text_of(field, "b") for field in record.get_fields("040")[:1]).strip()


def _languages(record: Record, parallels: list[Parallel]) -> list[str]:
    """Those that the record's romanization may be in: by its codes, and by its scripts."""
    codes = coded_languages(record)
    script = " ".join(text_of(record.fields[parallel.script]) for parallel in parallels)
    written = {"jpn": has_kana(script), "kor": has_hangul(script)}
    return [language for language in LANGUAGES if language in codes or written.get(language)] or list(LANGUAGES)
