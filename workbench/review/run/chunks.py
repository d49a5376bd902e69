"""A chunk is a run of consecutive records that is small enough to pass between processes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from workbench import marc
from workbench.log import log
from workbench.progress import Progress, total_size

AnyRecord = TypeVar("AnyRecord")

_SMALLEST_CHUNK_BYTES = 30_000  # the first is this small, so that the window has records to show at once
_CHUNK_BYTES = 500_000  # a decision waits while a chunk is stored, and results wait in memory
_MIN_RECORD_BYTES = 1250  # a shorter record counts as this long, so a chunk has at most 400
_MIN_CHUNKS_IN_REST = 5  # the last chunks get smaller, so that the processes finish together


class FrameChunk(NamedTuple):
    file: str
    frames: list[marc.Frame]


def display_name(path: Path) -> str:
    """Return the path as messages and reports give it. A file's name need not be valid Unicode."""
    return str(path).encode("utf-8", "replace").decode()


def split_into_chunks(
    records: Iterable[AnyRecord],
    size: Callable[[AnyRecord], int],
    rest_after: Callable[[AnyRecord], int] | None = None,
) -> Iterator[list[AnyRecord]]:
    """Yield the records in chunks. `rest_after` gives the bytes of input that follow a record, where that is known."""
    chunk: list[AnyRecord] = []
    bytes_left = _SMALLEST_CHUNK_BYTES
    for record in records:
        chunk.append(record)
        bytes_left -= max(size(record), _MIN_RECORD_BYTES)
        if bytes_left <= 0:
            yield chunk
            chunk, bytes_left = [], _chunk_bytes(rest_after(record)) if rest_after else _CHUNK_BYTES
    if chunk:
        yield chunk


def _chunk_bytes(rest: int) -> int:
    """Return the size of the next chunk. The rest of a pipe is negative, since a pipe has no size."""
    return min(_SMALLEST_CHUNK_BYTES + rest // _MIN_CHUNKS_IN_REST, _CHUNK_BYTES) if rest >= 0 else _CHUNK_BYTES


def read_frames(paths: Sequence[Path], encoding: str, progress: Progress, skip: int = 0) -> Iterator[FrameChunk]:
    """Yield the files' records in chunks, leaving out the first `skip` records of each file."""
    done, total = 0, total_size(paths)

    def rest_after(frame: marc.Frame) -> int:
        return total - done - frame.offset

    for path in paths:
        for chunk in split_into_chunks(marc.read_frames(path, encoding), lambda frame: len(frame.data), rest_after):
            log.debug("Read %s up to record %d", path, chunk[-1].position)
            progress(done + chunk[-1].offset, total)
            if frames := [frame for frame in chunk if frame.position > skip]:
                yield FrameChunk(display_name(path), frames)
        done += total_size([path])
