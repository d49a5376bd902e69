"""Every output file is written here: under a temporary name in the same folder, then synced and renamed."""

import errno
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple, Self

from workbench.errors import WorkbenchError

_NOT_ALLOWED = "the folder or file is read-only, or another program has the file open. Close it or choose another place"
_DISK_FULL = "the disk is full. Free some space or choose another disk"
_CAUSES = {
    errno.ENOSPC: _DISK_FULL,
    errno.EDQUOT: _DISK_FULL,
    errno.EFBIG: "the disk does not allow a file this large. Choose another disk",
    errno.EACCES: _NOT_ALLOWED,
    errno.EPERM: _NOT_ALLOWED,
    errno.EBUSY: _NOT_ALLOWED,
    errno.EROFS: "the disk is read-only. Choose another place",
    errno.ENOENT: "its folder does not exist",
}


class _Change(NamedTuple):
    path: Path  # as the user gave it
    target: Path  # the same path with links followed
    unfinished: Path | None  # None removes the target


class FileSet:
    """A file set is a transaction: when its block ends, all its files are renamed, in order, or none is."""

    def __init__(self) -> None:
        self._changes: list[_Change] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                self._commit()
        finally:
            _remove(change.unfinished for change in self._changes if change.unfinished)

    def add(self, path: Path, target: Path, unfinished: Path) -> None:
        self._changes.append(_Change(path, target, unfinished))

    def remove(self, path: Path) -> None:
        """Delete this file, if it exists, when the set is committed."""
        if os.path.isfile(path):
            self._changes.insert(0, _Change(path, path, None))

    def _commit(self) -> None:
        backups: dict[Path, Path] = {}  # each replaced file is kept until all have succeeded
        renamed: list[Path] = []
        try:
            for change in self._changes:
                path, target, unfinished = change
                # Nothing can fail after the last rename, so that target needs no backup and is never absent.
                if (unfinished is None or change is not self._changes[-1]) and target.exists():
                    backups[target] = target.replace(_temporary_path(target, "old"))
                if unfinished:
                    renamed.append(unfinished.replace(target))
        except BaseException as error:
            not_restored = _roll_back(renamed, backups)
            if isinstance(error, OSError):
                raise WorkbenchError(f"{write_error(path, error)}{not_restored}") from error
            raise
        _remove(backups.values())
        for folder in {change.target.parent for change in self._changes}:
            _sync_folder(folder)


@contextmanager
def safe_output(path: Path, protect: Iterable[Path] = (), file_set: FileSet | None = None) -> Iterator[BinaryIO]:
    """Open a file that appears only when it, or its whole `file_set`, is complete. Never overwrite `protect`."""
    with unfinished_path(path, protect, file_set) as unfinished, unfinished.open("xb", buffering=1 << 18) as file:
        yield file


@contextmanager
def unfinished_path(path: Path, protect: Iterable[Path] = (), file_set: FileSet | None = None) -> Iterator[Path]:
    """Yield a temporary path, for a caller such as SQLite that opens the file itself. See `safe_output`."""
    with nullcontext(file_set) if file_set else FileSet() as files, _as_workbench_error(path):
        target = _check_target(path, protect)
        unfinished = _temporary_path(target, "part")
        try:
            yield unfinished
            with unfinished.open("r+b") as file:
                _to_disk(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, unfinished)
        except BaseException:
            _remove([unfinished])
            raise
        files.add(path, target, unfinished)


def check_writable(path: Path) -> None:
    """Raise now, and not after an hour's work, if the file is locked or its folder is read-only. Change nothing."""
    with _as_workbench_error(path):
        target = _check_target(path, ())
        if target.exists():
            target.open("r+b").close()  # Windows refuses this while another program has the file
        trial = _temporary_path(target, "part")
        trial.open("xb").close()
        _remove([trial])


def _temporary_path(target: Path, ending: str) -> Path:
    return target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.{ending}")


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _roll_back(renamed: Iterable[Path], backups: dict[Path, Path]) -> str:
    """Restore the backups. Return a sentence for each one that could not be restored, saying where it is."""
    _remove(target for target in renamed if target not in backups)
    not_restored = ""
    for target, backup in backups.items():
        try:
            backup.replace(target)
        except OSError:
            not_restored += f" The earlier {target} could not be put back, and is now {backup}."
    return not_restored


@contextmanager
def _as_workbench_error(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise write_error(path, error) from error


def _to_disk(descriptor: int) -> None:
    if sys.platform == "darwin":
        import fcntl

        # On macOS, fsync stops at the drive's cache. Network shares refuse this call, and get the fsync.
        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut. Windows and some shares cannot, but the file is written all the same."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _to_disk(descriptor)
        finally:
            os.close(descriptor)


def _check_target(path: Path, protect: Iterable[Path]) -> Path:
    """Return the file to replace, if that is allowed. Links are followed, so that no alias of an input gets past."""
    target = Path(os.path.realpath(path))
    if not path.exists():
        return target
    if any(other.exists() and path.samefile(other) for other in protect):
        raise WorkbenchError(f"{path} is an input file, and those are never overwritten. Choose another name.")
    if not target.is_file():
        raise WorkbenchError(f"{path} cannot be written: it is a folder or a device. Give the name of a file.")
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    return target


def write_error(path: Path, error: OSError) -> WorkbenchError:
    return WorkbenchError(f"{path} cannot be written: {_CAUSES.get(error.errno or 0, error.strerror or error)}.")
