"""A library's authority files are searched for persons (2.4.1 B), and for the records of bodies and titles."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pymarc import Field

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.local_data import LocalData, LocalKind
from workbench.pinyin import thresholds
from workbench.pinyin.file_index import open_index
from workbench.pinyin.names.authority_index import index_authorities, index_in_memory
from workbench.pinyin.names.keys import YEARS_APART, Name
from workbench.pinyin.names.name_or_title import heading_and_references
from workbench.pinyin.text.keys import likeness

_NEIGHBOURS = 25  # how many names are read on each side of a name, in each order of the index
_MAX_SUGGESTIONS = 5


class AuthorityMatch(NamedTuple):
    number: str  # the LCCN, or else the 001
    heading: str
    subfields: tuple[tuple[str, str], ...]  # of the established name
    is_established: bool  # the field already has that form


class _Copy(NamedTuple):
    """Several files may each hold a copy of one authority record. The latest copy sorts last."""

    revised: str
    file: int
    position: int
    number: str
    heading: str
    undifferentiated: bool
    data: bytes  # the record in the stored form

    def as_match(self, name: Name) -> AuthorityMatch:
        established = Name(tuple((code, value) for code, value in json.loads(self.heading)))
        heading = " ".join(value for _, value in established.subfields)
        return AuthorityMatch(self.number, heading, established.subfields, established.exact == name.exact)


class Authorities:
    def __init__(self, paths: Iterable[Path], home: Path | None, local_data: LocalData | None = None) -> None:
        """Open the files' indexes. The records of `local_data` count as one more file, and it is told of each found."""
        self._local_data = local_data
        self._indexes = [index_authorities(path, home) for path in paths]
        self._databases = [open_index(index) for index in self._indexes]
        if local_data and local_data.authority_records:
            self._databases.append(index_in_memory(local_data.authority_records))
        self._lock = threading.Lock()
        for database in self._databases:
            weakref.finalize(self, database.close)

    @property
    def has_files(self) -> bool:
        return bool(self._databases)

    def bodies_and_titles(self, key: str) -> Iterator[tuple[str, Field, list[Field]]]:
        """Yield the number, the heading and the references of each record that has a form with this key."""
        for record in self._current(self._select("SELECT record FROM bodies_and_titles WHERE key = ?", key)):
            if fields := heading_and_references(marc.parse(record.data)):
                yield record.number, *fields

    def match(self, field: Field) -> AuthorityMatch | None:
        """Return the one person whose heading or reference is this name with its $c or $d."""
        if not self._databases or not (name := Name.of(field)).is_qualified:
            return None
        records = self._current(self._select("SELECT record FROM forms WHERE exact = ?", name.exact))
        if len(records) != 1 or records[0].undifferentiated:
            return None
        return records[0].as_match(name)

    def near(self, field: Field) -> list[AuthorityMatch]:
        """Return the people who may be meant by this name, the likeliest first."""
        if not self._databases or not (name := Name.of(field)).letters:
            return []
        letters, years, exact = name.letters, name.years, name.exact
        ranked = []
        for file, position, spelling, form in self._neighbours(name):
            other_letters, *other_years = spelling.split(" ")
            is_alike = likeness(letters, other_letters) >= thresholds.LIKE_NAME_IN_AUTHORITY_FILE
            if is_alike and _years_agree(years, other_years):
                ranked.append((-likeness(exact, form), file, position))
        records = self._current((file, position) for _, file, position in sorted(ranked))
        return [record.as_match(name) for record in records[:_MAX_SUGGESTIONS]]

    def _neighbours(self, name: Name) -> set[tuple[Any, ...]]:
        orders = {"by_spelling": name.by_spelling} | ({"by_year": name.by_year} if name.years else {})
        return {
            row
            for column, value in orders.items()
            for side in (f">= ? ORDER BY {column}", f"< ? ORDER BY {column} DESC")
            for row in self._select(
                f"SELECT record, by_spelling, exact FROM forms WHERE {column} {side} LIMIT {_NEIGHBOURS}", value
            )
        }

    def _current(self, locations: Iterable[tuple[Any, ...]]) -> list[_Copy]:
        """Return the records at these (file, position) pairs, less those that a later copy revises or deletes.

        Every look-up ends here, so a project keeps all that an answer rests on, even a namesake that spoilt a match.
        """
        records = []
        for file, position in dict.fromkeys(locations):
            ((identity,),) = self._query(file, "SELECT identity FROM records WHERE id = ?", position)
            copies = self._select(
                "SELECT revised, id, number, heading, undifferentiated, data FROM records WHERE identity = ?", identity
            )
            latest = max(_Copy(revised, source, *rest) for source, revised, *rest in copies)
            if (latest.file, latest.position) == (file, position):
                records.append(latest)
                if self._local_data:
                    self._local_data.note_found(LocalKind.AUTHORITY_RECORD, latest.data)
        return records

    def _select(self, query: str, value: str) -> list[tuple[Any, ...]]:
        """Run a query on every index, and return the rows, each led by its file's number."""
        return [(file, *row) for file in range(len(self._databases)) for row in self._query(file, query, value)]

    def _query(self, file: int, query: str, value: object) -> list[tuple[Any, ...]]:
        try:
            with self._lock:
                return self._databases[file].execute(query, (value,)).fetchall()
        except sqlite3.Error as error:
            raise WorkbenchError(
                f"The authority index {self._indexes[file]} is damaged ({error}). Delete it, and it is built again."
            ) from error


def _years_agree(years: list[str], others: list[str]) -> bool:
    return not (years and others) or any(abs(int(a) - int(b)) <= YEARS_APART for a in years for b in others)
