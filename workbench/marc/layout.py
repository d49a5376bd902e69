"""The stored form is the bytes in which the program and its projects keep a record. This module splits and joins it.

It is sound ISO 2709 wherever that will do. A record too large for a directory, or one whose bytes would suggest
the wrong encoding, takes the open form: the leader, with the name of the encoding in place of the length, and then
each field as tag, content and terminator.

A record from an ISO 2709 file that had to be repaired is in the open form too, followed by a record terminator, the
kind of repair and the record as it came. So it can be read as it was meant, and still be copied byte for byte.
"""

from collections.abc import Iterable, Sequence
from enum import Enum
from functools import lru_cache
from operator import add
from struct import Struct

from workbench.marc.values import MAX_ISO_FIELD, MAX_ISO_RECORD, Unwritable

RECORD_END = b"\x1d"
FIELD_END = b"\x1e"
DELIMITER = b"\x1f"
LEADER_SIZE = 24
ENTRY_SIZE = 12
# Every directory is checked when it is read, and looking a number up is several times as fast as formatting it.
_LENGTH_DIGITS = [b"%04d" % number for number in range(5000)]
_START_DIGITS = [b"0" + digits for digits in _LENGTH_DIGITS]

RawField = tuple[bytes, bytes]  # tag; indicators and subfields, or control data


class Encoding(Enum):
    """A stored record has one of these encodings. The values begin the open form, so saved projects hold them."""

    UTF8 = b"-UTF8"
    MARC8 = b"-MRC8"
    WINDOWS = b"-1252"
    UNKNOWN = b"-8BIT"  # it looks like a legacy CJK encoding, and nobody has said which


class Repair(Enum):
    """A repair says what was wrong with a record as it came. Saved projects hold these values too."""

    SPELLING = b"s"  # it had escapes, or stand-ins for blanks, but was good UTF-8 or MARC-8
    ENCODING = b"e"  # it was not good UTF-8 or MARC-8, or its text was encoded twice


def is_open(data: bytes) -> bool:
    return data[:1] == b"-"


def leader_of(data: bytes) -> bytes:
    return b"00000" + data[5:LEADER_SIZE] if is_open(data) else data[:LEADER_SIZE]


def split_fields(data: bytes) -> tuple[Sequence[bytes], list[bytes]]:
    """Return the tags and the contents of a record's fields, in the directory's order."""
    if is_open(data):
        fields = data[LEADER_SIZE:].partition(RECORD_END)[0].split(FIELD_END)[:-1]
        return [field[:3] for field in fields], [field[3:] for field in fields]
    base = int(data[12:17])
    tags_and_starts = directory_struct("3s4x5s", base).unpack_from(data, LEADER_SIZE)
    contents = data[base:].split(FIELD_END)
    contents.pop()  # the record terminator
    starts = list(tags_and_starts[1::2])
    if (ordered := sorted(starts)) != starts:
        by_start = dict(zip(ordered, contents, strict=True))
        contents = [by_start[start] for start in starts]
    return tags_and_starts[::2], contents


def tags_of(data: bytes) -> Sequence[bytes]:
    """Return the tags of a record's fields, in the directory's order."""
    if is_open(data):
        return split_fields(data)[0]
    return directory_struct("3s9x", int(data[12:17])).unpack_from(data, LEADER_SIZE)


def content_at(data: bytes, index: int) -> bytes:
    """Return the content of one field, which the directory finds without the rest being split."""
    if is_open(data):
        return data[LEADER_SIZE:].split(FIELD_END, index + 1)[index][3:]
    entry = LEADER_SIZE + ENTRY_SIZE * index
    start = int(data[12:17]) + int(data[entry + 7 : entry + ENTRY_SIZE])
    return data[start : data.index(FIELD_END, start)]


def raw_fields(data: bytes) -> list[RawField]:
    return list(zip(*split_fields(data), strict=True))


@lru_cache(maxsize=512)
def directory_struct(entry_format: str, base: int) -> Struct:
    """Return a struct that unpacks `entry_format` from each entry of a directory that ends at `base`."""
    return Struct(entry_format * ((base - LEADER_SIZE) // ENTRY_SIZE))


def directory_extents(contents: Iterable[bytes]) -> list[bytes]:
    """Return each field's extent: the nine digits of length and starting position that its directory entry needs."""
    extents, start = [], 0
    for content in contents:
        length = len(content) + 1
        try:
            extents.append(_LENGTH_DIGITS[length] + _START_DIGITS[start])
        except IndexError:  # few records are longer than the tables
            extents.append(b"%04d%05d" % (length, start))
        start += length
    return extents


def iso_lengths(field_count: int, content_size: int) -> tuple[int, int]:
    """Return the record length and the base address of an ISO 2709 record."""
    base = LEADER_SIZE + ENTRY_SIZE * field_count + 1
    return base + content_size + field_count + 1, base


def join_iso(leader: bytes, fields: Sequence[RawField]) -> bytes:
    """Return a record in ISO 2709 with true lengths. Raise Unwritable if it, or a field, is too long."""
    tags, contents = zip(*fields, strict=True) if fields else ((), ())
    size, base = iso_lengths(len(fields), sum(map(len, contents)))
    if size > MAX_ISO_RECORD:
        raise _too_long("the record", size, MAX_ISO_RECORD)
    if size > MAX_ISO_FIELD and len(longest := max(contents, key=len)) >= MAX_ISO_FIELD:
        raise _too_long(f"field {tags[contents.index(longest)].decode()}", len(longest) + 1, MAX_ISO_FIELD)
    directory = b"".join(map(add, tags, directory_extents(contents)))
    head = b"%05d%b22%05d%b4500" % (size, leader[5:10], base, leader[17:20])
    return FIELD_END.join([head + directory, *contents, RECORD_END])


def join_open(leader: bytes, fields: Sequence[RawField], encoding: Encoding) -> bytes:
    head = b"%b%b2200000%b4500" % (encoding.value, leader[5:10], leader[17:20])
    return b"".join([head, *[tag + content + FIELD_END for tag, content in fields]])


def with_source(repaired: bytes, repair: Repair, source: bytes) -> bytes:
    return repaired + RECORD_END + repair.value + source


def split_source(data: bytes) -> tuple[bytes, Repair | None, bytes]:
    """Return the record, the kind of repair if it had one, and the record as it came."""
    if not is_open(data) or RECORD_END not in data:
        return data, None, data
    repaired, _, rest = data.partition(RECORD_END)
    return repaired, Repair(rest[:1]), rest[1:]


def with_leader_09(data: bytes, encoding: Encoding) -> bytes:
    """Return a leader, or a whole record, with Leader/09 set to say this encoding."""
    if encoding is Encoding.UNKNOWN:
        return data
    return data[:9] + (b" " if encoding is Encoding.MARC8 else b"a") + data[10:]


def _too_long(what: str, size: int, limit: int) -> Unwritable:
    advice = "Write it as MARCXML, which has no such limit"
    return Unwritable(f"{what} takes {size:,} bytes, and ISO 2709 allows {limit:,}. {advice}")
