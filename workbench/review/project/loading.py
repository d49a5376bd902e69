"""This module loads files of records into a project, and runs the rules over a project again."""

import os
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.local_data import LocalData, LocalKind
from workbench.options import Options
from workbench.progress import Progress, no_progress, stage_progress, total_size
from workbench.review.project.facts import put_fact
from workbench.review.project.history import forget_replaced_proposals
from workbench.review.project.indexing import REPEATED_NUMBERS, replace_outcomes
from workbench.review.project.inputs import SourceFile, file_rows, is_complete, options_of, put_options, source_files
from workbench.review.project.loader import Loader, append_records
from workbench.review.project.local_copy import (
    add_local_data,
    copy_of_data_folder,
    local_data_of,
    mark_new_edition,
    remove_local_data,
)
from workbench.review.project.records import entry_chunks, record_ids
from workbench.review.project.store import RERUN_FACT, Project
from workbench.review.run.chunks import read_frames
from workbench.review.run.examiner import index_files
from workbench.review.run.pool import map_in_order, process_count
from workbench.review.run.surveying import (
    can_be_read_twice,
    frames_of_files,
    frames_of_records,
    lacks_survey,
    with_survey,
)

_CHUNKS_PER_CHECKPOINT = 6
_TO_SURVEY = "to survey"  # this fact is true from when a project is made until its files have been surveyed
_RECORDS_BEFORE_PREVIEW = 500  # a survey that needs more records than this lets the reviewer start meanwhile


def new_project(path: Path, inputs: Sequence[Path], options: Options) -> Project:
    """Create a project that only names its files. `load` then reads them."""
    rows = file_rows(inputs)

    def fill(db: sqlite3.Connection) -> None:
        put_options(db, options)
        put_fact(db, _TO_SURVEY, lacks_survey(options) and can_be_read_twice(inputs))
        db.executemany("INSERT INTO files (name, path, size, modified) VALUES (?, ?, ?, ?)", rows)

    return Project.create(path, fill)


def load(
    project: Project,
    home: Path | None,
    processes: int | None = None,
    progress: Progress = no_progress,
    stored: Callable[[], None] = lambda: None,
) -> None:
    """Read the records that the project still lacks, calling `stored` as they arrive. A stopped load can resume."""
    options = options_of(project, home)
    index_files(options, progress)
    files = [file for file in source_files(project) if not file.complete]
    done, total = 0, total_size(file.path for file in files)
    if files:
        with project.write_access(durable=False) as db:
            remove_local_data(db, [LocalKind.TABLE])
            add_local_data(db, copy_of_data_folder(options))
            mark_new_edition(db)
    loader = Loader(options, LocalData())
    if project.fact(_TO_SURVEY):
        loader = _survey(project, options, files, partial(progress, 0, total), stored)
    for file in files:
        loaded = project.query("SELECT coalesce(max(position), 0) FROM records WHERE file = ?", [file.number])[0][0]
        if loaded and (file.size, file.modified) != (total_size([file.path]), file.path.stat().st_mtime_ns):
            raise WorkbenchError(
                f"{file.path} has changed since its first {loaded:,} records were read. Open it afresh."
            )
        chunks = read_frames([file.path], options.encoding, stage_progress(progress, done, total), loaded)
        # The first chunk is examined here, so that the reviewer need not wait for worker processes to start.
        for chunk in islice(chunks, 1):
            append_records(project, file.number, *loader.read(chunk))
            stored()
        workers = process_count([file.path], processes)
        with closing(map_in_order(loader.read, chunks, workers, low_priority=True)) as results:
            for count, (rows, found) in enumerate(results, 1):
                append_records(project, file.number, rows, found)
                stored()
                if count % _CHUNKS_PER_CHECKPOINT == 0:
                    project.checkpoint()
        with project.write_access() as db:
            db.execute("UPDATE files SET complete = 1 WHERE id = ?", [file.number])
            mark_new_edition(db)  # the copy has gained what was looked up
        done += file.size
    _list_repeated_numbers(project)


