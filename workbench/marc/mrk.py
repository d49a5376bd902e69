"""MarcEdit's .mrk, the MARCMaker text format: `=245  10$aTitle`."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator

from workbench.marc.fields import TextField, is_control, quoted
from workbench.marc.mnemonics import expand, protect
from workbench.marc.stream import Cut, Stream
from workbench.marc.textual import BLANK, assemble, decode_text, is_marc8_text, lines_of
from workbench.marc.values import Damaged, Unwritable

SIGNATURE = re.compile(rb"(?:\A|[\r\n\xbf])[ \t]*=(?:LDR|[0-9]{3})[ \t]")
CONTROL_NUMBER = re.compile(rb"=001  ?([ -~]{1,60})")

_NEXT_RECORD = rb"[\r\n](?:\xef\xbb\xbf)?[ \t]{0,99}=%b[ \t]"
_LINE_BREAKS = re.compile(rb"[\r\n][ \t\r\n]*+")
_CONTROL_LINES = re.compile(rb"(?:\xef\xbb\xbf)?(?:=00[1-9] [^\r\n]*+(?:\r\n?|\n)|(?!))++")
_UNREPEATABLE = re.compile(rb"[\r\n]=(001|008|245) ")
_TWO_RECORDS = re.compile("(?>.*?00[18] )(?>.*?245 )(?>.*?00[18] ).*?245")
_LINE = re.compile(r"=(...)(?:  ?|\t|\Z)(.*)", re.DOTALL)
# The script code $1 is often left unescaped: in 066 $c, in $6, and in the escape to EACC.
_DELIMITER = re.compile(r"(?<!\x1b)(?<!\{esc\})(?:(?<!\$6\d{3}-\d\d/)\$|\$(?!1))")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")


def cut_mrk(stream: Stream) -> Iterator[Cut]:
    """A record starts at its leader. Blank lines prove little: some files have none, and some one after each line."""
    # MARCMaker also lets 000 stand for the leader. Beside LDR, it is a field.
    next_record = re.compile(_NEXT_RECORD % (b"LDR" if b"=LDR" in stream.peek(1 << 16) else b"(?:LDR|000)"))
    found, early = True, b""
    while found:
        found = stream.search(next_record) is not None
        stream.skip(found)
        cut = stream.take() if found else stream.take_last()
        data, early = early + cut.data, b""
        if cut.refusal:
            yield cut._replace(data=data)
            continue
        gaps = _gaps(data)
        # A few programs put the leader after the first control fields.
        if found and _CONTROL_LINES.fullmatch(data, gaps[-1]):
            data, early = data[: gaps[-1]], data[gaps[-1] :]
        end = _end_of_first_record(data, gaps)
        yield from (Cut(part) for part in (data[:end], data[end:]) if part.strip(BLANK.encode()))


def _gaps(data: bytes) -> list[int]:
    """The start, and each place where text resumes after more blank lines than usual."""
    breaks = [(match[0].count(b"\n") or match[0].count(b"\r"), match.end()) for match in _LINE_BREAKS.finditer(data)]
    usual = min((lines for lines, _ in breaks[:-1]), default=1)
    return [0, *(end for lines, end in breaks if lines > usual)]


def _end_of_first_record(data: bytes, gaps: list[int]) -> int:
    """A record that has lost its leader is known by a blank line, and then a field that the one before it had too."""
    first: dict[bytes, int] = {}
    for field in _UNREPEATABLE.finditer(data):
        earlier = first.setdefault(field[1], field.end())
        gap = gaps[bisect(gaps, field.end()) - 1]
        if gap > earlier:
            return gap
    return len(data)


def read_mrk(source: bytes, charset: str) -> tuple[bytes, list[str]]:
    warnings: list[str] = []
    marc8 = is_marc8_text(source)
    named = _HIGH_BYTE.sub(lambda byte: b"{%02X}" % byte[0][0], source) if marc8 else source
    lines = [_tag_and_text(line) for line in lines_of(decode_text(named, charset, warnings))]
    leader_tag = "LDR" if b"=LDR" in source else "000"
    leaders = [_leader(text) for tag, text in lines if tag == leader_tag]
    # Where blank lines end the records, one with a second 001 and 245 is just as it was in the catalog.
    if _TWO_RECORDS.match(" ".join(tag for tag, _ in lines)) and _gaps(source)[-1] < len(source):
        raise Damaged("it looks like two records run together, the second without its leader")
    marc8 = marc8 or any(leader[9:10] == " " for leader in leaders)
    fields = []
    for tag, text in lines:
        if tag != leader_tag:
            unknown: list[str] = []
            fields.append((tag, expand(_delimited(tag, text), marc8, unknown)))
            if unknown:
                warnings.append(f"field {tag} has {{{unknown[0]}}}, which is no known mnemonic and is kept as text")
    return assemble(leaders, fields, warnings), warnings


def _tag_and_text(line: str) -> TextField:
    match = _LINE.fullmatch(line)
    if not match:
        raise Damaged(f"the line {quoted(line)} does not begin with = and a tag")
    return match[1], match[2]


def _leader(text: str) -> str:
    return expand(text.replace("\\", " "), False, [])


def _delimited(tag: str, text: str) -> str:
    """A backslash is a blank in control fields and indicators, and itself elsewhere."""
    marked = (
        _DELIMITER.sub("\x1f", text) if "$1" in text or "\x1b" in text or "{esc}" in text else text.replace("$", "\x1f")
    )
    if is_control(tag, marked):
        return text.replace("\\", " ")
    if tag == "066":
        marked = marked.replace("\x1fc\x1f1", "\x1fc$1")
    head, delimiter, rest = marked.partition("\x1f")
    return (head.replace("\\", " ") + delimiter + rest) if delimiter else head[:2].replace("\\", " ") + head[2:]


def write_mrk(leader: str, fields: Iterable[TextField], _warnings: list[str]) -> bytes:
    """In UTF-8 with CRLF, as MarcEdit saves it."""
    lines = [f"=LDR  {protect(leader)}"]
    for tag, text in fields:
        if tag == "LDR":
            raise Unwritable("it has a field tagged LDR, which .mrk would take for a leader. Write it as MARCXML")
        if is_control(tag, text):
            line = protect(text).replace(" ", "\\").replace("\x1f", "{1F}")
        else:
            line = protect(text[:2]).replace(" ", "\\") + protect(text[2:]).replace("\x1f", "$")
        lines.append(f"={tag}  {line}")
    return "\r\n".join([*lines, "\r\n"]).encode()
