import json

import pytest

from tests.marc.samples import lines, numbers, only, results_of, said


def record(number="b", title="Title"):
    fields = [{"001": number}, {"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": title}]}}]
    return {"leader": "00000nam a2200000 a 4500", "fields": fields}


A, B, C = (json.dumps(record(number)) for number in "abc")


@pytest.mark.parametrize(
    "text",
    [
        f"[{A},{B}]",
        f"{A}\r\n\r\n{B}",
        f"[{A}]\n[{B}]\n",
        json.dumps([record("a"), record("b", '{"leader": ]')], indent=0, sort_keys=True),
        f'{{"total": 2, "records": [{A}, {B}], "next": null}}',
    ],
)
def test_layouts(tmp_path, text):
    assert numbers(results_of(tmp_path, text)) == ["a", "b"]


@pytest.mark.parametrize("layout", ["{}\n{}\n{}\n", "[{},{},{}]"])
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (B[:-30], "not well formed"),
        (B[:5], "not well formed"),
        (B[1:], "not well formed"),
        (B.replace('"Title"', '"Title'), "not well formed"),
        (B.replace('"Title"', "null"), 'field "245"'),
        (B.replace('"Title"', '"\\ud800"'), "U+D800"),
        (B.replace('"Title"', '"a\\u001fb"'), "delimiter"),
        (B.replace('"subfields"', '"subfield"'), 'field "245"'),
        (B.replace('"Title"', "[" * 40 + "]" * 40), "nested more than 32"),
        (B.replace('"Title"', "[" * 100_000), "nested more than 32"),
        ('{"title": "x"}', "no leader"),
        ("42", "not laid out"),
    ],
    ids=range(12),
)
def test_one_bad_record_costs_no_other(tmp_path, layout, bad, cause):
    results = results_of(tmp_path, layout.format(A, bad, C))
    assert numbers(results) == ["a", None, "c"]
    assert bad.encode() in results[1].data
    assert cause in results[1].cause


def test_an_array_that_is_never_closed(tmp_path):
    assert "breaks off" in results_of(tmp_path, f"[{A},{B},")[2].cause


def test_numbers_are_text_and_other_members_are_reported(tmp_path):
    result = only(tmp_path, '{"id": 7, ' + B[1:].replace('"b"', "1200").replace('"0"', "0"))
    assert lines(result) == ["001 1200", "245 10 $a Title"]
    assert '"id"' in said(result)


def stored(content, **others):
    return json.dumps({"id": "x", **others, "parsedRecord": {"id": "x", "content": content}, "errors": [], "n": 1})


@pytest.mark.parametrize(
    "layout", ["{}\n{}\n", "[{}, {}]", '{{"facets": [1], "response": {{"docs": [{}, {}]}}, "n": 2}}']
)
@pytest.mark.parametrize(
    "wrap",
    [
        stored,
        lambda content: stored(json.dumps(content)),
        lambda content: stored(content, rawRecord={"content": json.dumps(content)}),
        lambda content: stored(content, rawRecord={"content": "<record><leader>x</leader></record>"}, tags=["a", {}]),
    ],
)
def test_records_wrapped_in_other_json(tmp_path, layout, wrap):
    results = results_of(tmp_path, layout.format(wrap(record("a")), wrap(record("b"))))
    assert [(lines(result), result.warnings) for result in results] == [
        ([f"001 {number}", "245 10 $a Title"], ()) for number in "ab"
    ]


@pytest.mark.parametrize("layout", ["{}\n{}\n{}\n", '{{"records": [{},{},{}]}}'])
@pytest.mark.parametrize("bad", [stored(None), stored(record())[:-60], stored(record()).replace('"leader"', "leader")])
def test_a_wrapper_without_its_record_is_reported(tmp_path, layout, bad):
    results = results_of(tmp_path, layout.format(stored(record("a")), bad, stored(record("c"))))
    assert numbers(results) == ["a", None, "c"]


def test_a_wrapper_that_breaks_off(tmp_path):
    assert "breaks off" in results_of(tmp_path, stored(record()).partition(', "errors"')[0])[1].cause


def test_line_breaks_are_read_as_spaces(tmp_path):
    assert lines(only(tmp_path, json.dumps(record(title="One\r\n\ttwo\n"))))[1] == "245 10 $a One two"
