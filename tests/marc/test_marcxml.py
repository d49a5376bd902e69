from xml.sax.saxutils import escape

import pytest

from tests.marc.samples import lines, numbers, only, results_of, said
from workbench.marc import parse

LEADER = "00000nam a2200000 i 4500"


def record(number="b", title="Title", leader=LEADER):
    return (
        f'<record><leader>{leader}</leader><controlfield tag="001">{number}</controlfield>'
        f'<datafield tag="245" ind1="1" ind2="0"><subfield code="a">{title}</subfield></datafield></record>'
    )


def between(middle):
    return f"<collection>{record('a')}{middle}{record('c')}</collection>"


def sru(packed):
    return f"<zs:response><zs:record><zs:recordData>{packed}</zs:recordData></zs:record></zs:response>"


@pytest.mark.parametrize(
    "text",
    [
        record(),
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{record()}</collection>',
        "<m:collection>" + record().replace("<", "<m:").replace("<m:/", "</m:") + "</m:collection>",
        '<OAI-PMH><record><header status="deleted"/></record>'
        f"<record><header/><metadata>{record()}</metadata></record></OAI-PMH>",
        sru(record()),
        sru(escape('<?xml version="1.0"?>' + record())),
        sru(f"<![CDATA[{record()}]]>"),
        f"<!-- <x> --><collection><!-- {record('hidden')} -->{record(title='Ti<!-- </record> -->tle')}</collection>",
        record(title="<![CDATA[Title]]>").replace('"', "'"),
    ],
)
def test_wrappers_and_spellings(tmp_path, text):
    result = only(tmp_path, text)
    assert (lines(result), result.warnings) == (["001 b", "245 10 $a Title"], ())


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (record(title="AT&T"), 'not well formed in field "245"'),
        (record(title="a\x1bb"), "not well formed"),
        (record(title="<!-- open"), "not well formed"),
        (record(title="<![CDATA[ open"), "not well formed"),
        (record(title="<i>x</i>"), '"i" element'),
        (record(title="<a>" * 100_000), '"a" element'),
        (record().removesuffix("</record>"), "end tag"),
        (record().removeprefix("<record>"), "start tag"),
        (record().replace("</datafield>", "lost</datafield>"), "outside any subfield"),
        (record().replace('code="a"', 'code="ab"'), "subfield code"),
        (record().replace('ind1="1"', 'ind1="10"'), "indicator"),
        (record().replace('"245"', '"24"'), "not a tag"),
        (record().replace('"001"', '"100"'), "control field"),
        (record().replace(f"<leader>{LEADER}</leader>", ""), "no leader"),
        (record(leader="中" * 24), "no MARC codes"),
        (record(leader="junk"), "instead of 24"),
        ("<record><title>Dublin Core</title></record>", "no MARC fields"),
        ("<record/>", "no leader"),
    ],
    ids=range(18),
)
def test_one_bad_record_costs_no_other(tmp_path, bad, cause):
    results = results_of(tmp_path, between(bad))
    assert numbers(results) == ["a", None, "c"]
    assert results[1].data == bad.encode()
    assert cause in results[1].cause


@pytest.mark.parametrize("leader", [LEADER[:-1], LEADER[:20], "00000nam 2200000 i 4500", "nam a22 i 4500"])
def test_a_short_leader(tmp_path, leader):
    result = only(tmp_path, record(leader=leader))
    whole = str(parse(result.data).leader)
    assert (whole[5:12], whole[17:]) == ("nam a22", " i 4500")
    assert "leader" in said(result)


@pytest.mark.parametrize("tail", ["", "<rec", record()[:60]])
def test_a_file_that_breaks_off(tmp_path, tail):
    whole, rest = results_of(tmp_path, "<collection>" + record("a") + tail)
    assert numbers([whole]) == ["a"]
    assert (rest.data, "breaks off" in rest.cause) == (tail.encode(), True)


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    doctype = f'<!DOCTYPE collection [<!ENTITY a "aaaa"><!ENTITY f SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    results = results_of(tmp_path, doctype + between(record(title="&a;") + record(title="&f;")))
    assert numbers(results) == ["a", None, None, "c"]
    assert "undefined entity" in results[1].cause


@pytest.mark.parametrize(
    ("declared", "actual", "title"),
    [("ISO-8859-1", "cp1252", "“é”"), ("Big5", "big5", "中國"), ("UTF-16", "utf-8", "é"), ("nonsense", "cp1252", "é")],
)
def test_declared_encodings(tmp_path, declared, actual, title):
    text = f'<?xml version="1.0" encoding="{declared}"?>{record(title=title)}'
    assert lines(only(tmp_path, text.encode(actual)))[1] == f"245 10 $a {title}"


def test_local_tags_and_absent_indicators(tmp_path):
    extra = '<controlfield tag="FMT">BK</controlfield><datafield tag="AVA"><subfield code="a">x</subfield></datafield>'
    assert lines(only(tmp_path, record().replace("</record>", extra + "</record>")))[2:] == ["FMT BK", "AVA ## $a x"]


@pytest.mark.parametrize("other", ["<identifier>k:1</identifier>", "<x:a b='c'><d>e</d>f</x:a>", "<empty/>"])
@pytest.mark.parametrize("before", ["<leader>", "<datafield", "</record>"])
def test_a_systems_own_elements_are_reported_and_left_out(tmp_path, other, before):
    result = only(tmp_path, record().replace(before, other + before))
    assert lines(result) == ["001 b", "245 10 $a Title"]
    assert "no part of MARCXML" in said(result)


@pytest.mark.parametrize(
    "other", ['<datafeld tag="500"/>', '<holdings><datafield tag="852"/></holdings>', "<a>" * 33 + "</a>" * 33]
)
def test_a_field_is_never_left_out_with_them(tmp_path, other):
    assert numbers(results_of(tmp_path, between(record().replace("</record>", other + "</record>")))) == [
        "a",
        None,
        "c",
    ]


def test_pretty_printed_text_is_folded(tmp_path):
    result = only(tmp_path, record("\n   b  \n  ", "\n    One  two \n\t three&#13;&#10;four\n  "))
    assert lines(result) == ["001 b  ", "245 10 $a One  two three four"]
    assert "line breaks or tabs in fields 001, 245" in said(result)


@pytest.mark.parametrize("halves", ["&#xD840;&#xDC3E;", "&#55360;&#56382;"])
def test_a_character_given_as_two_references(tmp_path, halves):
    assert lines(only(tmp_path, record(title=halves)))[1] == "245 10 $a 𠀾"
