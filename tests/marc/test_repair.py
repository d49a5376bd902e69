"""Escapes, double encoding and stand-ins for blanks, in every format; and sound text that looks like them."""

from unicodedata import normalize
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.marc.samples import iso, lines, only, said, title, with_new_title
from workbench.fieldline import from_line
from workbench.marc import Format, RawRecord, Revision, encode, find_undecoded, may_be_undecoded, parse
from workbench.marc.repair.records import may_need_repair, repair_record

ESCAPED = {
    "Chʻen": [
        *(f"Ch{ayn}en" for ayn in ("&#x02BB;", "&#x2bb;", "&#X02BB;", "&#699;", "&amp;#x02BB;", "&amp;amp;#699;")),
        *(f"Ch{ayn}en" for ayn in ("\\U+02BB\\", "\\u02bb", "\\\\u02BB", "\\x{2BB}", "\\u{02BB}", "\\xCA\\xBB")),
        *(f"Ch{ayn}en" for ayn in ("{u02BB}", "{U+02BB}", "{176}", "{mllhring}", "<U+02BB>", "_x02BB_", "%CA%BB")),
        "Ch&Ecirc;&raquo;en",
    ],
    "Ch'en & Li": ["Ch&apos;en &amp; Li", "Ch&#39;en &amp;amp; Li"],
    "Ch’en": ["Ch&#146;en", "Ch&rsquo;en"],
    "hsu\u0308eh": ["hs{232}ueh", "hs{uml}ueh", "hsu{u0308}eh", "hs{uuml}eh"],
    "Lü Kōji": ["L&uuml; K&omacr;ji"],
    "©1999": ["{copy}1999"],
    "中國": ["{213034}{21376F}", "&#20013;&#22283;", "$1!04!7o(B", "\\U+4E2D\\\\U+570B\\"],
    "𠀾": ["&#x2003E;", "&#xD840;&#xDC3E;", "\\ud840\\udc3e", "\\U0002003E", "{uD840}{uDC3E}"],
}
SOUND = [
    "AT&T; R&D; Q&A; &c; &zilch;",
    "see http://x.org/a%C3%A9?b=1&amp;c=2&#x41; or jo{dot}ng@x.org",
    "the {200} and {111} planes, x_{232}a, \\text{deg}C, {flat}, {text}",
    "C:\\users\\ubuntu 50%CA 5%B0 U+0361 <Untitled> $12.50 (Bach)",
    "«CAFÉ» «AMANHÃ» “VOCÊ” JOSÉ’S NESCAFÉ® «PÅ»",
    "café\xa0» Fuß“ groß… É… l’été\xa0été",
    "Baláž, Pospíšil, POSPÍŠIL, Úšov, víšš, Lukáš’s",
    "120 Å³, 8×½, 20 ×\xa030, Ø½, 2√π, ©Ørsted, ©♭",
    "Châu, câine, stående, Mathèu, mèo, Chèu",
    "\x98L’été\x9c \x98THÉ\x9c",
    "Гёте, Гјорѓи, «Р» 中國 한국 Kitty猫 CD枚 IT체제",
    "ÁRÁT ÄRÄN «Ça» ¿Qué? «À» ½°C ¡Sí!",
]
MEANT = ["Chʻen Lü", "CHʻEN LÜ", "Lü", "ʻAbd", "à la École", "Kōji’s “x”", "hsu\u0308eh", "中國", "Жук", "Größe"]
MEANT += ["B♭ major"]


def as_western(text, codec="cp1252"):
    return "".join(bytes([byte]).decode(codec, "ignore") or chr(byte) for byte in text.encode())


def in_format(text, to, coding=b"a"):
    source = iso(f"24510|a{text}".encode(), coding=coding)
    return source if to is Format.SAME else encode(source, None, to).data


@pytest.mark.parametrize("to", [Format.SAME, Format.XML, Format.JSON, Format.MRK])
@pytest.mark.parametrize("meant", ESCAPED)
def test_escapes(tmp_path, to, meant):
    for text in ESCAPED[meant]:
        result = only(tmp_path, in_format(text, to))
        assert title(result) == meant, text
        assert "escapes in field 245" in said(result)
        assert find_undecoded(text)
        assert may_be_undecoded(f"中文\n{text}\nhsüeh")


@pytest.mark.parametrize(
    ("data", "text"),
    [(b"T\\U+02BB\\ai L\xe8u", "Tʻai Lu\u0308"), (b"\xe2{u0259}", "ə\u0301"), (b"&#699;A", "ʻA"), (b"{213034}", "中")],
)
def test_escapes_in_marc8(tmp_path, data, text):
    assert title(only(tmp_path, iso(b"24510|a" + data, coding=b" "))) == text


