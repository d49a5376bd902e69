"""A byte stream presents a file in bounded memory, so that each format can cut its records out of it."""

import codecs
import re
from typing import NamedTuple

from workbench.marc.archives import Member, ReadError
from workbench.marc.values import MAX_PARTS, MAX_RECORD

_CHUNK = 1 << 19
_LOOKAHEAD = 1 << 15  # no pattern needs to see further than this
_MAX_SAMPLE = 100_000  # how much is kept of a record that is over the limit
_COSTLY_BYTES = b"\r\n\x1b\x1e\x1f$={[" + bytes(range(128, 256))  # these count towards MAX_PARTS


class Cut(NamedTuple):
    """A cut holds the bytes of one record as they were taken from the stream."""

    data: bytes
    refusal: str = ""  # why the record is not to be read
    warning: str = ""


class ByteStream:
    """Searching and skipping move a cursor, and `take` returns all that it has passed. UTF-16 arrives as UTF-8."""

    def __init__(self, member: Member) -> None:
        self._member = member
        self._disk_start = self._disk_end = member.progress.bytes_read if member.name else 0
        self._total_size = 0
        self._cut_start = self._cursor = self._dropped_size = 0
        self._sample = b""  # the start of an oversize record, the rest of which is dropped from the buffer
        self._ended = False
        self.read_error = ""  # why the file could not be read to its end
        first = self._read()
        self.utf16 = _detect_utf16(first)
        self._decoder = codecs.getincrementaldecoder(self.utf16)("surrogatepass") if self.utf16 else None
        self._buffer = self._transcode(first)

    @property
    def offset(self) -> int:
        """Return an estimate of how many bytes of the file on disk lie behind the cursor."""
        passed = self._total_size - len(self._buffer) + self._cursor
        return self._disk_start + (self._disk_end - self._disk_start) * passed // (self._total_size or 1)

    def peek(self, size: int) -> bytes:
        while len(self._buffer) - self._cursor < size and not self._ended:
            self._fill()
        return self._buffer[self._cursor : self._cursor + size]

    def skip(self, size: int) -> None:
        self._cursor += size

    def skip_past(self, byte: bytes) -> bool:
        """Move past the next such byte. If there is none, move to the end of the file and return False."""
        while (index := self._buffer.find(byte, self._cursor)) < 0:
            self._cursor = len(self._buffer)
            if self._ended:
                return False
            self._fill()
        self._cursor = index + 1
        return True

    def search(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        """Move to the start of the next match and return it. If there is none, move to the end of the file."""
        while True:
            match = pattern.search(self._buffer, self._cursor)
            safe = len(self._buffer) - (0 if self._ended else _LOOKAHEAD)
            if match and match.start() <= safe:
                self._cursor = match.start()
                return match
            self._cursor = max(self._cursor, safe)
            if self._ended:
                return None
            self._fill()

    def take(self) -> Cut:
        """Return the bytes between the last cut and the cursor, with a refusal if they are over the limits."""
        data = self._buffer[self._cut_start : self._cursor]
        size, sample = self._dropped_size + len(data), self._sample
        self._cut_start, self._dropped_size, self._sample = self._cursor, 0, b""
        if size > MAX_RECORD:
            refusal = (
                f"it takes {size:,} bytes, and the limit for one record is {MAX_RECORD:,}. Only its first "
                f"{_MAX_SAMPLE:,} bytes go to the rejects file; the whole of it is still in the input file"
            )
            return Cut(sample or data[:_MAX_SAMPLE], refusal)
        if size > MAX_PARTS and size - len(data.translate(None, _COSTLY_BYTES)) > MAX_PARTS:
            return Cut(data, f"it has over {MAX_PARTS:,} subfields, lines and special characters, which is the limit")
        return Cut(data)

    def take_last(self) -> Cut:
        """Return what remains at the end. If the file broke off, that is refused, however whole it may look."""
        cut = self.take()
        return cut._replace(refusal="; ".join(filter(None, (cut.refusal, self.read_error))))

    def _fill(self) -> None:
        if self._dropped_size or self._cursor - self._cut_start > MAX_RECORD:
            self._sample = self._sample or self._buffer[self._cut_start : self._cut_start + _MAX_SAMPLE]
            self._dropped_size += self._cursor - self._cut_start
            self._cut_start = self._cursor
        self._buffer = self._buffer[self._cut_start :] + self._transcode(self._read())
        self._cut_start, self._cursor = 0, self._cursor - self._cut_start

    def _read(self) -> bytes:
        parts, size = [], 0
        try:
            # The steps are small, so that what comes before an error in a packed file is not lost with it.
            while size < _CHUNK and (part := self._member.read(_LOOKAHEAD)):
                parts.append(part)
                size += len(part)
        except ReadError as error:
            self.read_error = str(error)
        self._disk_end = self._member.progress.bytes_read
        self._ended = size < _CHUNK or bool(self.read_error)
        return b"".join(parts)

    def _transcode(self, chunk: bytes) -> bytes:
        if self._decoder:
            chunk = self._decoder.decode(chunk).encode("utf-8", "surrogatepass")
            if self._ended and self._decoder.getstate()[0]:
                self.read_error = self.read_error or "the file breaks off in the middle of a UTF-16 character"
        self._total_size += len(chunk)
        return chunk


def _detect_utf16(start: bytes) -> str:
    """Return the UTF-16 codec that a byte-order mark, or the nulls of Latin letters, show. It is empty if none."""
    for codec, mark, null_index in ("utf-16-le", codecs.BOM_UTF16_LE, 1), ("utf-16-be", codecs.BOM_UTF16_BE, 0):
        if start.startswith(mark) or (start[null_index:8:2] == bytes(4) and 0 not in start[1 - null_index : 8 : 2]):
            return codec
    return ""
