"""The stored form of a record, taken apart and put together.

It is sound ISO 2709 wherever that will do. A record too large for a directory, or one whose bytes would suggest
the wrong encoding, takes the open form: the leader, with the name of the encoding in place of the length, and then
each field as tag, content and terminator.

A record from an ISO 2709 file that had to be mended is in the open form too, followed by a record terminator, the kind
of mending and the record as it came. So it can be read as it was meant, and still be copied byte for byte.
"""

from collections.abc import Iterable, Sequence
from enum import Enum
from functools import lru_cache
from operator import add
from struct import Struct

from workbench.marc.limits import MAX_ISO_FIELD, MAX_ISO_RECORD
from workbench.marc.values import Unwritable

RECORD_END = b"\x1d"
FIELD_END = b"\x1e"
DELIMITER = b"\x1f"
LEADER_SIZE = 24
ENTRY_SIZE = 12
# Most records are no longer than this, and a look-up is several times as fast as formatting a number.
_TABLED = 5000
_LENGTHS = [b"%04d" % number for number in range(_TABLED)]
_STARTS = [b"0" + digits for digits in _LENGTHS]

RawField = tuple[bytes, bytes]  # tag; indicators and subfields, or control data


class Encoding(Enum):
    """The values begin records in the open form, so they are part of every saved project."""

    UTF8 = b"-UTF8"
    MARC8 = b"-MRC8"
    WINDOWS = b"-1252"
    UNKNOWN = b"-8BIT"  # it looks like a legacy CJK encoding, and nobody has said which


class Mending(Enum):
    """What was wrong with a mended record. These values are in saved projects too."""

    SPELLING = b"s"  # escapes, or stand-ins for blanks: it is still good UTF-8 or MARC-8
    ENCODING = b"e"


def is_open(data: bytes) -> bool:
    return data[:1] == b"-"


def leader_of(data: bytes) -> bytes:
    return b"00000" + data[5:LEADER_SIZE] if is_open(data) else data[:LEADER_SIZE]


def split_fields(data: bytes) -> tuple[Sequence[bytes], list[bytes]]:
    """The tags and the contents, in the directory's order."""
    if is_open(data):
        fields = data[LEADER_SIZE:].partition(RECORD_END)[0].split(FIELD_END)[:-1]
        return [field[:3] for field in fields], [field[3:] for field in fields]
    base = int(data[12:17])
    cells = directory_cells("3s4x5s", base).unpack_from(data, LEADER_SIZE)
    contents = data[base:].split(FIELD_END)[:-1]
    starts = list(cells[1::2])
    if (ordered := sorted(starts)) != starts:
        by_start = dict(zip(ordered, contents, strict=True))
        contents = [by_start[start] for start in starts]
    return cells[::2], contents


def raw_fields(data: bytes) -> list[RawField]:
    return list(zip(*split_fields(data), strict=True))


@lru_cache(maxsize=512)
def directory_cells(entry: str, base: int) -> Struct:
    """Unpacks the same parts of every entry of a directory that ends at `base`."""
    return Struct(entry * ((base - LEADER_SIZE) // ENTRY_SIZE))


def directory_places(contents: Iterable[bytes]) -> list[bytes]:
    """The length and starting position that a true directory gives each field."""
    places, start = [], 0
    for content in contents:
        length = len(content) + 1
        try:
            places.append(_LENGTHS[length] + _STARTS[start])
        except IndexError:
            places.append(b"%04d%05d" % (length, start))
        start += length
    return places


def tag_list(data: bytes, base: int) -> str:
    """The directory's tags, each followed by a null so that a search finds only whole ones."""
    end = base - 1
    tags = bytearray((end - LEADER_SIZE) // 3)
    tags[0::4] = data[24:end:ENTRY_SIZE]
    tags[1::4] = data[25:end:ENTRY_SIZE]
    tags[2::4] = data[26:end:ENTRY_SIZE]
    return tags.decode()


def iso_lengths(fields: int, content: int) -> tuple[int, int]:
    """The record length and base address, for that many fields with that many bytes in them."""
    base = LEADER_SIZE + ENTRY_SIZE * fields + 1
    return base + content + fields + 1, base


def join_iso(leader: bytes, fields: Sequence[RawField]) -> bytes:
    tags, contents = zip(*fields, strict=True) if fields else ((), ())
    lengths = [*map(len, contents)]
    size, base = iso_lengths(len(fields), sum(lengths))
    if size > MAX_ISO_RECORD:
        raise _too_long("the record", size, MAX_ISO_RECORD)
    if size > MAX_ISO_FIELD and (longest := max(lengths)) >= MAX_ISO_FIELD:
        raise _too_long(f"field {fields[lengths.index(longest)][0].decode()}", longest + 1, MAX_ISO_FIELD)
    directory = b"".join(map(add, tags, directory_places(contents)))
    head = b"%05d%b22%05d%b4500" % (size, leader[5:10], base, leader[17:20])
    return FIELD_END.join([head + directory, *contents, RECORD_END])


def join_open(leader: bytes, fields: Sequence[RawField], encoding: Encoding) -> bytes:
    head = b"%b%b2200000%b4500" % (encoding.value, leader[5:10], leader[17:20])
    return b"".join([head, *[tag + content + FIELD_END for tag, content in fields]])


def with_source(mended: bytes, mending: Mending, source: bytes) -> bytes:
    return mended + RECORD_END + mending.value + source


def without_source(data: bytes) -> tuple[bytes, Mending | None, bytes]:
    """The record, how it was mended if it was, and the record as it came."""
    if not is_open(data) or RECORD_END not in data:
        return data, None, data
    mended, _, rest = data.partition(RECORD_END)
    return mended, Mending(rest[:1]), rest[1:]


def labelled(data: bytes, encoding: Encoding) -> bytes:
    """A leader or a record with Leader/09 set."""
    if encoding is Encoding.UNKNOWN:
        return data
    return data[:9] + (b" " if encoding is Encoding.MARC8 else b"a") + data[10:]


def _too_long(what: str, size: int, limit: int) -> Unwritable:
    return Unwritable(
        f"{what} takes {size:,} bytes, and ISO 2709 allows {limit:,}. Write it as MARCXML, which has no such limit"
    )
