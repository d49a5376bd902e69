"""The report for programs."""

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, BinaryIO

from workbench.options import Stamp
from workbench.review.export.account import Account
from workbench.review.run.tally import Count, Tally
from workbench.version import VERSION

if TYPE_CHECKING:
    from workbench.review.browse.spot_check import SpotCheck

FORMAT_VERSION = 1


class JsonReport:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._between = "\n"
        self._in_warnings = False
        self._write(f'{{"format": {FORMAT_VERSION}, "records": [')

    def add(self, accounts: Sequence[Account]) -> None:
        for account in accounts:
            record = account._asdict()
            record["changes"] = [change._asdict() for change in account.changes]
            record["headings"] = [heading._asdict() for heading in account.headings]
            self._list(record)

    def warn(self, warning: str) -> None:
        self._start_warnings()
        self._list(warning)

    def finish(
        self, tally: Tally, stamp: Stamp, spot_check: "SpotCheck | None", marks: Mapping[str, str] | None
    ) -> None:
        self._start_warnings()
        counts = {count.name.lower(): tally[count] for count in Count}
        ending: dict[str, object] = {"counts": counts, "agency": stamp.agency, "date": stamp.date, "version": VERSION}
        if marks:
            ending["marks"] = dict(marks)
        if spot_check:
            ending["spot_check"] = spot_check.figures
        self._write("\n], " + json.dumps(ending, ensure_ascii=False).removeprefix("{") + "\n")

    def _start_warnings(self) -> None:
        if not self._in_warnings:
            self._write('\n], "warnings": [')
            self._between, self._in_warnings = "\n", True

    def _list(self, value: object) -> None:
        self._write(self._between + json.dumps(value, ensure_ascii=False))
        self._between = ",\n"

    def _write(self, text: str) -> None:
        self._file.write(text.encode("utf-8", "replace"))
