"""Finds 001s that stand on more than one record, on disk, so that memory stays flat."""

import sqlite3
from collections.abc import Iterable, Iterator

from workbench.review.entry import place_of


class RepeatedNumbers:
    def __init__(self) -> None:
        self._db = sqlite3.connect("")  # a temporary file, gone when closed
        self._db.execute("CREATE TABLE seen (number TEXT, file TEXT, position INTEGER)")

    def add(self, numbers: Iterable[tuple[str, str, int]]) -> None:
        self._db.executemany("INSERT INTO seen VALUES (?, ?, ?)", numbers)

    def warnings(self) -> Iterator[str]:
        rows = self._db.execute(
            "SELECT file, position, number, count(*), min(rowid) FROM seen GROUP BY number HAVING count(*) > 1"
        )
        for file, position, number, count, _ in rows:
            yield f"{place_of(file, position, number)}: {count} records have this 001; each is kept as its own."

    def close(self) -> None:
        self._db.close()
