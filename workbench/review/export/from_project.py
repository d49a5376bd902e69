"""This module exports with a project's decisions, from the project's own records or from files that hold them."""

from collections import Counter
from collections.abc import Callable, Iterator
from enum import StrEnum
from pathlib import Path

from workbench.options import Options, Stamp
from workbench.progress import Progress, no_progress
from workbench.review.browse.filters import UNFINISHED, Filter
from workbench.review.browse.spot_check import spot_check_of
from workbench.review.export.chunk_export import InputChunk, Problem
from workbench.review.export.destination import Destination, write_outputs
from workbench.review.export.originals import OriginalsFile
from workbench.review.export.reports.audit import audit_csv
from workbench.review.project.inputs import options_of, source_files
from workbench.review.project.records import (
    decided_records,
    entry_chunks,
    entry_of,
    find_records,
    ids_in_file_order,
    iter_entries,
    record_ids,
)
from workbench.review.project.serialization import options_to_json
from workbench.review.project.store import Project
from workbench.review.run.chunks import FrameChunk, display_name
from workbench.review.run.pool import map_in_order, process_count
from workbench.review.run.tally import Tally
from workbench.safe_writing import FileSet


class Scope(StrEnum):
    ALL = "all"
    FINISHED = "finished"
    UNFINISHED = "unfinished"
    FILTERED = "filtered"


_CONDITIONS = {Scope.ALL: "1", Scope.FINISHED: f"NOT {UNFINISHED}", Scope.UNFINISHED: UNFINISHED}


def protected_files(project: Project) -> list[Path]:
    return [project.path, *(file.path for file in source_files(project)), *options_of(project, None).files]


def ending_for_originals(project: Project) -> str:
    """Return the ending of a file that can hold the first readable record's own bytes, or `.mrc` if none can."""
    encoding = options_of(project, None).encoding
    for entry in iter_entries(project, record_ids(project, "id = (SELECT min(id) FROM records WHERE cause = '')")):
        for ending in ".mrc", ".xml", ".json", ".mrk":
            if OriginalsFile(Path(f"originals{ending}"), encoding).can_copy(entry):
                return ending
    return ".mrc"


def export_project(
    project: Project,
    destination: Destination,
    stamp: Stamp,
    *,
    tell: Callable[[Problem], None],
    scope: Scope = Scope.ALL,
    wanted: Filter = Filter(),  # noqa: B008 (immutable)
    progress: Progress = no_progress,
    processes: int | None = None,
    file_set: FileSet | None = None,
) -> Tally:
    """Export the project's records in `scope`, and return the counts. `tell` is called with each problem."""
    records = ids_in_file_order(project, _CONDITIONS.get(scope, wanted.records), wanted.values)
    exporter = destination.exporter(options_of(project, None), stamp)
    chunks = entry_chunks(project, records, progress)
    results = map_in_order(exporter.from_project, chunks, process_count([project.path], processes))
    audit, check = audit_csv(project, progress), spot_check_of(project)
    protect = protected_files(project)
    return write_outputs(results, destination, exporter, protect, tell, audit, spot_check=check, file_set=file_set)


class ProjectLookup:
    """A lookup finds input records in a project. Under other options than the project's, only decisions are used."""

    def __init__(self, project: Project, options: Options) -> None:
        self._project = project
        self._same_rules = options_to_json(options) == options_to_json(options_of(project, None))
        self._names = {display_name(file.path): file.name for file in source_files(project)}
        # Under other options, the changes are not those that were sampled.
        self.spot_check = spot_check_of(project) if self._same_rules else None
        self._missing = set(decided_records(project))
        self._unknown: Counter[str] = Counter()  # by file

    def find(self, chunk: FrameChunk) -> InputChunk:
        name = self._names.get(display_name(Path(chunk.file).absolute()), chunk.file)
        ids = find_records(self._project, chunk._replace(file=name))
        self._missing.difference_update(ids.values())
        self._unknown[chunk.file] += len(chunk.frames) - len(ids)
        entries = dict(zip(ids, iter_entries(self._project, ids.values()), strict=True))
        return InputChunk(chunk, entries, self._same_rules)

    def audit(self, progress: Progress) -> Iterator[bytes]:
        return audit_csv(self._project, progress)

    def warnings(self) -> Iterator[str]:
        """Yield a warning for input records that the project lacks, and for decided records that the input lacks."""
        for file, count in (+self._unknown).items():
            yield (
                f"{file}: {count:,} of its records are not in {display_name(self._project.path)}. "
                "They were converted without decisions, and were not added to the project."
            )
        cause = "the project has decisions on this record, but the input does not hold it unchanged at that position."
        for record in sorted(self._missing):
            yield f"{entry_of(self._project, record).location}: {cause}"

    @property
    def missing_count(self) -> int:
        """Return how many records with decisions have not been found in the input."""
        return len(self._missing)
