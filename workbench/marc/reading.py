"""Reading a file of records as a stream."""

from collections.abc import Iterator
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.marc.values import Frame, Readable, Unreadable


def frames(path: Path) -> Iterator[Frame]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise WorkbenchError(f"{path} cannot be read: {error.strerror}.") from error
    offset = 0
    for position, piece in enumerate(data.split(b"\x1d")[:-1], 1):
        offset += len(piece) + 1
        yield Frame(position, offset, piece + b"\x1d", _read_iso)


def _read_iso(frame: Frame) -> Readable | Unreadable:
    if frame.data[:5] != b"%05d" % len(frame.data):
        return Unreadable(frame.position, frame.data, "its length is not what the leader says", "")
    return Readable(frame.position, frame.data, ())


def check(frame: Frame) -> Readable | Unreadable:
    return frame.reader(frame)


def read(path: Path) -> Iterator[Readable | Unreadable]:
    return map(check, frames(path))
