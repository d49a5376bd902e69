"""A split shares a project's records among reviewers, as projects of their own."""

import os
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import groupby
from math import ceil
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from workbench.progress import Progress, no_progress, stage_progress
from workbench.review.browse.divisions import share_divisions
from workbench.review.project.facts import put_fact
from workbench.review.project.inputs import drop_folder_names, require_complete
from workbench.review.project.local_copy import EDITION_FACT
from workbench.review.project.record_rows import stored_records
from workbench.review.project.schema import PROJECT_ENDING, TABLES_BY_RECORD, ProjectError, insert_rows, placeholders
from workbench.review.project.store import Project
from workbench.review.status import ItemState
from workbench.review.teams.spot_checks import share_sample
from workbench.safe_writing import write_error

_SLACK = 1.2  # this is how far above an even share of the questions a part may go, to keep alike items together
_RECORDS_AT_ONCE = 200


class WrittenPart(NamedTuple):
    path: Path
    records: int
    open_items: int

    @property
    def description(self) -> str:
        return f"{self.path.name}: records {self.records:,}, open items {self.open_items:,}"


class _Bundle(NamedTuple):
    """A bundle is records that go to one reviewer. Alike items are one question, since one key settles them all."""

    records: list[int]
    questions: set[int]


def split(
    project: Project, records: Sequence[int], parts: int, folder: Path, progress: Progress = no_progress
) -> list[WrittenPart]:
    """Write each of `records`, with its decisions, to one of the parts. Either every part is written or none is."""
    require_complete(project)
    if len(records) < parts:
        raise ProjectError(f"{project.path} has too few records for {parts:,} parts: {len(records):,} were chosen.")
    paths = _part_paths(project, parts, folder)
    if taken := next(filter(os.path.lexists, paths), None):
        raise ProjectError(f"{taken} exists already, and may hold someone's work. Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from error
    made: list[WrittenPart] = []
    written: list[Path] = []
    try:
        for path, share in zip(paths, _assign_records(project, records, parts), strict=True):
            fill = partial(
                _fill, project, share, stage_progress(progress, sum(part.records for part in made), len(records))
            )
            with closing(Project.create(path, fill)) as part:
                written.append(path)
                drop_folder_names(part)
                ids = _ids_in_part(share)
                share_sample(project, part, ids)
                share_divisions(project, part, ids)
                made.append(WrittenPart(path, len(share), part.query("SELECT sum(open_items) FROM records")[0][0]))
    except BaseException:
        for path in written:
            with suppress(OSError):
                path.unlink()
        raise
    return made


def _part_paths(project: Project, parts: int, folder: Path) -> list[Path]:
    width = len(str(parts))
    return [folder / f"{project.path.stem}-part-{n:0{width}}-of-{parts}{PROJECT_ENDING}" for n in range(1, parts + 1)]


def _assign_records(project: Project, records: Sequence[int], parts: int) -> list[list[int]]:
    """Return each part's records. Share the open items evenly first, then those worth a look, then other records."""
    shares: list[list[int]] = [[] for _ in range(parts)]
    unassigned = set(records)
    for state in ItemState.OPEN, ItemState.TO_CHECK:
        rows = project.query("SELECT DISTINCT alike, record FROM items WHERE state = ? ORDER BY 1, 2", [str(state)])
        loads = [0] * parts
        for bundle in _bundles([row for row in rows if row[1] in unassigned], parts):
            lightest = min(range(parts), key=lambda part: (loads[part], len(shares[part])))
            shares[lightest] += bundle.records
            loads[lightest] += len(bundle.questions)
            unassigned.difference_update(bundle.records)
    for record in sorted(unassigned):
        min(shares, key=len).append(record)
    while not all(shares):  # more reviewers than questions
        largest = max(shares, key=len)
        half = len(largest) // 2
        min(shares, key=len).extend(largest[half:])
        del largest[half:]
    return list(map(sorted, shares))


def _bundles(rows: Sequence[tuple[int, int]], parts: int) -> list[_Bundle]:
    """Bundle the records that share a question, largest first. Small groups are divided if a bundle grows too big."""
    of_record: dict[int, _Bundle] = {}
    for question, record in rows:
        of_record.setdefault(record, _Bundle([record], set())).questions.add(question)
    groups = [[record for _, record in alike] for _, alike in groupby(rows, itemgetter(0))]
    max_questions = ceil(_SLACK * len(groups) / parts)
    for first, *others in sorted(groups, key=len, reverse=True):
        for other in others:
            small, large = sorted((of_record[other], of_record[first]), key=lambda bundle: len(bundle.records))
            combined = len(large.questions) + len(small.questions - large.questions) if small is not large else 0
            if combined and combined <= max(max_questions, len(large.questions), len(small.questions)):
                large.records.extend(small.records)
                large.questions.update(small.questions)
                of_record.update(dict.fromkeys(small.records, large))
            elif combined:
                first = other  # the rest of the group may still stay together
    bundles = {id(bundle): bundle for bundle in of_record.values()}.values()
    return sorted(bundles, key=lambda bundle: (-len(bundle.questions), -len(bundle.records), min(bundle.records)))


def _ids_in_part(records: Sequence[int]) -> dict[int, int]:
    """Return the ids in a part, which count from 1 as in any project. A merge matches by position and content."""
    return {record: number for number, record in enumerate(records, 1)}


def _fill(project: Project, records: Sequence[int], progress: Progress, part: sqlite3.Connection) -> None:
    put_fact(part, "options", project.fact("options"))
    put_fact(part, EDITION_FACT, project.fact(EDITION_FACT))
    for table in "files", "local_data":
        insert_rows(part, table, project.query(f"SELECT * FROM {table} ORDER BY rowid"))
    numbers = _ids_in_part(records)
    for start in range(0, len(records), _RECORDS_AT_ONCE):
        batch = records[start : start + _RECORDS_AT_ONCE]
        with project.read_access() as db:
            checksums = [
                (stored._replace(record=numbers[stored.record]).checksum, numbers[stored.record])
                for stored in stored_records(db, batch)
            ]
        for table, column in ("records", "id"), *((table, "record") for table in TABLES_BY_RECORD):
            rows = project.query(f"SELECT * FROM {table} WHERE {column} IN ({placeholders(batch)})", batch)
            insert_rows(part, table, [(numbers[record], *rest) for record, *rest in rows])
        part.executemany("UPDATE records SET checksum = ? WHERE id = ?", checksums)
        progress(start + len(batch), len(records))
