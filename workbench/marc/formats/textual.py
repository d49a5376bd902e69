"""What the readers of the text formats share: character sets, leaders, and the last checks on a record."""

import re
from collections.abc import Iterable
from contextlib import suppress

from workbench.marc.encodings.code_pages import MARC8, UTF8, WESTERN
from workbench.marc.encodings.judging import HALVES_JOINED, is_valid_utf8, mostly_utf8, oddities, without_surrogates
from workbench.marc.encodings.legacy_cjk import likely_encodings
from workbench.marc.encodings.marc8_decode import ESCAPE, decode_marc8
from workbench.marc.encodings.marc8_encode import encode_as_references
from workbench.marc.encodings.named import ISO_2022_JP, advice, decode_named, overruling
from workbench.marc.encodings.placeholders import KEEP_BYTES, placeholder_warnings
from workbench.marc.fields import TAG, TextField, field_warnings, is_control, named_fields, quoted, regular
from workbench.marc.layout import LEADER_SIZE
from workbench.marc.record import stored_text, text_fault
from workbench.marc.values import Damaged

# ANSEL that no Western language gives in Windows-1252: the commonest diacritics on their letters, a ligature, and an
# ayn, an alif, a soft sign or a special letter inside a word or before a name.
_ONLY_ANSEL = re.compile(
    rb"[\xe2\xe5\xe8][aeiouAEIOU]|\xe1[ae]|\xe6[uo]|\xf0[cC]|\xeb.\xec|\xf2[DHSTZdhtz]"
    rb"|[A-Za-z][\xa7\xae\xb0-\xb3\xb5\xb6\xb8][A-Za-z\xe0-\xfe]|(?<![0-9] )(?<![0-9Nn])\xb0[A-Za-z]{2}"
    rb"|[PTKptkh]\xb0"
)
_BEYOND_LATIN1 = re.compile("[^\0-\xff]")
_LAYOUT = re.compile(r"(?<! ) *+[\t\r\n][ \t\r\n]*+")
_MARGINS = re.compile(r"\A[\r\n][ \t\r\n]*+|(?<![\r\n])[\r\n]++[ \t]*+\Z")
_LEADER_BLANKS = re.compile("[\0-\x1f\x7f\xa0␢␣ƀ]")
# A leader whose blanks were trimmed or run together: its parts are still known by the 22 and the 450.
_SQUEEZED = re.compile(r"(?:\d{5}| *)([a-z][a-z][a-z ])(.{0,2}?)22(?:\d{5}| *?)(.{0,3})450.?")
_CUT_SHORT = re.compile(r"[0-9 ]{5}[a-z ][a-z].*")
LINE_BREAK = re.compile("\r\n?|\n")
BLANK = " \t\r\n\0\x1a\ufeff"


def decode_text(data: bytes, charset: str, warnings: list[str]) -> str:
    """Valid UTF-8 is UTF-8 whatever the file declares, since editors re-save a file and leave its declaration."""
    if charset.startswith("utf-16") and not is_valid_utf8(data):
        raise Damaged("it is not valid UTF-16")
    if data.isascii() and ISO_2022_JP.search(data):
        return decode_named(data, charset if charset.startswith("iso2022") else "iso2022_jp")
    if charset not in ("", UTF8, MARC8) and not charset.startswith("utf-16"):
        return _decode_declared(data, charset)
    with suppress(UnicodeDecodeError):
        return data.decode()
    if is_valid_utf8(joined := without_surrogates(data)):
        warnings.append(HALVES_JOINED)
        return joined.decode()
    if not charset and (likely := likely_encodings(data)):
        raise Damaged(advice(data, likely[0]))
    if charset or mostly_utf8(data):
        return joined.decode("utf-8", KEEP_BYTES)
    warnings.append("its text is not UTF-8, and is read as Windows-1252")
    return data.decode("cp1252", KEEP_BYTES)


def _decode_declared(data: bytes, charset: str) -> str:
    """Programs that know no better declare ISO-8859-1, and one that serves Big5 may pass on GBK."""
    text = decode_named(data, charset)
    is_doubtful = charset == WESTERN or "\ufffd" in text
    if is_doubtful and (likely := likely_encodings(data)) and charset not in likely:
        raise Damaged(advice(data, likely[0]))
    return text


def is_marc8_text(data: bytes, charset: str) -> bool:
    """Whether a record holds MARC-8 bytes, as it does when dumped without conversion."""
    if (not data.isascii() and is_valid_utf8(data)) or ISO_2022_JP.search(data):
        return False
    if charset == MARC8 or (0x1B in data and ESCAPE.search(data) and not charset.startswith("iso2022")):
        return True
    if data.isascii() or charset:
        return bool(charset) and overruling(data, charset) == MARC8
    return bool(_ONLY_ANSEL.search(data)) and not oddities(data) and not likely_encodings(data)


def decode_markup(data: bytes, charset: str, warnings: list[str]) -> tuple[str, bool]:
    """XML or JSON as text, and whether its fields are still to be decoded `from_marc8`."""
    if not is_marc8_text(data, charset):
        return decode_text(data, charset, warnings), False
    if charset != MARC8:
        warnings.append("its text is not UTF-8, and is read as MARC-8")
    return data.decode("latin-1"), True


def from_marc8(fields: list[TextField]) -> list[TextField]:
    """For fields that were cut out of MARC-8 read as Latin-1. XML and JSON may have put other characters among it."""
    return [(tag, decode_marc8(_BEYOND_LATIN1.sub(_as_reference, text).encode("latin-1"))) for tag, text in fields]


def _as_reference(match: re.Match[str]) -> str:
    return encode_as_references(match[0]).decode()


def folded(fields: list[TextField], warnings: list[str]) -> list[TextField]:
    """Without the line breaks and indentation that XML and JSON may be laid out with. MARC 21 has neither."""
    broken = [field for field in fields if "\n" in field[1] or "\r" in field[1] or "\t" in field[1]]
    if not broken:
        return fields
    warnings.append(f"line breaks or tabs in {named_fields(broken)} are read as spaces")
    return [(tag, _fold(tag, text)) for tag, text in fields]


def _fold(tag: str, text: str) -> str:
    if is_control(tag, text):
        # Blanks of its own at either end are positions.
        return _LAYOUT.sub(" ", _MARGINS.sub("", text))
    head, *parts = text.split("\x1f")
    return "\x1f".join([head, *[part[:1] + " ".join(filter(None, _LAYOUT.split(part[1:]))) for part in parts]])


def lines_of(text: str) -> list[str]:
    """Without the blank ones. Only CR and LF end a line: U+0085 and U+2028 are text."""
    lines = [line for line in LINE_BREAK.split(text.rstrip("\0\x1a")) if line.strip(BLANK)]
    # Closing blanks count in 001 and 010, but not those that an editor has put on every line, the leader's too.
    padding = min((len(line) - len(line.rstrip(" \t")) for line in lines), default=0)
    return [line[:-padding] for line in lines] if padding else lines


def given_data_field(tag: str, indicators: Iterable[str | None], subfields: Iterable[tuple[str, str]]) -> TextField:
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


def given_control_field(tag: str, text: str) -> TextField:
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
        if fault := text_fault(tag, text):
            raise Damaged(fault)
    warnings += placeholder_warnings(fields) + field_warnings(fields)
    return stored_text(leader.encode(), [(tag, regular(tag, text)) for tag, text in fields])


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
