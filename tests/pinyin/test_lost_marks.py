"""Wade-Giles without its aspiration marks or umlauts is not converted as if it had none."""

from tests.pinyin.converting import WADE_GILES, Run, converted

TITLE = "245 10 $a Tʻang tai wen hsüeh."


def test_a_familiar_word_without_its_mark_is_asked_with_the_mark_restored():
    run = Run(TITLE, "260 ## $a Tai-pei : $b Hsin sheng chu pan she")
    assert [proposal.after for proposal in run.outcome.proposals[1:]] == ["Taibei :", "Xin sheng chu ban she"]
    assert run.text("260") == "Tai-pei : $b Hsin sheng chu pan she"


def test_a_record_stripped_of_its_marks_converts_only_what_has_one_reading():
    run = Run("245 10 $a Tang shih hsuan.", "260 ## $b Hsin sheng chu pan she", "440 #0 $a Hsin wen hsueh")
    assert (run.text("245"), run.text("440")) == ("Tang shih hsuan.", "Xin wen xue")
    assert "lost its aspiration marks" in run.proposal("245").reason


def test_one_lost_umlaut_casts_no_doubt_on_a_record_that_has_others():
    assert converted("440 #0 $a Yu hsi wen hsueh", TITLE) == "You xi wen xue"


def test_a_surname_that_needs_its_aspiration_may_be_the_persons_own_spelling():
    proposal = Run("700 1# $a Chen, Hsiao-ming.", *WADE_GILES).proposal("700")
    assert (proposal.level, proposal.after) == ("review", "Chen, Hsiao-ming.")
    assert proposal.alternatives == ("Chen, Xiaoming.", "Zhen, Xiaoming.")


def test_the_880_settles_such_a_surname():
    lines = ("700 1# $6 880-01 $a Chen, Hsiao-ming.", "880 1# $6 700-01 $a 甄小明.")
    assert converted(*lines, *WADE_GILES) == "Zhen, Xiaoming."


def test_a_hyphenated_name_shows_that_yun_has_lost_its_umlaut():
    assert converted("700 1# $a Li, Yun-hua.", *WADE_GILES) == "Li, Yunhua."


def test_strict_follows_the_table():
    assert converted("260 ## $b Hsin sheng chu pan she", strict=True) == "Xin sheng zhu ban she"
