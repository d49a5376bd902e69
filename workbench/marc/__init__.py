"""This package reads and writes files of MARC 21 records.

`read_frames` cuts a file into records, `check_frame` turns each into its stored form (see `layout`), and `parse` turns
that into a pymarc record. On the way out, `encode` gives a record's bytes in some format and a `Writer` saves them.

Possessive groups in this package's patterns end in `|(?!)`, which matches nothing: without it, Python before 3.11.5
keeps half of a failed repetition.
"""

from workbench.marc.encoder import encode
from workbench.marc.encodings.code_pages import encoding_named
from workbench.marc.framing import read_frames, xml_frames
from workbench.marc.preview import Preview, file_previews, is_neither_encoding, record_previews
from workbench.marc.raw import RawRecord
from workbench.marc.reader import check_frame, original_bytes, read
from workbench.marc.record import from_record, parse
from workbench.marc.repair.records import find_undecoded, may_be_undecoded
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
)
from workbench.marc.writer import Writer
