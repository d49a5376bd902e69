"""Reporting a wrong Leader/09, and bytes that stand for no character."""

from workbench.marc.encoding import NAMES, decode, is_valid_utf8, judge, oddities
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
        and (data.isascii() or (judge(data) is Encoding.MARC8 and not oddities(data)))
        and (0x1B not in data or escapes_are_sound(data))
    )


def _fault(content: bytes, encoding: Encoding) -> str:
    if encoding is Encoding.UTF8 and is_valid_utf8(content):
        return "has a MARC-8 escape in its UTF-8 text" if 0x1B in content else ""
    if unknown := listed(decode(content, encoding)):
        return f"has bytes that are no character in {NAMES[encoding]} ({unknown}); they are kept, shown as \ufffd{{…}}"
    if 0x1B not in content and is_valid_utf8(content):
        return f"looks like UTF-8 in a {NAMES[encoding]} record, and may be misread"
    return ""
