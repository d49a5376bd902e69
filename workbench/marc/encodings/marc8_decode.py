"""MARC-8 to Unicode. Every subfield starts in ASCII and ANSEL."""

import codecs
import re
from functools import cache

from workbench.marc.encodings.marc8_sets import ANSEL, ASCII, CONTROLS, DIACRITICS, EACC, characters, spellings
from workbench.marc.encodings.placeholders import PLACEHOLDER, placeholder

# One letter for the small sets and the return from them; else an ISO 2022 designation.
ESCAPE = re.compile(rb"\x1b([gbps]|\$[(,)-]?1|[(,)-](?:!?E|[BNQS234gbp]))")
_ESCAPED_STRETCH = re.compile(rb"(\x1b[^\x1e\x1f]*)")
# A space between EACC characters takes one byte, so a code holds one only in the nonstandard forms.
_EACC_IN_G0 = rb"[!-~]{3}|!# |! [=@]|\x7f[ !][\x14-\x22]|"
_EACC_IN_G1 = rb"[\xa1-\xfe]{3}|"
_HIGH_CODE = re.compile(rb"(\x1f[\x80-\xff])")
_EIGHT_BITS = bytes(range(128, 256)) * 2
_REFERENCE = "&#[xX][0-9A-Fa-f]{2,6};"
# Java programs write a character beyond U+FFFF as two surrogates.
_REFERENCES = re.compile(f"&#x([dD][89abAB][0-9A-Fa-f]{{2}});&#x([dD][c-fC-F][0-9A-Fa-f]{{2}});|{_REFERENCE}")
_ACCENTED = re.compile(f"([{DIACRITICS}][{DIACRITICS}]*+)({_REFERENCE}|{PLACEHOLDER.pattern}|[^\x1e\x1f])?")


def decode_marc8(content: bytes) -> str:
    """Decodes any number of subfields or fields. Bytes that stand for no character become placeholders."""
    if not content.isascii() and _HIGH_CODE.search(content):
        # A code is one byte. Taken for a diacritic, it would change places with the first letter of the text.
        first, *others = _HIGH_CODE.split(content)
        subfields = zip(others[::2], others[1::2], strict=True)
        return decode_marc8(first) + "".join([code.decode("latin-1") + decode_marc8(text) for code, text in subfields])
    if 0x1B in content:
        plain, *rest = _ESCAPED_STRETCH.split(content)
        parts = [_decode_run(plain, ASCII, ANSEL)]
        for escaped, plain in zip(rest[::2], rest[1::2], strict=True):
            parts += _decode_escaped(escaped), _decode_run(plain, ASCII, ANSEL)
        text = "".join(parts)
    else:
        text = _decode_run(content, ASCII, ANSEL)
    if not text.isascii():
        text = _ACCENTED.sub(_letter_first, text)
    return _REFERENCES.sub(_referenced, text) if "&#" in text else text


def escapes_are_sound(data: bytes) -> bool:
    """Whether all that follows an escape can be decoded. Quicker than decoding the whole record."""
    return "\ufffd" not in decode_marc8(b"\x1e".join(_ESCAPED_STRETCH.findall(data)))


def _decode_escaped(content: bytes) -> str:
    g0, g1 = ASCII, ANSEL
    first, *rest = ESCAPE.split(content)
    parts = [_decode_run(first, g0, g1)]
    for escape, run in zip(rest[::2], rest[1::2], strict=True):
        if 0x29 in escape or 0x2D in escape:  # ) and - designate G1
            g1 = escape[-1]
        else:
            g0 = ASCII if escape == b"s" else escape[-1]
        if run:
            parts.append(_decode_run(run, g0, g1))
    return "".join(parts)


def _decode_run(run: bytes, g0: int, g1: int) -> str:
    if g0 == ASCII and run.isascii() and 0x1B not in run:
        return run.decode()
    if EACC not in (g0, g1):
        return codecs.charmap_decode(run, "strict", _single_bytes(g0, g1))[0]
    codes, table = _with_eacc(g0, g1)
    return "".join([table.get(code) or placeholder(code) for code in codes.findall(run)])


@cache
def _with_eacc(g0: int, g1: int) -> tuple[re.Pattern[bytes], dict[bytes, str]]:
    """What cuts a run into codes of one or three bytes, and their characters."""
    table = {bytes([code]): text for code, text in _single_bytes(g0, g1).items()} | characters(EACC)
    if g1 == EACC:
        table |= {code.translate(_EIGHT_BITS): character for code, character in characters(EACC).items()}
    return re.compile(_EACC_IN_G0 * (g0 == EACC) + _EACC_IN_G1 * (g1 == EACC) + b".", re.DOTALL), table


@cache
def _single_bytes(g0: int, g1: int) -> dict[int, str]:
    known = {code: chr(code) for code in (*range(0x21), 0x7F) if code != 0x1B} | CONTROLS
    for name, high_bit in (g0, 0), (g1, 0x80):
        if name != EACC:
            known |= {code[0] | high_bit: character for code, character in characters(name).items()}
    return {code: known.get(code) or placeholder(bytes([code])) for code in range(256)}


def _letter_first(match: re.Match[str]) -> str:
    marks, letter = match.groups()
    if letter:
        return letter + marks
    # Left as they are, marks with no letter after them would land on the letter before.
    return placeholder(b"".join(spellings()[mark][1] for mark in marks))


def _referenced(match: re.Match[str]) -> str:
    if match[1]:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be")
    point = int(match[0][3:-1], 16)
    is_text = point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF and not 0x1D <= point <= 0x1F
    return chr(point) if is_text else match[0]
