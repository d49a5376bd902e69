"""What passes between the readers, the writers and their callers."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from pymarc import Field

from workbench.errors import WorkbenchError


class Format(StrEnum):
    SAME = "same"  # ISO 2709, each record in its own encoding; UTF-8 for records from text formats
    MARC = "marc"  # ISO 2709 in UTF-8
    MARC8 = "marc8"
    XML = "xml"
    JSON = "json"
    MRK = "mrk"


_EXTENSIONS = {".xml": Format.XML, ".marcxml": Format.XML, ".json": Format.JSON, ".mrk": Format.MRK}


def format_for(path: Path) -> Format:
    return _EXTENSIONS.get(path.suffix.lower(), Format.SAME)


class Readable(NamedTuple):
    position: int
    data: bytes  # the stored form: see workbench.marc.layout
    warnings: tuple[str, ...]


class Unreadable(NamedTuple):
    position: int
    data: bytes  # the input's own bytes, for the rejects file
    cause: str
    control_number: str  # empty if unknown


class Frame(NamedTuple):
    """One record's stretch of a file, not yet looked into."""

    position: int  # from 1
    offset: int  # how much of the file on disk has been consumed
    data: bytes
    reader: Callable[["Frame"], Readable | Unreadable]  # a module's function, so that frames can be pickled
    context: str = ""  # what the reader needs to know of the file: its character set, or why this is no record
    warnings: tuple[str, ...] = ()


class Revision(NamedTuple):
    leader: str
    fields: Sequence[int | Field]  # an int is that source field, copied byte for byte


class Encoded(NamedTuple):
    data: bytes
    warnings: tuple[str, ...]


class Unwritable(WorkbenchError):
    """A record that the chosen format cannot hold."""


class Damaged(WorkbenchError):
    """Why a record cannot be read. Readers turn it into an Unreadable."""
