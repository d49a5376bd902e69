import json
from xml.etree import ElementTree

import pytest
from pymarc import Field, Subfield

from tests.marc.samples import iso, only, said
from tests.support import make_record
from workbench.fieldline import from_line
from workbench.marc import Format, RawRecord, Revision, Unwritable, encode, from_record, parse


def with_new_title(data, title, to=Format.SAME):
    record = parse(data)
    record["245"]["a"] = title
    fields = [field if field.tag == "245" else index for index, field in enumerate(record.fields)]
    return encode(data, Revision(str(record.leader), fields), to)


def test_untouched_fields_and_subfields_keep_their_bytes():
    # Each of these would be spelled differently if it were decoded and encoded again.
    rest, note = b"|b\x1b$1!04 'PB|c\xff&#x00e9;", b"500  |a\x1b)Q\xc4\x1b)!E"
    written = with_new_title(iso(b"24510|aL\xe8u hs\xe8ueh" + rest, note, coding=b" "), "Lü xue")
    assert written == (iso(b"24510|aL\xe8u xue" + rest, note, coding=b" "), ())


def test_a_bad_byte_in_changed_text_is_written_in_hex_and_reported():
    written = with_new_title(iso(b"24510|ahsi \xff|b\xfe"), "xi \ufffd{FF}")
    assert written.data == iso("24510|axi \ufffd{FF}|b".encode() + b"\xfe")
    assert "field 245 has bytes that are no character (0xFF)" in said(written)


@pytest.mark.parametrize("to", [Format.MARC, Format.XML, Format.JSON, Format.MRK])
@pytest.mark.parametrize("coding", [b"a", b" "])
def test_a_bad_byte_survives_in_unicode(tmp_path, to, coding):
    written = encode(iso(b"24510|aa\xffb", coding=coding), None, to)
    assert "field 245" in said(written)
    assert parse(only(tmp_path, written.data.decode()).data)["245"]["a"] == "a\ufffd{FF}b"


@pytest.mark.parametrize(("wrong", "right", "note"), [(b" ", b"a", "é".encode()), (b"a", b" ", b"\xe2e")])
def test_a_changed_record_gets_a_true_leader_09(wrong, right, note):
    written = with_new_title(iso(b"24510|ahsi", b"500  |a" + note, coding=wrong), "xi")
    assert written.data == iso(b"24510|axi", b"500  |a" + note, coding=right)
    assert "Leader/09" in said(written)


def test_a_changed_windows_record_becomes_utf8():
    written = with_new_title(iso(b"24510|ahsi", b"500  |aMalm\xf6"), "xi")
    assert written.data == iso(b"24510|axi", "500  |aMalmö".encode())
    assert "Windows-1252" in said(written)


def test_transcoding_keeps_066_and_script_codes():
    marc8 = iso(b"066  |c$1", b"88010|6245-01/$1|a\x1b$1!04\x1b(B", coding=b" ")
    utf8 = iso(b"066  |c$1", "88010|6245-01/$1|a中".encode())
    assert encode(marc8, None, Format.MARC) == (utf8, ())
    assert encode(utf8, None, Format.MARC8) == (marc8, ())
    assert encode(iso("24510|aé".encode(), coding=b" "), None, Format.MARC).data == iso("24510|aé".encode())


def test_marc8_without_its_066_is_reported():
    assert "066 does not list the character sets $1 (N" in said(encode(iso("500  |a中ж".encode()), None, Format.MARC8))


def test_marc8_is_never_written_so_that_it_reads_as_utf8():
    assert parse(encode(iso("24510|a©♭".encode()), None, Format.MARC8).data)["245"]["a"] == "©♭"


def test_the_limits_of_iso_2709_are_exact():
    def adding(data, size):
        copied = range(len(parse(data).fields))
        return encode(data, Revision(data[:24].decode(), [*copied, from_line("500 ## $a " + "x" * size)]), Format.SAME)

    assert len(RawRecord(adding(iso(), 9994).data).fields(b"500")[0]) + 1 == 9999
    with pytest.raises(Unwritable, match=r"field 500 takes 10,000 bytes.*MARCXML"):
        adding(iso(), 9995)
    nearly = iso(*[b"500  |a" + b"x" * 9000] * 11)
    room = 99_999 - len(nearly) - 17
    assert len(adding(nearly, room).data) == 99_999
    with pytest.raises(Unwritable, match=r"record takes 100,000 bytes.*MARCXML"):
        adding(nearly, room + 1)


@pytest.mark.parametrize("to", list(Format))
@pytest.mark.parametrize("text", ["a\x1eb", "a\x1db", "a\x1fb", "a\ud800"])
def test_text_that_would_break_the_record_is_refused(to, text):
    with pytest.raises(Unwritable, match="field 245"):
        with_new_title(iso(b"24510|aT"), text, to)


@pytest.mark.parametrize("field", [Field("24", subfields=[Subfield("ab", "x")]), Field("a b")])
def test_a_misshapen_field_is_refused(field):
    with pytest.raises(Unwritable):
        encode(iso(), Revision("00000nam a2200000 a 4500", [field]), Format.SAME)


def test_characters_that_xml_forbids():
    data = iso(b"005a|b", "24510|aa\x07b\uffff\r".encode())
    written = encode(data[:22] + b"\x02" + data[23:], None, Format.XML)
    record = ElementTree.fromstring(written.data)
    assert record.findtext("datafield/subfield") == "a\ufffd{07}b\ufffd{EFBFBF}\r"
    assert all(place in said(written) for place in ("leader", "field 005", "field 245"))


def test_json_and_mrk_as_other_programs_expect_them():
    data = from_record(make_record("008 a b", "020 #1 $c {dollar}5 {x} \\"))
    assert json.loads(encode(data, None, Format.JSON).data)["fields"] == [
        {"008": "a b"},
        {"020": {"ind1": " ", "ind2": "1", "subfields": [{"c": "$5 {x} \\"}]}},
    ]
    assert encode(data, None, Format.MRK).data.endswith(
        b"4500\r\n=008  a\\b\r\n=020  \\1$c{dollar}5 {lcub}x{rcub} {bsol}\r\n\r\n"
    )
