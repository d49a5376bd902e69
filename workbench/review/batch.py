"""A whole batch, from files to output. No project is needed, and memory stays flat."""

from collections.abc import Callable, Sequence
from pathlib import Path

from workbench.options import Options, Stamp
from workbench.review.examiner import prepare
from workbench.review.export import Destination, deliver
from workbench.review.finish import Known, Problem
from workbench.review.inputs import Frames, Progress, no_progress, read_frames
from workbench.review.pool import in_order, processes_for
from workbench.review.tally import Tally


def convert_files(
    inputs: Sequence[Path],
    destination: Destination,
    options: Options,
    stamp: Stamp,
    *,
    tell: Callable[[Problem], None],
    progress: Progress = no_progress,
    processes: int | None = None,
    recall: Callable[[Frames], Known] = lambda chunk: Known(chunk, {}, False),
) -> Tally:
    """`recall` adds what a project holds on each chunk of records."""
    protect = [*inputs, *options.authorities]
    destination.check(protect)
    processes = processes_for(inputs, processes)
    for problem in prepare(options, progress):
        tell(Problem(problem))
    finisher = destination.finisher(options, stamp)
    parcels = in_order(finisher.from_files, map(recall, read_frames(inputs, progress)), processes)
    return deliver(parcels, destination, finisher, protect, tell)
