"""This module finds which of a project's records each record of a fresh export is, in whatever order they come.

Records with the same bytes are paired first. Of the others, two are paired if only they have their number in the match
field, or else if only they have that number and their title, as it came or as it is exported. The lists lie in a
temporary database, to save memory.
"""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from workbench import marc
from workbench.catalog_systems import CatalogSystem
from workbench.options import Stamp
from workbench.progress import Progress, stage_progress, total_size
from workbench.review.entry import Entry, content_hash, title_of
from workbench.review.matching import match_decisions
from workbench.review.project.earlier_records import gone_with_decisions, read_copies
from workbench.review.project.indexing import search_form
from workbench.review.revision import revise
from workbench.review.run.chunks import read_frames

_TABLES = """
CREATE TABLE held (record INTEGER PRIMARY KEY, hash BLOB, was_gone, is_paired DEFAULT 0, number TEXT, title TEXT);
CREATE INDEX held_by_hash ON held (hash, is_paired, was_gone);
CREATE TABLE fresh (file, position, record INTEGER, is_same, was_gone, number TEXT, title TEXT,
    PRIMARY KEY (file, position)) WITHOUT ROWID;"""
_TAKE_SAME = """
SELECT record, was_gone FROM held WHERE hash = ? AND is_paired = 0 ORDER BY was_gone, record LIMIT 1"""
_UNIQUE_PAIRS = """
SELECT record, was_gone, file, position FROM
    (SELECT * FROM held WHERE NOT is_paired AND {known} GROUP BY {key} HAVING count(*) = 1)
    JOIN (SELECT file, position, number, title FROM fresh WHERE record IS NULL AND {known} GROUP BY {key}
        HAVING count(*) = 1) USING ({key})"""
_RECORDS_AT_ONCE = 200


class Pair(NamedTuple):
    record: int | None  # the id in the project, or None for a new record
    is_same: bool  # whether the bytes are the same
    was_gone: bool


class Pairing:
    """This pairs records. Its table `held` lists the project's, and `fresh` those of the fresh export."""

    def __init__(self, system: CatalogSystem) -> None:
        self._system = system
        self._db = sqlite3.connect("")
        self._db.executescript(_TABLES)

    def close(self) -> None:
        self._db.close()

    def pair(self, project: sqlite3.Connection, inputs: Sequence[Path], encoding: str, progress: Progress) -> None:
        """Read the fresh export, and pair its records with the project's. The other methods then give the result."""
        db = self._db
        add = "INSERT INTO held (record, hash, was_gone) VALUES (?, ?, {})"
        db.executemany(add.format(0), project.execute("SELECT id, hash FROM records"))
        db.executemany(add.format(1), gone_with_decisions(project))
        done, total = 0, total_size(inputs)
        for file, path in enumerate(inputs, 1):
            for chunk in read_frames([path], encoding, stage_progress(progress, done, total)):
                rows = [(file, frame.position, *self._describe(frame)) for frame in chunk.frames]
                db.executemany("INSERT INTO fresh VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
            done += total_size([path])
        for records in self._in_batches("NOT is_paired"):
            progress(total, total)
            rows = [(*self._names_of(copy.data), record) for record, copy in read_copies(project, records).items()]
            db.executemany("UPDATE held SET number = ?, title = ? WHERE record = ?", rows)
        self._pair_by("number", known="number != ''")
        self._pair_by("number, title", known="title != ''")
        # A load may have changed the titles, so those that are left are tried with the titles that we export.
        db.execute("CREATE INDEX unpaired ON fresh (number) WHERE record IS NULL")
        has_candidate = "EXISTS (SELECT 1 FROM fresh WHERE fresh.number = held.number AND fresh.record IS NULL)"
        for records in self._in_batches(f"NOT is_paired AND {has_candidate}"):
            progress(total, total)
            titles = [(_exported_title(copy.entry()), record) for record, copy in read_copies(project, records).items()]
            db.executemany("UPDATE held SET title = ? WHERE record = ?", titles)
        self._pair_by("number, title", known="title != ''")

    def pairs(self, file: int, frames: Sequence[marc.Frame]) -> list[Pair]:
        """Return the pair of each of these consecutive frames. There are fewer if the file has grown meanwhile."""
        sql = (
            "SELECT record, is_same, was_gone FROM fresh WHERE file = ? AND position BETWEEN ? AND ? ORDER BY position"
        )
        return [Pair(*row) for row in self._db.execute(sql, [file, frames[0].position, frames[-1].position])]

    def gone(self) -> Iterator[list[int]]:
        """Yield, a few at a time, the ids of the project's records that the fresh export does not have."""
        return self._in_batches("NOT is_paired AND NOT was_gone")

    @property
    def is_any_paired(self) -> bool:
        return bool(self._db.execute("SELECT 1 FROM held WHERE is_paired").fetchone())

    def unsure(self) -> Iterable[tuple[int, int, str]]:
        """Return the file, position and number of each unpaired record that may yet be one of those that are gone."""
        return self._db.execute(
            "SELECT file, position, number FROM fresh WHERE record IS NULL"
            " AND number IN (SELECT number FROM held WHERE NOT is_paired AND NOT was_gone) ORDER BY file, position"
        )

    def _describe(self, frame: marc.Frame) -> tuple[object, ...]:
        """Return a fresh record's columns after its position, and pair it if the project holds the same bytes."""
        if same := self._db.execute(_TAKE_SAME, [content_hash(marc.original_bytes(frame))]).fetchone():
            self._db.execute("UPDATE held SET is_paired = 1 WHERE record = ?", [same[0]])
            return same[0], True, same[1], None, None
        source = marc.check_frame(frame)
        return None, False, False, *self._names_of(b"" if isinstance(source, marc.Unreadable) else source.data)

    def _names_of(self, data: bytes) -> tuple[str | None, str | None]:
        """Return a record's number and title. One that cannot be read has neither."""
        return (self._system.match_value(data), search_form(title_of(data))) if data else (None, None)

    def _pair_by(self, key: str, known: str) -> None:
        """Pair the records whose `key` columns no other unpaired record has. `known` excludes those that lack them."""
        db = self._db
        db.execute(f"CREATE TABLE pairs AS {_UNIQUE_PAIRS.format(key=key, known=known)}")
        pairs = db.execute("SELECT * FROM pairs")
        db.executemany("UPDATE fresh SET record = ?, was_gone = ? WHERE file = ? AND position = ?", pairs)
        db.execute("UPDATE held SET is_paired = 1 WHERE record IN (SELECT record FROM pairs)")
        db.execute("DROP TABLE pairs")

    def _in_batches(self, condition: str) -> Iterator[list[int]]:
        sql = f"SELECT record FROM held WHERE {condition} AND record > ? ORDER BY record LIMIT {_RECORDS_AT_ONCE}"
        records = [0]
        while records := [record for (record,) in self._db.execute(sql, [records[-1]])]:
            yield records


def _exported_title(entry: Entry) -> str:
    items = match_decisions(entry.proposals, entry.decisions)
    revision = revise(marc.parse(entry.data), entry.outcomes, items, Stamp("", "")).revision
    try:
        return search_form(title_of(marc.encode(entry.data, revision, marc.Format.SAME).data))
    except marc.Unwritable:
        return ""  # it was never exported
