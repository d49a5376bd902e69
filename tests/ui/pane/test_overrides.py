import pytest

from tests.ui.pane.samples import chinese, music, other_proposal
from workbench.errors import WorkbenchError
from workbench.proposal import Action
from workbench.ui.pane.offers import excerpt
from workbench.ui.pane.overrides import saved_value, warnings

TITLE, GENRE = chinese()[1][0], music()[1][1]
FIXED = other_proposal(Action.REPLACE_TEXT, 0, tag="008", before="x" * 40, after="y" * 40)


@pytest.mark.parametrize(
    ("proposal", "text", "cause"),
    [
        (TITLE, "two\u2029lines", "line break"),
        (TITLE, "a\x1fb", "U\\+001F"),
        (TITLE, "  ", "empty"),
        (GENRE, "655 #7 $a $2 lcgft", "\\$a is empty"),
        (GENRE, "655 #7 $A Songs.", "no subfield code"),
        (GENRE, "655 ?7 $a Songs.", "Indicators"),
        (GENRE, "008 x", "control field"),
        (FIXED, "y" * 39, "needs 40 characters"),
    ],
)
def test_text_that_would_damage_the_record_is_refused(dictionaries, proposal, text, cause):
    with pytest.raises(WorkbenchError, match=cause):
        saved_value(proposal, text, dictionaries, None)


def test_non_sorting_marks_are_allowed(dictionaries):
    assert saved_value(TITLE, "\x98The \x9cend", dictionaries, None) == "\x98The \x9cend"


def test_a_field_line_is_saved_in_its_usual_spacing(dictionaries):
    assert saved_value(GENRE, "655 _7 $aSongs.$2lcgft ", dictionaries, None) == "655 #7 $a Songs. $2 lcgft"


@pytest.mark.parametrize(("text", "slip"), [(" Zhongguo /", "space"), ("Zhongguo $b wen /", "one subfield")])
def test_likely_slips_are_named(dictionaries, text, slip):
    (warning,) = warnings(TITLE, text, dictionaries)
    assert slip in warning


def test_sound_text_draws_no_warning(dictionaries):
    assert warnings(TITLE, "Zhongguo wen xue shi /", dictionaries) == []


def test_a_long_offer_is_shown_where_it_differs():
    line = "382 01 $a cello $n 1 $a {} $n 1 $s 2 $2 lcmpt"
    assert excerpt(GENRE, line.format("viola"), line.format("violin")) == ("$a viola", [(3, 8)])
    title = "Zhongguo gu dai yin {} shi gao : shang ce /"
    assert excerpt(TITLE, title.format("yue"), title.format("le")) == ("… yin yue shi …", [(6, 9)])


def test_an_offer_that_differs_in_two_distant_places_shows_both():
    names = "Zhang {} bian, Zhu Ziqing jiao, Qian Zhongshu xu, Shen Congwen zhu, Tang {} zheng li."
    text, marked = excerpt(TITLE, names.format("Qian", "Zhichun"), names.format("Jian", "Zhijun"))
    assert text == "Zhang Qian bian, … Tang Zhichun zheng …"
    assert [extent.of(text) for extent in marked] == ["Qian", "Zhichun"]
