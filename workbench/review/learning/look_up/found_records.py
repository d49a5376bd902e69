"""The records that look-ups find are kept in the data folder, as reference files of JSON Lines.

A reference file that has grown is indexed again, whole. So only the latest is added to, while it is small.
"""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from workbench import marc

_RECORDS_PER_FILE = 1000


class FoundRecords:
    def __init__(self, home: Path) -> None:
        self._folder = home / "looked-up"
        self._new: list[bytes] = []
        self._latest: tuple[Path, list[bytes]] | None = None  # the file to add to, and its lines
        self._files: dict[int, Path | None] = {}  # where each record is, by its hash; None until it is saved
        self._found: set[int] = set()
        for path in sorted(self._folder.glob("*.jsonl")):
            lines = path.read_bytes().splitlines()
            self._files.update(dict.fromkeys(map(hash, lines), path))
            if len(lines) < _RECORDS_PER_FILE:
                self._latest = path, lines

    @property
    def count(self) -> int:
        """Return how many different records have been added, whether or not an earlier look-up found them too."""
        return len(self._found)

    def add(self, data: bytes) -> None:
        line = marc.encode(data, None, marc.Format.JSON).data
        self._found.add(hash(line))
        if hash(line) not in self._files:
            self._files[hash(line)] = None
            self._new.append(line)
            if len(self._new) == _RECORDS_PER_FILE:
                self.save()

    def save(self) -> list[Path]:
        """Write the new records, and return the files that hold all that were added."""
        if self._new:
            path, lines = self._latest or (self._new_path(), [])
            lines = [*lines, *self._new]
            with marc.Writer(path, marc.Format.JSON) as writer:
                writer.write(*lines)
            self._files.update(dict.fromkeys(map(hash, self._new), path))
            self._new, self._latest = [], (path, lines) if len(lines) < _RECORDS_PER_FILE else None
        return sorted({file for line in self._found if (file := self._files[line])})

    def _new_path(self) -> Path:
        with suppress(OSError):  # writing the file says what is wrong
            self._folder.mkdir(parents=True, exist_ok=True)
        # A project from a colleague knows its reference files by name, so no two computers may give the same one.
        return self._folder / f"Looked up {datetime.now():%Y-%m-%d %H.%M.%S} {os.urandom(2).hex()}.jsonl"
