import pytest

from tests.marc.samples import lines, numbers, only, results_of, said


def record(number="b", title="Title", coding="\\"):
    return f"=LDR  00000nam\\{coding}2200000\\a\\4500\n=001  {number}\n=245  1\\$a{title}\n"


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ("caf{acute}e caf{eacute} caf{E2}e", "cafe\u0301 cafe\u0301 cafe\u0301"),
        ("Ch{mllhring}{uml}u {Lstrok}{acute}{ohorn}", "Chʻu\u0308 Łơ\u0301"),
        ("{dollar}5 {lcub}deg{rcub} C:\\x{bsol}", "{dollar}5 {deg} C:\\x\\"),
        ("é e\u0301 中 {macr}ж {mdash}{U+2019}", "é e\u0301 中 ж\u0304 —’"),
        ("{esc}{dollar}1!04{esc}(B {esc}$1!7o{esc}(B", "中 國"),
        ("&#x4E2D;", "中"),
        ("x$6245-01/$1$1uri", "x $6 245-01/{dollar}1 $1 uri"),
        ("a\u2028b\x85c ", "a\u2028b\x85c "),
    ],
)
def test_mnemonics(tmp_path, given, text):
    result = only(tmp_path, record(title=given))
    assert (lines(result)[1], result.warnings) == (f"245 1# $a {text}", ())


def test_references_in_a_unicode_record_are_read_and_reported(tmp_path):
    result = only(tmp_path, record(title="&#x4E2D;{deg}", coding="a"))
    assert (lines(result)[1], "escapes" in said(result)) == ("245 1# $a 中°", True)


def test_an_unknown_mnemonic_stays_and_is_reported(tmp_path):
    result = only(tmp_path, record(title="{zilch}"))
    assert lines(result)[1] == "245 1# $a {zilch}"
    assert "field 245 has {zilch}" in said(result)


@pytest.mark.parametrize(("data", "text"), [(b"Pr\xe9cis", "Précis"), (b"Pr\xe2ecis", "Pre\u0301cis")])
def test_windows_text_and_raw_marc8(tmp_path, data, text):
    assert lines(only(tmp_path, record().encode().replace(b"Title", data)))[1] == f"245 1# $a {text}"


@pytest.mark.parametrize("gap", ["", "\n", "\n \n\n", "\n\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n\n", "\r\r\n"])
def test_blank_lines_and_line_ends(tmp_path, gap, line_end):
    results = results_of(tmp_path, (record("a") + gap + record("b") + "\x1a").replace("\n", line_end))
    assert list(map(lines, results)) == [[f"001 {number}", "245 1# $a Title"] for number in "ab"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n\n"])
@pytest.mark.parametrize(
    "bad", [record(title="One\n500  \\\\$aTwo"), record().partition("\n")[2], record().replace("=LDR", "LDR")]
)
def test_one_bad_record_costs_no_other(tmp_path, bad, line_end):
    results = results_of(tmp_path, "\n".join([record("a"), bad, record("c")]).replace("\n", line_end))
    assert numbers(results) == ["a", None, "c"]
    assert results[1].data.strip() == bad.replace("\n", line_end).encode().strip()


def test_blanks_at_the_end_of_every_line_are_padding(tmp_path):
    assert lines(only(tmp_path, record("b ").replace("\n", " \t\n"))) == ["001 b ", "245 1# $a Title"]


def test_000_is_the_leader_only_where_there_is_no_ldr(tmp_path):
    assert numbers(results_of(tmp_path, (record("a") + record("b")).replace("=LDR", "=000"))) == ["a", "b"]
    assert lines(only(tmp_path, record() + "=000  local\n"))[-1] == "000 local"


def test_two_records_run_together_are_never_read_as_one(tmp_path):
    assert numbers(results_of(tmp_path, record("a") + record().partition("\n")[2] + record("c"))) == [None, "c"]


def test_a_leader_after_the_control_fields(tmp_path):
    def late_leader(number):
        leader, control, title = record(number).splitlines(keepends=True)
        return control + leader + title + "\n"

    assert numbers(results_of(tmp_path, late_leader("a") + late_leader("b"))) == ["a", "b"]


def test_a_stray_byte_is_reported_and_not_taken_for_a_mnemonic(tmp_path):
    result = only(tmp_path, record(title="Rôrâ Be* Si", coding="a").encode().replace(b"*", b"\xeb"))
    assert lines(result)[-1].endswith("Be\ufffd{EB} Si")
    assert "no character (0xEB)" in said(result)


@pytest.mark.parametrize("link", ["245-01", "700-100", "700-1000"])
def test_an_unescaped_script_code_stays_in_its_linkage(tmp_path, link):
    result = only(tmp_path, record() + f"=880  10$6{link}/$1$a中\n")
    assert lines(result)[-1] == f"880 10 $6 {link}/{{dollar}}1 $a 中"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\n\n"])
@pytest.mark.parametrize(
    ("given", "text", "is_reported"),
    [
        ("One\n two\n    three", "One two three", False),
        ("One \ntwo \n= Un deux", "One two = Un deux", False),
        ("One\n$btwo", "One $b two", False),
        ("Opus \n#5", "Opus #5", False),
        ("One\ntwo", "One two", True),
        ("One\n# checked\n#=500  \\\\$aOld\n  # twice", "One", False),
        ("One\n#checked", "One", True),
    ],
)
def test_wrapped_lines_and_comments(tmp_path, line_end, given, text, is_reported):
    result = only(tmp_path, record(title=given).replace("\n", line_end))
    assert (lines(result)[1:], bool(result.warnings)) == ([f"245 1# $a {text}"], is_reported)


def test_comments_between_records_are_no_records(tmp_path):
    text = f"\ufeff# sent in May\n\n{record('a')}\n# the next\n{record('b')}\n# end\n"
    assert [lines(result)[1:] for result in results_of(tmp_path, text)] == [["245 1# $a Title"]] * 2


def test_text_after_a_blank_line_is_joined_to_nothing(tmp_path):
    assert numbers(results_of(tmp_path, record("a") + "\nPage 2\n" + record("b"))) == [None, "b"]
