"""The files inside a gzip, ZIP or tar file, each as a stream. Nothing is written to disk."""

import gzip
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from io import BufferedReader, RawIOBase
from typing import IO

from workbench.errors import WorkbenchError
from workbench.marc.limits import MAX_UNPACKING_RATIO, UNPACKING_GRACE

Read = Callable[[int], bytes]  # gives up to so many bytes, and none only at the end

UNPACK = "Unpack it and open the file inside"
ZIP = re.compile(rb"PK\x03\x04|PK\x05\x06")
OFFICE_FILE = re.compile(rb"PK\x03\x04.{26}(?:\[Content_Types\]|_rels|xl/|word/|docProps|mimetype)", re.DOTALL)
_PAX_FIELD = re.compile(rb"^[0-9]+ (path|size)=(.*)$", re.MULTILINE)
_LONGEST_HEADER = 1 << 20
_STEP = 1 << 15


class Broken(WorkbenchError):
    """Why a file cannot be read any further."""


class Disk:
    """How much of a file has been read, and how much has come out of it, over all its members."""

    def __init__(self) -> None:
        self.used = self._unpacked = 0

    def count(self, unpacked: int) -> None:
        self._unpacked += unpacked
        if self.is_exhausted:
            raise Broken(f"the file unpacks to over {MAX_UNPACKING_RATIO} times its size, so the rest is not read")

    @property
    def is_exhausted(self) -> bool:
        return self._unpacked > max(UNPACKING_GRACE, self.used * MAX_UNPACKING_RATIO)


class Member:
    """A file in an archive, or the whole of one that is no archive, which has no name. It raises only Broken."""

    def __init__(self, name: str, read: Read, disk: Disk) -> None:
        self.name, self.disk = name, disk
        self._read, self._ahead = read, b""
        self._fault: Broken | None = None

    def read(self, size: int) -> bytes:
        if self._ahead:
            data, self._ahead = self._ahead[:size], self._ahead[size:]
            return data
        return self._next(size)

    def peek(self, size: int) -> bytes:
        """A fault is kept for `read` to meet, after what came before it."""
        with suppress(Broken):
            while len(self._ahead) < size and (more := self._next(size - len(self._ahead))):
                self._ahead += more
        return self._ahead[:size]

    def read_all(self, size: int) -> bytes:
        parts = []
        while size > 0 and (part := self.read(min(size, _STEP))):
            parts.append(part)
            size -= len(part)
        return b"".join(parts)

    def _next(self, size: int) -> bytes:
        if self._fault:
            raise self._fault
        try:
            return self._read(size)
        except Broken as fault:
            self._fault = fault
            raise


def members(file: BufferedReader) -> Iterator[Member]:
    """Each is to be read, as far as it is wanted, before the next is asked for. Raises Broken between them."""
    disk = Disk()

    def from_disk(size: int) -> bytes:
        with _faults("file"):
            data = file.read1(size)
        disk.used += len(data)
        return data

    whole = Member("", from_disk, disk)
    if ZIP.match(start := whole.peek(100)) and not OFFICE_FILE.match(start):
        yield from map(_gunzipped, _zip_members(file, disk))
    elif (whole := _gunzipped(whole)).peek(262)[257:] == b"ustar":
        yield from map(_gunzipped, _tar_members(whole))
    else:
        yield whole


@contextmanager
def _faults(kind: str) -> Iterator[None]:
    try:
        yield
    except EOFError as error:
        raise _breaks_off(kind) from error
    except (gzip.BadGzipFile, zipfile.BadZipFile, tarfile.TarError, zlib.error, ValueError) as error:
        raise Broken(
            f"the {kind} is damaged here or earlier, so check the records before this. Fetch it again"
        ) from error
    except OSError as error:
        raise Broken(f"the file cannot be read beyond this point: {error.strerror}") from error


def _breaks_off(kind: str) -> Broken:
    return Broken(f"the {kind} breaks off here, and any records after this are missing. Fetch it again")


