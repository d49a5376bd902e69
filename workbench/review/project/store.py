"""An open project is one locked SQLite file, which several threads may read while one writes.

"WAL" is SQLite's write-ahead log, the -wal file beside the project.
"""

import os
import platform
import shutil
import sqlite3
import threading
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from filelock import BaseFileLock

from workbench.folders import is_file
from workbench.log import log
from workbench.progress import Progress, no_progress
from workbench.review.project.connections import (
    connect,
    connect_read_only,
    has_lost_its_wal,
    roll_back_journal,
    side_file,
)
from workbench.review.project.debouncer import Debouncer
from workbench.review.project.facts import put_fact, read_fact
from workbench.review.project.locking import acquire_lock, unlock
from workbench.review.project.network_drives import is_on_network_drive
from workbench.review.project.schema import ProjectError, create_tables, damage_error, format_version
from workbench.review.project.serialization import CorruptDataError, checksum
from workbench.review.project.upgrading import upgrade, upgraded_copy
from workbench.review.project.verification import verify
from workbench.safe_writing import unfinished_path

_MAX_WAL_PAGES = 10_000  # loading makes a checkpoint well before this
_WRITER_CACHE_KB = 16_000  # readers scan whole tables, and gain nothing from a large one
_OPEN_AS = "open as"  # this fact exists only while the project is open, and says where
RERUN_FACT = "rerun"  # this fact is true while the rules run again, and so after a kill in the middle of that
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_CANNOT_SAVE = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full or cannot be reached",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "its folder is missing or read-only",
    sqlite3.SQLITE_BUSY: "another program has it locked",
}


