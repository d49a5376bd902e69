from tests.marc.samples import lines, numbers, only, results_of, said


def record(system_number, number):
    fields = ["FMT   L BK", "LDR   L ^^^^^nam^a22^^^^^^a^4500", f"001   L {number}", "24510 L $$ax^2$$cUS$$$d$5"]
    return "".join(f"{system_number:09} {field}\n" for field in fields)


def test_carets_and_dollars(tmp_path):
    assert lines(only(tmp_path, record(1, "a^b"))) == ["FMT BK", "001 a b", "245 10 $a x^2 $c US{dollar} $d {dollar}5"]


def test_records_with_one_system_number(tmp_path):
    assert numbers(results_of(tmp_path, record(0, "a") + record(0, "b"))) == ["a", "b"]


def test_the_system_number_stands_in_for_a_missing_001(tmp_path):
    result = only(tmp_path, record(42, "x").replace(" 001 ", " 003 "))
    assert lines(result)[0] == "001 000000042"
    assert "system number" in said(result)


def test_a_slip_in_a_system_number_never_gives_half_a_record(tmp_path):
    bad = record(2, "b").replace("000000002 245", "000000092 245")
    assert numbers(results_of(tmp_path, record(1, "a") + bad + record(3, "c"))) == ["a", None, "c"]


def test_one_bad_record_costs_no_other(tmp_path):
    bad = record(2, "b") + "a wrapped line\n"
    results = results_of(tmp_path, "A title line\n" + record(1, "a") + bad + record(3, "c"))
    assert numbers(results) == [None, "a", None, "c"]
    assert results[2].data == bad.encode()
