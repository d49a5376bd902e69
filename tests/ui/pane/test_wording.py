import pytest

from tests.support import lines_of, make_record, write_records
from tests.ui.pane.samples import other_proposal, text_proposal
from workbench.proposal import Action, Choice, Decision, Job, Outcome
from workbench.review.project.indexing import replace_outcomes
from workbench.review.project.serialization import dumps
from workbench.ui.pane.wording import plain_reason


@pytest.mark.parametrize("cited", ["MXTXT row 12345", "IsWadeGiles 2.3", "STD", "5.2.3, 5.2.5", "A.7", "G2"])
def test_a_citation_is_only_in_the_tooltip(desk, cited):
    record = make_record("245 10 $a Pan")
    desk.open(record, [text_proposal(record, 1, 0, "Ban")._replace(reason=f"It is doubtful ({cited}).")])
    reason = desk.pane.panel.reason
    assert (reason.text(), cited in reason.toolTip()) == ("It is doubtful.", True)


def test_record_text_is_never_taken_for_a_citation():
    reason = "“Dolby (5.1)” names pianos (2)."
    assert plain_reason(reason) == (reason, "")


def test_a_script_code_is_shown_and_typed_as_catalogers_write_it(desk):
    line = "880 10 $6 245-01/{dollar}1 $a 題"
    desk.open(make_record(line), [other_proposal(Action.REPLACE_FIELD, 1, tag="880", before=line, after=f"{line}.")])
    assert desk.text == "880 10 $6 245-01/$1 $a 題."
    desk.press("E", ".", "Return")
    assert desk.heard[0][2] == Decision(Choice.OVERRIDE, f"{line}..")


def test_one_result_has_one_button(desk):
    record = make_record("245 10 $a San Juan")
    desk.open(record, [text_proposal(record, 1, 0, "San Juan")])
    desk.pane.set_offers(3, [])
    assert desk.buttons == ["Leave as it is", "Edit", "Leave all 3 alike"]


@pytest.mark.parametrize(
    ("alternatives", "word"),
    [((), "Chung-kuo"), (("Zhongguo gong zhan dang",), "chan"), (("Zhongguo gong chan tang",), "tang")],
)
def test_a_question_opens_on_the_word_in_doubt(desk, alternatives, word):
    record = make_record("245 10 $a Chung-kuo kung chan tang")
    desk.open(record, [text_proposal(record, 1, 0, "Zhongguo gong chan dang", alternatives=alternatives)])
    assert desk.pane.editor.pair.original.of(record["245"]["a"]) == word


def test_each_of_five_other_readings_has_a_key_and_shows_where_it_differs(desk):
    record, title = make_record("245 10 $a Chung-kuo ku tai chu shih"), "Zhongguo gu dai {} shi"
    others = tuple(map(title.format, ("chu", "ju", "qu", "zhuo", "zu")))
    desk.open(record, [text_proposal(record, 1, 0, title.format("zhu"), alternatives=others)])
    desk.pane.set_offers(1, [f"Remembered {n}" for n in range(3)])
    assert desk.pane.editor.offer_list.buttons[4].text() == "Zhongguo gu dai zu shi"
    desk.press("5", "A")
    assert desk.heard[0][2] == Decision(Choice.PICK, others[4])


def test_another_reading_goes_from_its_key_to_the_export(reviewer, tmp_path):
    record = make_record("001 m", "245 10 $a Chung-kuo kung chan tang")
    reviewer.open(write_records(tmp_path / "in.mrc", record))
    question = text_proposal(record, 2, 0, "Zhongguo gong zhan dang", alternatives=("Zhongguo gong chan dang",))
    with reviewer.page.project.write_access() as db:
        replace_outcomes(db, 1, dumps([Outcome(Job.PINYIN, True, "", (question,))]))
    reviewer.press("Shift+F")
    assert reviewer.pane.editor.pair.current.of(question.after) == "zhan"
    reviewer.press("1", "A")
    assert reviewer.pane.panel.chip.text.endswith("Picked")
    assert lines_of(reviewer.export(tmp_path / "out.mrc"))[0][2] == "245 10 $a Zhongguo gong chan dang"
