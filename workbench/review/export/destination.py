"""A destination names the files of an export. None of them appears until all are written."""

import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from workbench import marc
from workbench.catalog_systems import CatalogSystem
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.options import Options, Stamp
from workbench.proposal import Job
from workbench.review.export.chunk_export import (
    MAIN,
    NOT_CHOSEN,
    ChunkExporter,
    ExportedChunk,
    LoadWarning,
    Problem,
    ReviewSet,
)
from workbench.review.export.load_check import LoadCheck
from workbench.review.export.originals import OriginalsFile
from workbench.review.export.reports import check_report_name, start_report
from workbench.review.export.reports.source_headings import SourceHeadings
from workbench.review.export.reports.totals import Totals
from workbench.review.project.schema import is_project
from workbench.review.run.surveying import survey_for_reports
from workbench.review.run.tally import Count, Tally, rejected_count
from workbench.review.run.worn_records import worn_warnings
from workbench.safe_writing import FileSet, check_writable, safe_output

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
    changed_only: bool = False  # the output holds only the records that need loading
    originals: Path | None = None
    system: CatalogSystem | None = None  # that the output is to be loaded into

    @property
    def rejects(self) -> Path:
        return self.output.with_name(f"{self.output.name}.rejects")

    @property
    def routes(self) -> dict[str, Path]:
        routes = {MAIN: self.output, **{str(name): path for name, path in self.review_sets.items()}}
        return routes | ({NOT_CHOSEN: self.not_chosen} if self.not_chosen else {})

    @property
    def paths(self) -> list[Path]:
        optional = filter(None, [self.originals, self.audit, self.source_headings])
        return [*self.routes.values(), *self.reports, self.rejects, *optional]

    def exporter(self, options: Options, stamp: Stamp) -> ChunkExporter:
        formats = {route: self.to or marc.format_for(path) for route, path in self.routes.items()}
        return ChunkExporter(
            options,
            stamp,
            formats,
            reporting=bool(self.reports),
            lists_headings=bool(self.source_headings),
            changed_only=self.changed_only,
            originals=OriginalsFile(self.originals, options.encoding) if self.originals else None,
            system=self.system,
        )

    def check(self, protect: Sequence[Path]) -> None:
        """Raise an error for any name that cannot be written, before any work is done. `protect` lists the inputs."""
        if not self.output.name:
            raise WorkbenchError(f"{self.output} is a folder. Give the name of a file for the output.")
        for report in self.reports:
            check_report_name(report)
        for path in filter(None, [*self.routes.values(), self.originals]):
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
            check_writable(path)


def _same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return Path(os.path.realpath(path)) == Path(os.path.realpath(other))


def write_outputs(
    chunks: Generator[ExportedChunk, None, None],
    destination: Destination,
    exporter: ChunkExporter,
    protect: Sequence[Path],
    tell: Callable[[Problem], None],
    audit: Iterable[bytes] = (),
    closing_warnings: Callable[[], Iterable[str]] = tuple,
    spot_check: "SpotCheck | None" = None,
    file_set: FileSet | None = None,
) -> Tally:
    """Write every output and report, and return the counts. `tell` is called with each problem.

    `closing_warnings` gives the warnings on the batch as a whole, once every record has passed. With a `file_set`,
    the files appear only when the caller ends it, who can so first show the warnings and ask.
    """
    destination.check(protect)
    tally: Tally = Counter()
    rejects: BinaryIO | None = None
    # Files are put in place in the reverse of this order, so the output comes last, after its rejects.
    with (
        nullcontext(file_set) if file_set else FileSet() as file_set,
        ExitStack() as files,
        closing(chunks),
        closing(LoadCheck(destination.system)) as load_check,
    ):

        def open_output(path: Path) -> BinaryIO:
            return files.enter_context(safe_output(path, protect, file_set))

        writers = {
            route: files.enter_context(marc.Writer(path, exporter.formats[route], protect, file_set))
            for route, path in destination.routes.items()
        }
        originals = files.enter_context(exporter.originals.writer(protect, file_set)) if exporter.originals else None
        if destination.audit:
            open_output(destination.audit).writelines(audit)
        report_files = list(map(open_output, destination.reports))
        reports = list(map(start_report, destination.reports, report_files))
        headings = SourceHeadings(open_output(destination.source_headings)) if destination.source_headings else None
        for chunk in chunks:
            if headings:
                headings.add(chunk.headings)
            for route, records in chunk.records.items():
                writers[route].write(*records)
            if originals:
                originals.write(*chunk.originals)
            if chunk.rejects:
                rejects = rejects or open_output(destination.rejects)
                rejects.writelines(chunk.rejects)
            for report in reports:
                report.add(chunk.accounts)
            for problem in chunk.problems:
                tell(problem)
            load_check.add(chunk.load_rows)
            tally.update(chunk.tally)
            tally[Count.WARNINGS] += len(chunk.problems) - len(chunk.rejects)
            tally[Count.WRITTEN] += len(chunk.records[MAIN])
            tally[Count.NOT_CHOSEN] += len(chunk.records.get(NOT_CHOSEN, ()))
        converted = tally[Count.FULLY_CONVERTED] + tally[Count.PARTLY_CONVERTED]
        for warning in chain(
            map(Problem, closing_warnings()),
            map(LoadWarning, load_check.warnings()),
            map(Problem, worn_warnings(tally[Count.WORN], converted)),
        ):
            tell(warning)
            tally[Count.WARNINGS] += 1
            for report in reports:
                report.warn(warning.text)
        tally.update(load_check.tally)
        if Job.PINYIN in exporter.options.jobs:
            tally[Count.PASSED] = tally[Count.SCANNED] - rejected_count(tally) - converted
        for report in reports:
            report.finish(Totals(tally, exporter.stamp, spot_check, survey_for_reports(exporter.options)))
        if headings:
            headings.finish(exporter.options.home or user_folder())
        if rejects is None:
            file_set.remove(destination.rejects)  # an earlier run's rejects would pass for this one's
    return tally
