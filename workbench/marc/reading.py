"""Reading a file of records as a stream, whatever its format."""

import codecs
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.marc import aleph, iso2709, iso2709_frames, marcjson, marcxml, mrk
from workbench.marc.foreign import binary_kind, text_kind
from workbench.marc.stream import Cut, Stream
from workbench.marc.textual import BLANK
from workbench.marc.values import Damaged, Frame, Readable, Unreadable

_HEAD = 500_000  # how far into a file its first record must start
_MAX_WARNINGS = 20


class Syntax(NamedTuple):
    signature: re.Pattern[bytes]
    cut: Callable[[Stream], Iterator[Cut]]
    read: Callable[[bytes, str], tuple[bytes, list[str]]]  # the stored form and warnings; raises Damaged
    control_number: re.Pattern[bytes]  # finds the 001 of a record that cannot be read


_SYNTAXES = {
    "iso": Syntax(iso2709_frames.SIGNATURE, iso2709_frames.cut_iso, iso2709.read_iso, iso2709.CONTROL_NUMBER),
    "xml": Syntax(marcxml.SIGNATURE, marcxml.cut_xml, marcxml.read_xml, marcxml.CONTROL_NUMBER),
    "json": Syntax(marcjson.SIGNATURE, marcjson.cut_json, marcjson.read_json, marcjson.CONTROL_NUMBER),
    "mrk": Syntax(mrk.SIGNATURE, mrk.cut_mrk, mrk.read_mrk, mrk.CONTROL_NUMBER),
    "aleph": Syntax(aleph.SIGNATURE, aleph.cut_aleph, aleph.read_aleph, aleph.CONTROL_NUMBER),
}


def frames(path: Path) -> Iterator[Frame]:
    """Only cuts the file up. Raises WorkbenchError, before the first frame, if it holds no records."""
    try:
        with path.open("rb") as file:
            yield from _frames(path, Stream(file))
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise WorkbenchError(f"{path} cannot be read: {cause}.") from error


def check(frame: Frame) -> Readable | Unreadable:
    """Validates a frame, judges its encoding, and recovers what leaves no doubt."""
    syntax = _SYNTAXES[frame.syntax]
    if frame.refusal:
        return _unreadable(frame, frame.refusal)
    try:
        data, warnings = syntax.read(frame.data, frame.charset)
    except Damaged as damage:
        return _unreadable(frame, str(damage))
    if frame.warning:
        warnings.insert(0, frame.warning)
    return Readable(frame.position, data, _briefly(warnings) if warnings else ())


def read(path: Path) -> Iterator[Readable | Unreadable]:
    return map(check, frames(path))


def own_bytes(frame: Frame) -> bytes:
    """As they stand in the file, for the rejects. A frame holds UTF-16 as UTF-8."""
    if frame.charset.startswith("utf-16"):
        return _whole_characters(frame.data).encode(frame.charset, "surrogatepass")
    return frame.data


def _frames(path: Path, stream: Stream) -> Iterator[Frame]:
    head = stream.peek(_HEAD)
    name = _syntax_of(path, head, stream)
    charset = stream.utf16 or (marcxml.declared_charset(head) if name == "xml" else "")
    position = offset = 0
    for position, (data, refusal, warning) in enumerate(_SYNTAXES[name].cut(stream), 1):
        offset = max(offset, stream.offset)
        yield Frame(position, offset, data, name, charset, refusal, warning)
    if not position:
        raise _no_records(path, text_kind(head))


def _syntax_of(path: Path, head: bytes, stream: Stream) -> str:
    """The format whose signature comes first, as a record may quote another format in its text."""
    if kind := binary_kind(head):
        raise _no_records(path, kind)
    for size in 1 << 12, _HEAD:
        found = [
            (match.start(), name)
            for name, syntax in _SYNTAXES.items()
            if (match := syntax.signature.search(head, 0, size))
        ]
        if found:
            name = min(found)[1]
            if name == "iso" and stream.utf16:
                raise _no_records(path, "ISO 2709 that a text editor has saved as UTF-16. Use the original file")
            return name
    if marcxml.may_hold_marc(head):
        return "xml"
    if stream.broken:
        raise WorkbenchError(f"{path} cannot be read: {stream.broken}.")
    if len(head) < _HEAD and not head.strip(BLANK.encode()):
        raise WorkbenchError(f"{path} is empty.")
    raise _no_records(path, text_kind(head))


def _no_records(path: Path, kind: str) -> WorkbenchError:
    return WorkbenchError(f"{path} holds no MARC records. It looks like {kind}.")


def _unreadable(frame: Frame, cause: str) -> Unreadable:
    number = _SYNTAXES[frame.syntax].control_number.search(frame.data)
    return Unreadable(frame.position, own_bytes(frame), cause, number[1].decode().strip() if number else "")


def _whole_characters(data: bytes) -> str:
    """The sample of a record that is over the limit may end in the middle of one."""
    return codecs.getincrementaldecoder("utf-8")("surrogatepass").decode(data)


def _briefly(warnings: list[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(warnings))
    more = len(distinct) - _MAX_WARNINGS
    return (*distinct[:_MAX_WARNINGS], f"there are {more} more warnings on this record") if more > 1 else distinct
