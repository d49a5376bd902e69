"""Characters that a system could not hold, and wrote as a code: `&#x02BB;`, `\\U+02BB\\`, `{u02BB}` and their like."""

import re
from collections.abc import Callable
from contextlib import suppress
from html.entities import html5, name2codepoint
from unicodedata import category

from workbench.marc.encodings.judging import joined_halves, judge
from workbench.marc.encodings.marc8_decode import decode_marc8
from workbench.marc.encodings.mnemonics import MNEMONICS
from workbench.marc.encodings.placeholders import PLACEHOLDER
from workbench.marc.layout import Encoding

# Each is a byte that some escape must have, and what to look for in a record that has that byte.
SIGNS = {
    0x26: re.compile(rb"&(?:#|\w{2,10};)"),
    0x5C: re.compile(rb"\\[UuXx]"),
    0x7B: re.compile(rb"\{"),
    0x3C: re.compile(rb"<[Uu]"),
    0x5F: re.compile(rb"_x[0-9A-F]{4}_"),
    0x25: re.compile(rb"%(?:u|[C-Fc-f][0-9A-Fa-f]%)"),
    0x24: re.compile(rb"\$(?<!\x1b\$)1[!-/:-~][ -~]{2}"),
    0x1B: re.compile(rb"\x1b"),
}

# The $1 that ends an 880's $6 is no escape.
_MARKUP = re.compile(rf"[+{re.escape(bytes(SIGNS).decode())}](?!(?<=/\$)1(?:\s|$))")
_HIGH_BYTES = bytes(range(128, 256))
_HEX = "[0-9A-Fa-f]"
# A MARC-8 diacritic that stood before an escape has landed on the escape's first character.
_MARKS = "[\u0300-\u036f]{0,3}"
_CODE_POINT = re.compile(
    "|".join(
        (
            rf"&(?:amp;){{0,3}}#[xX]({_HEX}{{1,8}});",  # XML, HTML and MARC 21
            rf"\\{_MARKS}[Uu]\+({_HEX}{{4,6}})\\",  # Aleph
            rf"\{{{_MARKS}[Uu]\+?({_HEX}{{4,6}})\}}",  # Sierra, Millennium and MarcEdit
            rf"<{_MARKS}[Uu]\+({_HEX}{{4,8}})>",  # R, and many editors
            rf"\\[ux]\{{({_HEX}{{2,6}})\}}",  # Perl and JavaScript
            rf"\\{{1,2}}u({_HEX}{{4}})|\\U(000{_HEX}{{5}})|%u({_HEX}{{4}})",  # JSON, Java and Python
            r"_x([0-9A-F]{4})_",  # Excel
        )
    )
)
_DECIMAL = re.compile("&(?:amp;){0,3}#([0-9]{2,7});")
_ENTITY = re.compile("&(?:amp;){0,3}([A-Za-z][A-Za-z0-9]{1,9});")
_UTF8_BYTES = re.compile(rf"(?:%|\\x)[C-Fc-f]{_HEX}(?:(?:%|\\x)[89ABab]{_HEX}){{1,3}}")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
# MARC-8 in braces: Sierra's decimal bytes and EACC codes, and MarcEdit's names. Diacritics come before their letter.
_BRACES = re.compile(r"(?<![\ufffd_^])((?:\{\w{2,9}\})+)([^\W\d_]?)")
# MARC-8 escapes in Unicode text, and those to EACC whose escape characters some program has dropped.
_MARC8_STRETCH = re.compile(r"(?:\x1b(?!\(B|s)[ -~]*+){1,99}\x1b(?:\(B|s)|\$1([!-/:-~](?:(?!\$1)[ -~]){2,}?)\(B")
# Web and mail addresses and TeX have escapes and braces of their own.
_VERBATIM = re.compile(r"(?<!\S)(\S*?(?:://|www\.|\w@\w|\\[a-z]{2,}\{)\S*)")
_UNRESOLVED = re.compile(
    rf"&#(?:[xX]{_HEX}|[0-9]{{2}})\w{{0,7}};?|[\\{{<][Uu]\+{_HEX}{{1,8}}|\{{u[0-9]{_HEX}{{1,7}}|\{{[2-7]{_HEX}{{5}}\}}"
    rf"|(?<=[a-z])U\+{_HEX}{{4}}|\$1[!-/:-~][!-~]{{2,99}}?\(B"
)


