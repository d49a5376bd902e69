"""Writes finished records to their files. Nothing appears until all of it is written."""

import os
import sqlite3
import unicodedata
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.options import Options, Stamp
from workbench.proposal import Job
from workbench.review.entry import place_of
from workbench.review.export.finish import MAIN, NOT_CHOSEN, Finisher, Parcel, Problem, ReviewSet
from workbench.review.export.reports import check_report_name, start_report
from workbench.review.project.schema import insert_rows, is_project
from workbench.review.run.surveying import survey_for_reports
from workbench.review.run.tally import Count, Tally
from workbench.review.run.worn_records import worn_warnings
from workbench.safe_writing import FileSet, safe_output, try_writing

if TYPE_CHECKING:
    from workbench.review.browse.spot_check import SpotCheck

_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz")


@dataclass(frozen=True)
class Destination:
    output: Path
    to: marc.Format | None = None  # None: by each file's extension
    not_chosen: Path | None = None
    review_sets: Mapping[ReviewSet, Path] = field(default_factory=dict)
    reports: Sequence[Path] = ()
    audit: Path | None = None  # needs a project
    source_headings: Path | None = None

    @property
    def rejects(self) -> Path:
        return self.output.with_name(f"{self.output.name}.rejects")

    @property
    def routes(self) -> dict[str, Path]:
        routes = {MAIN: self.output, **{str(name): path for name, path in self.review_sets.items()}}
        return routes | ({NOT_CHOSEN: self.not_chosen} if self.not_chosen else {})

    @property
    def paths(self) -> list[Path]:
        return [*self.routes.values(), *self.reports, self.rejects, *filter(None, [self.audit, self.source_headings])]

    def finisher(self, options: Options, stamp: Stamp) -> Finisher:
        formats = {route: self.to or marc.format_for(path) for route, path in self.routes.items()}
        return Finisher(options, stamp, formats, bool(self.reports), lists_headings=bool(self.source_headings))

    def check(self, protect: Sequence[Path]) -> None:
        """Refuses before any work is done."""
        if not self.output.name:
            raise WorkbenchError(f"{self.output} is a folder. Give the name of a file for the output.")
        for report in self.reports:
            check_report_name(report)
        for path in self.routes.values():
            if path.name.lower().endswith(_ARCHIVES):
                raise WorkbenchError(
                    f"{path} names an archive, and those are only read. Use .mrc, or .mrc.gz for a small file."
                )
        if self.source_headings and self.source_headings.suffix.lower() != ".csv":
            raise WorkbenchError(f"{self.source_headings} cannot list the source headings: its name must end in .csv.")
        taken = set()
        for path in self.paths:
            if any(_same_file(path, other) for other in protect):
                raise WorkbenchError(f"{path} is an input file, and those are never overwritten. Choose another name.")
            if is_project(path):
                raise WorkbenchError(f"{path} names a project, and those are never overwritten. Choose another name.")
            # Two outputs in one file would lose records, and Windows and macOS take OUT.mrc for out.mrc.
            if (name := unicodedata.normalize("NFC", os.path.realpath(path)).casefold()) in taken:
                raise WorkbenchError(f"{path} is named for two outputs. Choose another name.")
            taken.add(name)
        for path in self.paths:
            try_writing(path)


def _same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return Path(os.path.realpath(path)) == Path(os.path.realpath(other))


def deliver(
    parcels: Generator[Parcel, None, None],
    destination: Destination,
    finisher: Finisher,
    protect: Sequence[Path],
    tell: Callable[[Problem], None],
    audit: Iterable[bytes] = (),
    closing_warnings: Callable[[], Iterable[str]] = tuple,
    spot_check: "SpotCheck | None" = None,
) -> Tally:
    """`closing_warnings` gives those on the batch as a whole, once every record has passed."""
    destination.check(protect)
    tally: Tally = Counter()
    rejects: BinaryIO | None = None
    # Files are put in place in the reverse of this order, so the output comes last, after its rejects.
    with FileSet() as together, ExitStack() as files, closing(parcels), closing(RepeatedNumbers()) as numbers:

        def start(path: Path) -> BinaryIO:
            return files.enter_context(safe_output(path, protect, together))

        writers = {
            route: files.enter_context(marc.Writer(path, finisher.formats[route], protect, together))
            for route, path in destination.routes.items()
        }
        if destination.audit:
            start(destination.audit).writelines(audit)
        report_files = list(map(start, destination.reports))
        reports = list(map(start_report, destination.reports, report_files))
        headings = None
        if destination.source_headings:
            from workbench.review.export.reports.source_headings import SourceHeadings  # it loads the music rules

            headings = SourceHeadings(start(destination.source_headings))
        for parcel in parcels:
            if headings:
                headings.add(parcel.headings)
            for route, records in parcel.records.items():
                writers[route].write(*records)
            if parcel.rejects:
                rejects = rejects or start(destination.rejects)
                rejects.writelines(parcel.rejects)
            for report in reports:
                report.add(parcel.accounts)
            for problem in parcel.problems:
                tell(problem)
            numbers.add(parcel.numbers)
            tally.update(parcel.tally)
            tally[Count.WARNINGS] += len(parcel.problems) - len(parcel.rejects)
            tally[Count.WRITTEN] += len(parcel.records[MAIN])
            tally[Count.NOT_CHOSEN] += len(parcel.records.get(NOT_CHOSEN, ()))
        converted = tally[Count.FULLY_CONVERTED] + tally[Count.PARTLY_CONVERTED]
        for warning in chain(closing_warnings(), numbers.warnings(), worn_warnings(tally[Count.WORN], converted)):
            tell(Problem(warning))
            tally[Count.WARNINGS] += 1
            for report in reports:
                report.warn(warning)
        if Job.PINYIN in finisher.options.jobs:
            tally[Count.PASSED] = tally[Count.WRITTEN] + tally[Count.NOT_CHOSEN] - converted
        for report in reports:
            report.finish(tally, finisher.stamp, spot_check, survey_for_reports(finisher.options))
        if headings:
            headings.finish(finisher.options.home or user_folder())
        if rejects is None:
            together.remove(destination.rejects)  # an earlier run's would pass for this one's
    return tally


class RepeatedNumbers:
    """Finds 001s that stand on more than one record, on disk, so that memory stays flat."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("")  # a temporary file, gone when closed
        self._db.execute("CREATE TABLE seen (number TEXT, file TEXT, position INTEGER)")
        self._failure = ""

    def add(self, numbers: Sequence[tuple[str, str, int]]) -> None:
        try:
            insert_rows(self._db, "seen", numbers)
        except sqlite3.Error as error:
            self._failure = str(error)

    def warnings(self) -> Iterator[str]:
        repeated = "SELECT file, position, number, count(*), min(rowid) FROM seen GROUP BY number HAVING count(*) > 1"
        try:
            for file, position, number, count, _ in self._db.execute(repeated):
                yield f"{place_of(file, position, number)}: {count} records have this 001; each is kept as its own."
        except sqlite3.Error as error:
            self._failure = str(error)
        # A full temporary folder is no reason to give up the batch.
        if self._failure:
            yield f"Not every 001 could be compared with the others: the temporary folder failed ({self._failure})."

    def close(self) -> None:
        self._db.close()
