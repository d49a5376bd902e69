"""A stored record, with or without changes, as the bytes of an output format."""

import re
from collections.abc import Iterator

from workbench.marc.encodings.judging import NAMES, is_valid_utf8, judge
from workbench.marc.encodings.marc8_encode import encode_as_references, encode_marc8
from workbench.marc.encodings.placeholders import listed
from workbench.marc.encodings.script_codes import with_scripts_declared
from workbench.marc.encodings.spelling import Speller, known_spellings, spelled, speller
from workbench.marc.fields import TextField, in_utf8, regular, text_fields
from workbench.marc.formats.marcjson import write_json
from workbench.marc.formats.marcxml_writing import write_xml
from workbench.marc.formats.mrk import write_mrk
from workbench.marc.layout import (
    Encoding,
    Mending,
    RawField,
    is_open,
    iso_lengths,
    join_iso,
    labelled,
    leader_of,
    raw_fields,
    without_source,
)
from workbench.marc.limits import MAX_ISO_RECORD
from workbench.marc.record import leader_bytes, text_field
from workbench.marc.values import Encoded, Format, Revision, Unwritable

_TEXT_WRITERS = {Format.XML: write_xml, Format.JSON: write_json, Format.MRK: write_mrk}
_TARGETS = {Format.MARC: Encoding.UTF8, Format.MARC8: Encoding.MARC8}
_UNPRINTABLE = re.compile(rb"[^ -~]")


def encode(data: bytes, revision: Revision | None, to: Format) -> Encoded:
    """Raises Unwritable if the format cannot hold the record."""
    if revision is None and to is Format.SAME and not is_open(data):
        return Encoded(data, ())
    data, mending, source = without_source(data)
    if mending and _leaves_source_alone(data, mending, revision, to):
        if revision and leader_bytes(revision.leader) == leader_of(data):
            revision = revision._replace(leader=leader_of(source).decode("latin-1"))
        return encode(source, revision, to)
    own = judge(data)
    if own is Encoding.UNKNOWN and to is not Format.SAME:
        raise Unwritable("its encoding is not known, so it cannot be written in another. Name it with --encoding")
    leader = leader_bytes(revision.leader) if revision else leader_of(data)
    warnings: list[str] = []
    if to in _TEXT_WRITERS:
        fields = _as_text(data, revision, warnings)
        return Encoded(_TEXT_WRITERS[to](_text_leader(leader, fields, warnings), fields, warnings), tuple(warnings))
    target = _TARGETS.get(to, Encoding.UTF8 if own is Encoding.WINDOWS else own)
    # A file asked for in UTF-8 must be valid UTF-8 throughout.
    if target is not own or (to is Format.MARC and not is_valid_utf8(data)):
        if to is Format.SAME:
            warnings.append(f"the record was in {NAMES[own]}, which MARC 21 does not allow; it is written in UTF-8")
        written = _transcoded(labelled(leader, target), _as_text(data, revision, warnings), target, warnings)
    elif revision is None and not is_open(data):
        written = labelled(data, own)
    else:
        raw = _revised(data, revision, warnings)
        # Escapes may have stood for scripts that the record did not use before.
        raw = with_scripts_declared(raw, warnings) if mending and own is Encoding.MARC8 else raw
        written = join_iso(labelled(leader, own), raw)
    if target is own and written[9] != data[9]:
        warnings.append(f"Leader/09 is corrected to say {NAMES[own]}")
    return Encoded(written, tuple(warnings))


def _leaves_source_alone(mended: bytes, mending: Mending, revision: Revision | None, to: Format) -> bool:
    """Whether to write a mended record as it came. Once any of its own text changes, all of it is written mended."""
    if revision is None and to is Format.SAME:
        return True
    if mending is Mending.ENCODING or (to is not Format.SAME and _TARGETS.get(to) is not judge(mended)):
        return False
    return revision is None or sum(isinstance(field, int) for field in revision.fields) == len(raw_fields(mended))


def _as_text(data: bytes, revision: Revision | None, warnings: list[str]) -> list[TextField]:
    fields = text_fields(data, judge(data))
    if revision:
        fields = [fields[field] if isinstance(field, int) else text_field(field) for field in revision.fields]
    for tag, text in fields:
        if "\ufffd" in text:
            warnings += _placeholder_warning(tag, text)
    return [(tag, regular(tag, text)) for tag, text in fields]


def _text_leader(leader: bytes, fields: list[TextField], warnings: list[str]) -> str:
    """With the lengths it would have in ISO 2709, so that converting the output changes nothing."""
    plain = _UNPRINTABLE.sub(b" ", leader[:20]) + b"4500"
    if _UNPRINTABLE.search(leader):
        warnings.append(f'the leader has control characters, and is written as "{plain.decode()}"')
    size, base = iso_lengths(len(fields), len("".join([text for _, text in fields]).encode()))
    if size > MAX_ISO_RECORD:
        size = base = 0
    return (b"%05d%ba22%05d%b" % (size, plain[5:9], base, plain[17:])).decode()


def _transcoded(leader: bytes, fields: list[TextField], target: Encoding, warnings: list[str]) -> bytes:
    if target is Encoding.UTF8:
        return join_iso(leader, list(map(in_utf8, fields)))
    declared: list[str] = []
    written = join_iso(leader, with_scripts_declared(_spelled_all(fields, encode_marc8), declared))
    if judge(written) is not Encoding.MARC8:
        # A few runs of ANSEL, such as ©♭, are also valid UTF-8.
        return join_iso(leader, _spelled_all(fields, encode_as_references))
    warnings += declared
    return written


def _spelled_all(fields: list[TextField], spell: Speller) -> list[RawField]:
    return [(field[0].encode(), spelled(field, spell, {})) for field in fields]


def _revised(data: bytes, revision: Revision | None, warnings: list[str]) -> list[RawField]:
    """In the record's own encoding. What the revision leaves alone keeps its bytes, down to the subfield."""
    source = raw_fields(data)
    if revision is None:
        return source
    own = judge(data)
    if own is Encoding.UTF8 and is_valid_utf8(data):
        # Sound UTF-8 has one spelling, so what is left alone gets its own bytes back.
        return [source[field] if isinstance(field, int) else in_utf8(text_field(field)) for field in revision.fields]
    copied = {field for field in revision.fields if isinstance(field, int)}
    replaced = [content for index, (_, content) in enumerate(source) if index not in copied]
    kept, spell = known_spellings(replaced, own), speller(own)
    fields = []
    for field in revision.fields:
        if isinstance(field, int):
            fields.append(source[field])
            continue
        tag, text = text_field(field)
        fields.append((tag.encode(), spelled((tag, text), spell, kept)))
        if "\ufffd" in text and own is not Encoding.UNKNOWN:
            warnings += _placeholder_warning(tag, "".join(part for part in text.split("\x1f") if part not in kept))
    return fields


def _placeholder_warning(tag: str, text: str) -> Iterator[str]:
    if unknown := listed(text):
        yield f"field {tag} has bytes that are no character ({unknown}); they are written as \ufffd{{…}}, in hex"
