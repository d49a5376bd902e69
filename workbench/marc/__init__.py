"""Reading and writing MARC 21 files: framing, encodings, formats and safe output.

Possessive groups in this package's patterns end in `|(?!)`, which matches nothing: without it, Python before 3.11.5
keeps half of a failed repetition.
"""

from workbench.marc.encodings.code_pages import encoding_named
from workbench.marc.framing import frames
from workbench.marc.mending.text import undecoded
from workbench.marc.output import Writer
from workbench.marc.preview import Preview, previews, previews_of
from workbench.marc.raw import RawRecord
from workbench.marc.reading import check, own_bytes, read
from workbench.marc.record import data_field, from_record, parse
from workbench.marc.values import (
    NOT_BIBLIOGRAPHIC,
    Encoded,
    Format,
    Frame,
    Readable,
    Revision,
    Unreadable,
    Unwritable,
    format_for,
    new_frame,
)
from workbench.marc.writing import encode

__all__ = [
    "NOT_BIBLIOGRAPHIC",
    "Encoded",
    "Format",
    "Frame",
    "Preview",
    "RawRecord",
    "Readable",
    "Revision",
    "Unreadable",
    "Unwritable",
    "Writer",
    "check",
    "data_field",
    "encode",
    "encoding_named",
    "format_for",
    "frames",
    "from_record",
    "new_frame",
    "own_bytes",
    "parse",
    "previews",
    "previews_of",
    "read",
    "undecoded",
]
