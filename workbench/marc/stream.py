"""A file as a stream of bytes, in bounded memory, from which each format cuts its records."""

import codecs
import re
from typing import NamedTuple

from workbench.marc.limits import MAX_PARTS, MAX_RECORD
from workbench.marc.unpacking import Broken, Member

_CHUNK = 1 << 19
_MARGIN = 1 << 15  # no pattern needs to see further than this
_SAMPLE = 100_000  # how much is kept of a record that is over the limit
_PARTS = b"\r\n\x1b\x1e\x1f$={[" + bytes(range(128, 256))


class Cut(NamedTuple):
    data: bytes
    refusal: str = ""  # why it is not to be read
    warning: str = ""


class ByteStream:
    """`search` and `skip` move a cursor, and `take` gives all that it has passed. UTF-16 arrives as UTF-8."""

    def __init__(self, member: Member) -> None:
        self._member = member
        self._start = self._on_disk = member.disk.used if member.name else 0
        self._delivered = 0
        self._mark = self._cursor = self._dropped = 0
        self._sample = b""
        self._ended = False
        self.broken = ""  # why the file could not be read to its end
        first = self._read()
        self.utf16 = _utf16_order(first)
        self._decoder = codecs.getincrementaldecoder(self.utf16)("surrogatepass") if self.utf16 else None
        self._buffer = self._transcoded(first)

    @property
    def offset(self) -> int:
        """About how much of the file on disk lies behind the cursor."""
        passed = self._delivered - len(self._buffer) + self._cursor
        return self._start + (self._on_disk - self._start) * passed // (self._delivered or 1)

    def peek(self, size: int) -> bytes:
        while len(self._buffer) - self._cursor < size and not self._ended:
            self._fill()
        return self._buffer[self._cursor : self._cursor + size]

    def skip(self, size: int) -> None:
        self._cursor += size

    def search(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        """Moves to the start of the next match, or to the end of the file."""
        while True:
            match = pattern.search(self._buffer, self._cursor)
            safe = len(self._buffer) - (0 if self._ended else _MARGIN)
            if match and match.start() <= safe:
                self._cursor = match.start()
                return match
            self._cursor = max(self._cursor, safe)
            if self._ended:
                return None
            self._fill()

    def take(self) -> Cut:
        data = self._buffer[self._mark : self._cursor]
        size, sample = self._dropped + len(data), self._sample
        self._mark, self._dropped, self._sample = self._cursor, 0, b""
        if size <= MAX_RECORD:
            if size > MAX_PARTS and size - len(data.translate(None, _PARTS)) > MAX_PARTS:
                return Cut(
                    data, f"it has over {MAX_PARTS:,} subfields, lines and special characters, which is the limit"
                )
            return Cut(data)
        return Cut(
            sample or data[:_SAMPLE],
            f"it takes {size:,} bytes, and the limit for one record is {MAX_RECORD:,}. "
            f"Only its first {_SAMPLE:,} bytes go to the rejects file; the whole of it is still in the input file",
        )

    def take_through(self, terminator: bytes) -> bytes:
        """The quick way to the next record, when it is small and in memory. Otherwise it gives nothing."""
        end = self._buffer.find(terminator, self._cursor) + 1
        if not 0 < end - self._mark <= MAX_PARTS:
            return b""
        data = self._buffer[self._mark : end]
        self._mark = self._cursor = end
        return data

    def take_last(self) -> Cut:
        """What remains at the end. If the file broke off it is refused, however whole it may look."""
        cut = self.take()
        return cut._replace(refusal="; ".join(filter(None, (cut.refusal, self.broken))))

    def _fill(self) -> None:
        if self._dropped or self._cursor - self._mark > MAX_RECORD:
            self._sample = self._sample or self._buffer[self._mark : self._mark + _SAMPLE]
            self._dropped += self._cursor - self._mark
            self._mark = self._cursor
        self._buffer = self._buffer[self._mark :] + self._transcoded(self._read())
        self._mark, self._cursor = 0, self._cursor - self._mark

    def _read(self) -> bytes:
        parts, size = [], 0
        try:
            # In small steps, so that what comes before a fault in a packed file is not lost with it.
            while size < _CHUNK and (part := self._member.read(_MARGIN)):
                parts.append(part)
                size += len(part)
        except Broken as fault:
            self.broken = str(fault)
        self._on_disk = self._member.disk.used
        self._ended = size < _CHUNK or bool(self.broken)
        return b"".join(parts)

    def _transcoded(self, chunk: bytes) -> bytes:
        if self._decoder:
            chunk = self._decoder.decode(chunk).encode("utf-8", "surrogatepass")
            if self._ended and self._decoder.getstate()[0]:
                self.broken = self.broken or "the file breaks off in the middle of a UTF-16 character"
        self._delivered += len(chunk)
        return chunk


def _utf16_order(start: bytes) -> str:
    """By the byte-order mark, or else by the nulls that Latin letters have in UTF-16."""
    for order, mark, high in ("utf-16-le", codecs.BOM_UTF16_LE, 1), ("utf-16-be", codecs.BOM_UTF16_BE, 0):
        if start.startswith(mark) or (start[high:8:2] == bytes(4) and 0 not in start[1 - high : 8 : 2]):
            return order
    return ""
