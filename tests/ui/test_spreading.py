"""Names that stand in several places, by real keys, to the exported bytes."""

import shutil

import pytest

from tests.support import ROOT
from tests.ui.names import exported, open_names, pick


def test_a_name_is_decided_once_in_its_record_and_undone_in_one_step(reviewer, tmp_path):
    lines = ["100 1# $a Li, Chi-feng.", "245 10 $a Wen / $c Li Chi-feng chu.", "600 10 $a Li, Chi-feng $x Family."]
    open_names(reviewer, tmp_path, lines)
    reviewer.override("Li, Qifeng.")
    assert "245 $c “Li Qifeng zhu.”, 600 $a “Li, Qifeng”" in reviewer.window.statusBar().currentMessage()
    right = ["100 1# $a Li, Qifeng.", "245 10 $a Wen / $c Li Qifeng zhu.", "600 10 $a Li, Qifeng $x Family."]
    assert exported(reviewer, tmp_path / "a.mrc") == [right]
    reviewer.press("Ctrl+Z")
    assert exported(reviewer, tmp_path / "b.mrc") == [lines]


def test_what_spread_follows_a_change_of_mind_but_a_decision_of_ones_own_stays(reviewer, tmp_path):
    open_names(
        reviewer,
        tmp_path,
        ["100 1# $a Li, Chi-feng.", "245 10 $a Wen / $c Li Chi-feng chu.", "600 10 $a Li, Chi-feng."],
    )
    reviewer.override("Li, Qifeng.")
    reviewer.select("600")
    reviewer.press("A")
    reviewer.select("100")
    reviewer.override("Li, Jifeng.")
    assert "left so: 600 $a" in reviewer.window.statusBar().currentMessage()
    assert exported(reviewer, tmp_path / "a.mrc")[0][1:] == [
        "245 10 $a Wen / $c Li Jifeng zhu.",
        "600 10 $a Li, Qifeng.",
    ]
    reviewer.select("100")
    reviewer.press("U")
    reviewer.select("600")
    reviewer.press("U")
    assert exported(reviewer, tmp_path / "b.mrc")[0][1] == "245 10 $a Wen / $c Li Chi-feng chu."


@pytest.mark.parametrize(("key", "then"), [("A", []), ("Ctrl+Shift+A", ["Return"])])
def test_an_item_with_another_doubt_stays_open_and_offers_the_decided_name(reviewer, tmp_path, key, then):
    open_names(reviewer, tmp_path, ["100 1# $a Li, Chi-feng.", "245 10 $a Wen / $c Li Chi-feng, Wang Chien-ko chu."])
    other = reviewer.page.item.proposal.alternatives[0]
    pick(reviewer, other)
    reviewer.press("A")
    name = other.replace(",", "").rstrip(".")
    assert reviewer.page.item.is_open
    assert all(text.startswith(name) for text in (reviewer.pane.editor.box.text, reviewer.pane.editor.offers[0].value))
    reviewer.press(key, then=then)
    assert exported(reviewer, tmp_path / "a.mrc")[0][1].startswith(f"245 10 $a Wen / $c {name}, Wang ")


def test_namesakes_with_other_dates_are_not_alike(reviewer, tmp_path):
    def book(dates):
        return [f"100 1# $a Chang, Chien, $d {dates}", "245 10 $a Wen / $c Chang Chien, Wang Chien-ko chu."]

    open_names(reviewer, tmp_path, book("1853-1926."), book("d. 114 B.C."), book("1853-1926."))
    reviewer.override("Zhang, Jian,", key="Shift+Return")
    reviewer.press("Shift+A")
    first, second, third = exported(reviewer, tmp_path / "a.mrc")
    assert first == third and first[0] == "100 1# $a Zhang, Jian, $d 1853-1926."
    assert first[1].startswith("245 10 $a Wen / $c Zhang Jian, Wang ")
    assert second == book("d. 114 B.C.")


def test_nor_are_they_alike_in_a_project_of_format_2_which_stored_them_as_alike(reviewer, tmp_path):
    project = shutil.copyfile(ROOT / "tests/fixtures/project-2-namesakes.marcproj", tmp_path / "old.marcproj")
    reviewer.open(project, then=["Return"])
    reviewer.override("Zhang, Jian,", key="Shift+Return")
    decided = "100 1# $a Zhang, Jian, $d 1853-1926."
    namesake = ["100 1# $a Chang, Chien, $d d. 114 B.C.", "245 10 $a Wen / $c Chang Chien chu."]
    first, second, third = exported(reviewer, tmp_path / "a.mrc")
    assert (first[0], second, third[0]) == (decided, namesake, decided)


def test_a_decided_name_is_no_longer_in_doubt_where_it_stands_among_others(reviewer, tmp_path):
    statement = "Li Chi-feng, Chu Chien-ko, Chang Chun chu."
    open_names(reviewer, tmp_path, ["100 1# $a Li, Chi-feng.", f"245 10 $a Wen / $c {statement}"])
    pick(reviewer, "Li, Qifeng.")
    reviewer.press("A")
    editor = reviewer.pane.editor
    assert min(editor.doubts).original.of(statement) == "Chu"
    assert len(editor.offers) == 9 and all(offer.value.startswith("Li Qifeng, ") for offer in editor.offers)
    reviewer.press("D")
    reviewer.press(str([option.text for option in editor.syllables.options].index("qu") + 1), "A")
    assert exported(reviewer, tmp_path / "a.mrc")[0][1].startswith("245 10 $a Wen / $c Li Qifeng, Qu ")


def test_a_remembered_heading_is_offered_in_direct_order_for_a_title_page(reviewer, tmp_path):
    open_names(reviewer, tmp_path, ["100 1# $a Lo, Han-chao.", "245 10 $a Wen."], ["245 10 $a Wen / $c Lo Han-chao."])
    reviewer.override("Luo, Hanchao.")
    assert not any("," in offer.value for offer in reviewer.pane.editor.offers)
    if reviewer.pane.editor.box.text != "Luo Hanchao.":
        pick(reviewer, "Luo Hanchao.")
    reviewer.press("A")
    assert exported(reviewer, tmp_path / "a.mrc")[1] == ["245 10 $a Wen / $c Luo Hanchao."]
