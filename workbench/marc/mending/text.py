"""Mending a stored record's text, and knowing text that is beyond mending."""

import re

from workbench.marc.encodings.judging import judge
from workbench.marc.encodings.placeholders import PLACEHOLDER
from workbench.marc.encodings.spelling import known_spellings, spelled, speller
from workbench.marc.fields import TextField, in_utf8, is_control, named_fields, quoted, text_fields
from workbench.marc.layout import (
    Encoding,
    Mending,
    is_open,
    join_open,
    leader_of,
    raw_fields,
    with_source,
    without_source,
)
from workbench.marc.mending import blanks, double_encoding, escapes

_NO_CHARACTER = re.compile("\ufffd(?:\\{[0-9A-F]{2,16}\\})?|\x1b")
_EVERYDAY = bytes(range(128)).translate(None, blanks.SIGN_BYTES + bytes(escapes.SIGNS))
_ROUNDS = 2  # escapes may spell doubly encoded text, and that may hide more of them


def undecoded(text: str) -> str:
    """The first piece of a subfield's text that stands for a character that we do not know. Empty if there is none."""
    if ("\ufffd" in text or "\x1b" in text) and (found := _NO_CHARACTER.search(text)):
        return found[0]
    return escapes.unresolved(text) or double_encoding.doubly_encoded(text)


def may_need_mending(data: bytes) -> bool:
    """From the bytes alone, since nearly every record needs none. It errs towards yes."""
    unusual = data.translate(None, _EVERYDAY)
    return is_open(data) or blanks.may_have_stand_ins(data, unusual) or _may_be_garbled(data, unusual)


def _may_be_garbled(data: bytes, unusual: bytes) -> bool:
    return escapes.may_have_escapes(data, unusual) or double_encoding.may_be_double(data, unusual)


def mended(data: bytes, warnings: list[str], keep_source: bool) -> bytes:
    """The stored form of the record as it was meant, with the same fields in the same order."""
    record, earlier, source = without_source(data)
    own = judge(record)
    if own is Encoding.UNKNOWN:
        return data
    leader, given = leader_of(record), text_fields(record, own)
    fields, mending = given, Mending.ENCODING if earlier or own is Encoding.WINDOWS else Mending.SPELLING
    for _ in range(_ROUNDS if _may_be_garbled(record, record.translate(None, _EVERYDAY)) else 0):
        before, fields = fields, _without_escapes(fields, warnings)
        once, fields = fields, _encoded_once(fields, warnings)
        mending = Mending.ENCODING if fields != once else mending
        if fields == before:
            break
    fields = [blanks.with_blanks(field) for field in fields]
    if fields == given and blanks.leader_with_blanks(leader) == leader:
        return data
    stored = _stored(record, given, fields)
    return with_source(stored, mending, source) if keep_source else stored


def _stored(data: bytes, given: list[TextField], fields: list[TextField]) -> bytes:
    """In the record's own encoding, where MARC 21 allows that. Subfields that were sound keep their bytes."""
    own, leader = judge(data), blanks.leader_with_blanks(leader_of(data))
    if own is Encoding.WINDOWS:
        return join_open(leader, list(map(in_utf8, fields)), Encoding.UTF8)
    contents = [
        (tag, content if new == old else spelled(new, speller(own), known_spellings([content], own)))
        for (tag, content), old, new in zip(raw_fields(data), given, fields, strict=True)
    ]
    return join_open(leader, contents, own)


def _without_escapes(fields: list[TextField], warnings: list[str]) -> list[TextField]:
    mended = _with_subfields(fields, [escapes.resolved(text) for text in _subfields(fields)])
    if changed := [old for old, new in zip(fields, mended, strict=True) if old != new]:
        example = quoted(next(filter(None, map(escapes.unresolved, _subfields(changed))), ""))
        warnings.append(f"character escapes in {named_fields(changed)}, such as {example}, are read as the characters")
    return mended


def _encoded_once(fields: list[TextField], warnings: list[str]) -> list[TextField]:
    texts, cause = double_encoding.undone(_subfields(fields))
    mended = _with_subfields(fields, texts)
    if changed := [old for old, new in zip(fields, mended, strict=True) if old != new]:
        warnings.append(f"the text of {named_fields(changed)} was encoded twice ({cause}), and is read as it was meant")
    return mended


def _subfields(fields: list[TextField]) -> list[str]:
    return [part[1:] for tag, text in fields if not is_control(tag, text) for part in text.split("\x1f")[1:]]


def _with_subfields(fields: list[TextField], texts: list[str]) -> list[TextField]:
    """The reverse of `_subfields`. One with bytes that are no character is left, so that it keeps them."""
    rest = iter(texts)

    def refilled(text: str) -> str:
        head, *parts = text.split("\x1f")
        pairs = zip(parts, rest, strict=False)
        return "\x1f".join([head, *[old if PLACEHOLDER.search(old) else old[:1] + new for old, new in pairs]])

    return [(tag, text if is_control(tag, text) else refilled(text)) for tag, text in fields]
