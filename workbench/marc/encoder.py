"""The encoder turns a stored record, with or without changes, into the bytes of an output format."""

import re
from collections.abc import Iterator

from workbench.marc import layout
from workbench.marc.encodings.detect import ENCODING_LABELS, detect_encoding, is_valid_utf8
from workbench.marc.encodings.field_encoder import TextEncoder, encode_field, subfield_bytes, text_encoder
from workbench.marc.encodings.marc8_encode import encode_as_references, encode_marc8
from workbench.marc.encodings.placeholders import list_unknown_bytes
from workbench.marc.encodings.script_codes import declare_scripts
from workbench.marc.fields import TextField, regularize, text_fields, to_utf8_field
from workbench.marc.formats.marcjson import write_json
from workbench.marc.formats.marcxml_writer import write_xml
from workbench.marc.formats.mrk import write_mrk
from workbench.marc.layout import Encoding, RawField, Repair
from workbench.marc.record import leader_bytes, to_text_field
from workbench.marc.values import MAX_ISO_RECORD, Encoded, Format, Revision, Unwritable

_TEXT_WRITERS = {Format.XML: write_xml, Format.JSON: write_json, Format.MRK: write_mrk}
_TARGET_ENCODINGS = {Format.MARC: Encoding.UTF8, Format.MARC8: Encoding.MARC8}
_UNPRINTABLE = re.compile(rb"[^ -~]")


def encode(data: bytes, revision: Revision | None, to: Format) -> Encoded:
    """Return the record's bytes in a format, with any revision applied. Raise Unwritable if it cannot hold them."""
    if revision is None and to is Format.SAME and not layout.is_open(data):
        return Encoded(data, ())
    data, repair, source = layout.split_source(data)
    if repair and _can_write_source(data, repair, revision, to):
        if revision and leader_bytes(revision.leader) == layout.leader_of(data):
            revision = revision._replace(leader=layout.leader_of(source).decode("latin-1"))
        return encode(source, revision, to)
    encoding = detect_encoding(data)
    if encoding is Encoding.UNKNOWN and to is not Format.SAME:
        raise Unwritable("its encoding is not known, so it cannot be written in another. Name it with --encoding")
    leader = leader_bytes(revision.leader) if revision else layout.leader_of(data)
    warnings: list[str] = []
    if to in _TEXT_WRITERS:
        fields = _revised_text_fields(data, revision, warnings)
        return Encoded(_TEXT_WRITERS[to](_text_leader(leader, fields, warnings), fields, warnings), tuple(warnings))
    target = _TARGET_ENCODINGS.get(to, Encoding.UTF8 if encoding is Encoding.WINDOWS else encoding)
    leader = layout.with_leader_09(leader, target)
    # A file asked for in UTF-8 must be valid UTF-8 throughout.
    if target is not encoding or (to is Format.MARC and not is_valid_utf8(data)):
        if to is Format.SAME:
            label = ENCODING_LABELS[encoding]
            warnings.append(f"the record was in {label}, which MARC 21 does not allow; it is written in UTF-8")
        written = _transcode(leader, _revised_text_fields(data, revision, warnings), target, warnings)
    elif revision is None and not layout.is_open(data):
        written = layout.with_leader_09(data, encoding)
    else:
        raw = _revised_raw_fields(data, revision, warnings)
        # Escapes may have stood for scripts that the record did not use before.
        raw = declare_scripts(raw, warnings) if repair and encoding is Encoding.MARC8 else raw
        written = layout.join_iso(leader, raw)
    if target is encoding and written[9] != data[9]:
        warnings.append(f"Leader/09 is corrected to say {ENCODING_LABELS[encoding]}")
    return Encoded(written, tuple(warnings))


def _can_write_source(repaired: bytes, repair: Repair, revision: Revision | None, to: Format) -> bool:
    """Return whether to write a repaired record as it came. If any of its own fields changes, all are repaired."""
    if revision is None and to is Format.SAME:
        return True
    keeps_encoding = to is Format.SAME or _TARGET_ENCODINGS.get(to) is detect_encoding(repaired)
    if repair is Repair.ENCODING or not keeps_encoding:
        return False
    field_count = len(layout.raw_fields(repaired))
    return revision is None or sum(isinstance(field, int) for field in revision.fields) == field_count


def _revised_text_fields(data: bytes, revision: Revision | None, warnings: list[str]) -> list[TextField]:
    fields = text_fields(data, detect_encoding(data))
    if revision:
        fields = [fields[field] if isinstance(field, int) else to_text_field(field) for field in revision.fields]
    warnings += [warning for tag, text in fields for warning in _placeholder_warning(tag, text)]
    return [(tag, regularize(tag, text)) for tag, text in fields]


def _text_leader(leader: bytes, fields: list[TextField], warnings: list[str]) -> str:
    """Return the leader with the lengths it would have in ISO 2709, so that converting the output changes nothing."""
    plain = _UNPRINTABLE.sub(b" ", leader[:20]) + b"4500"
    if _UNPRINTABLE.search(leader):
        warnings.append(f'the leader has control characters, and is written as "{plain.decode()}"')
    size, base = layout.iso_lengths(len(fields), len("".join([text for _, text in fields]).encode()))
    if size > MAX_ISO_RECORD:
        size = base = 0
    return (b"%05d%ba22%05d%b" % (size, plain[5:9], base, plain[17:])).decode()


def _transcode(leader: bytes, fields: list[TextField], target: Encoding, warnings: list[str]) -> bytes:
    if target is Encoding.UTF8:
        return layout.join_iso(leader, list(map(to_utf8_field, fields)))
    script_warnings: list[str] = []
    written = layout.join_iso(leader, declare_scripts(_encode_fields(fields, encode_marc8), script_warnings))
    if detect_encoding(written) is not Encoding.MARC8:
        # A few runs of ANSEL, such as ©♭, are also valid UTF-8.
        return layout.join_iso(leader, _encode_fields(fields, encode_as_references))
    warnings += script_warnings
    return written


def _encode_fields(fields: list[TextField], encode_text: TextEncoder) -> list[RawField]:
    return [(field[0].encode(), encode_field(field, encode_text, {})) for field in fields]


def _revised_raw_fields(data: bytes, revision: Revision | None, warnings: list[str]) -> list[RawField]:
    """Return the fields in the record's own encoding. Each subfield that the revision leaves alone keeps its bytes."""
    source = layout.raw_fields(data)
    if revision is None:
        return source
    encoding = detect_encoding(data)
    # Valid UTF-8 encodes a text in only one way, so there an unchanged subfield gets its own bytes back anyway.
    if encoding is Encoding.UTF8 and is_valid_utf8(data):
        return [source[new] if isinstance(new, int) else to_utf8_field(to_text_field(new)) for new in revision.fields]
    copied = {field for field in revision.fields if isinstance(field, int)}
    replaced = [content for index, (_, content) in enumerate(source) if index not in copied]
    original_bytes = subfield_bytes(replaced, encoding)
    fields = []
    for field in revision.fields:
        if isinstance(field, int):
            fields.append(source[field])
        else:
            tag, text = to_text_field(field)
            fields.append((tag.encode(), encode_field((tag, text), text_encoder(encoding), original_bytes)))
            if encoding is not Encoding.UNKNOWN:
                new_text = "".join(part for part in text.split("\x1f") if part not in original_bytes)
                warnings += _placeholder_warning(tag, new_text)
    return fields


def _placeholder_warning(tag: str, text: str) -> Iterator[str]:
    if unknown := list_unknown_bytes(text):
        yield f"field {tag} has bytes that are no character ({unknown}); they are written as \ufffd{{…}}, in hex"
