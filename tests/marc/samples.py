"""Small records and files for the tests of reading and writing."""

from tests.support import make_record
from workbench.fieldline import to_line
from workbench.marc import Format, Readable, Revision, Unreadable, Writer, encode, from_record, parse, read

WRITTEN = [Format.MARC, Format.MARC8, Format.XML, Format.JSON, Format.MRK]


def iso(*fields, coding=b"a", number=b"n1"):
    """ISO 2709 built without the code under test, from fields such as b"24510|aTitle"."""
    directory = body = b""
    for field in ([b"001" + number] if number else []) + list(fields):
        content = field[3:].replace(b"|", b"\x1f") + b"\x1e"
        directory += b"%b%04d%05d" % (field[:3], len(content), len(body))
        body += content
    base = 25 + len(directory)
    return b"%05dnam %b22%05d a 4500%b\x1e%b\x1d" % (base + len(body) + 1, coding, base, directory, body)


def batch():
    """Three records in decomposed Unicode, with several scripts and every format's reserved characters."""
    return [
        make_record(
            "001 b1",
            "066 ## $c {dollar}1",
            "245 10 $6 880-01 $a Chung-kuo wen hsu\u0308eh / $c Ch\u02bben Mo.",
            "880 10 $6 245-01/{dollar}1 $a 中國 文學 / $c 陳默.",
        ),
        make_record("001 b2", "020 ## $c {dollar}12.50", '500 ## $a <b> & "c" \\ {acute} ^ ', language="eng"),
        make_record("001 b3", "245 00 $a \x98Les \x9ce\u0301te\u0301s $b H₂O ♭", language="fre"),
    ]


def saved(path, to, records=None):
    with Writer(path, to) as writer:
        for record in records or batch():
            writer.write(encode(from_record(record), None, to).data)
    return path


def as_aleph(records):
    text = ""
    for number, record in enumerate(records, 1):
        text += f"{number:09} LDR   L {str(record.leader).replace(' ', '^')}\n"
        for field in record.fields:
            if field.is_control_field():
                text += f"{number:09} {field.tag}   L {field.data.replace(' ', '^')}\n"
            else:
                subfields = "".join(f"$${code}{value}" for code, value in field.subfields)
                text += f"{number:09} {field.tag}{field.indicator1}{field.indicator2} L {subfields}\n"
    return text


def results_of(folder, content, encoding=""):
    path = folder / "input"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read(path, encoding))


def only(folder, content, encoding=""):
    (result,) = results_of(folder, content, encoding)
    assert isinstance(result, Readable), result.cause
    return result


def field_lines(record):
    return [to_line(field) for field in record.fields]


def lines(result):
    return field_lines(parse(result.data))


def numbers(results):
    """Each record's 001, or None for one that was set aside."""
    return [None if isinstance(result, Unreadable) else parse(result.data)["001"].data for result in results]


def title(result):
    return parse(result.data)["245"]["a"]


def with_new_title(data, title, to=Format.SAME):
    record = parse(data)
    record["245"]["a"] = title
    fields = [field if field.tag == "245" else index for index, field in enumerate(record.fields)]
    return encode(data, Revision(str(record.leader), fields), to)


def said(result):
    return " | ".join(result.warnings)
