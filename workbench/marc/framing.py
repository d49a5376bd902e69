"""This module cuts a file, or each member of an archive, into frames, which hold one record's bytes each."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import chain
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.marc.archives import Member, ReadError, ReadProgress, read_members
from workbench.marc.encodings.code_pages import encoding_named
from workbench.marc.fields import make_printable
from workbench.marc.formats import marcxml
from workbench.marc.formats.input_formats import HEAD_SIZE, INPUT_FORMATS, detect_format
from workbench.marc.formats.other_files import NoRecords, describe_text
from workbench.marc.stream import ByteStream
from workbench.marc.values import Frame

_MAC_METADATA = re.compile(r"(?:\A|/)(?:\._[^/]*|\.DS_Store)\Z")
_MAX_MEMBERS_NAMED = 5
_MAX_NAME_LENGTH = 200


def read_frames(path: Path, encoding: str = "") -> Iterator[Frame]:
    """Yield the file's frames, unchecked. Raise WorkbenchError, before the first one, if it holds no records.

    `encoding` is for a file that does not say what its encoding is, or says it wrongly.
    """
    encoding = encoding_named(encoding)
    try:
        with path.open("rb") as file:
            members = read_members(file)
            first = next(members, None)
            if first and not first.name:
                yield from _member_frames(ByteStream(first), encoding, first_position=1)
            else:
                yield from _archive_frames(chain([first] if first else [], members), encoding)
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise WorkbenchError(f"{path} cannot be read: {cause}.") from error
    except ReadError as error:
        raise WorkbenchError(f"{path} cannot be read: {error}.") from error
    except NoRecords as reason:
        raise WorkbenchError(f"{path} {reason}.") from reason


def xml_frames(document: bytes) -> Iterator[Frame]:
    """Yield the frames of an XML document that is in memory, such as a server's answer. It may hold none."""
    charset = marcxml.declared_charset(document)
    cuts = marcxml.cut_xml(ByteStream(Member("", BytesIO(document).read, ReadProgress())))
    for position, (data, refusal, warning) in enumerate(cuts, 1):
        yield Frame(position, 0, data, input_format="xml", charset=charset, refusal=refusal, warning=warning)


def _archive_frames(members: Iterator[Member], encoding: str) -> Iterator[Frame]:
    """Yield the frames of all the members, numbered as one file. A member that may hide records is a refused frame."""
    pending: list[Frame] = []  # the last frame is held back, because it carries the notice of skipped members
    skipped: list[str] = []
    refused: list[str] = []
    reported_error = ""  # the read error that the last frame reports, if any
    position = offset = record_count = 0

    def refuse(cause: str) -> None:
        nonlocal position
        position += 1
        pending.append(Frame(position, offset, data=b"", input_format="iso", refusal=cause))

    try:
        for member in members:
            if _MAC_METADATA.search(member.name):
                continue
            name, stream = make_printable(member.name, _MAX_NAME_LENGTH), ByteStream(member)
            try:
                for number, frame in enumerate(_member_frames(stream, encoding, position + 1), 1):
                    yield from pending
                    position, offset, record_count = frame.position, frame.offset, record_count + 1
                    pending[:] = [frame._replace(origin=f"record {number} of {name}")]
                reported_error = stream.read_error
            except ReadError as error:
                refused.append(f"{name} cannot be read: {error}")
                refuse(refused[-1])
                reported_error = stream.read_error
            except NoRecords as reason:
                if reason.may_hide_records:
                    refused.append(f"{name} {reason}")
                    refuse(refused[-1])
                    reported_error = ""
                else:
                    skipped.append(f"{name} {reason}")
    except ReadError as error:
        if not pending:
            raise
        if str(error) != reported_error:  # an archive that breaks off inside a member raises the same error twice
            refuse(f"after {name}, {error}")
    if not record_count:
        reasons = (refused + skipped)[:_MAX_MEMBERS_NAMED]
        raise NoRecords(". ".join(["is an archive with no MARC records in it", *reasons]))
    if skipped:
        more = f", and so are {len(skipped) - _MAX_MEMBERS_NAMED:,} more" if skipped[_MAX_MEMBERS_NAMED:] else ""
        notice = f"Other members of the archive are passed over{more}: {'. '.join(skipped[:_MAX_MEMBERS_NAMED])}"
        pending[-1] = pending[-1]._replace(notice=notice)
    yield from pending


def _member_frames(stream: ByteStream, encoding: str, first_position: int) -> Iterator[Frame]:
    head = stream.peek(HEAD_SIZE)
    syntax = detect_format(head, stream)
    charset = stream.utf16 or encoding or (marcxml.declared_charset(head) if syntax == "xml" else "")
    position = offset = 0
    for position, (data, refusal, warning) in enumerate(INPUT_FORMATS[syntax].cut(stream), first_position):
        offset = max(offset, stream.offset)
        yield Frame(position, offset, data, syntax, charset, refusal, warning)
    if not position:
        raise describe_text(head)
