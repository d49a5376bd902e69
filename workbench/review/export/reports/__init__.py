"""Reports of a run, as JSON, CSV or HTML. Each is written as a stream."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Protocol

from workbench.errors import WorkbenchError
from workbench.options import Stamp
from workbench.review.export.account import Account
from workbench.review.export.reports.csv_report import CsvReport
from workbench.review.export.reports.json_report import JsonReport
from workbench.review.run.tally import Tally

if TYPE_CHECKING:
    from workbench.review.browse.spot_check import SpotCheck

REPORT_ENDINGS = (".html", ".htm", ".csv", ".json")


class Report(Protocol):
    def add(self, accounts: Sequence[Account]) -> None: ...

    def warn(self, warning: str) -> None:
        """One on the batch as a whole. These come after all the accounts."""

    def finish(
        self, tally: Tally, stamp: Stamp, spot_check: "SpotCheck | None", marks: Mapping[str, str] | None
    ) -> None: ...


def check_report_name(path: Path) -> None:
    if path.suffix.lower() not in REPORT_ENDINGS:
        raise WorkbenchError(f"{path} cannot be a report: its name must end in .json, .csv or .html.")


def start_report(path: Path, file: BinaryIO) -> Report:
    ending = path.suffix.lower()
    if ending == ".json":
        return JsonReport(file)
    if ending == ".csv":
        return CsvReport(file)
    from workbench.review.export.reports.html_report import HtmlReport  # Jinja is slow to import

    return HtmlReport(file)
