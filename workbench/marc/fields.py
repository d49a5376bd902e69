"""A field as a tag and a text: indicators and delimited subfields, or control data."""

import re

from workbench.marc.encodings.judging import decode_all
from workbench.marc.layout import Encoding, RawField, split_fields

TextField = tuple[str, str]

TAG = re.compile("[0-9A-Za-z]{3}")
_REGULAR = re.compile("[ -~]{2}(?:\x1f[!-~][^\x1f]*+|(?!))++")
_INDICATORS = re.compile("[0-9 ]{0,2}")
_UNPRINTABLE = re.compile("[^ -~]")


def text_fields(data: bytes, encoding: Encoding) -> list[TextField]:
    tags, contents = split_fields(data)
    return list(zip(map(bytes.decode, tags), decode_all(contents, encoding), strict=True))


def in_utf8(field: TextField) -> RawField:
    return field[0].encode(), field[1].encode()


def is_control(tag: str, text: str) -> bool:
    """001 to 009, and a local tag without subfields, such as Aleph's FMT."""
    return tag < "010" if tag.isdigit() else "\x1f" not in text


def has_subfields(tag: str, text: str) -> bool:
    """Whether to write it as a data field. Some systems put subfields in 009 and the like."""
    return not is_control(tag, text) or _REGULAR.fullmatch(text) is not None


def regular(tag: str, text: str) -> str:
    """The text with two indicators, nothing else before the first subfield, and a code after every delimiter."""
    return text if _REGULAR.fullmatch(text) or is_control(tag, text) else _regular(text)[0]


def field_warnings(fields: list[TextField]) -> list[str]:
    odd = [(tag, text) for tag, text in fields if not _REGULAR.fullmatch(text) and not is_control(tag, text)]
    warnings = [f"field {tag} {fault}" for tag, text in odd for fault in _regular(text)[1]]
    return warnings + number_warnings(sum(tag == "001" for tag, _ in fields))


def number_warnings(count: int) -> list[str]:
    """For a record with this many 001 fields."""
    if count == 1:
        return []
    return [f"field 001 is repeated ({count} of them); all are kept" if count else "the record has no 001"]


def named_fields(fields: list[TextField]) -> str:
    """For a message: "field 100", or "fields 100, 245"."""
    tags = list(dict.fromkeys(tag for tag, _ in fields))
    return f"field{'s' * (len(tags) > 1)} {', '.join(tags[:8])}{' and others' * (len(tags) > 8)}"


def quoted(text: str) -> str:
    """Record text for a message: short, on one line and printable."""
    return f'"{printable(text, 40)}"'


def printable(text: str, length: int) -> str:
    shown = "".join(char if char.isprintable() else f"<{ord(char):02X}>" for char in text[:length])
    return shown + "…" * (len(text) > length)


def _regular(text: str) -> tuple[str, list[str]]:
    head, *parts = text.split("\x1f")
    subfields = [part for part in parts if part]
    faults = ["has a delimiter with no subfield code, which is ignored"] * (len(subfields) < len(parts))
    faults += [f"has the subfield code {quoted(part[0])}" for part in subfields if not "!" <= part[0] <= "~"]
    stray = _INDICATORS.sub("", head, count=1) if len(head) > 2 else ""
    given = head.removesuffix(stray)
    indicators = _UNPRINTABLE.sub(" ", given).ljust(2)
    if indicators != given:
        faults.append(f"has the indicators {quoted(given)}, read as {quoted(indicators)}")
    if _is_lost_subfield(stray, subfields):
        subfields.insert(0, "a" + stray)
        faults.append(f"has {quoted(stray)} outside any subfield, read as $a")
    elif stray:
        faults.append(f"has stray {quoted(stray)} before its first subfield, left out if the field is rewritten")
    elif not subfields:
        faults.append("has no subfields")
    return "\x1f".join([indicators, *subfields]), faults


def _is_lost_subfield(stray: str, subfields: list[str]) -> bool:
    """Text is kept as $a. Only blanks, or a short scrap in a field that has its own $a, are left out."""
    if len(stray.split()) > 1 or len(stray.strip()) > 8:
        return True
    return bool(stray.strip(" \0\t\r\n")) and not any(part[0] == "a" for part in subfields)
