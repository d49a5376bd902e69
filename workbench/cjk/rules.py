"""The CJK job selects records, has them checked, and proposes romanization if that was asked for."""

import re

from pymarc import Record

from workbench.cjk.field_066 import CJK_SETS
from workbench.cjk.practice import Practice, is_serial
from workbench.cjk.romanization import LANGUAGES
from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord
from workbench.options import Options
from workbench.proposal import Job, Outcome, Proposal
from workbench.tables import Dictionaries

_CJK_IN_UTF8 = re.compile(rb"[\xe3-\xed\xf0]|\xe1[\x84-\x87]|\xef[\xa4-\xab\xbd\xbe]|&#")
_CJK_IN_MARC8 = re.compile(rb"\x1b[$(,)-]*[$1]|&#")
_LINK_TO_880 = re.compile(rb"\x1f6\W*880")


class CjkRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        dictionaries.cached(Practice)  # a mistake in a library's table stops the run at its start
        self._dictionaries, self._checks_all_records, self._romanizes = dictionaries, options.cjk_all, options.romanize
        self._checks_enabled = Job.CJK in options.jobs or not options.romanize

    def could_select(self, raw: RawRecord) -> bool:
        """Return False only if `examine` would surely not select the record. This looks at its bytes alone."""
        may_check = self._checks_all_records or raw.leader[7:8] == b"s"
        if not (may_check or self._romanizes) or chr(raw.leader[6]) in NOT_BIBLIOGRAPHIC:
            return False
        script = _CJK_IN_UTF8 if raw.is_utf8 else _CJK_IN_MARC8
        if self._romanizes and script.search(raw.data):
            return True
        return may_check and _has_sign_of_script(raw, script)

    def examine(self, record: Record) -> Outcome:
        from workbench.cjk.checks import check_record, why_not_checked  # many catalogs never need these

        if record.leader[6] in NOT_BIBLIOGRAPHIC:
            return Outcome(Job.CJK, False, "Not a bibliographic record.")
        pairs = self._romanizations(record) if self._romanizes else []
        if reason := self._why_not_asked_for(record) or why_not_checked(record):
            reason = "Chinese or Korean script without romanization." if pairs else reason
            return Outcome(Job.CJK, bool(pairs), reason, tuple(pairs))
        findings = check_record(record, self._dictionaries, {proposal.field for proposal in pairs})
        kind = "serial" if is_serial(record) else "record"
        proposals = sorted([*pairs, *findings], key=lambda proposal: proposal.field or 0)
        return Outcome(Job.CJK, True, f"A {kind} with CJK script, or with links to it.", tuple(proposals))

    def _romanizations(self, record: Record) -> list[Proposal]:
        from workbench.cjk.romanizing.proposals import romanizations  # only --romanize needs this

        return romanizations(record, self._dictionaries)

    def _why_not_asked_for(self, record: Record) -> str:
        if not self._checks_enabled:
            return "No Chinese or Korean script that lacks romanization."
        if not (self._checks_all_records or is_serial(record)):
            return "Not a serial, and the CJK checks are set to serials only."
        return ""


def _has_sign_of_script(raw: RawRecord, script: re.Pattern[bytes]) -> bool:
    if any(name.encode() in data for data in raw.fields("066") for name in CJK_SETS):
        return True
    if raw.text("008")[35:38] in LANGUAGES and _LINK_TO_880.search(raw.data):
        return True
    return any(map(script.search, [*raw.fields("245"), *raw.fields("880")]))
