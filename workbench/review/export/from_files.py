"""A whole batch, from files to output. No project is needed, and memory stays flat."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.log import log
from workbench.options import Options, Stamp
from workbench.progress import Progress, no_progress
from workbench.review.export.destination import Destination, deliver
from workbench.review.export.finish import Finisher, Known, Parcel, Problem
from workbench.review.run.chunks import read_frames
from workbench.review.run.examiner import prepare
from workbench.review.run.pool import Share, in_order, processes_for
from workbench.review.run.tally import Tally

if TYPE_CHECKING:
    from workbench.review.export.from_project import Recall


def convert_files(
    inputs: Sequence[Path],
    destination: Destination,
    options: Options,
    stamp: Stamp,
    *,
    tell: Callable[[Problem], None],
    progress: Progress = no_progress,
    processes: int | None = None,
    recall: "Recall | None" = None,
) -> Tally:
    """`recall` adds what a project holds on each chunk of records."""
    log.debug("Converting %s to %s, with %s", inputs, destination, options)
    protect = [*inputs, *options.authorities]
    processes = processes_for(inputs, processes)
    frames = read_frames(inputs, options.encoding, progress, shared_by=processes)
    chunks = map(recall, frames) if recall else (Known(chunk, {}, False) for chunk in frames)
    finisher = destination.finisher(options, stamp)
    parcels = _parcels(finisher, _prepared(chunks, options, tell, progress), processes)
    if recall:
        return deliver(
            parcels, destination, finisher, protect, tell, recall.audit(progress), recall.warnings, recall.spot_check
        )
    return deliver(parcels, destination, finisher, protect, tell)


def _parcels(finisher: Finisher, chunks: Iterable[Known], processes: int) -> Generator[Parcel, None, None]:
    """Most records of a catalog leave as they came, and their bytes do not travel back from the worker processes."""
    sent: deque[Known] = deque()

    def sending() -> Iterator[Known]:
        for chunk in chunks:
            sent.append(chunk)
            yield chunk

    with closing(in_order(partial(_finished, finisher), sending(), processes, Share.EQUAL)) as results:
        for parcel, by_route in results:
            frames = sent.popleft().input.frames
            for route, records in by_route.items():
                parcel.records[route] = [frames[one].data if isinstance(one, int) else one for one in records]
            yield parcel


def _finished(finisher: Finisher, chunk: Known) -> tuple[Parcel, dict[str, list[int | bytes]]]:
    """The parcel's records are given apart, with its place in the chunk for each one that is the input's own bytes."""
    parcel = finisher.from_files(chunk)
    places = {id(frame.data): place for place, frame in enumerate(chunk.input.frames)}
    by_route = {route: [places.get(id(data), data) for data in records] for route, records in parcel.records.items()}
    parcel.records = {}
    return parcel, by_route


def _prepared(
    chunks: Iterable[Known], options: Options, tell: Callable[[Problem], None], progress: Progress
) -> Iterator[Known]:
    """Authorities are indexed only once the rules must run: those of a colleague's project are not here."""
    is_ready = False
    for chunk in chunks:
        if not is_ready and chunk.needs_rules:
            is_ready = True
            for problem in prepare(options, progress):
                tell(Problem(problem))
        yield chunk
