"""Files of records, which appear only when they are complete."""

import gzip
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import BinaryIO, Self

from workbench.marc.values import JSON_LINES_EXTENSIONS, Format, extension
from workbench.safe_writing import cannot_write, safe_output, sync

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
            raise cannot_write(self._path, error) from error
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
            raise cannot_write(self._path, error) from error
