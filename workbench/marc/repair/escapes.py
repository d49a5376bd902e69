"""An escape is a code that a system wrote for a character that it could not hold, such as `&#x02BB;` or `{u02BB}`."""

import re
from collections.abc import Callable
from contextlib import suppress
from html.entities import html5, name2codepoint
from unicodedata import category

from workbench.marc.encodings.detect import detect_encoding, join_surrogates
from workbench.marc.encodings.marc8_decode import decode_marc8
from workbench.marc.encodings.mnemonics import MNEMONICS
from workbench.marc.encodings.placeholders import PLACEHOLDER
from workbench.marc.layout import Encoding

# Each key is a byte that some escape must have, and its pattern is what to look for in a record with that byte.
SIGNS = {
    ord("&"): re.compile(rb"&(?:#|\w{2,10};)"),
    ord("\\"): re.compile(rb"\\[UuXx][+{0-9A-Fa-f]"),  # not the \x that ends a field link in $8
    ord("{"): re.compile(rb"\{"),
    ord("<"): re.compile(rb"<[Uu]"),
    ord("_"): re.compile(rb"_x[0-9A-F]{4}_"),
    ord("%"): re.compile(rb"%(?:u|[C-Fc-f][0-9A-Fa-f]%)"),
    ord("$"): re.compile(rb"\$(?<!\x1b\$)1[!-/:-~][ -~]{2}"),
    0x1B: re.compile(rb"\x1b"),
}

# This finds a character that may begin an escape. The $1 that ends an 880's $6 is none.
MARKUP = re.compile(rf"[+{re.escape(bytes(SIGNS).decode())}](?!(?<=/\$)1(?:\s|$))")
_HEX = "[0-9A-Fa-f]"
# A MARC-8 diacritic that stood before an escape has landed on the escape's first character.
_MARKS = "[\u0300-\u036f]{0,3}"
_CODE_POINT = re.compile(
    rf"&(?:amp;){{0,3}}#[xX]({_HEX}{{1,8}});"  # XML, HTML and MARC 21
    rf"|\\{_MARKS}[Uu]\+({_HEX}{{4,6}})\\"  # Aleph
    rf"|\{{{_MARKS}[Uu]\+?({_HEX}{{4,6}})\}}"  # Sierra, Millennium and MarcEdit
    rf"|<{_MARKS}[Uu]\+({_HEX}{{4,8}})>"  # R, and many editors
    rf"|\\[ux]\{{({_HEX}{{2,6}})\}}"  # Perl and JavaScript
    rf"|\\{{1,2}}u({_HEX}{{4}})|\\U(000{_HEX}{{5}})|%u({_HEX}{{4}})"  # JSON, Java and Python
    r"|_x([0-9A-F]{4})_"  # Excel
)
_DECIMAL = re.compile("&(?:amp;){0,3}#([0-9]{2,7});")
_ENTITY = re.compile("&(?:amp;){0,3}([A-Za-z][A-Za-z0-9]{1,9});")
_UTF8_BYTES = re.compile(rf"(?:%|\\x)[C-Fc-f]{_HEX}(?:(?:%|\\x)[89ABab]{_HEX}){{1,3}}")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
# Braces hold MARC-8 as Sierra's decimal bytes and EACC codes, or MarcEdit's names. Diacritics precede their letter.
_BRACES = re.compile(r"(?<![\ufffd_^])((?:\{\w{2,9}\})+)([^\W\d_]?)")
# This finds MARC-8 escapes in Unicode text, and those to EACC whose escape characters some program has dropped.
_MARC8_STRETCH = re.compile(r"(?:\x1b(?!\(B|s)[ -~]*+){1,99}\x1b(?:\(B|s)|\$1([!-/:-~](?:(?!\$1)[ -~]){2,}?)\(B")
# Web and mail addresses and TeX have escapes of their own. Splitting on this puts them at the odd indexes.
_VERBATIM = re.compile(r"(?<!\S)(\S*?(?:://|www\.|\w@\w|\\[a-z]{2,}\{)\S*)")
_BROKEN_ESCAPE = re.compile(
    rf"&#(?:[xX]{_HEX}|[0-9]{{2}})\w{{0,7}};?|[\\{{<][Uu]\+{_HEX}{{1,8}}|\{{u[0-9]{_HEX}{{1,7}}|\{{[2-7]{_HEX}{{5}}\}}"
    rf"|(?<=[a-z])U\+{_HEX}{{4}}|\$1[!-/:-~][!-~]{{2,99}}?\(B"
)


def may_have_escapes(data: bytes, unusual: bytes) -> bool:
    """Return False only if the record has no escapes. `unusual` holds its bytes that are not everyday ASCII."""
    for byte, sign in SIGNS.items():
        # A record in MARC-8 has escape characters of its own.
        if byte in unusual and sign.search(data) and (byte != 0x1B or detect_encoding(data) is not Encoding.MARC8):
            return True
    return False