def rerun(
    project: Project,
    options: Options,
    processes: int | None = None,
    progress: Progress = no_progress,
    keeps_local_data: bool = False,
) -> None:
    """Make every record's proposals again, all or none. No decision is deleted: one that no longer fits has lapsed.

    The rules use the data folder of `options`, or with `keeps_local_data` the project's copy. Where an authority or
    reference file is not on this computer, what the project has kept of it stands in.
    """
    current = options_of(project, None)
    options = replace(options, encoding=current.encoding, survey=current.survey)  # its records are decoded already
    missing = {path for path in options.files if path in current.files and not os.path.isfile(path)}
    at_hand = options.with_files(lambda paths: (path for path in paths if path not in missing))
    by_kind = {LocalKind.AUTHORITY_RECORD: options.authorities, LocalKind.REFERENCE_ROWS: options.reference}
    renewed = [kind for kind, paths in by_kind.items() if missing.isdisjoint(paths)]
    index_files(at_hand, progress)
    if is_complete(project):
        chunks = entry_chunks(project, record_ids(project), progress)
        frames = frames_of_records(entry.data for chunk in chunks for entry in chunk if entry.data)
        at_hand = with_survey(at_hand, frames)
    copy = local_data_of(project)
    local_data = LocalData(copy.tables, copy.terms) if keeps_local_data else LocalData()
    local_data.authority_records = () if LocalKind.AUTHORITY_RECORD in renewed else copy.authority_records
    local_data.reference_rows = () if LocalKind.REFERENCE_ROWS in renewed else copy.reference_rows
    project.set_fact(RERUN_FACT, True)
    try:
        # One transaction holds it all, so that no project is left with the proposals of two sets of options.
        with project.write_access() as db:
            if local_data.tables is None:
                remove_local_data(db, [LocalKind.TABLE, LocalKind.TERM])
                add_local_data(db, copy_of_data_folder(options))
            remove_local_data(db, renewed)
            _examine_again(project, db, Loader(at_hand, local_data), processes, progress)
            put_options(db, replace(options, survey=at_hand.survey))
            mark_new_edition(db)
            put_fact(db, RERUN_FACT, False)
    except Exception:
        project.set_fact(RERUN_FACT, False)  # whoever started the run is told at once
        raise


def _survey(
    project: Project,
    options: Options,
    files: Sequence[SourceFile],
    check_cancelled: Callable[[], None],
    stored: Callable[[], None],
) -> Loader:
    """Survey the files, and return a loader whose options have the result.

    A long survey stores the first chunk meanwhile, so that the reviewer can start, and then examines that again.
    """

    def frames() -> Iterator[marc.Frame]:
        for count, frame in enumerate(frames_of_files([file.path for file in files], options.encoding), 1):
            if count % _RECORDS_BEFORE_PREVIEW == 0:
                check_cancelled()
            if count == _RECORDS_BEFORE_PREVIEW and not record_ids(project):
                first = next(read_frames([files[0].path], options.encoding, no_progress))
                append_records(project, files[0].number, *Loader(options, LocalData()).read(first))
                stored()
            yield frame

    loader = Loader(with_survey(options, frames()), LocalData())
    with project.write_access() as db:
        _examine_again(project, db, loader, 1, no_progress)
        put_options(db, loader.options)
        put_fact(db, _TO_SURVEY, False)
    return loader


def _examine_again(
    project: Project, db: sqlite3.Connection, loader: Loader, processes: int | None, progress: Progress
) -> None:
    """Replace every record's proposals, within the transaction of `db`."""
    forget_replaced_proposals(db)
    records = record_ids(project)
    ids = iter(records)
    chunks = entry_chunks(project, records, progress)
    with closing(map_in_order(loader.examine, chunks, process_count([project.path], processes))) as results:
        for bodies, found in results:
            add_local_data(db, found)
            for body, record in zip(bodies, ids, strict=False):
                replace_outcomes(db, record, body)


def _list_repeated_numbers(project: Project) -> None:
    repeated = project.query(REPEATED_NUMBERS)
    # The transactions are short, so that a decision made meanwhile does not wait.
    for start in range(0, len(repeated), 1000):
        with project.write_access(durable=False) as db:
            db.executemany("INSERT OR IGNORE INTO repeated VALUES (?)", repeated[start : start + 1000])
