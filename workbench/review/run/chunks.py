"""Input files as a stream of chunks, small enough to pass between processes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from workbench import marc
from workbench.log import log
from workbench.progress import Progress, size_of

Piece = TypeVar("Piece")

_FIRST_CHUNK_BYTES = 30_000  # so that the window has records to show at once
_CHUNK_BYTES = 500_000
_SHARED_BYTES = 3_000_000  # divided among the processes, since all their results wait in the caller's memory
_LEAST_RECORD_BYTES = 1250  # what even a short record counts as


class Frames(NamedTuple):
    file: str
    frames: list[marc.Frame]

    def __reduce__(self) -> tuple[object, ...]:
        """Plain tuples pass to a worker process several times as fast as named ones."""
        return _from_tuples, (self.file, [*map(tuple, self.frames)])


def _from_tuples(file: str, frames: list[tuple[object, ...]]) -> Frames:
    return Frames(file, [*map(marc.new_frame, frames)])


def name_of(path: Path) -> str:
    """For messages and reports. A file's name need not be valid Unicode."""
    return str(path).encode("utf-8", "replace").decode()


def chunked(
    pieces: Iterable[Piece],
    size: Callable[[Piece], int],
    room_after: Callable[[Piece], int] = lambda _: _CHUNK_BYTES,
    room: int = _FIRST_CHUNK_BYTES,
) -> Iterator[list[Piece]]:
    """`room` is that of the first chunk."""
    chunk: list[Piece] = []
    for piece in pieces:
        chunk.append(piece)
        room -= max(size(piece), _LEAST_RECORD_BYTES)
        if room <= 0:
            yield chunk
            chunk, room = [], room_after(piece)
    if chunk:
        yield chunk


def read_frames(
    paths: Sequence[Path], encoding: str, progress: Progress, after: int = 0, shared_by: int = 0
) -> Iterator[Frames]:
    """Passes over each file's first `after` records.

    Large chunks are quicker, but keep a reviewer waiting. They are made only if `shared_by` says how many processes
    take them, and shrink towards the end, so that those finish together.
    """
    done, total = 0, size_of(paths)

    def room(offset: int) -> int:
        if not shared_by:
            return _CHUNK_BYTES
        return max(_CHUNK_BYTES // 4, min((total - done - offset) // 2, _SHARED_BYTES) // shared_by)

    for path in paths:
        frames, first = marc.frames(path, encoding), room(0) if shared_by else _FIRST_CHUNK_BYTES
        for chunk in chunked(frames, lambda frame: len(frame.data), lambda frame: room(frame.offset), first):
            log.debug("Read %s up to record %d", path, chunk[-1].position)
            progress(done + chunk[-1].offset, total)
            if chunk[-1].position > after:
                yield Frames(name_of(path), [frame for frame in chunk if frame.position > after] if after else chunk)
        done += size_of([path])
