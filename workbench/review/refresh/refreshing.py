"""A refresh replaces a project's source with a fresh export of the catalog, as one step of its history."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from workbench.catalog_systems import CatalogSystem
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress, stage_progress, total_size
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.disagreements import SOURCE_CHANGED
from workbench.review.entry import record_location
from workbench.review.project.earlier_records import SourceChange, first_unused_id, is_stale, read_copies
from workbench.review.project.facts import put_fact
from workbench.review.project.history import add_step
from workbench.review.project.inputs import SYSTEM_FACT, file_rows, options_of, require_complete
from workbench.review.project.insertion import insert_records
from workbench.review.project.loader import Loader
from workbench.review.project.local_copy import add_local_data, has_local_copy, local_data_of, mark_new_edition
from workbench.review.project.rules import options_at_hand
from workbench.review.project.schema import is_project, placeholders
from workbench.review.project.store import Project
from workbench.review.refresh.pairing import Pairing
from workbench.review.refresh.records import FreshChunk, FreshRecord, RecordRefresher, RefreshCount
from workbench.review.run.chunks import read_frames
from workbench.review.run.examiner import index_files
from workbench.review.run.pool import map_in_order, process_count
from workbench.review.run.surveying import can_be_read_twice

CONFLICTS = Filter(View.TO_REVIEW, rule=SOURCE_CHANGED)

_MAX_NAMED = 1000  # records, for each kind of warning
_NAMED_RECORDS = "SELECT name, position, control_number FROM records JOIN files ON files.id = file WHERE {}"


class RefreshResult(NamedTuple):
    counts: Counter[RefreshCount]
    warnings: list[str]

    @property
    def summary(self) -> list[tuple[str, int]]:
        always = RefreshCount.UNCHANGED, RefreshCount.CHANGED, RefreshCount.NEW, RefreshCount.GONE
        return [(str(kind), self.counts[kind]) for kind in RefreshCount if self.counts[kind] or kind in always]


def refresh(
    project: Project,
    inputs: Sequence[Path],
    system: CatalogSystem,
    home: Path | None,
    processes: int | None = None,
    progress: Progress = no_progress,
) -> RefreshResult:
    """Take the files as the project's source, all or nothing. The system's match field tells which record is which."""
    _check_inputs(project, inputs)
    files, options = file_rows(inputs), options_at_hand(project, home)
    result = RefreshResult(Counter(), index_files(options, progress))
    for missing in set(options_of(project, home).files) - set(options.files):
        result.warnings.append(f"{missing.name} is not on this computer, so new headings were not looked up in it.")
    refresher = RecordRefresher(Loader(options, local_data_of(project)))
    size = total_size(inputs)
    with closing(Pairing(system)) as pairing, project.write_access() as db:
        # Pairing takes about a quarter of the time.
        pairing.pair(db, inputs, options.encoding, stage_progress(progress, 0, 4 * size))
        if not pairing.is_any_paired:
            raise WorkbenchError(
                f"No record of {project.path.name} was found in {', '.join(path.name for path in inputs)} by its "
                f"{system.match_name}. Check the file, and the catalog system. Nothing was changed."
            )
        change = SourceChange(db, add_step(db, ("refresh from the catalog", 0, "", 0)))
        _remove_gone(db, pairing, change, result)
        change.replace_files([(number, *row, True) for number, row in enumerate(files, 1)])
        reader = _FreshReader(db, pairing, change, result.counts)
        chunks = reader.chunks(inputs, options.encoding, lambda done, _: progress(size + 3 * done, 4 * size))
        workers = process_count(inputs, processes)
        with closing(map_in_order(refresher.refresh, chunks, workers, low_priority=True)) as results:
            for refreshed in results:
                change.vacate(list(refreshed.rows))
                insert_records(db, refreshed.file, refreshed.rows)
                add_local_data(db, refreshed.found)
                result.counts.update(refreshed.counts)
        if file_rows(inputs) != files:
            raise _changed_meanwhile(inputs)
        change.finish()
        put_fact(db, SYSTEM_FACT, system.name)
        if has_local_copy(project):
            mark_new_edition(db)  # the copy has gained what was looked up
        for file, position, number in islice(pairing.unsure(), _MAX_NAMED):
            cause = f"others have its {system.match_name} ({number})" if number else f"it has no {system.match_name}"
            location = record_location(files[file - 1][0], position, "")
            result.warnings.append(f"{location}: {cause}, and its title does not identify it, so it is taken as new.")
    _count_open_questions(project, result)
    return result


def _check_inputs(project: Project, inputs: Sequence[Path]) -> None:
    require_complete(project)
    for path in inputs:
        if is_project(path):
            raise WorkbenchError(f"{path} is a project. A refresh takes files of records, exported from the catalog.")
        if path.exists() and not can_be_read_twice([path]):
            raise WorkbenchError(f"{path} is not a file. A refresh reads its input twice, so save it as one first.")


def _remove_gone(db: sqlite3.Connection, pairing: Pairing, change: SourceChange, result: RefreshResult) -> None:
    decided: list[tuple[str, int, str]] = []
    for records in pairing.gone():
        if len(decided) < _MAX_NAMED:
            condition = f"records.id IN (SELECT record FROM decisions WHERE record IN ({placeholders(records)}))"
            decided += db.execute(_NAMED_RECORDS.format(condition), records)
        change.vacate(records)
        result.counts[RefreshCount.GONE] += len(records)
    outlook = "it is gone from the catalog, and will not be exported. Its decisions are kept in case it comes back."
    result.warnings.extend(f"{record_location(*identity)}: {outlook}" for identity in decided)


def _count_open_questions(project: Project, result: RefreshResult) -> None:
    sql = f"SELECT count(*) FROM items WHERE {CONFLICTS.items}"
    result.counts[RefreshCount.CONFLICTS] = project.query(sql, CONFLICTS.values)[0][0]
    result.counts[RefreshCount.LAPSED] = len(lapsed_decisions(project))
    condition = f"records.id IN (SELECT record FROM items WHERE {CONFLICTS.items}) LIMIT {_MAX_NAMED}"
    for identity in project.query(_NAMED_RECORDS.format(condition), CONFLICTS.values):
        result.warnings.append(f"{record_location(*identity)}: a change in the catalog waits for review.")


def _changed_meanwhile(inputs: Sequence[Path]) -> WorkbenchError:
    return WorkbenchError(f"{' or '.join(map(str, inputs))} changed while it was read. Nothing was changed.")


class _FreshReader:
    """This reads the fresh export again. It moves the records that are the same, and passes the others on."""

    def __init__(
        self, db: sqlite3.Connection, pairing: Pairing, change: SourceChange, counts: Counter[RefreshCount]
    ) -> None:
        self._db, self._pairing, self._change, self._counts = db, pairing, change, counts
        self._unused_ids = count(first_unused_id(db))

    def chunks(self, inputs: Sequence[Path], encoding: str, progress: Progress) -> Iterator[FreshChunk]:
        done, total = 0, total_size(inputs)
        for file, path in enumerate(inputs, 1):
            for name, frames in read_frames([path], encoding, stage_progress(progress, done, total)):
                if len(pairs := self._pairing.pairs(file, frames)) != len(frames):
                    raise _changed_meanwhile([path])
                same, others = {}, []
                for frame, pair in zip(frames, pairs, strict=True):
                    if pair.record and pair.is_same and not pair.was_gone:
                        same[pair.record] = file, frame.position
                    else:
                        others.append((frame, pair))
                self._change.move(same)
                self._counts[RefreshCount.UNCHANGED] += len(same)
                self._counts[RefreshCount.RETURNED] += sum(pair.was_gone for pair in pairs)
                if others:
                    copies = read_copies(self._db, [pair.record for _, pair in others if pair.record])
                    records = [
                        FreshRecord(frame, record, copies[record], was_gone and is_stale(self._db, record))
                        if record
                        else FreshRecord(frame, next(self._unused_ids), None)
                        for frame, (record, _, was_gone) in others
                    ]
                    yield FreshChunk(file, name, records)
            done += total_size([path])