def test_a_closed_marc8_escape_in_utf8(tmp_path):
    assert title(only(tmp_path, iso("24510|aé \x1b$1!04\x1b(B H\x1bb2\x1bsO".encode()))) == "é 中 H₂O"


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("text", SOUND)
def test_sound_text_is_left_alone(tmp_path, text, form):
    source = iso(f"24510|a{normalize(form, text)}".encode())
    assert only(tmp_path, source)[1:] == (source, ())
    assert find_undecoded(normalize(form, text)) == ""


@pytest.mark.parametrize(
    "garble",
    [
        as_western,
        lambda text: as_western(text, "latin-1"),
        lambda text: as_western(as_western(text)),
        lambda text: normalize("NFD", as_western(text)),
    ],
    ids=["windows", "latin-1", "three times", "then decomposed"],
)
@pytest.mark.parametrize("to", [Format.SAME, Format.MARC8, Format.XML, Format.MRK])
def test_double_encoding(tmp_path, garble, to):
    for meant in MEANT:
        result = only(tmp_path, in_format(garble(meant), to))
        assert normalize("NFC", title(result)) == normalize("NFC", meant)
        assert "field 245 was encoded twice (UTF-8 that was taken for Windows-1252" in said(result)
        assert find_undecoded(garble(meant))


@pytest.mark.parametrize("codec", ["mac_roman", "cp437", "cp850", "cp1250", "cp1251"])
def test_double_encoding_by_other_code_pages(tmp_path, codec):
    garbled = [text.encode().decode(codec) for text in ("24510|aChʻen Lü", "500  |a中")]
    assert lines(only(tmp_path, iso(*map(str.encode, garbled))))[1:] == ["245 10 $a Chʻen Lü", "500 ## $a 中"]


@pytest.mark.parametrize("codec", ["gbk", "cp950", "cp932", "cp949"])
def test_double_encoding_by_a_cjk_code_page(tmp_path, codec):
    assert title(only(tmp_path, in_format("hsüeh Lü".encode().decode(codec), Format.SAME))) == "hsüeh Lü"


@pytest.mark.parametrize("to", [Format.SAME, Format.XML])
@pytest.mark.parametrize(("name", "meant"), [("big5", "臺灣"), ("gbk", "中国文学"), ("euc-kr", "한국 문학")])
def test_cjk_that_was_taken_for_western_is_known_and_undone_when_named(tmp_path, to, name, meant):
    source = in_format(meant.encode(name).decode("cp1252"), to)
    assert find_undecoded(title(only(tmp_path, source)))
    assert title(only(tmp_path, source, name)) == meant


@pytest.mark.parametrize(
    ("text", "meant"),
    [("hs©ơeh", "hsüeh"), ("Ch°en hsèueh", "Chʻen hsu\u0308eh"), ("Mac©Øe, bouch©Øee", "Mace\u0301, bouche\u0301e")],
)
def test_double_encoding_by_way_of_marc8(tmp_path, text, meant):
    result = only(tmp_path, in_format(text, Format.SAME))
    assert (title(result), "MARC-8" in said(result)) == (meant, True)


def test_what_could_be_honest_is_undone_only_on_other_evidence(tmp_path):
    result = only(tmp_path, iso(*map(str.encode, ["24510|aLÃ¼|bCHÊ»", "500  |aLü ChÊ»en «CAFÉ»"])))
    assert lines(result)[1:] == ["245 10 $a Lü $b CHʻ", "500 ## $a Lü Chʻen «CAFÉ»"]


@pytest.mark.parametrize(
    "text",
    [
        "Ch&#x02BBen",
        "a&#xD840;",
        "&#x1F;",
        "\\U+02Ben",
        "ChU+02BBen",
        "{7E7E7E}",
        "\ufffd",
        "a\x1bb",
        "xâ€?",
        "Ismâel",
        "ä¸\xadå›?",
    ],
)
def test_what_cannot_be_resolved_stays_and_is_known(tmp_path, text):
    for given_text in (f"é {text}", text.replace("\x1b", "\ufffd")):
        assert title(only(tmp_path, in_format(given_text, Format.SAME))) == given_text
    assert find_undecoded(text)
    assert may_be_undecoded(f"中文\n{text}\nhsüeh")


def test_the_quick_look_passes_a_sound_chinese_record_but_no_lost_character():
    assert not may_be_undecoded("245-01/$1\n唐代文学\nTʻang tai wen hsüeh.")
    assert may_be_undecoded("唐代\ufffd学")
    assert may_be_undecoded("Tang \x1b$1")


@pytest.mark.parametrize("coding", [b"a", b" "])
def test_a_repaired_record_is_copied_until_its_own_text_changes(tmp_path, coding):
    fields = [b"008#a", b"24510|ahsi|bT{u02BB}ai", b"500  |a{u02BB}A"]
    source, own = iso(*fields, coding=coding), Format.MARC if coding == b"a" else Format.MARC8
    data = only(tmp_path, source).data
    assert encode(data, None, Format.SAME).data == encode(data, None, own).data == source
    added = Revision(str(parse(data).leader), [0, 1, 2, 3, from_line("987 ## $d n")])
    assert encode(data, added, Format.SAME).data == iso(*fields, b"987  |dn", coding=coding)
    ayn = "ʻ".encode() if coding == b"a" else b"\xb0"
    whole = iso(b"008 a", b"24510|axi|bT%bai" % ayn, b"500  |a%bA" % ayn, coding=coding)
    assert with_new_title(data, "xi").data == whole
    assert "Tʻai" in encode(data, None, Format.XML).data.decode()


