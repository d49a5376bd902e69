"""The one way that a file is written: beside its place, synced, renamed, and its folder synced."""

import errno
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from types import TracebackType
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
    target: Path
    draft: Path | None  # None removes the target


class FileSet:
    """Files that belong together. As the block ends all take their places, in the order finished, or none does."""

    def __init__(self) -> None:
        self._changes: list[_Change] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        try:
            if kind is None:
                self._put_in_place()
        finally:
            _remove(change.draft for change in self._changes if change.draft)

    def add(self, path: Path, target: Path, draft: Path) -> None:
        self._changes.append(_Change(path, target, draft))

    def remove(self, path: Path) -> None:
        if os.path.isfile(path):
            self._changes.insert(0, _Change(path, path, None))

    def _put_in_place(self) -> None:
        earlier: dict[Path, Path] = {}  # where each file that was there waits, in case it must come back
        placed: list[Path] = []
        try:
            for change in self._changes:
                path, target, draft = change
                # Nothing can fail after the last, so its name is never without a file.
                if (draft is None or change is not self._changes[-1]) and target.exists():
                    earlier[target] = target.replace(_hidden_beside(target, "old"))
                if draft:
                    placed.append(draft.replace(target))
        except BaseException as error:
            stranded = _put_back(placed, earlier)
            if isinstance(error, OSError):
                raise WorkbenchError(f"{cannot_write(path, error)}{stranded}") from error
            raise
        _remove(earlier.values())
        for folder in {change.target.parent for change in self._changes}:
            _sync_folder(folder)


@contextmanager
def safe_output(path: Path, protect: Iterable[Path] = (), among: FileSet | None = None) -> Iterator[BinaryIO]:
    """The file appears only when it is complete, or with those it is `among`. After an exception, it is as it was."""
    with drafted(path, protect, among) as draft, draft.open("xb", buffering=1 << 18) as file:
        yield file


@contextmanager
def drafted(path: Path, protect: Iterable[Path] = (), among: FileSet | None = None) -> Iterator[Path]:
    """As `safe_output`, for what opens its own file, such as SQLite: a name to write under, and close."""
    with nullcontext(among) if among else FileSet() as files, _explained(path):
        target = _target(path, protect)
        draft = _hidden_beside(target, "part")
        try:
            yield draft
            with draft.open("r+b") as file:
                _to_disk(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, draft)
        except BaseException:
            _remove([draft])
            raise
        files.add(path, target, draft)


def try_writing(path: Path) -> None:
    """Meets a locked file or a read-only folder now, not after an hour's work. It changes nothing."""
    with _explained(path):
        target = _target(path, ())
        if target.exists():
            target.open("r+b").close()  # Windows refuses this while another program has the file
        trial = _hidden_beside(target, "part")
        trial.open("xb").close()
        _remove([trial])


def _hidden_beside(target: Path, ending: str) -> Path:
    return target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.{ending}")


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _put_back(placed: Iterable[Path], earlier: dict[Path, Path]) -> str:
    """Says where any file is that cannot be."""
    _remove(target for target in placed if target not in earlier)
    stranded = ""
    for target, kept in earlier.items():
        try:
            kept.replace(target)
        except OSError:
            stranded += f" The earlier {target} could not be put back, and is now {kept}."
    return stranded


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise cannot_write(path, error) from error


def _to_disk(descriptor: int) -> None:
    if sys.platform == "darwin":
        import fcntl

        # There, fsync stops at the drive's cache. Network shares refuse this, and get the fsync.
        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _sync_folder(folder: Path) -> None:
    """Makes a rename outlast a power cut. Windows and some shares cannot, and the file is in place all the same."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _to_disk(descriptor)
        finally:
            os.close(descriptor)


def _target(path: Path, protect: Iterable[Path]) -> Path:
    """The file to replace. Links are followed, so that no other name for an input file gets past."""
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


def cannot_write(path: Path, error: OSError) -> WorkbenchError:
    return WorkbenchError(f"{path} cannot be written: {_CAUSES.get(error.errno or 0, error.strerror or error)}.")
