"""MarcEdit's .mrk, the MARCMaker text format: `=245  10$aTitle`."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import pairwise

from workbench.marc.encodings.judging import HIGH_BYTE
from workbench.marc.encodings.mnemonics import expand, protect
from workbench.marc.fields import TextField, is_control, quoted
from workbench.marc.formats.textual import BLANK, LINE_BREAK, assemble, decode_text, is_marc8_text, lines_of
from workbench.marc.stream import ByteStream, Cut
from workbench.marc.values import Damaged, Unwritable

SIGNATURE = re.compile(rb"(?:\A|[\r\n\xbf])[ \t]*=(?:LDR|[0-9]{3})[ \t]")
CONTROL_NUMBER = re.compile(rb"=001  ?([ -~]{1,60})")

_NEXT_RECORD = rb"[\r\n](?:\xef\xbb\xbf)?[ \t]{0,99}=%b[ \t]"
_LINE_BREAKS = re.compile(rb"[\r\n][ \t\r\n]*+")
_CONTROL_LINES = re.compile(rb"(?:\xef\xbb\xbf)?(?:=00[1-9] [^\r\n]*+(?:\r\n?|\n)|(?!))++")
_UNREPEATABLE = re.compile(rb"[\r\n]=(001|008|245) ")
_TWO_RECORDS = re.compile("(?>.*?00[18] )(?>.*?245 )(?>.*?00[18] ).*?245")
_LINE = re.compile(r"=(...)(?:  ?|\t|\Z)(.*)", re.DOTALL)
# A field's line that has lost its = or its tag, which must not pass for the rest of the line before.
_BROKEN_LINE = re.compile(r"=\S|(?:LDR|00\d)  |\w{3}  ?[\\#\d ]{2} ?\$")
# The script code $1 is often left unescaped: in 066 $c, in $6, and in the escape to EACC.
_DELIMITER = re.compile(r"(?<!\x1b)(?<!\{esc\})\$")
_SCRIPT_CODE = re.compile("(\x1f6 ?[0-9]{3}-[0-9]+ ?/ ?)\x1f1")
_NOT_COMMENTS = re.compile(rb"(?:\A|[\r\n])[ \t\0\x1a\xef\xbb\xbf]*+[^#\r\n]")


def cut_mrk(stream: ByteStream) -> Iterator[Cut]:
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
        yield from (Cut(part) for part in (data[:end], data[end:]) if _NOT_COMMENTS.search(part))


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
    marc8 = is_marc8_text(source, charset)
    named = HIGH_BYTE.sub(lambda byte: b"{%02X}" % byte[0][0], source) if marc8 else source
    lines = _fields_of(decode_text(named, "" if marc8 else charset, warnings), warnings)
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


def _fields_of(text: str, warnings: list[str]) -> list[TextField]:
    """MARCBreaker and mail programs wrap long lines, and people add comments that begin with #."""
    fields: list[tuple[str, list[str]]] = []
    lines = lines_of(text)
    for line, is_apart in zip(lines, _stand_apart(text), strict=True):
        bare = line.lstrip(BLANK)
        may_continue = fields and fields[-1][0] >= "010" and fields[-1][0] != "LDR" and not is_apart
        if (match := _LINE.fullmatch(bare)) and not bare.startswith("= "):
            fields.append((match[1], [match[2]]))
        elif bare.startswith("#") and not (may_continue and _is_cut(fields[-1][1][-1], line)):
            if may_continue and bare[1:2].isalnum():
                warnings.append(f"the line {quoted(line)} is taken for a comment, and left out")
        elif may_continue and not _BROKEN_LINE.match(bare):
            tag, parts = fields[-1]
            if not _is_cut(parts[-1], line) and not bare.startswith("$"):
                warnings.append(f"the line {quoted(line)} is read as the rest of field {tag}, after a space")
            is_spaced = parts[-1].endswith(" ") or (bare.startswith("$") and bare == line)
            parts.append(bare if is_spaced else f" {bare}")
        else:
            raise Damaged(f"the line {quoted(bare)} does not begin with = and a tag")
    return [(tag, "".join(parts)) for tag, parts in fields]


def _is_cut(before: str, line: str) -> bool:
    """Whether a line was broken at a space, which is still on one side."""
    return before.endswith(" ") or (line[0] in " \t" and not line.lstrip().startswith("# "))


def _stand_apart(text: str) -> list[bool]:
    """For each line that is not blank, whether more blank lines than usual come before it."""
    numbers = [number for number, line in enumerate(LINE_BREAK.split(text)) if line.strip(BLANK)]
    gaps = [after - before for before, after in pairwise(numbers)]
    usual = min(gaps, default=1)
    return [True, *[gap > usual for gap in gaps]][: len(numbers)]


def _leader(text: str) -> str:
    return expand(text.replace("\\", " "), False, [])


def _delimited(tag: str, text: str) -> str:
    """A backslash is a blank in control fields and indicators, and itself elsewhere."""
    marked = _DELIMITER.sub("\x1f", text) if "\x1b" in text or "{esc}" in text else text.replace("$", "\x1f")
    if is_control(tag, marked):
        return text.replace("\\", " ")
    if "\x1f1" in marked:
        marked = _SCRIPT_CODE.sub(r"\1$1", marked)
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
