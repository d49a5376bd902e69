"""The originals are the exported records as they came. Loading them takes a load back.

The file's name gives its format, as with any output. A record that came in that format is copied byte for byte, with
whatever faults it had. Any other is written in that format with its text unchanged.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from workbench import marc
from workbench.marc.layout import RECORD_END
from workbench.marc.writer import Wrapper, wrapper_for
from workbench.review.entry import Entry
from workbench.safe_writing import FileSet

_MARCXML = "http://www.loc.gov/MARC21/slim"
# A record may use prefixes that its file declared once, on the root. These two are the usual ones.
_PREFIXES = f' xmlns:marc="{_MARCXML}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'.encode()


class Original(NamedTuple):
    data: bytes
    is_exact: bool  # whether it holds the input's own bytes
    warnings: tuple[str, ...] = ()


class OriginalsFile:
    def __init__(self, path: Path, encoding: str) -> None:
        self._path, self._encoding, self._format = path, encoding, marc.format_for(path)

    def writer(self, protect: Iterable[Path], file_set: FileSet) -> marc.Writer:
        return marc.Writer(self._path, self._wrapper, protect, file_set)

    def original_of(self, entry: Entry) -> Original:
        """Return a record's bytes for this file. Raise Unwritable if the file's format cannot hold it."""
        if self.can_copy(entry):
            return Original(entry.original + self._missing_end(entry.original), is_exact=True)
        try:
            data, warnings = marc.encode(entry.data, None, self._format)
        except marc.Unwritable as error:
            raise marc.Unwritable(f"its original cannot be kept in {self._path.name}: {error}") from error
        return Original(data, False, tuple(f"in its original, {warning}" for warning in warnings))

    def can_copy(self, entry: Entry) -> bool:
        """Return whether the record's own bytes would be read as a record in this file."""
        data = entry.original
        if self._format is marc.Format.XML:
            return _is_marcxml_record(self._wrapper.head + data + self._wrapper.tail)
        if self._format is marc.Format.JSON:
            is_json_lines = not self._wrapper.head
            return _is_json_object(data) and not (is_json_lines and len(data.splitlines()) > 1)
        if self._format is marc.Format.SAME and data == entry.data:
            return True
        frame = marc.Frame(0, 0, data, "mrk" if self._format is marc.Format.MRK else "iso", self._encoding)
        return isinstance(marc.check_frame(frame), marc.Readable)

    @cached_property
    def _wrapper(self) -> Wrapper:
        wrapper = wrapper_for(self._path, self._format)
        return wrapper._replace(head=wrapper.head.replace(b"<collection", b"<collection" + _PREFIXES))

    def _missing_end(self, data: bytes) -> bytes:
        """Return what must follow a record to part it from the next. The last of a file often lacks it."""
        if self._format is marc.Format.SAME:
            return b"" if data.endswith(RECORD_END) else RECORD_END
        if self._format is marc.Format.MRK:
            line_break = b"\r\n" if b"\r\n" in data else b"\n"
            breaks_at_end = data[len(data.rstrip()) :].count(b"\n")
            return line_break * max(2 - breaks_at_end, 0)
        return b"\n" if self._format is marc.Format.XML else b""


def _is_marcxml_record(document: bytes) -> bool:
    """Return whether a collection is sound XML, and holds a record of MARCXML rather than some wrapper's."""
    names: list[str] = []
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = lambda name, _: names.append(name)
    with suppress(expat.ExpatError):
        parser.Parse(document, True)
        return f"{_MARCXML} leader" in names
    return False


def _is_json_object(data: bytes) -> bool:
    with suppress(ValueError):
        return isinstance(json.loads(data.decode()), dict)
    return False