def _unpacked(kind: str, read: Read, disk: Disk, size: int) -> bytes:
    with _faults(kind):
        data = read(size)
    disk.count(len(data))
    return data


def _gunzipped(member: Member) -> Member:
    if member.peek(2) != b"\x1f\x8b":
        return member
    packed = gzip.GzipFile(fileobj=_Whole(member), mode="rb")
    return Member(member.name, partial(_unpacked, "gzip file", packed.read1, member.disk), member.disk)


class _Whole(RawIOBase):
    """A member as gzip wants it: a file whose reads are never short."""

    def __init__(self, member: Member) -> None:
        self._member = member

    def read(self, size: int = -1) -> bytes:
        return self._member.read(len(self._member.peek(size)) or size)


def _zip_members(file: BufferedReader, disk: Disk) -> Iterator[Member]:
    if not file.seekable():
        raise Broken("a ZIP archive cannot be read from a pipe. Give the name of its file")
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise Broken("it is a ZIP archive that is cut short or damaged. Fetch it again") from error
    with archive:
        disk.used = 0
        for listed in archive.infolist():
            if not listed.filename.endswith("/") and not disk.is_exhausted:
                with ExitStack() as opened:
                    yield Member(listed.filename, _zip_reader(archive, listed, disk, opened), disk)


def _zip_reader(archive: zipfile.ZipFile, listed: zipfile.ZipInfo, disk: Disk, opened: ExitStack) -> Read:
    @cache
    def content() -> IO[bytes]:
        if listed.flag_bits & 0x41:
            raise Broken(f"it is protected by a password. {UNPACK}")
        # Python's other methods unpack a whole block at once, however large it turns out.
        if listed.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or listed.flag_bits & 0x20:
            raise Broken(f"it is packed by a method other than ZIP's usual one. {UNPACK}")
        return opened.enter_context(archive.open(listed))

    def read(size: int) -> bytes:
        data = content().read(size)
        # Entries may overlap, so it is the place reached that counts, and not the sizes that they claim.
        disk.used = max(disk.used, archive.fp.tell() if archive.fp else 0)
        return data

    return partial(_unpacked, "ZIP archive", read, disk)


def _tar_members(archive: Member) -> Iterator[Member]:
    """Not by tarfile's own loop, which takes a damaged header for the end of the archive."""
    given: dict[bytes, bytes] = {}  # by a header that only describes the next
    is_ended = False
    while block := archive.read_all(tarfile.BLOCKSIZE):
        if is_ended := not block.strip(b"\0"):
            continue
        with _faults("tar archive"):
            if len(block) < tarfile.BLOCKSIZE:
                raise EOFError
            header = tarfile.TarInfo.frombuf(block, "utf-8", "replace")
            content = _TarContent(archive, int(given.get(b"size", header.size)))
        if header.type == tarfile.GNUTYPE_LONGNAME:
            given[b"path"] = Member("", content.read, archive.disk).read_all(_LONGEST_HEADER).rstrip(b"\0")
        elif header.type == tarfile.XHDTYPE:
            given |= _PAX_FIELD.findall(Member("", content.read, archive.disk).read_all(_LONGEST_HEADER))
        else:
            name, given = given.get(b"path", b"").decode("utf-8", "replace") or header.name, {}
            if header.isreg():
                yield Member(name, content.read, archive.disk)
        content.finish()
    if not is_ended:
        raise _breaks_off("tar archive")


class _TarContent:
    def __init__(self, archive: Member, size: int) -> None:
        if size < 0:
            raise ValueError(size)
        self._archive, self._left, self._padding = archive, size, -size % tarfile.BLOCKSIZE

    def read(self, size: int) -> bytes:
        data = self._archive.read(min(size, self._left)) if self._left else b""
        if self._left and not data:
            raise _breaks_off("tar archive")
        self._left -= len(data)
        return data

    def finish(self) -> None:
        while self.read(_STEP):
            pass
        self._archive.read_all(self._padding)
