"""MARCXML, bare or inside any wrapper such as OAI-PMH or SRU.

Each record is cut out by its tags and parsed alone. So a bad record costs no other, and no DTD ever reaches the
parser: there are no entities to expand and nothing to fetch.
"""

import re
from collections.abc import Iterable, Iterator
from html import unescape
from xml.parsers import expat

from workbench.marc.fields import TextField, has_subfields, quoted
from workbench.marc.limits import MAX_RECORD
from workbench.marc.placeholders import placeholder
from workbench.marc.stream import Cut, Stream
from workbench.marc.textual import assemble, control_field, data_field, decode_text
from workbench.marc.values import Damaged

_PREFIX = rb"(?:[\w.-]{1,50}+:)?"
SIGNATURE = re.compile(rb"(?:<|&lt;)%b(?:leader[\s>&]|(?:control|data)field\s|subfield\s)" % _PREFIX)
CONTROL_NUMBER = re.compile(rb"""tag\s*=\s*["']001["'][^<>]{0,99}>([ -;=-~]{1,60})<""")

_LANDMARK = re.compile(rb"<(?:!--|!\[CDATA\[|(/?)%brecord(?:\s[^<>]{0,9999})?/?>)" % _PREFIX)
# What ends a comment or a CDATA section, or shows that nothing will.
_SECTION_ENDS = {b"<!--": re.compile(rb"(-->)|<!--"), b"<![CDATA[": re.compile(rb"(\]\]>)|<!\[CDATA\[")}
_COMMENT = re.compile(rb"<!--(?:[^<-]++|<(?!!--)|-(?!->)|(?!))*+-->")
_ELEMENT = re.compile(rb"<([A-Za-z_][\w.:-]{0,99})")
_DELETED = re.compile(rb"""<%bheader\s[^<>]{0,999}status\s*=\s*["']deleted""" % _PREFIX)
_DECLARATION = re.compile(rb"""<\?xml[^<>]{1,99}encoding\s*=\s*["']([\w.-]{1,30})""")
# SRU may pack a record as a string: escaped, or in a CDATA section.
_PACKED = re.compile(r"[<:]recordData>\s*+(?:<!\[CDATA\[(.*)\]\]>|(&lt;[^<]*+))", re.DOTALL)
_PACKED_START = re.compile(r"<(?:[\w.-]{1,50}:)?record[\s>]")
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
_CHILDREN = {"": {"record"}, "record": {"leader", "controlfield", "datafield"}, "datafield": {"subfield"}}


def declared_charset(head: bytes) -> str:
    """Empty for the Unicode encodings, which the bytes themselves show."""
    match = _DECLARATION.search(head, 0, 999)
    name = match[1].decode().lower() if match else ""
    return "" if name.startswith("utf") else name


def root_name(head: bytes) -> bytes:
    match = _ELEMENT.search(_COMMENT.sub(b"", head))
    return match[1] if match else b""


def may_hold_marc(head: bytes) -> bool:
    """For a file with no MARC element near its start: a harvest may open with many deleted records."""
    return _DELETED.search(head) is not None


def cut_xml(stream: Stream) -> Iterator[Cut]:
    """Cuts before every start tag and after every end tag of a `record`, be it MARC's or a wrapper's."""
    root = root_name(stream.peek(1 << 16))
    opened = False
    while match := stream.search(_LANDMARK):
        if match[1] is None:
            _pass_section(stream, match[0])
        elif match[1]:
            stream.skip(len(match[0]))
            yield from _if_record(stream.take(), opened, closed=True)
            opened = False
        else:
            yield from _if_record(stream.take(), opened, closed=False)
            stream.skip(len(match[0]))
            opened = not match[0].endswith(b"/>")
            if not opened:
                yield stream.take()
    last = stream.take_last()
    # A wrapper's `record` is the root only of a single record, which has then been found.
    complete = root.endswith(b"record") or b"</" + root in last.data
    if last.refusal or (complete and not opened):
        yield from _if_record(last, opened, closed=False)
    else:
        yield Cut(last.data, "the file breaks off here, and any records after this are missing")


def _pass_section(stream: Stream, opening: bytes) -> None:
    """Tags in a comment or a CDATA section are only text. One that is never closed hides nothing."""
    stream.skip(len(opening))
    for size in 1 << 8, 1 << 12, 1 << 16, 1 << 20, MAX_RECORD:
        if end := _SECTION_ENDS[opening].search(stream.peek(size)):
            stream.skip(end.end() if end[1] else 0)
            return