def may_have_escapes(data: bytes, unusual: bytes) -> bool:
    """`unusual` has those of the record's bytes that are no everyday ASCII. It errs only towards yes."""
    for byte in SIGNS.keys() & unusual.translate(None, _HIGH_BYTES) if unusual else ():
        if SIGNS[byte].search(data) and (byte != 0x1B or judge(data) is not Encoding.MARC8):
            return True
    return False


def resolved(text: str) -> str:
    """The text of one subfield. What stands for no character, or not certainly, is left as it is."""
    if not _MARKUP.search(text):
        return text
    text = "".join([part if verbatim else _resolve(part) for part, verbatim in _parts(text)])
    return _MARC8_STRETCH.sub(_marc8_stretch, text)


def unresolved(text: str) -> str:
    """The first escape in the text, whole or broken. Empty if there is none."""
    for part, verbatim in _parts(text) if _MARKUP.search(text) else ():
        if verbatim:
            continue
        for pattern, resolve in (*_STEPS, (_MARC8_STRETCH, _marc8_stretch)):
            if found := next((match[0] for match in pattern.finditer(part) if resolve(match) != match[0]), ""):
                return found
        if broken := _UNRESOLVED.search(PLACEHOLDER.sub("", part)):
            return broken[0]
    return ""


def _parts(text: str) -> list[tuple[str, bool]]:
    return [(part, bool(number % 2)) for number, part in enumerate(_VERBATIM.split(text))]


def _resolve(text: str) -> str:
    for pattern, resolve in _STEPS:
        text = pattern.sub(resolve, text)
    text = _SURROGATES.sub(lambda pair: joined_halves(pair[0]), text)
    return _LONE_SURROGATE.sub(lambda half: f"&#x{ord(half[0]):04X};", text)


def _character(point: int) -> str:
    """Empty for what has no place in a subfield."""
    if 0x80 <= point <= 0x9F and point not in (0x98, 0x9C):
        # HTML takes these for Windows' quotation marks and dashes. The two others are MARC's non-sort marks.
        return bytes([point]).decode("cp1252", "ignore") or chr(point)
    if point in (9, 10, 13):
        return " "
    return chr(point) if 0x20 <= point <= 0x10FFFF and point not in (0x7F, 0xFFFE, 0xFFFF) else ""


def _code_point(match: re.Match[str]) -> str:
    character = _character(int(match[match.lastindex or 0], 16))
    return character + "".join([mark for mark in match[0] if not mark.isascii()]) if character else match[0]


def _decimal(match: re.Match[str]) -> str:
    return _character(int(match[1])) or match[0]


def _entity(match: re.Match[str]) -> str:
    name, text = match[1], html5.get(match[1] + ";", "")
    # HTML's newer names are taken only for letters: "R&Re;" and the like are more likely text.
    is_letter = len(text) == 1 and "\u0100" <= text <= "\u04ff"
    return text if name in name2codepoint or name == "apos" or is_letter else match[0]


def _utf8_bytes(match: re.Match[str]) -> str:
    with suppress(UnicodeDecodeError):
        return bytes.fromhex(re.sub(r"%|\\x", "", match[0])).decode()
    return match[0]


def _braces(match: re.Match[str]) -> str:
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


def _marc8_stretch(match: re.Match[str]) -> str:
    text = decode_marc8(b"\x1b$1" + match[1].encode() if match[1] else match[0].encode())
    return match[0] if "\ufffd" in text else text


_STEPS: tuple[tuple[re.Pattern[str], Callable[[re.Match[str]], str]], ...] = (
    (_CODE_POINT, _code_point),
    (_DECIMAL, _decimal),
    (_ENTITY, _entity),
    (_UTF8_BYTES, _utf8_bytes),
    (_BRACES, _braces),
)
