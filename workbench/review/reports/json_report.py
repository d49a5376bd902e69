"""The report for programs."""

import json
from collections.abc import Sequence
from typing import BinaryIO

from workbench.options import Stamp
from workbench.review.account import Account
from workbench.review.tally import Count, Tally
from workbench.version import VERSION

FORMAT_VERSION = 1


class JsonReport:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._between = "\n"
        self._write(f'{{"format": {FORMAT_VERSION}, "records": [')

    def add(self, accounts: Sequence[Account]) -> None:
        for account in accounts:
            record = account._asdict()
            record["changes"] = [change._asdict() for change in account.changes]
            record["headings"] = [heading._asdict() for heading in account.headings]
            self._write(self._between + json.dumps(record, ensure_ascii=False))
            self._between = ",\n"

    def finish(self, tally: Tally, stamp: Stamp) -> None:
        counts = {count.name.lower(): tally[count] for count in Count}
        ending = {"counts": counts, "agency": stamp.agency, "date": stamp.date, "version": VERSION}
        self._write("\n], " + json.dumps(ending, ensure_ascii=False).removeprefix("{") + "\n")

    def _write(self, text: str) -> None:
        self._file.write(text.encode("utf-8", "replace"))