def test_marc8_that_gains_a_script_from_escapes_declares_it(tmp_path):
    data = only(tmp_path, iso(b"24510|ahsi", b"88010|6245-01|a{u4E2D}", coding=b" ")).data
    assert with_new_title(data, "xi").data == iso(
        b"066  |c$1", b"24510|axi", b"88010|6245-01/$1|a\x1b$1!04\x1b(B", coding=b" "
    )


def test_a_doubly_encoded_record_is_copied_or_else_written_sound(tmp_path):
    source = iso("24510|aLÃ¼".encode())
    data = only(tmp_path, source).data
    assert encode(data, None, Format.SAME).data == source
    assert encode(data, None, Format.MARC).data == iso("24510|aLü".encode())


@pytest.mark.parametrize("to", [Format.SAME, Format.XML, Format.JSON, Format.MRK])
@pytest.mark.parametrize("sign", "#^\\_*\xa0␣")
def test_stand_ins_for_blanks(tmp_path, to, sign):
    fields = ["006m  o", "007cr nn", "008850101s1985    ch "]
    if sign.isascii():
        fields += ["010  |a   85012345 |zsn 85012345 //r86", "2451 |aT", "7760 |w(DLC)   85012345"]
    source = iso(*[field.replace(" ", sign).encode() for field in fields])
    sound = iso(*map(str.encode, fields))
    if sign.isascii():
        source = source[:24].replace(b" ", sign.encode()) + source[24:]
    result = only(tmp_path, encode(source, None, to).data)
    assert (encode(result.data, None, Format.XML), result.warnings) == (encode(sound, None, Format.XML), ())
    assert RawRecord(result.data).leader[5:10] == b"nam a"


@pytest.mark.parametrize(
    ("field", "line"),
    [
        (b"006m-----o--d--------", "006 m     o  d        "),
        (b"008850101s1985----ch------------000-0-chi-d", "008 850101s1985    ch            000 0 chi d"),
        (b"008850101s19--    ch ---            vlchi d", "008 850101s19--    ch ---            vlchi d"),
        (b"007sd-bsmenn----", "007 sd-bsmenn----"),
        (b"010  |a###72-5416#", "010 ## $a    72-5416 "),
        (b"010  |a72-541679", "010 ## $a 72-541679"),
        (b"003a_b#", "003 a_b#"),
        (b"500  |a#12345678 C# x^2", "500 ## $a #12345678 C# x^2"),
    ],
)
def test_signs_that_mean_themselves_stay(tmp_path, field, line):
    assert lines(only(tmp_path, iso(field)))[1] == line


PIECES = [text for texts in ESCAPED.values() for text in texts] + [as_western(text) for text in MEANT]
PIECES += [
    "L√º",
    "hs眉eh",
    "hs©ơ",
    "hs眉eh",
    "眉",
    "hsèue",
    "caf\u0061\u0302e",
    "A\u0303Y\u0308",
    "#",
    "^^^85012345",
    "85012345_",
    "-" * 18,
    " ",
    "é",
]


@settings(max_examples=200)
@given(
    st.sampled_from(["006", "008", "010  |a", "010  |a85012345|z", "245#0|a", "24510|a", "7760 |w(DLC)"]),
    st.lists(st.sampled_from(PIECES), max_size=2).map("".join),
    st.sampled_from([Format.SAME, Format.MARC8]),
)
def test_the_quick_look_misses_nothing(start, text, to):
    data = encode(iso((start + text).encode()), None, to).data
    quick = repair_record(data, [], keep_source=False) if may_need_repair(data) else data
    with patch("workbench.marc.repair.records._may_be_garbled", return_value=True):
        assert repair_record(data, [], keep_source=False) == quick


def test_the_quick_look_passes_a_chinese_character_unless_it_is_inside_a_word():
    assert not may_need_repair(iso("24510|a峨眉山".encode()))
    assert may_need_repair(iso("24510|a峨眉山 hs眉eh".encode()))


@pytest.mark.parametrize("field", [b"85320|81.1\\x|av.", b"590  |aInv# 2", b"85640|uhttp://example.org/a_1"])
def test_the_quick_look_passes_signs_that_stand_where_nothing_is_repaired(field):
    assert not may_need_repair(iso(b"010  |a   85012345 ", field))


def test_a_subfield_with_a_bad_byte_keeps_it(tmp_path):
    note = b"500  |a\xc3\xa9\xff&#x02BB;"
    data = only(tmp_path, iso(b"24510|a&#x02BB;", note)).data
    assert with_new_title(data, "xi").data == iso(b"24510|axi", note)