class Project:
    """This gives access to a project file's database. The other modules of this package know what its tables hold."""

    def __init__(
        self, path: Path, lock: BaseFileLock, writable: bool = True, temporary_copy: Path | None = None
    ) -> None:
        """Use `create` or `open` instead. A `temporary_copy` is read instead of the file itself."""
        self.path = path
        self._temporary_copy = temporary_copy
        self._lock = lock
        self._writable = writable
        self._write_lock = threading.Lock()
        self._readers: list[sqlite3.Connection] = []
        self._wal_flusher = Debouncer(self._flush_wal)
        self._uses_wal = writable and not is_on_network_drive(path)
        self.notices: list[str] = []  # messages for whoever opened the project
        with _translate_errors(path):
            self._writer = self._connect()
        try:
            self._is_copy = self.fact(_OPEN_AS) not in (None, _location_hash(path))
            if writable:
                self._start_writing()
        except BaseException:
            self._disconnect()
            raise

    @classmethod
    def create(cls, path: Path, fill: Callable[[sqlite3.Connection], None] = lambda db: None) -> Self:
        """Create a project. The file appears only once `fill` has put its first rows in."""
        with acquire_lock(path) as lock:
            if os.path.lexists(path):
                raise ProjectError(f"{path} exists already. Choose another name for a new project.")
            with _new_database(path) as db, db:
                create_tables(db, format_version())
                fill(db)
            return cls(path, lock)

    @classmethod
    def open(cls, path: Path, writable: bool = True) -> Self:
        """Open a project. Unless `writable`, it is left as it is, even in an old format or a read-only folder."""
        try:
            cause = "" if is_file(path) else "it is a folder" if path.is_dir() else "there is no such file"
        except OSError as error:
            cause = str(error.strerror)
        if cause:
            raise ProjectError(f"{path} cannot be opened: {cause}.")
        with acquire_lock(path, needed=writable) as lock:
            if lock.is_locked:
                with _translate_errors(path):
                    roll_back_journal(path)
            is_copy, version = has_lost_its_wal(path), verify(path)
            temporary_copy = earlier = None
            log.info("Opening %s, of format %d", path, version)
            if version < format_version():
                with _translate_errors(path):
                    if writable:
                        earlier = upgrade(path, version)
                    else:
                        temporary_copy = upgraded_copy(path, version)
            project = cls(path, lock, writable, temporary_copy)
            if earlier:
                project.notices.append(
                    f"{path.name} was saved by an earlier release, and has been upgraded. Its proposals and decisions "
                    f"are as they were. The earlier file is kept as {earlier}: that is the one for the earlier release."
                )
            if project.fact(RERUN_FACT):
                project.notices.append(
                    f"The rules were being run again on {path.name} when the program was stopped. That run has been "
                    "undone: the project has the options and proposals that it had before, and all its decisions."
                )
                if writable:
                    project.set_fact(RERUN_FACT, False)
            if is_copy or project._is_copy:
                project.notices.append(
                    f"{path} is a copy that was made while the project was open, as backups and synced folders do, "
                    "or it was not closed on another computer. Any decisions made since are only in the original. "
                    f"Decisions in this file: {project.query('SELECT count(*) FROM decisions')[0][0]:,}."
                )
            return project

    def close(self) -> None:
        self._wal_flusher.stop()
        with self._write_lock:
            self._close_readers()
            # This moves the WAL into the file and turns it off. If that fails, the WAL stays for the next opening.
            if self._writable:
                with suppress(sqlite3.Error):
                    self._writer.execute("DELETE FROM facts WHERE name = ?", [_OPEN_AS])
                    self._writer.executescript("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE;")
            self._disconnect()
        unlock(self._lock)

    def discard(self) -> None:
        """Close the project and delete its file."""
        self.close()
        with suppress(OSError):
            self.path.unlink()
            _remove_side_files(self.path)

    @contextmanager
    def read_access(self) -> Iterator[sqlite3.Connection]:
        """Lend the block a connection that no other thread is using. It sees only what has been committed."""
        with _translate_errors(self.path):
            try:
                db = self._readers.pop()
            except IndexError:
                db = self._connect()
            try:
                yield db
            finally:
                self._readers.append(db)

    @contextmanager
    def write_access(self, durable: bool = True) -> Iterator[sqlite3.Connection]:
        """Run the block as one transaction. Every transaction survives a kill, and a `durable` one a power cut too."""
        with self._write_lock, _translate_errors(self.path), self._writer as db:
            db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            db.execute("BEGIN IMMEDIATE")
            yield db
        if self._uses_wal:
            self._wal_flusher.trigger()

    @property
    def is_being_written(self) -> bool:
        return self._write_lock.locked()

    def is_empty(self) -> bool:
        """Return whether the project holds no record yet."""
        return not self.query("SELECT 1 FROM records LIMIT 1")

    def checkpoint(self) -> None:
        """Move the WAL into the file, as far as no reader is in the way."""
        self._run_alone("PRAGMA wal_checkpoint(PASSIVE)")

    def vacuum(self) -> None:
        """Rewrite the file without its unused space, in which deleted text may linger."""
        self._run_alone("VACUUM")

    def query(self, sql: str, values: Sequence[object] | dict[str, object] = ()) -> list[Any]:
        with self.read_access() as db:
            return db.execute(sql, values).fetchall()

    def numbers(self, sql: str, values: dict[str, object]) -> "array[int]":
        """Return a query's one column of integers as a compact array, since it may have a row for every record."""
        with self.read_access() as db:
            return array("q", (row[0] for row in db.execute(sql, values)))

    def fact(self, name: str) -> Any:
        with self.read_access() as db:
            return read_fact(db, name)

    def set_fact(self, name: str, value: object) -> None:
        with self.write_access(durable=False) as db:
            put_fact(db, name, value)

    def save_copy(self, path: Path, progress: Progress = no_progress) -> None:
        """Save the project as one file, which holds the records too, so that a colleague needs nothing else."""
        with acquire_lock(path) as lock, self.read_access() as source, _new_database(path) as copy:
            source.backup(copy, pages=2000, progress=lambda _, left, total: progress(total - left, total))
            copy.execute("PRAGMA journal_mode = DELETE")
            with copy:
                copy.execute("DELETE FROM facts WHERE name = ?", [_OPEN_AS])
        unlock(lock)

    def _run_alone(self, sql: str) -> None:
        """Run a statement that no transaction can hold, while nothing else writes.

        Up to version 3.51.2, SQLite can corrupt a file if one connection makes a checkpoint while another writes. So
        every checkpoint and every write holds the one lock.
        """
        with self._write_lock, _translate_errors(self.path):
            self._writer.execute(sql).fetchall()

    def _connect(self) -> sqlite3.Connection:
        if not self._writable:
            return connect_read_only(self._temporary_copy or self.path)
        return connect(self.path)

    def _start_writing(self) -> None:
        """Mark the file as open, and use a WAL where the drive allows one, so that readers and writer never wait."""
        with _translate_errors(self.path):
            self._close_readers()
            self._writer.execute("PRAGMA journal_mode = DELETE")
            put_fact(self._writer, _OPEN_AS, _location_hash(self.path))
            if self._uses_wal:
                self._uses_wal = self._start_wal()
            self._writer.execute(f"PRAGMA cache_size = -{_WRITER_CACHE_KB}")
            if not self._uses_wal:
                # Readers would be shut out from the moment that a long transaction first wrote to the file.
                self._writer.execute("PRAGMA cache_spill = OFF")

    def _start_wal(self) -> bool:
        """Turn the WAL on, and return whether the drive allowed that."""
        try:
            mode = self._writer.execute("PRAGMA journal_mode = WAL").fetchone()[0]
            self._writer.executescript(f"PRAGMA wal_autocheckpoint = {_MAX_WAL_PAGES}; BEGIN IMMEDIATE; COMMIT;")
            return bool(mode == "wal")
        except sqlite3.OperationalError:
            log.warning("The drive allows no write-ahead log", exc_info=True)
        # Only an exclusive connection can now read the file and turn the WAL off again.
        self._writer.close()
        with closing(sqlite3.connect(self.path)) as db:
            db.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE;")
        self._writer = self._connect()
        return False

    def _flush_wal(self) -> bool:
        """Move every decision into the file itself, in case it is copied. Return False if a reader was in the way."""
        try:
            # The WAL is emptied, so that one copied at one moment cannot undo a file copied at a later one.
            with self._write_lock, closing(self._connect()) as db:
                db.execute("PRAGMA busy_timeout = 0")
                return not db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
        except (ProjectError, sqlite3.Error):
            log.warning("The log could not be folded in", exc_info=True)  # the next decision reports a bad disk
            return True

    def _close_readers(self) -> None:
        while self._readers:
            self._readers.pop().close()

    def _disconnect(self) -> None:
        self._close_readers()
        self._writer.close()
        if self._temporary_copy:
            shutil.rmtree(self._temporary_copy.parent, ignore_errors=True)


