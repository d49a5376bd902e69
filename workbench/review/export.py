"""Writes finished records to their files. Nothing appears until all of it is written."""

from collections import Counter
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.options import Options, Stamp
from workbench.proposal import Job
from workbench.review.finish import MAIN, NOT_CHOSEN, Finisher, Parcel, Problem
from workbench.review.repeats import RepeatedNumbers
from workbench.review.reports import open_report
from workbench.review.review_sets import ReviewSet
from workbench.review.tally import Count, Tally


@dataclass(frozen=True)
class Destination:
    output: Path
    to: marc.Format | None = None  # None: by each file's extension
    not_chosen: Path | None = None
    review_sets: Mapping[ReviewSet, Path] = field(default_factory=dict)
    reports: Sequence[Path] = ()

    @property
    def rejects(self) -> Path:
        return self.output.with_name(f"{self.output.name}.rejects")

    @property
    def routes(self) -> dict[str, Path]:
        routes = {MAIN: self.output, **{str(name): path for name, path in self.review_sets.items()}}
        return routes | ({NOT_CHOSEN: self.not_chosen} if self.not_chosen else {})

    @property
    def paths(self) -> list[Path]:
        return [*self.routes.values(), *self.reports, self.rejects]

    def finisher(self, options: Options, stamp: Stamp) -> Finisher:
        formats = {route: self.to or marc.format_for(path) for route, path in self.routes.items()}
        return Finisher(options, stamp, formats, reporting=bool(self.reports))

    def check(self, protect: Sequence[Path]) -> None:
        """Refuses before any work is done: two outputs in one file would lose records."""
        if not self.output.name:
            raise WorkbenchError(f"{self.output} is a folder. Give the name of a file for the output.")
        taken = dict.fromkeys((path.resolve() for path in protect), "is an input file, and those are never overwritten")
        for path in self.paths:
            if path.resolve() in taken:
                raise WorkbenchError(f"{path} {taken[path.resolve()]}. Choose another name.")
            taken[path.resolve()] = "is named for two outputs"


def deliver(
    parcels: Generator[Parcel, None, None],
    destination: Destination,
    finisher: Finisher,
    protect: Sequence[Path],
    tell: Callable[[Problem], None],
) -> Tally:
    destination.check(protect)
    tally: Tally = Counter()
    rejects: BinaryIO | None = None
    # Files are put in place in the reverse of this order, so the output comes last, after its rejects.
    with ExitStack() as files, closing(parcels), closing(RepeatedNumbers()) as numbers:
        writers = {
            route: files.enter_context(marc.Writer(path, finisher.formats[route], protect))
            for route, path in destination.routes.items()
        }
        reports = [files.enter_context(open_report(path, protect)) for path in destination.reports]
        for parcel in parcels:
            for route, records in parcel.records.items():
                for data in records:
                    writers[route].write(data)
            if parcel.rejects:
                rejects = rejects or files.enter_context(marc.safe_output(destination.rejects, protect))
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
        for warning in numbers.warnings():
            tell(Problem(warning))
            tally[Count.WARNINGS] += 1
        if Job.PINYIN in finisher.options.jobs:
            converted = tally[Count.FULLY_CONVERTED] + tally[Count.PARTLY_CONVERTED]
            tally[Count.PASSED] = tally[Count.WRITTEN] + tally[Count.NOT_CHOSEN] - converted
        for report in reports:
            report.finish(tally, finisher.stamp)
    if rejects is None:
        # An earlier run's rejects would pass for this one's.
        with suppress(OSError):
            destination.rejects.unlink()
    return tally
