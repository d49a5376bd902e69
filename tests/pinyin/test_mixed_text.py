"""Letters, captions and other languages beside Wade-Giles."""

import pytest

from tests.pinyin.converting import WADE_GILES, Run

IMPRINT = WADE_GILES[1]


@pytest.mark.parametrize(
    ("line", "pinyin"),
    [
        ("505 0# $a pt. 1. Lun wen chi -- pt. 2. A Q cheng chuan.", "pt. 1. Lun wen ji -- pt. 2. A Q zheng zhuan."),
        ("505 0# $a Tsʻe 1. A-I -- tsʻe 2. J-Z.", "Ce 1. A-I -- ce 2. J-Z."),
        ("245 10 $a I/O chieh kʻou.", "I/O jie kou."),
        ("245 10 $a PAO ho hsin chi shu.", "PAO he xin ji shu."),
        ("245 10 $a TʻANG TAI SHIH.", "TANG DAI SHI."),
        ("245 10 $a Hsüan chi / $c J. S. Mill yüan chu.", "Xuan ji / $c J. S. Mill yuan zhu."),
        ("440 #0 $a Nanjing ta hsüeh tsʻung shu", "Nanjing da xue cong shu"),
        ("245 10 $a Wen hua yü lo.", "Wen hua yu le."),
        ("240 10 $a Shih ching. $l Chinese & English", "Shi jing. $l Chinese & English"),
    ],
)
def test_the_chinese_converts_and_the_rest_stays(line, pinyin):
    run = Run(line, IMPRINT)
    assert (run.text(line[:3]), run.status) == (pinyin, "c")


@pytest.mark.parametrize(
    "line",
    [
        "240 10 $a Tai-pan. $l Chinese",
        "700 12 $a Hamsun, Knut. $t Pan. $l Chinese.",
        "700 0# $a Juan, $c de la Cruz.",
        "700 1# $a Wang, I.",
        "440 #0 $a Iwanami shinsho ; $v 2-kan",
        "440 #0 $a Chen Kaige tien ying hsüeh tsʻung shu",
        "505 0# $a Blue moon -- Ko-ko -- Just friends.",
        "505 0# $a 9 to 5.",
        "245 10 $a Lao Chuang = $b Tao te ching.",
        "245 10 $a Lo-shan feng kuang.",
        "776 0# $a Shih, Chunkuan.",
        "650 #0 $a Chʻao-chou opera.",
    ],
)
def test_what_may_not_be_wade_giles_or_has_two_readings_is_asked(line):
    run = Run(line, IMPRINT)
    assert run.text(line[:3]).endswith(line.rpartition("$")[2][2:])
    assert run.status == "r"


@pytest.mark.parametrize(
    ("line", "suggestion"),
    [
        ("245 10 $a Hsüan chi / $c Juan Ramón Jiménez chu.", "Juan Ramón Jiménez zhu."),
        ("500 ## $a Reprint of the ed. published by Wu ying tien.", "Reprint of the ed. published by Wu ying dian."),
        ("700 1# $a Wang, I.", "Wang, Yi."),
        ("650 #0 $a Chʻao-chou opera.", "Chaozhou opera."),
    ],
)
def test_the_suggestion_converts_the_chinese(line, suggestion):
    proposals = Run(line, IMPRINT).outcome.proposals
    assert [proposal.after for proposal in proposals if proposal.level == "review"] == [suggestion]


def test_a_japanese_role_stays_although_its_character_can_be_read_so():
    title = "245 10 $6 880-01 $a Kanshi / $c Kondō Mitsuo [cho]."
    assert not Run(title, "880 10 $6 245-01 $a 漢詩 / $c 近藤光男 [著].", IMPRINT).raised("245")


def test_a_place_in_a_qualifier_takes_its_heading_form():
    line = "710 2# $a Ta hsüeh (Fu-shun shih, China)"
    assert Run(line).text("710") == "Da xue (Fushun Shi, China)"
    assert Run(line, strict=True).text("710") == "Da xue (Fushun shi, China)"
