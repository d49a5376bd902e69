"""This module converts a whole batch from input files to output files. It needs no project, and memory stays flat."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.log import log
from workbench.options import Options, Stamp
from workbench.progress import Progress, no_progress
from workbench.review.export.chunk_export import InputChunk, Problem
from workbench.review.export.destination import Destination, write_outputs
from workbench.review.run.chunks import read_frames
from workbench.review.run.examiner import index_files
from workbench.review.run.pool import Pool
from workbench.review.run.tally import Tally

if TYPE_CHECKING:
    from workbench.review.export.from_project import ProjectLookup


def convert_files(
    inputs: Sequence[Path],
    destination: Destination,
    options: Options,
    stamp: Stamp,
    pool: Pool,
    *,
    tell: Callable[[Problem], None],
    progress: Progress = no_progress,
    lookup: "ProjectLookup | None" = None,
) -> Tally:
    """Convert the files and return the counts. `lookup` adds what a project holds on each chunk of records."""
    log.debug("Converting %s to %s, with %s", inputs, destination, options)
    protect = [*inputs, *options.files]
    frames = read_frames(inputs, options.encoding, progress)
    chunks = map(lookup.find, frames) if lookup else (InputChunk(chunk, {}, same_rules=False) for chunk in frames)
    exporter = destination.exporter(options, stamp)
    results = pool.map_in_order(exporter.from_files, _index_when_needed(chunks, options, tell, progress))
    write = partial(write_outputs, results, destination, exporter, protect, tell)
    if lookup:
        return write(audit=lookup.audit(progress), closing_warnings=lookup.warnings, spot_check=lookup.spot_check)
    return write()


def _index_when_needed(
    chunks: Iterable[InputChunk], options: Options, tell: Callable[[Problem], None], progress: Progress
) -> Iterator[InputChunk]:
    """Yield the chunks, indexing the options' files only if the rules must run. A colleague's may not be here."""
    is_ready = False
    for chunk in chunks:
        if not is_ready and chunk.needs_rules:
            is_ready = True
            for problem in index_files(options, progress):
                tell(Problem(problem))
        yield chunk
