import pytest

from tests.support import make_record
from workbench.api import Options, process
from workbench.pinyin.copying import Conversion, with_closing_of
from workbench.proposal import Choice, Decision
from workbench.review.entry import SignedDecision
from workbench.review.matching import decision_for
from workbench.review.spreading import RecordSpreader
from workbench.tables import Dictionaries

DICTIONARIES = Dictionaries()
AUTHOR = "100 1# $a Li, Chi-feng, $d 1902-1988."


def spread(where, text, *lines, kept=""):
    """What the other subfields become when the first at `where` is decided as `text`."""
    record = make_record(*lines)
    (result,) = process([record], Options(jobs=["pinyin"], marks="lost"))
    source = next(proposal for proposal in result.proposals if proposal.where == where)
    signed = [
        SignedDecision(proposal, Decision(Choice.KEEP)) for proposal in result.proposals if proposal.where == kept
    ]
    new = {source.key: decision_for(source, text)}
    decided, _ = RecordSpreader(record, DICTIONARIES).spread(result.proposals, signed, new)
    return {item.proposal.where: item.result or item.proposal.before for item in decided}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("600 10 $a Li, Chi-feng, $d 1902-1988 $x Family.", {"600 $a": "Li, Qifeng,"}),
        ("600 10 $a Li, Chi-feng, $d 1850-1911.", {}),
        ("245 10 $a Shih / $c Li Chi-feng chu.", {"245 $c": "Li Qifeng zhu."}),
        ("245 10 $a Shih / $c Li Chi-feng, Wang Chien-ko chu.", {}),  # the second name is still in doubt
        ("245 10 $a Shih / $c Li Chi-feng-chün chu.", {}),
        ("245 10 $a Shih / $c Wang Li, Chi-feng chu.", {}),
        ("245 10 $a Shih / $c Ma Li Chi-feng chu.", {}),
    ],
)
def test_a_name_spreads_only_to_the_same_person(line, expected):
    assert spread("100 $a", "Li, Qifeng,", AUTHOR, line) == expected


def test_a_name_does_not_spread_to_words_that_only_sound_like_it():
    assert spread("100 $a", "Li, Qi.", "100 1# $a Li, Chi.", "245 10 $a Li chi.") == {}


def test_a_title_page_does_not_say_which_of_two_namesakes_it_names():
    lines = (AUTHOR, "245 10 $a Shih / $c Li Chi-feng chu.", "600 10 $a Li, Chi-feng, $d 1850-1911.")
    assert spread("100 $a", "Li, Qifeng,", *lines) == {}
    assert spread("245 $c", "Li Qifeng zhu.", *lines) == {}


@pytest.mark.parametrize("text", ["Lee, Frank,", "Li, Chi-feng,"])
def test_a_form_that_is_no_reading_spreads_only_to_the_same_heading(text):
    lines = (AUTHOR, "245 10 $a Shih / $c Li Chi-feng chu.", "600 10 $a Li, Chi-feng, $d 1902-1988.")
    assert spread("100 $a", text, *lines) == {"600 $a": text}


def test_a_statement_of_responsibility_decides_the_headings_that_nobody_has():
    lines = (AUTHOR, "245 10 $a Shih / $c Li Chi-feng, Wang Chien-ko chu.", "700 1# $a Wang, Chien-ko.")
    assert spread("245 $c", "Li Qifeng, Wang Jian'ge zhu.", *lines, kept="100 $a") == {"700 $a": "Wang, Jian'ge."}


def test_a_series_spreads_with_its_word_division_but_a_numbering_does_not():
    lines = (
        "245 10 $a Shih. $n Ti 1 chi.",
        "490 1# $a Chao hsing wen tsun ; $v ti 1 chi",
        "830 #0 $a Chao hsing wen tsun.",
    )
    assert spread("490 $a", "Zhaoxing wen cun ;", *lines) == {"830 $a": "Zhaoxing wen cun."}
    assert spread("245 $n", "Di 1 qi.", *lines) == {}


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [("Li, O.", "Li, E.", "Li, E,"), ("Li, Chi.", "Li, C.", "Li, C.,"), ("Li, Chi.", "Li, Qi", "Li, Qi,")],
)
def test_each_place_keeps_its_own_closing_punctuation(before, after, expected):
    assert with_closing_of(Conversion(before, after), before.replace(".", ",")) == expected
