"""This module finds records in an open project, and reads them with their proposals and decisions."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import PureWindowsPath

from workbench import marc
from workbench.progress import Progress
from workbench.review.entry import Entry, content_hash
from workbench.review.project.record_rows import read_entries, read_entry
from workbench.review.project.store import Project
from workbench.review.run.chunks import FrameChunk, split_into_chunks


def entry_of(project: Project, record: int) -> Entry:
    with project.read_access() as db:
        return read_entry(db, record)


def iter_entries(project: Project, records: Iterable[int]) -> Iterator[Entry]:
    # A thread that made one query for each record would keep the window waiting for the interpreter's lock.
    remaining = iter(records)
    while batch := list(islice(remaining, 100)):
        with project.read_access() as db:
            entries = read_entries(db, list(set(batch)))
        yield from (entries[record] for record in batch)


def entry_chunks(project: Project, records: Sequence[int], progress: Progress) -> Iterator[list[Entry]]:
    done = 0
    for chunk in split_into_chunks(iter_entries(project, records), lambda entry: len(entry.original)):
        done += len(chunk)
        progress(done, len(records))
        yield chunk


def record_ids(project: Project, condition: str = "1", values: dict[str, object] | None = None) -> Sequence[int]:
    return project.numbers(f"SELECT id FROM records WHERE {condition} ORDER BY id", values or {})


def ids_in_file_order(project: Project, condition: str, values: dict[str, object]) -> Sequence[int]:
    """Return ids in the order of the input files, which after a refresh need not be the order of the ids."""
    return project.numbers(f"SELECT id FROM records WHERE {condition} ORDER BY file, position", values)


def has_record(project: Project, record: int) -> bool:
    return bool(project.query("SELECT 1 FROM records WHERE id = ?", [record]))


def decided_records(project: Project) -> list[int]:
    return [record for (record,) in project.query("SELECT DISTINCT record FROM decisions ORDER BY record")]


def find_records(project: Project, chunk: FrameChunk) -> dict[int, int]:
    """Return, by position, the id of each of the project's records that has the position and content of a frame."""
    hashes = {frame.position: content_hash(marc.original_bytes(frame)) for frame in chunk.frames}
    rows = project.query(
        "SELECT position, hash, name, records.id FROM records JOIN files ON files.id = file"
        " WHERE position BETWEEN ? AND ? ORDER BY records.id DESC",
        [min(hashes), max(hashes)],
    )
    matches = [(file, position, record) for position, digest, file, record in rows if hashes.get(position) == digest]
    # A file may have been moved or renamed, so its name decides only between identical records. The last one wins.
    name = PureWindowsPath(chunk.file).name  # this splits at either slash, as a project may come from another system
    matches.sort(key=lambda match: (match[0] == chunk.file, PureWindowsPath(match[0]).name == name))
    return {position: record for _, position, record in matches}
