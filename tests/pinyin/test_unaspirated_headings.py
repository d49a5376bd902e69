"""Former headings that the tables have only with an aspiration mark."""

import pytest

from tests.pinyin.converting import PINYIN, Run
from tests.pinyin.test_elements import CONTEXT
from workbench.options import Options
from workbench.pinyin.job import PinyinRules
from workbench.tables import Dictionaries


def run(line, marks, **more):
    return Run(line, CONTEXT[marks], marks=marks, **more)


@pytest.mark.parametrize(
    ("line", "current"),
    [
        ("651 #0 $a Ssu-chuan (China)", "Sichuan Sheng (China)"),
        ("651 #0 $a Liu-pan Mountains (China)", "Liupan Mountains (China)"),
        ("650 #0 $a Banks $z China $z Pei-ping.", "Banks $z China $z Beijing."),
        ("710 2# $a Museum of Art (Chung-ching, China)", "Museum of Art (Chongqing, China)"),
        ("650 #0 $a Chi kung.", "Qi gong."),
        ("650 #0 $a Tien-tai Buddhism.", "Tiantai Buddhism."),
    ],
)
def test_where_marks_are_lost_a_former_heading_takes_its_current_form(line, current):
    converted = run(line, "lost")
    assert (converted.status, converted.text(line[:3])) == ("c", current)


def test_where_marks_are_kept_it_is_asked_with_both_readings():
    proposal = run("651 #0 $a Liu-pan Mountains (China)", "kept").proposal("651")
    assert (proposal.level, proposal.after) == ("review", "Liupan Mountains (China)")
    assert proposal.alternatives == ("Liuban Mountains (China)",)


def test_one_syllable_is_asked_where_marks_are_lost_and_taken_at_its_word_where_they_are_kept():
    line = "650 #0 $a Chin music."
    proposal = run(line, "lost").proposal("650")
    assert (proposal.level, proposal.after) == ("review", "Qin music.")
    assert not run(line, "kept").raised("650")


@pytest.mark.parametrize("marks", ["lost", "kept"])
def test_a_place_in_taiwan_stays(marks):
    assert not run("650 #0 $a Banks $z Tai-pei.", marks).raised("650")


def test_pinyin_that_is_spelled_like_a_worn_heading_is_not_asked():
    assert Run("650 #0 $a Chu.", *PINYIN, marks="lost").status == "n"


def test_the_specification_takes_a_heading_at_its_word():
    assert run("651 #0 $a Ssu-chuan (China)", "lost", strict=True).text("651") == "Sizhuan (China)"


def test_a_librarys_own_rows_are_found_too(tmp_path):
    dictionaries = Dictionaries(tmp_path)
    dictionaries.add_local("pinyin/subjects", {"former": "Ch'ao-chou opera", "heading": "Chao ju"})
    using = PinyinRules(dictionaries, Options(marks="lost"))
    assert Run("650 #0 $a Chao-chou opera.", CONTEXT["lost"], using=using).text("650") == "Chao ju."


@pytest.mark.parametrize(("old", "new"), [("ERH HU MUSIC.", "Er hu MUSIC."), ("Cheng Music.", "Zheng Music.")])
def test_an_instrument_is_found_whatever_the_capitals(old, new):
    assert run(f"650 #0 $a {old}", "kept").text("650") == new


def test_a_subject_with_an_umlaut_that_no_table_has_is_asked():
    assert run("650 #0 $a Hsün players' guilds.", "kept").proposal("650").level == "review"
