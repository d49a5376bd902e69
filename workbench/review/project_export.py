"""Exports with a project's decisions: from the project's own records, or from files that hold them."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

from workbench.options import Options, Stamp
from workbench.review.entries import entries_of, entry_of, find_records
from workbench.review.export import Destination, deliver
from workbench.review.filters import UNFINISHED, Filter
from workbench.review.finish import Known, Problem
from workbench.review.inputs import Frames, Progress, no_progress
from workbench.review.loading import options_of, source_files
from workbench.review.pool import in_order, processes_for
from workbench.review.queue import record_ids
from workbench.review.store import Project
from workbench.review.stored import options_to
from workbench.review.tally import Tally


class Scope(StrEnum):
    ALL = "all"
    FINISHED = "finished"
    UNFINISHED = "unfinished"
    FILTERED = "filtered"


_CONDITIONS = {Scope.ALL: "1", Scope.FINISHED: f"NOT {UNFINISHED}", Scope.UNFINISHED: UNFINISHED}


def protected_files(project: Project) -> list[Path]:
    return [project.path, *(file.path for file in source_files(project)), *options_of(project, None).authorities]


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
) -> Tally:
    records = record_ids(project, _CONDITIONS.get(scope, wanted.records), wanted.values)
    finisher = destination.finisher(options_of(project, None), stamp)
    chunks = entries_of(project, records, progress)
    parcels = in_order(finisher.from_project, chunks, processes_for([project.path], processes))
    return deliver(parcels, destination, finisher, protected_files(project), tell)


class Recall:
    """Finds input records in a project. Under other options than the project's, only its decisions are used."""

    def __init__(self, project: Project, options: Options) -> None:
        self._project = project
        self._same_rules = options_to(options) == options_to(options_of(project, None))
        self._unmet = set(record_ids(project, "id IN (SELECT record FROM decisions)"))

    def __call__(self, chunk: Frames) -> Known:
        found = find_records(self._project, chunk)
        self._unmet.difference_update(found.values())
        return Known(
            chunk, {position: entry_of(self._project, record) for position, record in found.items()}, self._same_rules
        )

    def problems(self) -> list[Problem]:
        """Records with decisions that the input did not hold."""
        cause = "the project has decisions on this record, but the input does not hold it unchanged at that position."
        return [Problem(f"{entry_of(self._project, record).place}: {cause}") for record in sorted(self._unmet)]
