"""Finds 001s that stand on more than one record, on disk, so that memory stays flat."""

import sqlite3
from collections.abc import Iterable, Iterator

from workbench.review.entry import place_of


class RepeatedNumbers:
    def __init__(self) -> None:
        self._db = sqlite3.connect("")  # a temporary file, gone when closed
        self._db.execute("CREATE TABLE seen (number TEXT, file TEXT, position INTEGER)")
        self._failure = ""

    def add(self, numbers: Iterable[tuple[str, str, int]]) -> None:
        try:
            self._db.executemany("INSERT INTO seen VALUES (?, ?, ?)", numbers)
        except sqlite3.Error as error:
            self._failure = str(error)

    def warnings(self) -> Iterator[str]:
        repeated = "SELECT file, position, number, count(*), min(rowid) FROM seen GROUP BY number HAVING count(*) > 1"
        try:
            for file, position, number, count, _ in self._db.execute(repeated):
                yield f"{place_of(file, position, number)}: {count} records have this 001; each is kept as its own."
        except sqlite3.Error as error:
            self._failure = str(error)
        # A full temporary folder is no reason to give up the batch.
        if self._failure:
            yield f"Not every 001 could be compared with the others: the temporary folder failed ({self._failure})."

    def close(self) -> None:
        self._db.close()
