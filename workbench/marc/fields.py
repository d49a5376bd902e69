"""A text field is a tag and a string, which holds either control data or indicators and delimited subfields."""

import re
from collections.abc import Iterable
from functools import cache

from workbench.marc.encodings.detect import decode_all
from workbench.marc.layout import Encoding, RawField, split_fields

TextField = tuple[str, str]

TAG = re.compile("[0-9A-Za-z]{3}")
_REGULAR = re.compile("[ -~]{2}(?:\x1f[!-~][^\x1f]*+|(?!))++")
_INDICATORS = re.compile("[0-9 ]{0,2}")
_UNPRINTABLE = re.compile("[^ -~]")
_decode_tag = cache(bytes.decode)  # the rules compare tags all the time, which is quicker if records share them


def text_fields(data: bytes, encoding: Encoding) -> list[TextField]:
    """Return the decoded fields of a record in the stored form."""
    tags, contents = split_fields(data)
    return list(zip(map(_decode_tag, tags), decode_all(contents, encoding), strict=True))


def to_utf8_field(field: TextField) -> RawField:
    return field[0].encode(), field[1].encode()


def is_control(tag: str, text: str) -> bool:
    """Return whether this is a control field: 001 to 009, or a local tag without subfields, such as Aleph's FMT."""
    return tag < "010" if tag.isdigit() else "\x1f" not in text


def has_subfields(tag: str, text: str) -> bool:
    """Return whether to write the field as a data field. Some systems put subfields in 009 and the like."""
    return not is_control(tag, text) or _REGULAR.fullmatch(text) is not None


def regularize(tag: str, text: str) -> str:
    """Return the text with two indicators, nothing else before the first subfield, and a code after each delimiter."""
    return text if _REGULAR.fullmatch(text) or is_control(tag, text) else _repair_structure(text)[0]


def field_warnings(fields: list[TextField]) -> list[str]:
    irregular = [(tag, text) for tag, text in fields if not _REGULAR.fullmatch(text) and not is_control(tag, text)]
    warnings = [f"field {tag} {problem}" for tag, text in irregular for problem in _repair_structure(text)[1]]
    return warnings + control_number_warnings(sum(tag == "001" for tag, _ in fields))


def control_number_warnings(count_of_001: int) -> list[str]:
    if count_of_001 > 1:
        return [f"field 001 is repeated ({count_of_001} of them); all are kept"]
    return [] if count_of_001 else ["the record has no 001"]


def list_tags(fields: Iterable[TextField]) -> str:
    """Return a phrase for a message, such as "field 100" or "fields 100, 245"."""
    tags = list(dict.fromkeys(tag for tag, _ in fields))
    return ("fields " if len(tags) > 1 else "field ") + ", ".join(tags[:8]) + (" and others" if len(tags) > 8 else "")


def quote(text: str) -> str:
    """Return record text in quotation marks for a message: short, on one line and printable."""
    return f'"{make_printable(text, 40)}"'


def make_printable(text: str, max_length: int) -> str:
    shown = "".join(char if char.isprintable() else f"<{ord(char):02X}>" for char in text[:max_length])
    return f"{shown}…" if len(text) > max_length else shown


def _repair_structure(text: str) -> tuple[str, list[str]]:
    """Return a data field's text in regular form, and a phrase for each problem that it had."""
    head, *parts = text.split("\x1f")
    subfields = [part for part in parts if part]
    problems = ["has a delimiter with no subfield code, which is ignored"] if "" in parts else []
    problems += [f"has the subfield code {quote(part[0])}" for part in subfields if not "!" <= part[0] <= "~"]
    stray = _INDICATORS.sub("", head, count=1) if len(head) > 2 else ""
    given = head.removesuffix(stray)
    indicators = _UNPRINTABLE.sub(" ", given).ljust(2)
    if indicators != given:
        problems.append(f"has the indicators {quote(given)}, read as {quote(indicators)}")
    if _is_lost_subfield(stray, subfields):
        subfields.insert(0, "a" + stray)
        problems.append(f"has {quote(stray)} outside any subfield, read as $a")
    elif stray:
        problems.append(f"has stray {quote(stray)} before its first subfield, left out if the field is rewritten")
    elif not subfields:
        problems.append("has no subfields")
    return "\x1f".join([indicators, *subfields]), problems


def _is_lost_subfield(stray: str, subfields: list[str]) -> bool:
    """Return whether to keep stray text as $a. Only blanks, or a short scrap beside a real $a, are left out."""
    if len(stray.split()) > 1 or len(stray.strip()) > 8:
        return True
    return bool(stray.strip(" \0\t\r\n")) and not any(part[0] == "a" for part in subfields)
