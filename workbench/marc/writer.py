"""A writer saves encoded records in a file, which appears only when it is complete."""

import gzip
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Self

from workbench.marc.values import JSON_LINES_EXTENSIONS, Format, extension
from workbench.safe_writing import FileSet, safe_output, write_error


class Wrapper(NamedTuple):
    """A wrapper is the bytes that stand before a file's records, between them and after them."""

    head: bytes = b""
    between: bytes = b""
    tail: bytes = b""


_WRAPPERS = {
    Format.XML: Wrapper(
        b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
        b"",
        b"</collection>\n",
    ),
    Format.JSON: Wrapper(b"[\n", b",\n", b"\n]\n"),
}
_JSON_LINES = Wrapper(b"", b"\n", b"\n")


def wrapper_for(path: Path, to: Format) -> Wrapper:
    is_json_lines = to is Format.JSON and extension(path) in JSON_LINES_EXTENSIONS
    return _JSON_LINES if is_json_lines else _WRAPPERS.get(to, Wrapper())


class Writer:
    """A writer puts records inside the wrapper that their format needs. A file whose name ends in .gz is gzipped."""

    def __init__(
        self, path: Path, to: Format | Wrapper, protect: Iterable[Path] = (), file_set: FileSet | None = None
    ) -> None:
        self._path = path
        self._head, self._between, self._tail = to if isinstance(to, Wrapper) else wrapper_for(path, to)
        self._separator = b""
        self._protect, self._file_set = protect, file_set

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            file = stack.enter_context(safe_output(self._path, self._protect, self._file_set))
            self._file: BinaryIO | gzip.GzipFile = file
            if self._path.suffix.lower() == ".gz":
                # With no name and no time in the header, the same records give the same bytes.
                self._file = stack.enter_context(gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0))
            self._file.write(self._head)
            stack.push(self._write_tail)
            self._open_files = stack.pop_all()
        return self

    def __exit__(self, *exception_info: Any) -> None:
        self._open_files.__exit__(*exception_info)

    def write(self, *records: bytes) -> None:
        if not records:
            return
        try:
            self._file.write(self._separator + self._between.join(records))
        except OSError as error:
            # The file is named here, because the caller may have several outputs open.
            raise write_error(self._path, error) from error
        self._separator = self._between

    def _write_tail(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is None:
            self._file.write(self._tail)
