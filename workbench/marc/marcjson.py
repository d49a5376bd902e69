"""MARC-in-JSON: an array of records, or one record after another."""

import json
import re
from collections.abc import Iterable, Iterator

from workbench.marc.fields import TextField, has_subfields, quoted
from workbench.marc.limits import MAX_JSON_DEPTH, MAX_PARTS
from workbench.marc.stream import Cut, Stream
from workbench.marc.textual import assemble, control_field, data_field, decode_text
from workbench.marc.values import Damaged

_STRING = rb'"(?:[^"\\\n]++|\\.|(?!))*+"'
# Some exports put an id or a date before the leader.
_OTHER_MEMBERS = (
    rb'(?:"(?!leader"|fields")[^"]{1,50}"\s*:\s*(?:"[^"]{0,999}"|[\w.+-]{1,50}|\{[^{}]{0,999}\})\s*,\s*|(?!)){0,20}+'
)
# Records are cut where the next begins, so that one with a bracket or a quotation mark missing costs no other.
SIGNATURE = re.compile(rb'\{\s*+%b"(?:leader"\s*:|fields"\s*:\s*\[\s*(?:\]|\{\s*"[^"]{0,3}"))' % _OTHER_MEMBERS)
CONTROL_NUMBER = re.compile(rb'"001"\s*:\s*"([ !#-~]{1,60})"')

# An array of records, alone or as a member of an object: {"records": [
_OPENING = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:(\{\s*%b"[^"]{1,50}"\s*:\s*)?(\[)\s*)?' % _OTHER_MEMBERS)
_BETWEEN = b" \t\r\n,[]\x1a\xef\xbb\xbf"
_MARC_KEY = re.compile(rb'"(?:leader|(?:sub)?fields)"')


def _nested(depth: int) -> bytes:
    inner = b"|" + _nested(depth - 1) if depth > 1 else b""
    return rb'[\[{](?:[^"\[\]{}]++|%b%b|(?!))*+[\]}]' % (_STRING, inner)


# One object with its brackets balanced, nested no deeper than the limit.
_VALUE = re.compile(_nested(MAX_JSON_DEPTH))

Members = tuple[tuple[str, object], ...]  # an object, with its order and any repeated keys


def cut_json(stream: Stream) -> Iterator[Cut]:
    found = stream.search(SIGNATURE)
    cut = stream.take() if found else stream.take_last()
    opening = _OPENING.fullmatch(cut.data)
    if cut.refusal or not opening:
        yield cut
    while found:
        stream.skip(1)
        found = stream.search(SIGNATURE)
        cut = stream.take() if found else stream.take_last()
        rest = cut.data
        if record := _VALUE.match(rest, 0, MAX_PARTS if cut.refusal else len(rest)):
            yield Cut(record[0])
            rest = rest[record.end() :]
        in_array, in_object = (opening[2], opening[1]) if opening and not found else (None, None)
        if cut.refusal:
            yield Cut(rest, cut.refusal)
        elif in_object and rest.lstrip().startswith(b"]") and not _MARC_KEY.search(rest):
            return
        elif rest.strip(_BETWEEN):
            yield Cut(rest.lstrip(b", \t\r\n") if record else rest)
        elif in_array and b"]" not in rest:
            yield Cut(rest, "the file breaks off here, and any records after this are missing")


def read_json(source: bytes, charset: str) -> tuple[bytes, list[str]]:
    warnings: list[str] = []
    leaders, fields = [], []
    for key, value in _members(_load(source, decode_text(source, charset, warnings)), "the record"):
        if key == "leader":
            leaders.append(_string(value, "the leader"))
        elif key == "fields":
            fields += [_field(tag, content) for tag, content in _listed_members(value, "the list of fields")]
        else:
            warnings.append(f"its JSON member {quoted(key)} is no part of a MARC record, and is left out")
    return assemble(leaders, fields, warnings), warnings


def _load(source: bytes, text: str) -> object:
    too_deep = Damaged(f"its JSON is nested more than {MAX_JSON_DEPTH} deep, which is the limit")
    try:
        # Numbers stay as they were written: a 001 may be given as one.
        value = json.loads(
            text.rstrip(", \t\r\n"), object_pairs_hook=tuple, parse_int=str, parse_float=str, strict=False
        )
    except json.JSONDecodeError as error:
        raise Damaged(f"its JSON is not well formed at {quoted(text[max(error.pos - 20, 0) :][:40])}") from error
    except RecursionError as error:
        raise too_deep from error
    if isinstance(value, tuple) and not _VALUE.match(source.lstrip().replace(b"\n", b" ")):
        raise too_deep
    return value


def _field(tag: str, content: object) -> TextField:
    if isinstance(content, str):
        return control_field(tag, content)
    what = f"field {quoted(tag)}"
    members = _members(content, what)
    parts = dict(members)
    if len(parts) < len(members) or not parts.keys() <= {"ind1", "ind2", "subfields"}:
        raise _misshapen(what)
    indicators = [_string(parts.get(key) or " ", what) for key in ("ind1", "ind2")]
    subfields = _listed_members(parts.get("subfields", []), what)
    return data_field(tag, indicators, [(code, _string(value, what)) for code, value in subfields])


def _members(value: object, what: str) -> Members:
    if not isinstance(value, tuple):
        raise _misshapen(what)
    return value


def _listed_members(value: object, what: str) -> list[tuple[str, object]]:
    if not isinstance(value, list):
        raise _misshapen(what)
    return [member for entry in value for member in _members(entry, what)]


def _string(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise _misshapen(what)
    return value


def _misshapen(what: str) -> Damaged:
    return Damaged(f"{what} is not laid out as MARC-in-JSON")


def write_json(leader: str, fields: Iterable[TextField], _warnings: list[str]) -> bytes:
    record = {"leader": leader, "fields": [{tag: _content(tag, text)} for tag, text in fields]}
    return json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode()


def _content(tag: str, text: str) -> object:
    if not has_subfields(tag, text):
        return text
    head, *parts = text.split("\x1f")
    return {"ind1": head[0], "ind2": head[1], "subfields": [{part[0]: part[1:]} for part in parts]}
