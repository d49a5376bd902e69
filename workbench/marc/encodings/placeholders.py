"""Bytes that stand for no character stay in the text, visibly: a replacement character, then their value in hex."""

import codecs
import re
from collections.abc import Iterable

PLACEHOLDER = re.compile("\ufffd\\{[0-9A-F]+\\}")
KEEP_BYTES = "workbench-placeholder"  # an `errors` argument for bytes.decode


def placeholder(unknown: bytes) -> str:
    return f"\ufffd{{{unknown.hex().upper()}}}"


def listed(text: str) -> str:
    """The bytes behind the first few placeholders in a text, for a message. Empty if it has none."""
    found = list(dict.fromkeys(match[2:-1] for match in PLACEHOLDER.findall(text)))
    return ", ".join(f"0x{digits[:16]}" for digits in found[:5]) + (" and others" if found[5:] else "")


def placeholder_warnings(fields: Iterable[tuple[str, str]]) -> list[str]:
    return [
        f"field {tag} has bytes that are no character ({unknown}), shown as \ufffd{{…}}"
        for tag, text in fields
        if "\ufffd" in text and (unknown := listed(text))
    ]


def _keep(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return placeholder(error.object[error.start : error.end]), error.end


codecs.register_error(KEEP_BYTES, _keep)
