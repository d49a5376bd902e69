"""Validating one ISO 2709 record, and recovering it where its fields leave no doubt."""

import re
from itertools import pairwise

from workbench.marc.encodings.judging import judge, judge_bytes
from workbench.marc.encodings.reconciling import reconciled
from workbench.marc.fields import field_warnings, number_warnings, quoted, text_fields
from workbench.marc.layout import (
    DELIMITER,
    ENTRY_SIZE,
    FIELD_END,
    LEADER_SIZE,
    RECORD_END,
    RawField,
    directory_cells,
    directory_places,
    join_iso,
    join_open,
)
from workbench.marc.values import Damaged, Unwritable

CONTROL_NUMBER = re.compile(rb"\A[^\x1e]{23,25}001[0-9]{9}[^\x1e]*\x1e([ -~]{1,60})\x1e")

_HEAD = re.compile(rb"([0-9]{5})[ -~]{7}([0-9]{5})[^\x1d-\x1f]{7}(?:00[0-9]{10}|(?!))*+")
_LEADER = re.compile(rb"[^\x1d-\x1f]{24}")
_ODD_LEADER = re.compile(rb"[0-9]{5,8}([a-z][ -~]{4})22[0-9]{5,6}([ -~]{3})(?:4(?:5[ -~]{0,2})?)?")
_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z]{3}[0-9 ]{9}|(?!))++")
_ODD_FIELD_START = re.compile(rb"\x1e(?![ -~][ -~]\x1f|\x1d)")
_ODD_CODE = re.compile(rb"\x1f[^!-~]")
_AFTER_LAST_FIELD = b"\0\t\r\n\x1a "


def read_iso(source: bytes, charset: str) -> tuple[bytes, list[str]]:
    head = _HEAD.match(source)
    if head and _is_regular(source, head):
        # The last digits of the control fields' tags.
        data, warnings = source, number_warnings(source[LEADER_SIZE + 2 : head.end() : ENTRY_SIZE].count(b"1"))
    else:
        data, warnings = _recover(source)
        warnings += field_warnings(text_fields(data, judge(data)))
    return reconciled(data, charset, warnings), warnings


def _is_regular(data: bytes, head: re.Match[bytes]) -> bool:
    """Whether there is nothing to say of its structure, as of nearly every record's."""
    if int(head[1]) != len(data) or not data.endswith(b"\x1e\x1d"):
        return False
    base = int(head[2])
    if base % ENTRY_SIZE != 1 or not LEADER_SIZE + 1 < base < len(data) or not data[LEADER_SIZE : base - 1].isalnum():
        return False
    places = directory_places(data[base:-2].split(FIELD_END))
    if data[base - 1] != 0x1E or tuple(places) != directory_cells("3x9s", base).unpack_from(data, LEADER_SIZE):
        return False
    controls = (head.end() - LEADER_SIZE) // ENTRY_SIZE
    if controls < len(places) and _ODD_FIELD_START.search(data, base - 1 + int(places[controls][4:])):
        return False
    return not _ODD_CODE.search(data, base)


def _recover(source: bytes) -> tuple[bytes, list[str]]:
    """The record's own bytes if its lengths are all true; else the record rebuilt from its terminators."""
    head, *contents = source.removesuffix(RECORD_END).split(FIELD_END)
    if not _LEADER.match(head):
        raise Damaged(f"it does not begin with a leader: {quoted(source[:50].decode('latin-1'))}")
    if not contents or (left_over := contents.pop()).strip(_AFTER_LAST_FIELD):
        raise Damaged("it breaks off in the middle of a field" if contents else "it has no fields, or breaks off early")
    leader, fields, warnings = _by_shifted_directory(head, contents) or _by_directory(head, contents)
    if not source.endswith(RECORD_END) or left_over:
        warnings.append("no record terminator follows its last field; one is supplied")
    elif head[:5] != b"%05d" % len(source):
        warnings.append(f"the leader gives its length as {_shown(head[:5])}, but it is {len(source):,} bytes long")
    elif head[12:17] != b"%05d" % (len(head) + 1):
        warnings.append(f"the leader gives its base address as {_shown(head[12:17])}, but it is {len(head) + 1}")
    if not warnings:
        return source, warnings
    try:
        return join_iso(leader, fields), ["; ".join(warnings) + ". The record is whole, and its lengths are corrected"]
    except Unwritable as error:
        encoding = judge_bytes(source, says_utf8=leader[9:10] == b"a")
        return join_open(leader, fields, encoding), [f"it is read whole, but {error}"]


def _by_directory(head: bytes, contents: list[bytes]) -> tuple[bytes, list[RawField], list[str]]:
    leader, directory = head[:LEADER_SIZE], head[LEADER_SIZE:]
    if not _DIRECTORY.fullmatch(directory):
        raise Damaged("its directory is damaged" if directory else "it has no fields")
    entries = [directory[at : at + ENTRY_SIZE] for at in range(0, len(directory), ENTRY_SIZE)]
    if len(entries) != len(contents):
        raise Damaged(f"its directory lists {len(entries)} fields, but it holds {len(contents)}")
    places = directory_places(contents)
    tags = [entry[:3] for entry in entries]
    if sorted(entry[3:] for entry in entries) == sorted(places):
        # ISO 2709 lets the fields lie in another order than the directory's.
        by_place = dict(zip(places, contents, strict=True))
        return leader, [(entry[:3], by_place[entry[3:]]) for entry in entries], []
    fields = list(zip(tags, contents, strict=True))
    wrong = [tag for tag, entry, place in zip(tags, entries, places, strict=True) if entry[3:7] != place[:4]]
    if _in_doubt(entries, fields, lengths_agree=not wrong):
        raise Damaged("its directory does not match its fields, so it is not certain which tag belongs to which")
    if wrong:
        names = list(dict.fromkeys(tag.decode() for tag in wrong))
        return leader, fields, [f"the directory has the wrong length for field {', '.join(names[:5])}"]
    return leader, fields, ["the directory has wrong starting positions"]


def _in_doubt(entries: list[bytes], fields: list[RawField], lengths_agree: bool) -> bool:
    """Whether the nth tag may not be the nth field's."""
    if lengths_agree:
        return False
    # Past 99,999 the positions start again from nought.
    starts = [int(entry[7:].replace(b" ", b"0")) for entry in entries]
    if any(0 < before - after < 50_000 for before, after in pairwise(starts)):
        return True
    return any(tag.isdigit() and (tag < b"010") == (DELIMITER in content) for tag, content in fields)


def _by_shifted_directory(head: bytes, contents: list[bytes]) -> tuple[bytes, list[RawField], list[str]] | None:
    """A directory that is true in every entry, but not where or as wide as it should be.

    The leader may have lost its last characters. And some programs, pymarc among them, give an oversize
    record's numbers as many digits as they need.
    """
    places = directory_places(contents)
    at = len(head) - sum(3 + len(place) for place in places)
    if (
        at < 0
        or len(head) == LEADER_SIZE + ENTRY_SIZE * len(places)
        or not (leader := _ODD_LEADER.fullmatch(head, 0, at))
    ):
        return None
    warning = f"its leader has {at} characters instead of 24"
    fields = []
    for place, content in zip(places, contents, strict=True):
        if not head[at : at + 3].isalnum() or not head.startswith(place, at + 3):
            return None
        fields.append((head[at : at + 3], content))
        at += 3 + len(place)
    return (b"00000%b2200000%b4500" % leader.groups(), fields, [warning]) if fields else None


def _shown(number: bytes) -> str:
    return str(int(number)) if number.isdigit() else quoted(number.decode("latin-1"))
