"""The one way that a file is written: beside its place, synced, renamed, and its folder synced."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


@contextmanager
def safe_output(path: Path, protect: Iterable[Path] = ()) -> Iterator[BinaryIO]:
    """The file appears only when it is complete. After an exception, `path` is as it was."""
    with drafted(path, protect) as draft, draft.open("xb", buffering=1 << 18) as file:
        yield file


@contextmanager
def drafted(path: Path, protect: Iterable[Path] = ()) -> Iterator[Path]:
    """As `safe_output`, for what opens its own file, such as SQLite: a name to write under, and close."""
    try:
        target = _target(path, protect)
        draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
        try:
            yield draft
            with draft.open("r+b") as file:
                sync(file)
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
            _sync_folder(target.parent)
        finally:
            with suppress(OSError):
                draft.unlink()
    except OSError as error:
        raise cannot_write(path, error) from error


def sync(file: BinaryIO) -> None:
    """Meets a full disk now. Of several files that belong together, none should be put in place before all are."""
    file.flush()
    _to_disk(file.fileno())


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
