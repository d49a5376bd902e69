"""Romanizations and record-wide fixes, from the keyboard to the exported file."""

from tests.cjk.serials import CJK_066, lines, serial
from tests.support import lines_of, make_record, write_records
from tests.ui.conftest import reviewer  # noqa: F401 (a fixture)


def test_pairs_are_accepted_overridden_and_rejected(reviewer, tmp_path):  # noqa: F811
    reviewer.window.user.settings.offered["romanize"] = True
    book = make_record("245 10 $a 海洋.", "250 ## $a 初版.", "490 0# $a 丛书", "880 1# $6 700-00 $a 王力.")
    reviewer.open(write_records(tmp_path / "in.mrc", book))
    assert reviewer.progress.startswith("4 open items")
    reviewer.press("A", "R")
    reviewer.override("490 0# $a Congshu")
    reviewer.press("A")
    (written,) = lines_of(reviewer.export(tmp_path / "out.mrc"))
    assert [line for line in written if line[:3] not in ("008", "987")] == [
        CJK_066,
        "245 10 $6 880-01 $a Hai yang.",
        "250 ## $a 初版.",
        "490 0# $6 880-03 $a Congshu",
        "700 1# $6 880-04 $a Wang, Li.",
        "880 1# $6 700-04/{dollar}1 $a 王力.",
        "880 10 $6 245-01/{dollar}1 $a 海洋.",
        "880 0# $6 490-03/{dollar}1 $a 丛书",
    ]


def test_one_key_mends_the_spacing_of_a_whole_record(reviewer, tmp_path):  # noqa: F811
    def record(gap):
        return serial(
            ("246 13 $a Hai yang ke xue", f"246 13 $a 海洋{gap}科学"), ("700 1# $a Zheng, He.", f"700 1# $a 郑{gap}和.")
        )

    reviewer.open(write_records(tmp_path / "in.mrc", record(" ")))
    assert reviewer.progress.startswith("1 open item")
    reviewer.press("A")
    (written,) = lines_of(reviewer.export(tmp_path / "out.mrc"))
    assert [line for line in written if line[:3] != "987"] == lines(record(""))


def test_oclcs_filler_is_replaced_from_the_keyboard(reviewer, tmp_path):  # noqa: F811
    reviewer.window.user.settings.offered["romanize"] = True
    scripts = ["880 10 $6 245-01 $a 海洋 / $c 王力著.", "880 ## $6 260-02 $a 北京 : $b 中华书局, $c 二〇一五."]
    book = make_record("245 10 $6 880-01 $a Hai yang / $c <>.", "260 ## $6 880-02 $a <>.", *scripts)
    reviewer.open(write_records(tmp_path / "in.mrc", book))
    assert reviewer.progress.startswith("2 open items")
    reviewer.press("A", "A")
    (written,) = lines_of(reviewer.export(tmp_path / "out.mrc"))
    assert [line for line in written if line[:3] not in ("008", "987")] == [
        "245 10 $6 880-01 $a Hai yang / $c Wang Li zhu.",
        "260 ## $6 880-02 $a Beijing : $b Zhonghua shu ju, $c 2015.",
        *scripts,
    ]


def test_korean_syllables_stand_over_their_romanization(reviewer, tmp_path):  # noqa: F811
    reviewer.window.user.settings.offered["romanize"] = True
    book = make_record("245 10 $a 獨立의 / $c 이민수.", language="kor")
    misread = serial(("245 00 $a Pusan ui pom.", "245 00 $a 서울 의 봄."), language="kor")
    reviewer.open(write_records(tmp_path / "in.mrc", book, misread))
    strip = reviewer.page.pane.editor.gloss
    assert " ".join(f"{each.characters}:{each.syllable}" for each in strip.glosses) == (
        "獨:tong 立:nip 의:ŭi 이:yi 민:min 수:su"
    )
    reviewer.press("A")
    assert list(strip.glosses) == [("서", "sŏ", True), ("울", "ul", True), ("의", "ŭi", True), ("봄", "pom", True)]
    reviewer.press("A")
    romanized, repaired = lines_of(reviewer.export(tmp_path / "out.mrc"))
    assert "245 10 $6 880-01 $a Tongnip ŭi / $c Yi Min-su." in romanized
    assert "245 00 $6 880-01 $a Sŏul ŭi pom." in repaired
