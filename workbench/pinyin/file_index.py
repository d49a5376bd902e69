"""A file of records is indexed on disk once, and the index is reused until the file changes."""

import hashlib
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.safe_writing import unfinished_path

DELETED = "dsx"  # the values of Leader/05 in a record that no index takes
_UNREADABLE = "unreadable"

_PROGRESS_EVERY = 500
_PROBLEMS_NAMED = 20
_PREAMBLE = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; CREATE TABLE problems (message TEXT);"


class Source:
    """A source gives the records of a file that is being indexed, and keeps account of those that are left out."""

    def __init__(self, path: Path, size: int, progress: Progress | None) -> None:
        self.path, self._size, self._progress = path, size, progress
        self.left_out: Counter[str] = Counter()  # by the words that follow "left out as"
        self.warnings: list[str] = []

    def __iter__(self) -> Iterator[marc.Readable]:
        for frame in marc.read_frames(self.path):
            if self._progress and frame.position % _PROGRESS_EVERY == 1:
                self._progress(frame.offset, self._size)
            record = marc.check_frame(frame)
            if not isinstance(record, marc.Unreadable):
                yield record
                continue
            self.left_out[_UNREADABLE] += 1
            if self.left_out[_UNREADABLE] <= _PROBLEMS_NAMED:
                self.warnings.append(f"{self.path}, record {record.position}: left out of the index: {record.cause}")
        if self._progress:
            self._progress(self._size, self._size)

    def problems(self) -> list[str]:
        counts = (f"{self.path}: records left out as {why}: {count:,}" for why, count in self.left_out.items() if count)
        return [*self.warnings, *counts]


class IndexFormat(NamedTuple):
    noun: str  # what a message calls the file: "authority file"
    folder: str  # in the data folder
    version: int  # an index of an earlier version is built again from its file
    tables: tuple[str, ...]  # those that a sound index has
    fill: Callable[[sqlite3.Connection, Source], None]

    def index_of(self, path: Path, home: Path | None, progress: Progress | None = None) -> Path:
        """Return the path of a file's index, building it unless a current one exists. `progress` may raise to stop."""
        try:
            status = path.stat()
        except OSError as error:
            raise WorkbenchError(f"The {self.noun} {path} cannot be read: {error.strerror}.") from error
        temporary = Path(tempfile.gettempdir(), f"marc-workbench-{self.folder}-{_digest(Path.home())}")
        folder, name = home / self.folder if home else temporary, _digest(path.resolve())
        index = folder / f"{name}-{_digest((status.st_size, status.st_mtime_ns))}.sqlite"
        if not self._is_usable(index):
            self._build(index, Source(path, status.st_size, progress))
            for outdated in set(folder.glob(f"{name}-*.sqlite")) - {index}:
                with suppress(OSError):  # still open elsewhere; the next build removes it
                    outdated.unlink()
        return index

    def _is_usable(self, index: Path) -> bool:
        """Return whether the index is current and undamaged. Otherwise it is built again from its file."""
        if not index.is_file():
            return False
        try:
            with closing(open_index(index)) as database:
                version: int = database.execute("PRAGMA user_version").fetchone()[0]
                if version > self.version:
                    raise WorkbenchError(
                        f"{index} was made by a newer release of MARC Workbench. Delete it, or upgrade."
                    )
                for table in (*self.tables, "problems"):
                    database.execute(f"SELECT 1 FROM {table} LIMIT 1")
        except sqlite3.Error:
            return False
        return version == self.version

    def _build(self, index: Path, source: Source) -> None:
        try:
            index.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with unfinished_path(index) as unfinished, closing(sqlite3.connect(unfinished)) as database:
                database.executescript(_PREAMBLE)
                self.fill(database, source)
                database.executemany("INSERT INTO problems VALUES (?)", _storable(source.problems()))
                database.executescript(f"PRAGMA user_version = {self.version};")
        except (OSError, sqlite3.Error) as error:
            raise WorkbenchError(f"The index of {source.path} cannot be written in {index.parent}: {error}") from error
        except WorkbenchError:
            if not self._is_usable(index):  # another process may have finished first, and have it open
                raise


def index_problems(index: Path) -> list[str]:
    """Return sentences about the records that were left out when this index was built."""
    with closing(open_index(index)) as database:
        return [message for (message,) in database.execute("SELECT message FROM problems ORDER BY rowid")]


def open_index(index: Path) -> sqlite3.Connection:
    database = sqlite3.connect(index, check_same_thread=False)
    database.execute("PRAGMA query_only = ON")
    return database


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]


def _storable(problems: Iterable[str]) -> list[tuple[str]]:
    """Replace what SQLite cannot store, since a file's name may hold bytes that are no text."""
    return [(problem.encode(errors="replace").decode(),) for problem in problems]
