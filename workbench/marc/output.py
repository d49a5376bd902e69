"""Output files that appear only when they are complete."""

import errno
import gzip
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import TracebackType
from typing import BinaryIO, Self

from workbench.errors import WorkbenchError
from workbench.marc.values import JSON_LINES_EXTENSIONS, Format, extension

# What stands before the records, between them and after them.
_WRAPPERS = {
    Format.XML: (
        b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
        b"",
        b"</collection>\n",
    ),
    Format.JSON: (b"[\n", b",\n", b"\n]\n"),
}
_JSON_LINES = (b"", b"\n", b"\n")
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
    """Writes beside `path`, syncs, then renames. After an exception, `path` is as it was."""
    try:
        target = _target(path, protect)
        draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
        try:
            with draft.open("xb", buffering=1 << 18) as file:
                yield file
                sync(file)
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except OSError as error:
        raise _cannot_write(path, error) from error


def sync(file: BinaryIO) -> None:
    """Meets a full disk now. Of several files that belong together, none should be put in place before all are."""
    file.flush()
    os.fsync(file.fileno())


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


def _cannot_write(path: Path, error: OSError) -> WorkbenchError:
    return WorkbenchError(f"{path} cannot be written: {_CAUSES.get(error.errno or 0, error.strerror or error)}.")


class Writer:
    """A file of encoded records, inside the wrapper that their format needs. A name in .gz is gzipped."""

    def __init__(self, path: Path, to: Format, protect: Iterable[Path] = ()) -> None:
        self._path = path
        self._head, self._between, self._tail = _WRAPPERS.get(to, (b"", b"", b""))
        if to is Format.JSON and extension(path) in JSON_LINES_EXTENSIONS:
            self._head, self._between, self._tail = _JSON_LINES
        self._before = b""
        self._protect = protect

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._disk = stack.enter_context(safe_output(self._path, self._protect))
            self._file: BinaryIO | gzip.GzipFile = self._disk
            if self._path.suffix.lower() == ".gz":
                # With no name and no time in the header, the same records give the same bytes.
                self._file = stack.enter_context(gzip.GzipFile("", "wb", 6, self._disk, mtime=0))
            self._file.write(self._head)
            stack.push(lambda kind, *_: None if kind else self.complete())
            self._output = stack.pop_all()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._output.__exit__(kind, error, traceback)

    def write(self, data: bytes) -> None:
        try:
            self._file.write(self._before + data)
        except OSError as error:
            # Named here, because the caller may have several outputs open.
            raise _cannot_write(self._path, error) from error
        self._before = self._between

    def complete(self) -> None:
        """Ends the file and syncs it, so that all that is left for leaving the block is to put it in place."""
        try:
            if self._tail:
                self._file.write(self._tail)
                self._tail = b""
            if self._file is not self._disk:
                self._file.close()
            sync(self._disk)
        except OSError as error:
            raise _cannot_write(self._path, error) from error
