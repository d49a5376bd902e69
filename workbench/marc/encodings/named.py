"""Reading in an encoding that a user or a declaration has named. A file of copied records may not all be in it."""

import re
from contextlib import suppress

from workbench.marc.encodings.code_pages import MARC8, UTF8, decode_code_page, label_of, western_bytes
from workbench.marc.encodings.judging import high_bytes, is_valid_utf8, oddities, without_surrogates
from workbench.marc.encodings.legacy_cjk import STANDARDS, is_plausible
from workbench.marc.encodings.marc8_decode import ESCAPE
from workbench.marc.encodings.placeholders import PLACEHOLDER
from workbench.marc.fields import quoted

# It names itself, by an escape that MARC-8 does not have.
ISO_2022_JP = re.compile(rb"\x1b\$[@B]")

_LINE = re.compile(rb"[^\r\n\x1e]+|.", re.DOTALL)
_RUN = re.compile("[^\0-\x7f]+")
_LONGEST_CHANCE = 12  # bytes above ASCII that may be valid UTF-8 by chance, as those of 鲁迅 in GBK are
# Chance gives a jumble of rare letters. UTF-8 has Latin ones inside words, a copyright date, or whole words.
_LATIN = "[\xa0-\u024f\u02b9-\u02bc\u0300-\u036f]"
# Slow to compile, and seldom needed.
_LIKELY_UTF8 = f"(?<=[^\x1f$][A-Za-z]){_LATIN}+|{_LATIN}+(?=[A-Za-z])|©|[\u0410-\u044f]{{3,}}|[\u1e00-\ud7ff]+"


def overruling(data: bytes, name: str) -> str:
    """UTF-8 or MARC-8, if the record is beyond doubt in that instead."""
    if name != UTF8 and not data.isascii() and _is_all_utf8(_unwrapped(data, name), name):
        return UTF8
    if name in (MARC8, UTF8) or name.startswith("iso2022"):
        return ""
    is_ansel = name in STANDARDS and not data.isascii() and not oddities(data) and _is_inside_words(data)
    return MARC8 if ESCAPE.search(data) or (is_ansel and not is_plausible(data, name)) else ""


def decode_named(data: bytes, name: str) -> str:
    """A field or a line that is sound UTF-8 is read as that."""
    if name == UTF8 or data.isascii():
        return decode_code_page(without_surrogates(data), name)
    if _is_all_utf8(data := _unwrapped(data, name), name):
        return data.decode()
    lines = _LINE.findall(data)
    return "".join([line.decode() if _is_utf8(line, name) else decode_code_page(line, name) for line in lines])


def advice(data: bytes, name: str) -> str:
    """What to tell someone whose record looks like this encoding."""
    runs = _RUN.findall(PLACEHOLDER.sub(" ", decode_named(data, name)))
    return (
        f"its text is neither UTF-8 nor MARC-8, and looks like {label_of(name)}, in which it has "
        f"{quoted(max(runs, key=len, default=''))}. If that is right, read the file with --encoding {name}, "
        "or choose that encoding when you open it"
    )


def _unwrapped(data: bytes, name: str) -> bytes:
    """The bytes as they were, if some program has taken them for Windows-1252 and written that in UTF-8."""
    with suppress(UnicodeError):
        if name in STANDARDS and is_plausible(earlier := western_bytes(data.decode()), name):
            return earlier
    return data


def _is_all_utf8(data: bytes, name: str) -> bool:
    return is_valid_utf8(data) and (_is_utf8(data, name) or not is_plausible(data, name))


def _is_utf8(line: bytes, name: str) -> bool:
    """In a record that is otherwise in the named encoding."""
    if not is_valid_utf8(line):
        return False
    if name not in STANDARDS or len(high_bytes(line)) > _LONGEST_CHANCE or "\ufffd" in decode_code_page(line, name):
        return True
    return re.sub(_LIKELY_UTF8, "", line.decode()).isascii()


def _is_inside_words(data: bytes) -> bool:
    """Whether some byte above ASCII stands among Latin letters, as ANSEL's do."""
    return re.search(rb"(?<![\x1f\x80-\xff])[A-Za-z][\x80-\xff]{1,2}[a-z]|[\x80-\xff][A-Za-z][a-z]", data) is not None
