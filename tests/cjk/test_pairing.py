from tests.support import make_record
from workbench.cjk.pairing import Linkage, linkage, partners, script_text
from workbench.fieldline import from_line


def test_linkage_reads_tag_occurrence_and_script():
    assert linkage(from_line("880 10 $6 245-02/{dollar}1 $a 文学")) == Linkage("245", 2, "$1")
    assert linkage(from_line("245 10 $6 880-02 $a Wen xue")) == Linkage("880", 2, "")
    assert linkage(from_line("245 10 $6 880 $a Wen xue")) is None


def test_partners_need_the_same_tag_and_occurrence():
    record = make_record(
        "100 1# $6 880-01 $a Lu, Xun.",
        "245 10 $6 880-02 $a Na han.",
        "250 ## $6 880-00 $a Chu ban.",
        "880 10 $6 245-02 $a 呐喊.",
        "880 1# $6 700-01 $a 鲁迅.",
        "880 ## $6 250-00 $a 初版.",
    )
    assert partners(record) == {2: 4}


def test_script_text_matches_repeated_subfields_in_order():
    record = make_record("260 ## $6 880-01 $a Beijing : $b Jia : $b Yi, $c 1985.", "880 ## $6 260-01 $b 甲 : $b 乙,")
    assert [script_text(record, 1, place) for place in (1, 2, 3)] == [None, "甲 :", "乙,"]
