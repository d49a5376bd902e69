"""Reporting a wrong Leader/09, and bytes that stand for no character."""

import re

from workbench.marc.encoding import NAMES, decode, is_valid_utf8, judge, may_be_windows, oddities
from workbench.marc.fields import quoted
from workbench.marc.layout import Encoding, split_fields
from workbench.marc.marc8_decode import escapes_are_sound
from workbench.marc.placeholders import listed

_LABELS = {"a": "UTF-8", " ": "MARC-8"}


def encoding_warnings(data: bytes) -> list[str]:
    if _is_as_labelled(data):
        return []
    encoding = judge(data)
    fields = zip(*split_fields(data), strict=True)
    unusual = [(tag.decode(), content) for tag, content in fields if not content.isascii() or 0x1B in content]
    warnings = [f"field {tag} {fault}" for tag, content in unusual if (fault := _fault(content, encoding))]
    if encoding is Encoding.MARC8 and may_be_windows(data):
        tag, content = unusual[0]
        as_read, other = (quoted(decode(_odd_word(content), way)) for way in (encoding, Encoding.WINDOWS))
        warnings.append(f"field {tag} is read as MARC-8, {as_read}, but may be Windows-1252, {other}")
    says = _LABELS.get(chr(data[9])) or quoted(chr(data[9]))
    if says != NAMES[encoding]:
        where = f" (see field {unusual[0][0]})" if unusual else ""
        warnings.insert(0, f"Leader/09 says {says}, but the text is {NAMES[encoding]}{where}, and is read as that")
    return warnings


def _is_as_labelled(data: bytes) -> bool:
    """The quick test that nearly every record passes."""
    if data[9] == 0x61:
        return 0x1B not in data and (data.isascii() or is_valid_utf8(data))
    return (
        data[9] == 0x20
        and (data.isascii() or (judge(data) is Encoding.MARC8 and not oddities(data) and not may_be_windows(data)))
        and (0x1B not in data or escapes_are_sound(data))
    )


def _odd_word(content: bytes) -> bytes:
    return next(word for word in re.split(rb" |\x1f[ -~]", content) if not word.isascii())


def _fault(content: bytes, encoding: Encoding) -> str:
    if encoding is Encoding.UTF8 and is_valid_utf8(content):
        return "has a MARC-8 escape in its UTF-8 text" if 0x1B in content else ""
    if unknown := listed(decode(content, encoding)):
        return f"has bytes that are no character in {NAMES[encoding]} ({unknown}); they are kept, shown as \ufffd{{…}}"
    if 0x1B not in content and is_valid_utf8(content):
        return f"looks like UTF-8 in a {NAMES[encoding]} record, and may be misread"
    return ""
