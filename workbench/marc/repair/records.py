"""This module repairs a stored record's text, and recognizes text that is beyond repair."""

import re
from collections.abc import Iterable

from workbench.marc import layout
from workbench.marc.encodings.detect import detect_encoding, is_valid_utf8
from workbench.marc.encodings.field_encoder import encode_field, subfield_bytes, text_encoder
from workbench.marc.encodings.placeholders import PLACEHOLDER
from workbench.marc.fields import TextField, is_control, list_tags, quote, text_fields, to_utf8_field
from workbench.marc.layout import Encoding, Repair
from workbench.marc.repair import blanks, double_encoding, escapes

_NO_CHARACTER = re.compile("\ufffd(?:\\{[0-9A-F]{2,16}\\})?|\x1b")
_EVERYDAY = bytes(range(128)).translate(None, blanks.SIGN_BYTES + bytes(escapes.SIGNS))
_MAX_ROUNDS = 2  # escapes may spell doubly encoded text, and that may hide more of them


def find_undecoded(text: str) -> str:
    """Return the first piece of a subfield that stands for a character that we do not know, or else an empty string."""
    if match := _NO_CHARACTER.search(text):
        return match[0]
    return escapes.find_escape(text) or double_encoding.find_double_encoding(text)


def may_be_undecoded(text: str) -> bool:
    """Return False only if `find_undecoded` finds nothing in any line of the text. This is the quicker on a record."""
    return escapes.MARKUP.search(text) is not None or double_encoding.has_foreign_characters(text)


def may_need_repair(data: bytes) -> bool:
    """Return False only if the record needs no repair. Few do, so this is a quick look at the bytes alone."""
    unusual = data.translate(None, _EVERYDAY)
    return layout.is_open(data) or blanks.may_have_stand_ins(data, unusual) or _may_be_garbled(data, unusual)


def _may_be_garbled(data: bytes, unusual: bytes) -> bool:
    return escapes.may_have_escapes(data, unusual) or double_encoding.may_be_double_encoded(data, unusual)


def repair_record(data: bytes, warnings: list[str], keep_source: bool) -> bytes:
    """Return the stored form of the record as it was meant, with the same fields in the same order."""
    record, earlier_repair, source = layout.split_source(data)
    encoding = detect_encoding(record)
    if encoding is Encoding.UNKNOWN:
        return data
    leader, original = layout.leader_of(record), text_fields(record, encoding)
    fields, repair = original, Repair.ENCODING if earlier_repair or encoding is Encoding.WINDOWS else Repair.SPELLING
    for _ in range(_MAX_ROUNDS if _may_be_garbled(record, record.translate(None, _EVERYDAY)) else 0):
        before, fields = fields, _resolve_escapes(fields, warnings)
        unescaped, fields = fields, _undo_double_encoding(fields, warnings)
        repair = Repair.ENCODING if fields != unescaped else repair
        if fields == before:
            break
    fields = blanks.with_blanks(fields)
    if fields == original and blanks.leader_with_blanks(leader) == leader:
        return data
    stored = _store_repaired(record, original, fields)
    return layout.with_source(stored, repair, source) if keep_source else stored


def _store_repaired(data: bytes, original: list[TextField], fields: list[TextField]) -> bytes:
    """Store the fields in the record's own encoding, if MARC 21 allows it. Unchanged subfields keep their bytes."""
    encoding, leader = detect_encoding(data), blanks.leader_with_blanks(layout.leader_of(data))
    # Valid UTF-8 encodes a text in only one way, so there a subfield gets its own bytes back anyway.
    if encoding is Encoding.WINDOWS or (encoding is Encoding.UTF8 and is_valid_utf8(data)):
        return layout.join_open(leader, list(map(to_utf8_field, fields)), Encoding.UTF8)
    contents = [
        (tag, content if new == old else encode_field(new, text_encoder(encoding), subfield_bytes([content], encoding)))
        for (tag, content), old, new in zip(layout.raw_fields(data), original, fields, strict=True)
    ]
    return layout.join_open(leader, contents, encoding)


def _resolve_escapes(fields: list[TextField], warnings: list[str]) -> list[TextField]:
    suspects = [field for field in fields if escapes.MARKUP.search(field[1])]
    if changes := _changes(suspects, [escapes.resolve_escapes(text) for text in _subfield_texts(suspects)]):
        example = quote(next(filter(None, map(escapes.find_escape, _subfield_texts(changes))), ""))
        warnings.append(f"character escapes in {list_tags(changes)}, such as {example}, are read as the characters")
    return [changes.get(field, field) for field in fields]


def _undo_double_encoding(fields: list[TextField], warnings: list[str]) -> list[TextField]:
    suspects = [field for field in fields if not field[1].isascii()]
    texts, cause = double_encoding.undo_double_encoding(_subfield_texts(suspects))
    if changes := _changes(suspects, texts):
        warnings.append(f"the text of {list_tags(changes)} was encoded twice ({cause}), and is read as it was meant")
    return [changes.get(field, field) for field in fields]


def _subfield_texts(fields: Iterable[TextField]) -> list[str]:
    return [part[1:] for tag, text in fields if not is_control(tag, text) for part in text.split("\x1f")[1:]]


def _changes(fields: list[TextField], texts: list[str]) -> dict[TextField, TextField]:
    """Put new texts into the fields' subfields, in order, and return what each field that they change becomes.

    A subfield with a placeholder is left alone, so that it keeps its bytes.
    """
    rest = iter(texts)

    def refill(text: str) -> str:
        head, *parts = text.split("\x1f")
        pairs = zip(parts, rest, strict=False)
        return "\x1f".join([head, *[old if PLACEHOLDER.search(old) else old[:1] + new for old, new in pairs]])

    refilled = ((tag, text, refill(text)) for tag, text in fields if not is_control(tag, text))
    return {(tag, old): (tag, new) for tag, old, new in refilled if new != old}