def resolve_escapes(text: str) -> str:
    """Replace the escapes in one subfield. One that does not certainly stand for a character is left as it is."""
    if not MARKUP.search(text):
        return text
    text = "".join(part if index % 2 else _resolve_all(part) for index, part in enumerate(_VERBATIM.split(text)))
    return _MARC8_STRETCH.sub(_resolve_marc8, text)


def find_escape(text: str) -> str:
    """Return the first escape in the text, whole or broken, or else an empty string."""
    for part in _VERBATIM.split(text)[::2] if MARKUP.search(text) else ():
        for pattern, resolve in (*_RESOLVERS, (_MARC8_STRETCH, _resolve_marc8)):
            if escape := next((match[0] for match in pattern.finditer(part) if resolve(match) != match[0]), ""):
                return escape
        if broken := _BROKEN_ESCAPE.search(PLACEHOLDER.sub("", part)):
            return broken[0]
    return ""


def _resolve_all(text: str) -> str:
    for pattern, resolve in _RESOLVERS:
        text = pattern.sub(resolve, text)
    text = _SURROGATES.sub(lambda pair: join_surrogates(pair[0]), text)
    return _LONE_SURROGATE.sub(lambda half: f"&#x{ord(half[0]):04X};", text)


def _character(point: int) -> str:
    """Return the character for a code point, or an empty string if a subfield cannot hold it."""
    if 0x80 <= point <= 0x9F and point not in (0x98, 0x9C):
        # HTML takes these for Windows' quotation marks and dashes. The two others are MARC's non-sort marks.
        return bytes([point]).decode("cp1252", "ignore") or chr(point)
    if point in (ord("\t"), ord("\n"), ord("\r")):
        return " "
    return chr(point) if 0x20 <= point <= 0x10FFFF and point not in (0x7F, 0xFFFE, 0xFFFF) else ""


def _resolve_code_point(match: re.Match[str]) -> str:
    character = _character(int(match[match.lastindex or 0], 16))
    return character + "".join([mark for mark in match[0] if not mark.isascii()]) if character else match[0]


def _resolve_decimal(match: re.Match[str]) -> str:
    return _character(int(match[1])) or match[0]


def _resolve_entity(match: re.Match[str]) -> str:
    name, text = match[1], html5.get(match[1] + ";", "")
    # HTML's newer names are taken only for letters: "R&Re;" and the like are more likely text.
    is_letter = len(text) == 1 and "\u0100" <= text <= "\u04ff"
    return text if name in name2codepoint or name == "apos" or is_letter else match[0]


def _resolve_utf8_bytes(match: re.Match[str]) -> str:
    with suppress(UnicodeDecodeError):
        return bytes.fromhex(re.sub(r"%|\\x", "", match[0])).decode()
    return match[0]


def _resolve_braces(match: re.Match[str]) -> str:
    names, letter = match[1][1:-1].split("}{"), match[2]
    codes = [_marc8_code(name) for name in names]
    is_in_word = bool(letter) or match.string[match.start() - 1 : match.start()].isalpha()
    if not all(codes):
        return match[0]
    text = decode_marc8(b"".join(codes) + (b"&#x%04X;" % ord(letter) if letter else b""))
    # Standing alone, {200} is a crystal's plane and {flat} a word. A year may follow {copy}, though.
    is_sign = names[-1].isalpha() and match.string[match.end() : match.end() + 1].isdigit()
    is_meant = is_in_word or is_sign or all(code[0] == 0x1B for code in codes) or category(text[0]) in ("Ll", "Lu")
    return text if is_meant and "\ufffd" not in text and (is_in_word or len(names[0]) != 3) else match[0]


def _marc8_code(name: str) -> bytes:
    if re.fullmatch(f"[2-7]{_HEX}{{5}}", name):
        return b"\x1b$1%b\x1b(B" % bytes.fromhex(name)
    if re.fullmatch("[0-9]{3}", name):
        return bytes([int(name)]) if 0xA1 <= int(name) <= 0xFE else b""
    code = MNEMONICS.get(name, b"") if len(name) > 2 else b""
    return code if not code.isascii() or code.startswith(b"&#") else b""


def _resolve_marc8(match: re.Match[str]) -> str:
    text = decode_marc8(b"\x1b$1" + match[1].encode() if match[1] else match[0].encode())
    return match[0] if "\ufffd" in text else text


_RESOLVERS: tuple[tuple[re.Pattern[str], Callable[[re.Match[str]], str]], ...] = (
    (_CODE_POINT, _resolve_code_point),
    (_DECIMAL, _resolve_decimal),
    (_ENTITY, _resolve_entity),
    (_UTF8_BYTES, _resolve_utf8_bytes),
    (_BRACES, _resolve_braces),
)
