"""What the readers of the text formats share: character sets, leaders, and the last checks on a record."""

import re
from collections.abc import Iterable
from contextlib import suppress

from workbench.marc.encoding import is_valid_utf8, mostly_utf8, oddities
from workbench.marc.fields import TAG, TextField, field_warnings, is_control, mended, quoted
from workbench.marc.layout import LEADER_SIZE
from workbench.marc.marc8_decode import ESCAPE
from workbench.marc.placeholders import KEEP_BYTES, listed
from workbench.marc.record import NOT_TEXT, stored_text
from workbench.marc.values import Damaged

# An acute, macron or umlaut before a vowel. In Windows-1252 these would be âe, åo and èu.
_MARC8_VOWEL = re.compile(rb"[\xe2\xe5\xe8][aeiouAEIOU]")
_LEADER_BLANKS = re.compile("[\0-\x1f\x7f\xa0]")
# A leader whose blanks were trimmed or run together: its parts are still known by the 22 and the 450.
_SQUEEZED = re.compile(r"(?:\d{5}| *)([a-z][a-z][a-z ])(.{0,2}?)22(?:\d{5}| *?)(.{0,3})450.?")
_CUT_SHORT = re.compile(r"[0-9 ]{5}[a-z ][a-z].*")
_LINE_BREAK = re.compile("\r\n?|\n")
BLANK = " \t\r\n\0\x1a\ufeff"


def decode_text(data: bytes, charset: str, warnings: list[str]) -> str:
    """Valid UTF-8 is UTF-8 whatever the file declares, since editors re-save a file and leave its declaration."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    if charset.startswith("utf-16"):
        raise Damaged("it is not valid UTF-16")
    if charset:
        with suppress(LookupError, ValueError):
            # Files that say ISO-8859-1 use Windows' quotation marks and dashes all the same.
            return data.decode("cp1252" if charset in ("iso-8859-1", "latin1", "us-ascii") else charset)
    if mostly_utf8(data):
        return data.decode("utf-8", KEEP_BYTES)
    warnings.append("its text is not UTF-8, and is read as Windows-1252")
    return data.decode("cp1252", KEEP_BYTES)


def is_marc8_text(data: bytes) -> bool:
    """Whether the lines of a record hold MARC-8 bytes, as they do when dumped without conversion."""
    if data.isascii() or not is_valid_utf8(data):
        return bool(ESCAPE.search(data) or (_MARC8_VOWEL.search(data) and not oddities(data)))
    return False


def lines_of(text: str) -> list[str]:
    """Without the blank ones. Only CR and LF end a line: U+0085 and U+2028 are text."""
    lines = [line.lstrip(BLANK) for line in _LINE_BREAK.split(text.rstrip("\0\x1a")) if line.strip(BLANK)]
    # Closing blanks count in 001 and 010, but not those that an editor has put on every line, the leader's too.
    padding = min((len(line) - len(line.rstrip(" \t")) for line in lines), default=0)
    return [line[:-padding] for line in lines] if padding else lines


def data_field(tag: str, indicators: Iterable[str | None], subfields: Iterable[tuple[str, str]]) -> TextField:
    """From the parts that XML and JSON give. An absent indicator is a blank."""
    pair = [indicator or " " for indicator in indicators]
    if any(len(indicator) != 1 or indicator == "\x1f" for indicator in pair):
        raise Damaged(f"field {quoted(tag)} has an indicator that is not one character: {quoted(''.join(pair))}")
    parts = ["".join(pair)]
    for code, value in subfields:
        if len(code) != 1 or code == "\x1f":
            raise Damaged(f"field {quoted(tag)} has the subfield code {quoted(code)}, which is not one character")
        if "\x1f" in value:
            raise Damaged(f"field {quoted(tag)} has a subfield delimiter (0x1F) in its text")
        parts.append(code + value)
    return tag, "\x1f".join(parts)


def control_field(tag: str, text: str) -> TextField:
    if not is_control(tag, text):
        raise Damaged(f"field {quoted(tag)} is given as a control field, without indicators or subfields")
    return tag, text


def assemble(leaders: list[str], fields: list[TextField], warnings: list[str]) -> bytes:
    """The stored form of a record from a text format. Adds to `warnings`."""
    if len(leaders) != 1:
        raise Damaged("it has more than one leader" if leaders else "it has no leader")
    if not fields:
        raise Damaged("it has no fields")
    leader = _whole_leader(leaders[0], warnings)
    for tag, text in fields:
        if not TAG.fullmatch(tag):
            raise Damaged(f"{quoted(tag)} is not a tag")
        if found := NOT_TEXT.search(text):
            raise Damaged(f"field {tag} holds U+{ord(found[0]):04X}, which cannot stand in a MARC record")
        if "\ufffd" in text and (unknown := listed(text)):
            warnings.append(f"field {tag} has bytes that are no character ({unknown}), shown as \ufffd{{…}}")
    warnings += field_warnings(fields)
    return stored_text(leader.encode(), [(tag, mended(tag, text)) for tag, text in fields])


def _whole_leader(given: str, warnings: list[str]) -> str:
    leader = given.strip(BLANK) if len(given) > LEADER_SIZE else given
    leader = _LEADER_BLANKS.sub(" ", leader)
    if not leader.isascii():
        raise Damaged(f"its leader {quoted(given)} has characters that are no MARC codes")
    if len(leader) < LEADER_SIZE:
        if squeezed := _SQUEEZED.fullmatch(leader):
            kind, coding, level = squeezed.groups()
            # One character alone is Leader/09, which is set afresh anyway.
            leader = f"00000{kind}{coding:>2}2200000{level:<3}4500"
        elif _CUT_SHORT.fullmatch(leader):
            leader = leader.ljust(LEADER_SIZE)
    if len(leader) != LEADER_SIZE:
        raise Damaged(f"its leader {quoted(given)} has {len(given)} characters instead of 24")
    if leader not in (given, given.strip(BLANK)):
        warnings.append(f"its leader {quoted(given)} is not 24 plain characters, and is read as {quoted(leader)}")
    return leader
