"""The formats that are read, and telling from a file's start which it is in."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from workbench.marc.formats import aleph, iso2709, iso2709_frames, marcjson, marcxml, mrk
from workbench.marc.formats.foreign import binary_kind, text_kind
from workbench.marc.formats.textual import BLANK
from workbench.marc.stream import ByteStream, Cut

HEAD = 500_000  # how far into a file its first record must start


class Syntax(NamedTuple):
    signature: re.Pattern[bytes]
    cut: Callable[[ByteStream], Iterator[Cut]]
    read: Callable[[bytes, str], tuple[bytes, list[str]]]  # the stored form and warnings; raises Damaged
    control_number: re.Pattern[bytes]  # finds the 001 of a record that cannot be read


SYNTAXES = {
    "iso": Syntax(iso2709_frames.SIGNATURE, iso2709_frames.cut_iso, iso2709.read_iso, iso2709.CONTROL_NUMBER),
    "xml": Syntax(marcxml.SIGNATURE, marcxml.cut_xml, marcxml.read_xml, marcxml.CONTROL_NUMBER),
    "json": Syntax(marcjson.SIGNATURE, marcjson.cut_json, marcjson.read_json, marcjson.CONTROL_NUMBER),
    "mrk": Syntax(mrk.SIGNATURE, mrk.cut_mrk, mrk.read_mrk, mrk.CONTROL_NUMBER),
    "aleph": Syntax(aleph.SIGNATURE, aleph.cut_aleph, aleph.read_aleph, aleph.CONTROL_NUMBER),
}


class NoRecords(Exception):
    """What is to be said after the name of a file, or of a member, that gives no records."""

    def __init__(self, why: str, may_hide_records: bool = False) -> None:
        super().__init__(why)
        self.may_hide_records = may_hide_records


def syntax_of(head: bytes, stream: ByteStream) -> str:
    """The format whose signature comes first, as a record may quote another format in its text."""
    if kind := binary_kind(head):
        raise looks_like(kind)
    if marcjson.is_json(head):
        return "json"
    for size in 1 << 12, HEAD:
        found = [
            (match.start(), name)
            for name, syntax in SYNTAXES.items()
            if (match := syntax.signature.search(head, 0, size))
        ]
        if found:
            name = min(found)[1]
            if name == "iso" and stream.utf16:
                raise looks_like("ISO 2709 that a text editor has saved as UTF-16. Use the original file")
            return name
    if marcxml.may_hold_marc(head):
        return "xml"
    if stream.broken:
        raise NoRecords(f"cannot be read: {stream.broken}", may_hide_records=True)
    if len(head) < HEAD and not head.strip(BLANK.encode()):
        raise NoRecords("is empty")
    raise looks_like(text_kind(head))


def looks_like(kind: str) -> NoRecords:
    # The kinds that come with advice are those that may hold records in some other form.
    return NoRecords(f"holds no MARC records. It looks like {kind}", may_hide_records=". " in kind)
