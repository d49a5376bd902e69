"""Reading a file of records as a stream, whatever its format."""

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.marc.encodings.code_pages import encoding_named
from workbench.marc.fields import printable
from workbench.marc.formats import aleph, iso2709, iso2709_frames, marcjson, marcxml, mrk
from workbench.marc.formats.foreign import binary_kind, text_kind
from workbench.marc.formats.textual import BLANK
from workbench.marc.mending.text import may_need_mending, mended
from workbench.marc.stream import Cut, Stream
from workbench.marc.unpacking import Broken, Member, members
from workbench.marc.values import Damaged, Frame, Readable, Unreadable

_HEAD = 500_000  # how far into a file its first record must start
_MAX_WARNINGS = 20
_MAC_METADATA = re.compile(r"(?:\A|/)(?:\._[^/]*|\.DS_Store)\Z")
_NAMED_MEMBERS = 5
_LONGEST_NAME = 200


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


def frames(path: Path, encoding: str = "") -> Iterator[Frame]:
    """Only cuts the file up. Raises WorkbenchError, before the first frame, if it holds no records.

    `encoding` is for a file that does not say what it is, or says it wrongly.
    """
    encoding = encoding_named(encoding)
    try:
        with path.open("rb") as file:
            yield from _frames(path, members(file), encoding)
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
    if may_need_mending(data):
        data = mended(data, warnings, keep_source=frame.syntax == "iso")
    if frame.warning:
        warnings.insert(0, frame.warning)
    return Readable(frame.position, data, _told(frame, _briefly(warnings)) if warnings or frame.notice else ())


def read(path: Path, encoding: str = "") -> Iterator[Readable | Unreadable]:
    return map(check, frames(path, encoding))


def own_bytes(frame: Frame) -> bytes:
    """As they stand in the file, for the rejects. A frame holds UTF-16 as UTF-8."""
    if frame.charset.startswith("utf-16"):
        return _whole_characters(frame.data).encode(frame.charset, "surrogatepass")
    return frame.data


class _NoRecords(Exception):
    """What is to be said after the name of a file, or of a member, that gives no records."""

    def __init__(self, why: str, may_hide_records: bool = False) -> None:
        super().__init__(why)
        self.may_hide_records = may_hide_records


def _frames(path: Path, contents: Iterator[Member], encoding: str) -> Iterator[Frame]:
    try:
        first = next(contents, None)
        if first and not first.name:
            yield from _member_frames(first, encoding, 0)
        else:
            yield from _archive_frames(chain([first] if first else [], contents), encoding)
    except Broken as fault:
        raise WorkbenchError(f"{path} cannot be read: {fault}.") from fault
    except _NoRecords as reason:
        raise WorkbenchError(f"{path} {reason}.") from reason


def _archive_frames(contents: Iterator[Member], encoding: str) -> Iterator[Frame]:
    """Positions run on through the members. One that may hide records counts as an unreadable record."""
    waiting: list[Frame] = []  # the last record is held back, to carry word of the members that were passed over
    passed: list[str] = []
    faults: list[str] = []
    position = offset = records = 0

    def refuse(cause: str) -> None:
        nonlocal position
        position += 1
        waiting.append(Frame(position, offset, b"", "iso", "", cause, ""))

    try:
        for member in contents:
            if _MAC_METADATA.search(member.name):
                continue
            name = printable(member.name, _LONGEST_NAME)
            try:
                for number, frame in enumerate(_member_frames(member, encoding, position), 1):
                    yield from waiting
                    position, offset, records = frame.position, frame.offset, records + 1
                    waiting[:] = [frame._replace(origin=f"record {number} of {name}")]
            except _NoRecords as reason:
                if reason.may_hide_records:
                    refuse(f"{name} {reason}")
                (faults if reason.may_hide_records else passed).append(f"{name} {reason}")
    except Broken as fault:
        if not waiting:
            raise
        if not waiting[-1].refusal.endswith(str(fault)):
            refuse(f"after {name}, {fault}")
    if not records:
        raise _NoRecords(". ".join(["is an archive with no MARC records in it", *(faults + passed)[:_NAMED_MEMBERS]]))
    if passed:
        more = f", and so are {len(passed) - _NAMED_MEMBERS:,} more" if passed[_NAMED_MEMBERS:] else ""
        word = f"Other members of the archive are passed over{more}: {'. '.join(passed[:_NAMED_MEMBERS])}"
        waiting[-1] = waiting[-1]._replace(notice=word)
    yield from waiting


def _member_frames(member: Member, encoding: str, before: int) -> Iterator[Frame]:
    stream = Stream(member)
    head = stream.peek(_HEAD)
    name = _syntax_of(head, stream)
    charset = stream.utf16 or encoding or (marcxml.declared_charset(head) if name == "xml" else "")
    position, offset = before, 0
    for position, (data, refusal, warning) in enumerate(_SYNTAXES[name].cut(stream), before + 1):
        offset = max(offset, stream.offset)
        yield Frame(position, offset, data, name, charset, refusal, warning)
    if position == before:
        raise _looks_like(text_kind(head))


def _syntax_of(head: bytes, stream: Stream) -> str:
    """The format whose signature comes first, as a record may quote another format in its text."""
    if kind := binary_kind(head):
        raise _looks_like(kind)
    if marcjson.is_json(head):
        return "json"
    for size in 1 << 12, _HEAD:
        found = [
            (match.start(), name)
            for name, syntax in _SYNTAXES.items()
            if (match := syntax.signature.search(head, 0, size))
        ]
        if found:
            name = min(found)[1]
            if name == "iso" and stream.utf16:
                raise _looks_like("ISO 2709 that a text editor has saved as UTF-16. Use the original file")
            return name
    if marcxml.may_hold_marc(head):
        return "xml"
    if stream.broken:
        raise _NoRecords(f"cannot be read: {stream.broken}", may_hide_records=True)
    if len(head) < _HEAD and not head.strip(BLANK.encode()):
        raise _NoRecords("is empty")
    raise _looks_like(text_kind(head))


def _looks_like(kind: str) -> _NoRecords:
    # The kinds that come with advice are those that may hold records in some other form.
    return _NoRecords(f"holds no MARC records. It looks like {kind}", may_hide_records=". " in kind)


def _unreadable(frame: Frame, cause: str) -> Unreadable:
    number = _SYNTAXES[frame.syntax].control_number.search(frame.data)
    return Unreadable(
        frame.position,
        own_bytes(frame),
        ". ".join(_told(frame, (cause,))),
        number[1].decode().strip() if number else "",
    )


def _told(frame: Frame, messages: tuple[str, ...]) -> tuple[str, ...]:
    located = [f"{message} ({frame.origin})" if frame.origin else message for message in messages]
    return (*located, frame.notice) if frame.notice else tuple(located)


def _whole_characters(data: bytes) -> str:
    """The sample of a record that is over the limit may end in the middle of one."""
    return codecs.getincrementaldecoder("utf-8")("surrogatepass").decode(data)


def _briefly(warnings: list[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(warnings))
    more = len(distinct) - _MAX_WARNINGS
    return (*distinct[:_MAX_WARNINGS], f"there are {more} more warnings on this record") if more > 1 else distinct
