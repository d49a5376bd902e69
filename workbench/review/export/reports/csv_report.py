"""The CSV report is one table for a spreadsheet. Its first column says what each row is."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from workbench.review.export.account import Account, Change
from workbench.review.export.reports.spreadsheet import BYTE_ORDER_MARK, csv_bytes
from workbench.review.export.reports.totals import Totals
from workbench.review.run.tally import Count

_RECORD_COLUMNS = ("file", "position", "control_number", "title", "status", "pinyin_status")
_CHANGE_COLUMNS = Change._fields[: Change._fields.index("likelihood")]  # the rest are for programs, in the JSON report
_COLUMNS = ("row", *_RECORD_COLUMNS, *_CHANGE_COLUMNS, "count")


class CsvReport:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        file.write(BYTE_ORDER_MARK + csv_bytes([_COLUMNS]))

    def add(self, accounts: Sequence[Account]) -> None:
        self._write([row for account in accounts for row in _rows(account)])

    def warn(self, warning: str) -> None:
        self._write([{"row": "problem", "reason": warning}])

    def finish(self, totals: Totals) -> None:
        self._write([{"row": "total", "reason": count, "count": totals.tally[count]} for count in Count])
        if spot_check := totals.spot_check:
            self._write([{"row": "spot check", "reason": f"{spot_check.finding} {spot_check.explanation}"}])
            for estimate in (spot_check.whole, *spot_check.by_rule):
                row = {"row": "spot check", "rule": estimate.rule}
                self._write([{**row, "reason": name, "count": figure} for name, figure in estimate.figures.items()])

    def _write(self, rows: list[dict[str, object]]) -> None:
        self._file.write(csv_bytes([row.get(column) for column in _COLUMNS] for row in rows))


def _rows(account: Account) -> Iterator[dict[str, object]]:
    record = {column: getattr(account, column) for column in _RECORD_COLUMNS}
    yield {"row": "record", **record, "reason": " ".join(account.selection)}
    for problem in account.problems:
        yield {"row": "problem", **record, "reason": problem}
    if account.note:
        yield {"row": "note", **record, "reason": account.note}
    for change in account.changes:
        yield {"row": "change", **record, **change._asdict()}
    for before, after, complete in account.headings:
        state = "complete" if complete else "partial"
        yield {"row": "heading", **record, "tag": before[:3], "before": before, "exported": after, "state": state}