def _location_hash(path: Path) -> int:
    """Return a number that tells one computer and path from another, and names neither."""
    return checksum(platform.node(), os.path.realpath(path))


@contextmanager
def _new_database(path: Path) -> Iterator[sqlite3.Connection]:
    """Yield a new database that takes the name `path` only when it is whole. The caller holds that name's lock."""
    with unfinished_path(path) as unfinished:
        with _translate_errors(path), closing(sqlite3.connect(unfinished)) as db:
            yield db
        _remove_side_files(path)  # a killed project of this name may have left a WAL, which would be replayed


def _remove_side_files(path: Path) -> None:
    for ending in ("-wal", "-shm", "-journal"):
        side_file(path, ending).unlink(missing_ok=True)


@contextmanager
def _translate_errors(path: Path) -> Iterator[None]:
    """Turn SQLite's errors and corrupt data into a ProjectError that names the cause."""
    try:
        yield
    except CorruptDataError as error:
        raise damage_error(path, str(error)) from error
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        # Python gives no code when stored text is not UTF-8.
        if code in _DAMAGE or (not code and isinstance(error, sqlite3.OperationalError)):
            raise damage_error(path, str(error)) from error
        if code not in _CANNOT_SAVE:
            raise
        raise ProjectError(
            f"{path} cannot be saved: {_CANNOT_SAVE[code]}. Earlier decisions are safe. Mend that, then try again."
        ) from error
