"""Reconciling an ISO 2709 record's bytes with its Leader/09 or a named encoding, and reporting what disagrees."""

import re

from workbench.marc.encodings import legacy_cjk
from workbench.marc.encodings.code_pages import MARC8, UTF8, label_of
from workbench.marc.encodings.judging import (
    HALVES_JOINED,
    NAMES,
    decode,
    high_bytes,
    is_valid_utf8,
    judge,
    may_be_windows,
    oddities,
    without_surrogates,
)
from workbench.marc.encodings.marc8_decode import escapes_are_sound
from workbench.marc.encodings.named import ISO_2022_JP, advice, decode_named, overruling
from workbench.marc.encodings.placeholders import listed, placeholder_warnings
from workbench.marc.fields import in_utf8, quoted
from workbench.marc.layout import (
    FIELD_END,
    Encoding,
    Mending,
    join_open,
    labelled,
    leader_of,
    raw_fields,
    split_fields,
    with_source,
)

_LABELS = {"a": "UTF-8", " ": "MARC-8"}
# Two characters of Big5 or GBK that are also good ANSEL, as 中文 is.
_DOUBLE_BYTES = re.compile(rb"[\xa1-\xc8](?:[@-\xfe][\xa1-\xc8][@-\xfe]|(?<=\x1f..)[@-\xfe](?![a-z]))")
_FIRST_BYTES = re.compile(rb"[\xa1-\xc8]")


def reconciled(data: bytes, named: str, warnings: list[str]) -> bytes:
    """The stored form of a record whose structure is sound. `named` is the encoding that the user gave, if any."""
    if named and (stored := _as_named(data, named, warnings)):
        return stored
    if _is_as_labelled(data):
        return data
    if data.isascii() and ISO_2022_JP.search(data):
        warnings.append("its text is ISO-2022-JP, and is read as that")
        return with_source(_decoded(data, "iso2022_jp", warnings), Mending.ENCODING, data)
    if not is_valid_utf8(data):
        if (joined := without_surrogates(data)) != data and is_valid_utf8(joined):
            warnings.append(HALVES_JOINED)
            return with_source(_decoded(data, UTF8, warnings), Mending.ENCODING, data)
        if likely := legacy_cjk.likely_encodings(data):
            warnings.append(f"{advice(data, likely[0])}. Until then its bytes are kept as they are")
            return with_source(_taken_as(data, Encoding.UNKNOWN), Mending.ENCODING, data)
    warnings += _encoding_warnings(data)
    return data


def _as_named(data: bytes, named: str, warnings: list[str]) -> bytes | None:
    """None if the name says nothing new of this record, or cannot be true of it."""
    if data.isascii() and 0x1B not in data:
        return None
    if other := overruling(data, named):
        warnings.append(f"its text is {label_of(other)} rather than {label_of(named)}, and is read as that")
        return None
    if named not in (MARC8, UTF8):
        return _decoded(data, named, warnings)
    encoding = Encoding.MARC8 if named == MARC8 else Encoding.UTF8
    if named == UTF8 and is_valid_utf8(without_surrogates(data)) and judge(data) is encoding:
        return None
    stored = data if judge(data) is encoding else _taken_as(data, encoding)
    warnings += _faults(stored)
    return stored


def _taken_as(data: bytes, encoding: Encoding) -> bytes:
    return join_open(leader_of(data), raw_fields(data), encoding)


def _decoded(data: bytes, name: str, warnings: list[str]) -> bytes:
    tags, contents = split_fields(data)
    # Fields are judged together, but the shifts of ISO 2022 must not run from one into the next.
    together = contents if data.isascii() else [FIELD_END.join(contents)]
    texts = "\x1e".join([decode_named(content, name) for content in together]).split("\x1e")
    fields = list(zip(map(bytes.decode, tags), texts, strict=True))
    warnings += placeholder_warnings(fields)
    return join_open(labelled(leader_of(data), Encoding.UTF8), list(map(in_utf8, fields)), Encoding.UTF8)


def _unusual(data: bytes) -> list[tuple[str, bytes]]:
    return [(tag.decode(), content) for tag, content in raw_fields(data) if not content.isascii() or 0x1B in content]


def _faults(data: bytes) -> list[str]:
    return [f"field {tag} {fault}" for tag, content in _unusual(data) if (fault := _fault(content, judge(data)))]


def _encoding_warnings(data: bytes) -> list[str]:
    encoding, unusual, warnings = judge(data), _unusual(data), _faults(data)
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
    if data[9] != 0x20 or (0x1B in data and not escapes_are_sound(data)):
        return False
    if data.isascii():
        return True
    if judge(data) is not Encoding.MARC8 or oddities(data) or may_be_windows(data):
        return False
    return 0x1B in data or not (_FIRST_BYTES.search(high_bytes(data)) and _DOUBLE_BYTES.search(data))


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
