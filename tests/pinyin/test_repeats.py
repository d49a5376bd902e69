"""One subfield that lacks a mark, in a record and a file that have kept theirs."""

import pytest

from tests.pinyin.converting import Run, rules

IMPRINT = "260 ## $a Pei-ching : $b Wen hsüeh chʻu pan she"


@pytest.mark.parametrize(
    ("worn", "sound", "pinyin"),
    [
        ("246 3# $a Li shih ti tu chi", "245 00 $a Chung-kuo li shih ti tʻu chi.", "Li shi di tu ji"),
        ("245 00 $a Ta Tang chün shih k'ao.", "630 00 $a Ta Tʻang chün shih.", "Da Tang jun shi kao."),
        ("246 3# $a Shan yu i chu", "245 00 $a Shan yü i chu.", "Shan yu yi zhu"),
        ("490 1# $a Tien shu wen kʻu", "830 #0 $a Tʻien shu wen kʻu.", "Tian shu wen ku"),
        ("245 00 $a Chi nien Kang Sheng.", "600 10 $a Kʻang, Sheng.", "Ji nian Kang Sheng."),
        ("600 10 $a Tʻang, Chi-yao.", "245 00 $a Tʻang Chʻi-yao yen chiu.", "Tang, Qiyao."),
        ("500 ## $a Cover title: Tai hsüan ching.", "730 0# $a Tʻai hsüan ching.", "Cover title: Tai xuan jing."),
    ],
)
def test_a_mark_that_the_same_words_have_elsewhere_is_asked_and_offered_first(worn, sound, pinyin):
    run = Run(worn, sound, IMPRINT, marks="kept")
    proposal = run.proposal(worn[:3])
    assert (proposal.level, proposal.after, run.text(worn[:3])) == ("review", pinyin, worn[10:])
    assert proposal.reason.startswith(f"The {sound[:3]} has these words with ")
    assert run.proposal(sound[:3]).level == "certain"


@pytest.mark.parametrize(
    "lines",
    [
        ["245 00 $a Wen wu / $c Wen wu chü chu pan.", "246 3# $a Chʻu pan shih liao"],
        ["830 #0 $a Wen hsüeh tsʻung shu ; $v ti 1 chi.", "362 0# $a Ti 1 chʻi-"],
        ["245 00 $a Chung-kuo ti tʻu chi.", "246 30 $a Ti tʻu chi"],
        ["245 00 $a Ti tʻu chi lu.", "246 3# $6 880-01 $a Ti tu chi", "880 3# $6 246-01 $a 帝都記"],
    ],
    ids=["other words", "numberings", "the same marks", "settled by its 880"],
)
def test_like_letters_alone_raise_no_question(lines):
    assert Run(*lines, IMPRINT, marks="kept").status == "c"


def test_a_heading_in_pinyin_has_lost_no_mark():
    assert not Run("630 00 $a Tang hui yao.", "245 00 $a Tʻang hui yao kʻao.", IMPRINT, marks="kept").raised("630")


def test_text_without_its_umlaut_may_lack_its_aspiration_too():
    assert Run("246 3# $a Chung-kuo tung shih hsueh", IMPRINT, marks="kept").proposal("246").level == "review"
    assert Run("246 3# $a Chung-kuo tʻung shih hsueh", IMPRINT, marks="kept").text("246") == "Zhongguo tong shi xue"


def test_a_heading_in_pinyin_shows_which_marks_its_words_have():
    proposal = Run("245 00 $a Ta Tang chün shih kʻao.", "630 00 $a Da Tang jun shi.", IMPRINT).proposal("245")
    assert (proposal.level, proposal.after) == ("review", "Da Tang jun shi kao.")
    assert "The 630 has these words with pinyin tang" in proposal.reason


def test_the_first_offer_is_the_same_once_the_witness_has_been_converted():
    first = Run("245 00 $a Chung-kuo li shih ti tʻu chi.", "246 3# $a Li shih ti tu chi", IMPRINT, marks="kept")
    (again,) = rules(marks="kept").examine(first.record).proposals
    assert again.after == first.proposal("246").after == "Li shi di tu ji"


def test_a_mark_where_none_can_stand_is_no_witness():
    run = Run("245 00 $a Chung-kuo li shʻih.", "246 3# $a Chung-kuo li shih", IMPRINT, marks="kept")
    assert run.text("246") == "Zhongguo li shi"
