"""A field's text as bytes in a record's own encoding."""

import re
from collections.abc import Callable, Iterable, Mapping

from workbench.marc.encodings.judging import decode
from workbench.marc.encodings.marc8_encode import encode_as_references, encode_marc8
from workbench.marc.fields import TextField, has_subfields
from workbench.marc.layout import DELIMITER, Encoding

Speller = Callable[[str], bytes]

_OWN_BYTES = re.compile("\ufffd\\{([89A-F][0-9A-F](?:[4-9A-F][0-9A-F])?)\\}")  # as `decode` shows them


def known_spellings(contents: Iterable[bytes], own: Encoding) -> dict[str, bytes]:
    """The bytes that each subfield of these fields has, by its code and text."""
    known: dict[str, bytes] = {}
    for content in contents:
        known.update(zip(decode(content, own).split("\x1f"), content.split(DELIMITER), strict=True))
    return known


def speller(own: Encoding) -> Speller:
    return {Encoding.MARC8: encode_marc8, Encoding.UNKNOWN: _with_own_bytes}.get(own, str.encode)


def spelled(field: TextField, spell: Speller, known: Mapping[str, bytes]) -> bytes:
    head, *parts = field[1].split("\x1f")
    start = head.encode() if head.isascii() and has_subfields(*field) else known.get(head) or spell(head)
    # The code is spelled apart, or a diacritic that opens the text would go before it.
    return DELIMITER.join([start, *[known.get(part) or _code(part[:1], spell) + spell(part[1:]) for part in parts]])


def _code(code: str, spell: Speller) -> bytes:
    """In MARC-8 a code is one byte, whatever it is."""
    return code.encode("latin-1") if spell is not str.encode and "\x80" <= code <= "\xff" else spell(code)


def _with_own_bytes(text: str) -> bytes:
    """New text is kept to ASCII, so that all of the record can still be read once its encoding is known."""
    parts = _OWN_BYTES.split(text)
    return b"".join([bytes.fromhex(part) if at % 2 else encode_as_references(part) for at, part in enumerate(parts)])