def _if_record(cut: Cut, opened: bool, closed: bool) -> Iterator[Cut]:
    """Leaves out the wrapper, and OAI-PMH's notices of deleted records."""
    visible = _COMMENT.sub(b"", cut.data) if b"<!--" in cut.data else cut.data
    if cut.refusal:
        yield cut
    elif SIGNATURE.search(visible):
        yield (
            cut if opened and closed else Cut(cut.data, f"its {'end' if opened else 'start'} tag is missing or damaged")
        )
    elif opened and closed and not _DELETED.search(visible):
        yield Cut(cut.data, "it holds no MARC fields")


def read_xml(source: bytes, charset: str) -> tuple[bytes, list[str]]:
    warnings: list[str] = []
    text = decode_text(source, charset, warnings)
    if "recordData>" in text and (packed := _PACKED.match(text, text.index("recordData>") - 1)):
        text = packed[1] or unescape(packed[2] or "")
        text = text[start.start() :] if (start := _PACKED_START.search(text)) else ""
    record = _RecordParser(text)
    return assemble(record.leaders, record.fields, warnings), warnings


class _RecordParser:
    """Anything but MARCXML's own elements is refused, since it could not be written back."""

    def __init__(self, text: str) -> None:
        self.leaders: list[str] = []
        self.fields: list[TextField] = []
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._subfields: list[tuple[str, str]] = []
        self._stray = ""
        parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(text.encode("utf-8", "surrogatepass"), True)
        except expat.ExpatError as error:
            raise Damaged(f"its XML is not well formed{self._where()}: {expat.ErrorString(error.code)}") from error

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name, parent = name.rpartition(":")[2], self._open[-1][0]
        if name not in _CHILDREN.get(parent, ()):
            raise Damaged(f"it has a {quoted(name)} element{self._where()}, where MARCXML allows none")
        self._pass_space(parent)
        self._open.append((name, attributes))

    def _end(self, _name: str) -> None:
        name, attributes = self._open[-1]
        if name in _CHILDREN:
            self._pass_space(name)
        text = "".join(self._text)
        self._text.clear()
        if name == "subfield":
            self._subfields.append((attributes.get("code", ""), text))
        elif name == "datafield":
            indicators = attributes.get("ind1"), attributes.get("ind2")
            tag, text = data_field(attributes.get("tag", ""), indicators, self._subfields)
            self.fields.append((tag, text[:2] + self._stray + text[2:]))
            self._subfields, self._stray = [], ""
        elif name == "controlfield":
            self.fields.append(control_field(attributes.get("tag", ""), text))
        elif name == "leader":
            self.leaders.append(text)
        self._open.pop()

    def _pass_space(self, inside: str) -> None:
        text = "".join(self._text).strip()
        self._text.clear()
        if text and (inside != "datafield" or self._subfields):
            raise Damaged(f"it has the text {quoted(text)} outside any subfield{self._where()}")
        self._stray += text

    def _where(self) -> str:
        tags = [attributes["tag"] for _, attributes in self._open if "tag" in attributes]
        return f" in field {quoted(tags[0])}" if tags else ""


def write_xml(leader: str, fields: Iterable[TextField], warnings: list[str]) -> bytes:
    lines = ["<record>", f"  <leader>{_escaped(leader)}</leader>"]
    for tag, text in fields:
        subfielded = has_subfields(tag, text)
        allowed = _FORBIDDEN.sub(lambda match: placeholder(match[0].encode()), text)
        if not subfielded:
            allowed = allowed.replace("\x1f", placeholder(b"\x1f"))
        if allowed != text:
            warnings.append(f"field {tag} has control characters that XML forbids; they are written as \ufffd{{…}}")
        if not subfielded:
            lines.append(f'  <controlfield tag="{tag}">{_escaped(allowed)}</controlfield>')
            continue
        head, *parts = allowed.split("\x1f")
        lines.append(f'  <datafield tag="{tag}" ind1="{_attribute(head[0])}" ind2="{_attribute(head[1])}">')
        lines += [f'    <subfield code="{_attribute(part[0])}">{_escaped(part[1:])}</subfield>' for part in parts]
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()


def _escaped(text: str) -> str:
    # A parser would turn a bare carriage return into a line feed.
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _attribute(character: str) -> str:
    return f"&#{ord(character)};" if character in '&<>"\t\r\n' else character
