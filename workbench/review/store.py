"""An open project: one SQLite file, locked, that several threads may read while one writes."""

import json
import os
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from filelock import BaseFileLock, FileLock, Timeout

from workbench.review.inputs import Progress, no_progress
from workbench.review.schema import ProjectError, create_tables, damaged, verify
from workbench.review.stored import Garbled, loads

_LONGEST_LOG = 10_000  # pages; loading checkpoints well before this
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_CANNOT_SAVE = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full or cannot be reached",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "its folder is missing or read-only",
    sqlite3.SQLITE_BUSY: "another program has it locked",
}


class Project:
    def __init__(self, path: Path, lock: BaseFileLock) -> None:
        """Use `create` or `open`."""
        self.path = path
        self._lock = lock
        self._turn_to_write = threading.Lock()
        self._readers: list[sqlite3.Connection] = []
        with _explained(path):
            self._writer = self._connect()
            self._writer.execute("PRAGMA journal_mode = WAL")
            self._writer.execute(f"PRAGMA wal_autocheckpoint = {_LONGEST_LOG}")

    @classmethod
    def create(cls, path: Path) -> Self:
        with _locked(path) as lock:
            if path.exists():
                raise ProjectError(f"{path} exists already. Choose another name for a new project.")
            with _drafted(path) as db:
                create_tables(db)
            return cls(path, lock)

    @classmethod
    def open(cls, path: Path) -> Self:
        if not path.is_file():
            raise ProjectError(f"{path} cannot be opened: there is no such file.")
        with _locked(path) as lock:
            verify(path)
            return cls(path, lock)

    def close(self) -> None:
        with self._turn_to_write:
            while self._readers:
                self._readers.pop().close()
            self._writer.close()
        _unlock(self._lock)

    def discard(self) -> None:
        self.close()
        with suppress(OSError):
            self.path.unlink()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with _explained(self.path):
            try:
                db = self._readers.pop()
            except IndexError:
                db = self._connect()
            try:
                yield db
            finally:
                self._readers.append(db)

    @contextmanager
    def writing(self, durable: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction. Any survives a kill; a `durable` one also survives a power cut."""
        with self._turn_to_write, _explained(self.path), self._writer as db:
            db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            db.execute("BEGIN IMMEDIATE")
            yield db

    @property
    def is_being_written(self) -> bool:
        return self._turn_to_write.locked()

    def checkpoint(self) -> None:
        """Moves the log into the file. Unlike the checkpoint that a commit sets off, it keeps no decision waiting."""
        self.query("PRAGMA wal_checkpoint(PASSIVE)")

    def query(self, sql: str, values: Sequence[object] | dict[str, object] = ()) -> list[Any]:
        with self.reading() as db:
            return db.execute(sql, values).fetchall()

    def fact(self, name: str) -> Any:
        with self.reading() as db:
            row = db.execute("SELECT value FROM facts WHERE name = ?", [name]).fetchone()
            return loads(row[0]) if row else None

    def set_fact(self, name: str, value: object) -> None:
        with self.writing(durable=False) as db:
            db.execute("INSERT OR REPLACE INTO facts VALUES (?, ?)", [name, json.dumps(value)])

    def save_copy(self, path: Path, progress: Progress = no_progress) -> None:
        """One file that holds the records too, so a colleague needs nothing else."""
        with _locked(path) as lock, self.reading() as source, _drafted(path) as copy:
            source.backup(copy, pages=2000, progress=lambda _, left, total: progress(total - left, total))
            copy.execute("PRAGMA journal_mode = DELETE")
        _unlock(lock)

    def _connect(self) -> sqlite3.Connection:
        db = sqlite3.connect(self.path, isolation_level=None, check_same_thread=False)
        db.executescript("PRAGMA trusted_schema = OFF; PRAGMA cache_size = -16000;")
        return db


@contextmanager
def _locked(path: Path) -> Iterator[BaseFileLock]:
    """Keeps the lock unless the block fails. The system frees it if the process is killed."""
    if not path.absolute().parent.is_dir():
        raise ProjectError(f"{path} cannot be saved: its folder does not exist.")
    lock = FileLock(f"{os.path.realpath(path)}.lock", timeout=0, thread_local=False)
    try:
        lock.acquire()
    except Timeout as error:
        raise ProjectError(f"{path} is open in another window or on another computer. Close it there first.") from error
    except OSError as error:
        raise ProjectError(
            f"{path} cannot be used in that folder ({error.strerror}). Use one you can write to."
        ) from error
    try:
        yield lock
    except BaseException:
        _unlock(lock)
        raise


def _unlock(lock: BaseFileLock) -> None:
    # Removed while still held, so that it is never another holder's file. Windows refuses, and filelock removes it.
    if lock.is_locked:
        with suppress(OSError):
            os.unlink(lock.lock_file)
        lock.release()


@contextmanager
def _drafted(path: Path) -> Iterator[sqlite3.Connection]:
    """A new database that takes the name `path` only when it is whole. The caller holds that name's lock."""
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.unlink(missing_ok=True)
        with _explained(path), closing(sqlite3.connect(draft)) as db:
            yield db
        # The log of a killed project of this name would be replayed into the new one.
        for ending in ("-wal", "-shm"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
        draft.replace(path)
    except OSError as error:
        raise ProjectError(f"{path} cannot be saved: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except Garbled as error:
        raise damaged(path, str(error)) from error
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _DAMAGE:
            raise damaged(path, str(error)) from error
        if code not in _CANNOT_SAVE:
            raise
        raise ProjectError(
            f"{path} cannot be saved: {_CANNOT_SAVE[code]}. Earlier decisions are safe. Mend that, then try again."
        ) from error
