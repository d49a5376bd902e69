"""Files of records, which appear only when they are complete."""

import gzip
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import BinaryIO, Self

from workbench.marc.values import JSON_LINES_EXTENSIONS, Format, extension
from workbench.safe_writing import FileSet, cannot_write, safe_output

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

    def __init__(self, path: Path, to: Format, protect: Iterable[Path] = (), among: FileSet | None = None) -> None:
        self._path = path
        self._head, self._between, self._tail = _WRAPPERS.get(to, (b"", b"", b""))
        if to is Format.JSON and extension(path) in JSON_LINES_EXTENSIONS:
            self._head, self._between, self._tail = _JSON_LINES
        self._before = b""
        self._protect, self._among = protect, among

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._file: BinaryIO | gzip.GzipFile = stack.enter_context(
                safe_output(self._path, self._protect, self._among)
            )
            if self._path.suffix.lower() == ".gz":
                # With no name and no time in the header, the same records give the same bytes.
                self._file = stack.enter_context(gzip.GzipFile("", "wb", 6, self._file, mtime=0))
            self._file.write(self._head)
            stack.push(self._end)
            self._output = stack.pop_all()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._output.__exit__(kind, error, traceback)

    def write(self, *records: bytes) -> None:
        if not records:
            return
        try:
            self._file.write(self._before + self._between.join(records))
        except OSError as error:
            # Named here, because the caller may have several outputs open.
            raise cannot_write(self._path, error) from error
        self._before = self._between

    def _end(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            self._file.write(self._tail)
