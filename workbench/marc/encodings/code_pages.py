"""The encodings that a user or an XML declaration can name, each read with the extensions that Windows gave it."""

import codecs
import re
from contextlib import suppress

from workbench.errors import WorkbenchError
from workbench.marc.encodings.placeholders import placeholder

MARC8, UTF8, WESTERN = "marc8", "utf-8", "windows-1252"
# Those that are offered by name. Any other that Python knows, and that leaves ASCII as it is, may be named too.
LABELS = {
    "big5": "Big5 (traditional Chinese)",
    "gbk": "GBK (simplified Chinese)",
    "shift_jis": "Shift JIS (Japanese)",
    "euc-jp": "EUC-JP (Japanese)",
    "euc-kr": "EUC-KR (Korean)",
    WESTERN: "Windows-1252 (Western European)",
    "windows-1250": "Windows-1250 (Central European)",
    "windows-1251": "Windows-1251 (Cyrillic)",
    MARC8: "MARC-8",
    UTF8: "UTF-8",
}
# Each name's other names, without punctuation. Files that say ISO-8859-1 use Windows' quotation marks all the same.
_ALIASES = {
    "big5": "cp950 windows950 cnbig5 xbig5 xxbig5 xwindows950 big5eten",
    "gbk": "gb2312 gb231280 gb18030 windows936 xgbk xeuccn",
    "shift_jis": "cp932 windows932 windows31j xsjis",
    "euc-jp": "xeucjp cp51932 eucjpms",
    "euc-kr": "cp949 windows949 ksc56011987 xwindows949",
    WESTERN: "cp1252 iso88591 ascii",
    "windows-1250": "cp1250",
    "windows-1251": "cp1251",
    MARC8: "ansel",
    UTF8: "utf8sig cesu8 utf16 utf16le utf16be",  # UTF-16 shows itself, and reaches the readers as UTF-8
}
_CODECS = {"big5": "cp950", "gbk": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949", "iso2022_jp": "iso2022_jp_ext"}
_PUNCTUATION = re.compile("[^a-z0-9]")
_NAMES = {alias: name for name, aliases in _ALIASES.items() for alias in (_PUNCTUATION.sub("", name), *aliases.split())}
_MARKUP = bytes(range(0x1D, 0x5C)) + b"\\u0041 xn--a.b"
# The bytes of the characters that Windows-1252 has where Latin-1 has controls.
WINDOWS_SIGNS = {ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(0x80, 0xA0)}
_EXTEND = "workbench-extensions"


def encoding_named(name: str) -> str:
    """Our name for it. No name at all leaves each record to be judged by its bytes."""
    if not name:
        return ""
    with suppress(LookupError, ValueError):
        if known := _NAMES.get(_PUNCTUATION.sub("", name.lower())):
            return known
        codec = codecs.lookup(name).name
        if _MARKUP.decode(codec, _EXTEND) == _MARKUP.decode():
            return _NAMES.get(_PUNCTUATION.sub("", codec), codec)
    raise WorkbenchError(f'"{name}" is no encoding that MARC records can be read in. Usual ones: {", ".join(LABELS)}.')


def label_of(name: str) -> str:
    return LABELS.get(name, name).partition(" (")[0]


def codec_of(name: str) -> str:
    return _CODECS.get(name, name)


def decode_code_page(data: bytes, name: str) -> str:
    """Bytes that stand for no character become placeholders."""
    return data.decode(codec_of(name), _EXTEND)


def western_bytes(text: str) -> bytes:
    """In Windows-1252 and Latin-1 at once, since programs mix them. Raises UnicodeError."""
    return text.translate(WINDOWS_SIGNS).encode("latin-1")


def _extended(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    codec, code = error.encoding, error.object[error.start : error.start + 2]
    if codec == "gb18030" and code[0] == 0x80:
        return "€", error.start + 1
    if codec not in ("cp950", "big5hkscs", "gb18030", "cp932", "euc_jp", "cp949") or len(code) < 2 or code[1] < 0x40:
        # Never past a delimiter or a terminator.
        unknown = code[:1] + re.split(rb"[\0-\x1f]", error.object[error.start + 1 : error.end])[0]
        return placeholder(unknown), error.start + len(unknown)
    # Both bytes are passed, or the second would pair up with the next character's first.
    with suppress(UnicodeDecodeError):
        if codec in ("cp950", "big5hkscs"):
            return code.decode("big5hkscs" if codec == "cp950" else "cp950"), error.start + 2
        if codec == "euc_jp" and min(code) > 0xA0 and max(code) < 0xFF:
            return _as_shift_jis(code).decode("cp932"), error.start + 2
    return placeholder(code), error.start + 2


def _as_shift_jis(code: bytes) -> bytes:
    """The same row and cell. Python has Windows' extra rows (①, 髙) for Shift JIS only."""
    lead, trail = divmod((code[0] - 0xA1) * 94 + code[1] - 0xA1, 188)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])


codecs.register_error(_EXTEND, _extended)
