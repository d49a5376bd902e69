"""The stored form of a record, taken apart and put together.

It is ISO 2709 wherever that will do. A record too large for a directory, or one whose bytes would suggest the
wrong encoding, takes the open form: a leader that begins with OPEN and whose position 09 is true, then each
field as tag, content and terminator.
"""

from collections.abc import Sequence
from itertools import accumulate

from workbench.marc.values import Unwritable

RECORD_END = b"\x1d"
FIELD_END = b"\x1e"
DELIMITER = b"\x1f"
OPEN = b"-----"
LEADER_SIZE = 24
ENTRY_SIZE = 12
MAX_ISO_RECORD = 99_999
MAX_ISO_FIELD = 9_999

RawField = tuple[bytes, bytes]  # tag; indicators and subfields, or control data


def split_fields(data: bytes) -> list[RawField]:
    if data.startswith(OPEN):
        return [(field[:3], field[3:]) for field in data[LEADER_SIZE:].split(FIELD_END)[:-1]]
    base = int(data[12:17])
    return [(data[at : at + 3], field_at(data, base, at)) for at in range(LEADER_SIZE, base - 1, ENTRY_SIZE)]


def field_at(data: bytes, base: int, entry: int) -> bytes:
    start = base + int(data[entry + 7 : entry + 12])
    return data[start : data.index(FIELD_END, start)]


def join_iso(leader: bytes, fields: Sequence[RawField]) -> bytes:
    lengths = [len(content) + 1 for _, content in fields]
    base = LEADER_SIZE + ENTRY_SIZE * len(fields) + 1
    size = base + sum(lengths) + 1
    if size > MAX_ISO_RECORD:
        raise Unwritable(_too_long("the record", size, MAX_ISO_RECORD))
    if (longest := max(lengths, default=0)) > MAX_ISO_FIELD:
        raise Unwritable(_too_long(f"field {fields[lengths.index(longest)][0].decode()}", longest, MAX_ISO_FIELD))
    entries = zip(fields, lengths, accumulate(lengths, initial=0), strict=False)
    directory = b"".join([b"%b%04d%05d" % (field[0], length, start) for field, length, start in entries])
    head = b"%05d%b22%05d%b45%b" % (size, leader[5:10], base, leader[17:20], b"00")
    return FIELD_END.join([head + directory, *[content for _, content in fields], RECORD_END])


def join_open(leader: bytes, fields: Sequence[RawField]) -> bytes:
    return b"".join([OPEN, leader[5:], *[tag + content + FIELD_END for tag, content in fields]])


def labelled(leader: bytes, utf8: bool) -> bytes:
    return leader[:9] + (b"a" if utf8 else b" ") + leader[10:]


def _too_long(what: str, size: int, limit: int) -> str:
    return (
        f"{what} would be {size:,} bytes long, and ISO 2709 allows {limit:,}. "
        "Write it as MARCXML, which has no such limit"
    )
