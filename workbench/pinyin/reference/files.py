"""This module looks keys up in the reference files, or in a project's copy of what was once found there."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from workbench.errors import WorkbenchError
from workbench.local_data import LocalData, LocalKind
from workbench.pinyin.file_index import open_index
from workbench.pinyin.reference.index import QUERIES, REFERENCE_INDEX, Table

Rows = list[tuple[Any, ...]]


class ReferenceFiles:
    def __init__(self, paths: Iterable[Path], home: Path | None, local_data: LocalData | None) -> None:
        """Open the files' indexes. `local_data` stands in for any other file, and is told of what is found."""
        self._local_data = local_data
        indexes = {REFERENCE_INDEX.index_of(path, home): path.name for path in paths}
        self._files = [(name, index, open_index(index)) for index, name in indexes.items()]
        for *_, database in self._files:
            weakref.finalize(self, database.close)
        self._lock = threading.Lock()
        self._kept: dict[tuple[str, str], dict[str, Rows]] = {}  # by table and key, and then by the file's name
        for name, table, key, rows in map(json.loads, local_data.reference_rows if local_data else ()):
            if name not in indexes.values():
                self._kept.setdefault((table, key), {})[name] = rows
        self._look_up = lru_cache(maxsize=20_000)(self._query)

    def rows(self, table: Table, key: str) -> Rows:
        """Return the rows of all the files, sorted, so that the order of the files makes no difference."""
        rows, bodies = self._look_up(table, key)
        if self._local_data:
            for body in bodies:
                self._local_data.note_found(LocalKind.REFERENCE_ROWS, body)
        return rows

    def _query(self, table: Table, key: str) -> tuple[Rows, list[bytes]]:
        """Return the rows, and each file's in the form in which a project keeps them."""
        rows = [tuple(row) for kept in self._kept.get((table, key), {}).values() for row in kept]
        bodies = []
        for name, index, database in self._files:
            try:
                with self._lock:
                    found = database.execute(QUERIES[table], (key,)).fetchall()
            except sqlite3.Error as error:
                raise WorkbenchError(
                    f"The reference index {index} is damaged ({error}). Delete it, and it is built again."
                ) from error
            rows += found
            if found and self._local_data:
                bodies.append(json.dumps([name, table, key, found], separators=(",", ":")).encode())
        return sorted(rows), bodies
