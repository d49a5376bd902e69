"""The Headings view, by real keys, to the exported bytes."""

import time

import pytest

from tests.pinyin.test_authorities import authority
from tests.support import write_records
from tests.ui.names import exported, open_names, pick
from tests.ui.test_terms import cells
from workbench.review.browse.headings import occurrences_of

BOOKS = (
    ["100 1# $a Wang, Chien-ko.", "245 10 $a Wen."],
    ["100 1# $a Li, Chi-feng, $d 1902-1988.", "245 10 $a Shu / $c Li Chi-feng chu."],
    ["245 10 $a Shan.", "600 10 $a Li, Chi-feng, $d 1902-1988 $x Family."],
    ["100 1# $a Li, Chi-feng, $d 1850-1911.", "245 10 $a Min."],
    ["245 10 $a Lin.", "700 1# $a Li, Chi-feng, $d 1902-1988.", "700 1# $a Wang, Chien-ko, $e editor."],
)


@pytest.fixture
def page(reviewer, tmp_path):
    open_names(reviewer, tmp_path, *BOOKS)
    reviewer.press("I")
    return reviewer.window.headings


def names(reviewer, path, surname):
    lines = [line for record in exported(reviewer, path) for line in record]
    return [line.split("$a ")[1].split(" $")[0] for line in lines if f"$a {surname}," in line]


def test_a_heading_is_decided_and_changed_across_tags_and_records_in_one_step(reviewer, page, tmp_path):
    rows = [(name, count) for name, _, count, *_ in cells(page.headings)]
    assert rows == [("Li, Chi-feng · 1902-1988", "3"), ("Wang, Chien-ko", "2"), ("Li, Chi-feng · 1850-1911", "1")]
    assert page.selected_row.name == "Wang, Chien-ko"  # the reviewer was on it
    reviewer.press("K")
    assert [title for title, *_ in cells(page.records)] == ["Shu", "Shan.", "Lin."]
    assert "3 subfields in 3 records" in page.scope.full_text
    pick(reviewer, "Li, Qifeng,", page.pane)
    reviewer.press("Return")
    assert page.selected_row.name == "Wang, Chien-ko"
    assert names(reviewer, tmp_path / "a.mrc", "Li") == ["Li, Qifeng,", "Li, Qifeng,", "Li, Chi-feng,", "Li, Qifeng,"]
    assert exported(reviewer, tmp_path / "b.mrc")[1][1] == "245 10 $a Shu / $c Li Qifeng zhu."

    reviewer.press("K")
    pick(reviewer, "Li, Jifeng,", page.pane)
    reviewer.press("A", then=["Return"])
    assert "replaces the decisions on 3" in reviewer.told[-1]
    assert exported(reviewer, tmp_path / "c.mrc")[1] == [
        "100 1# $a Li, Jifeng, $d 1902-1988.",
        "245 10 $a Shu / $c Li Jifeng zhu.",
    ]
    reviewer.press("Ctrl+Z")
    assert page.pane.editor.box.text == "Li, Qifeng,"
    reviewer.press("U", then=["Return"])
    assert exported(reviewer, tmp_path / "d.mrc")[1] == BOOKS[1]


def test_a_typed_or_picked_text_gets_the_punctuation_of_each_place(reviewer, page, tmp_path):
    reviewer.override("Wang, C. K.")
    assert names(reviewer, tmp_path / "a.mrc", "Wang") == ["Wang, C. K.", "Wang, C. K.,"]
    reviewer.press("/")
    reviewer.type("li chi")
    reviewer.press("Return", "D")
    options = [option.text for option in page.pane.editor.syllables.options]
    reviewer.press(str(options.index("qi") + 1), "A")
    assert names(reviewer, tmp_path / "b.mrc", "Li")[:2] == ["Li, Qifeng,", "Li, Qifeng,"]


def test_one_spelling_is_divided_between_two_people_for_good(reviewer, tmp_path):
    open_names(
        reviewer, tmp_path, *(["100 1# $a Li, Chi-feng.", f"245 10 $a {title}."] for title in ("Wen", "Shu", "Min"))
    )
    reviewer.press("I", "Tab", "Down", "V")
    page = reviewer.window.headings
    assert [(row[0], row[2]) for row in cells(page.headings)] == [("Li, Chi-feng", "2"), ("Li, Chi-feng (2)", "1")]
    pick(reviewer, "Li, Qifeng.", page.pane)
    reviewer.press("A", "A")
    assert names(reviewer, tmp_path / "a.mrc", "Li") == ["Li, Jifeng.", "Li, Qifeng.", "Li, Jifeng."]
    reviewer.press("Ctrl+Z", "Ctrl+Z", "Ctrl+1", "Shift+F", "Shift+A")
    assert names(reviewer, tmp_path / "b.mrc", "Li") == ["Li, Jifeng.", "Li, Chi-feng.", "Li, Jifeng."]
    reviewer.press("I", "Shift+V")
    assert [row[2] for row in cells(page.headings)] == ["3"]


def test_dividing_and_joining_are_undone_and_redone(reviewer, tmp_path):
    open_names(reviewer, tmp_path, *[["100 1# $a Li, Chi-feng.", "245 10 $a Wen."]] * 3)
    reviewer.press("I", "Tab", "Down")
    counts = []
    for key in ("V", "Ctrl+Z", "Ctrl+Y", "Down", "Shift+V", "Ctrl+Z"):
        reviewer.press(key)
        counts.append("+".join(row[2] for row in cells(reviewer.window.headings.headings)))
    assert counts == ["2+1", "3", "2+1", "2+1", "3", "2+1"]
    assert reviewer.window.statusBar().currentMessage() == "Undone: join Li, Chi-feng."
    reviewer.press("A")
    assert names(reviewer, tmp_path / "a.mrc", "Li") == ["Li, Jifeng.", "Li, Chi-feng.", "Li, Jifeng."]


@pytest.mark.parametrize(
    ("keys", "indicators", "heading"),
    [((), "1", "$a China. $b Gang wu ju."), (("1",), "2", "$a Gang wu zong ju.")],
)
def test_a_heading_that_an_authority_replaces_whole_is_one_row(reviewer, tmp_path, keys, indicators, heading):
    established = authority("n 4", "110 1# $a China. $b Gang wu ju", "410 2# $a Kang wu tsung chü")
    reviewer.window.user.settings.authorities = [str(write_records(tmp_path / "authorities.mrc", established))]
    title, name = "245 10 $a Wen hsüeh.", "$a Kang wu tsung chü"
    with_more = f"610 20 {name} $x History."
    open_names(
        reviewer,
        tmp_path,
        [title, f"710 2# {name}."],
        [title, f"610 20 $6 880-01 {name}.", with_more],
    )
    reviewer.press("I")
    assert [row[:3:2] for row in cells(reviewer.window.headings.headings)] == [
        ["Kang wu tsung chü · (whole field)", "2"],
        ["Kang wu tsung chü · $x History (whole field)", "1"],
    ]
    reviewer.press(*keys, "A")
    first, second = exported(reviewer, tmp_path / "a.mrc")
    assert first[1:] == [f"710 {indicators}# {heading}"]
    assert second[1] == f"610 {indicators}0 $6 880-01 {heading}"
    assert second[2] == with_more


def test_among_its_titles_a_decision_holds_only_for_the_selected(reviewer, page, tmp_path):
    reviewer.press("Tab", "Down", "A")
    assert names(reviewer, tmp_path / "a.mrc", "Wang") == ["Wang, Chien-ko.", "Wang, Jianke,"]
    reviewer.press("Q")
    assert (reviewer.page.isVisible(), reviewer.number, len(reviewer.listed)) == (True, "r4", 2)


def test_a_refresh_during_a_move_leaves_the_list_on_the_heading_that_is_shown(reviewer, page, qtbot, monkeypatch):
    def slowly(project, row):
        time.sleep(0.2 if row.name.startswith("Li") else 0)
        return occurrences_of(project, row)

    monkeypatch.setattr("workbench.ui.pages.headings.occurrences_of", slowly)
    qtbot.wait(200)  # refreshes pause for a moment after each
    page.refresh()
    reviewer.press("K")
    assert cells(page.headings)[page.headings.currentIndex().row()][0] == "Li, Chi-feng · 1902-1988"
    assert page.selected_row.name == "Li, Chi-feng · 1902-1988"


def test_a_text_that_is_not_saved_keeps_the_reviewer_on_its_heading(reviewer, page):
    reviewer.press("1", "Down", "Ctrl+1")
    assert (page.isVisible(), page.selected_row.name) == (True, "Wang, Chien-ko")
    reviewer.press("Esc", "Down")
    assert page.selected_row.name == "Li, Chi-feng · 1850-1911"


def test_closing_asks_before_it_drops_a_text_that_is_not_saved(reviewer, page):
    reviewer.press("1")
    reviewer.press("Ctrl+W", then=["Esc"])
    assert page.pane.has_unsaved_edit


def test_a_publisher_and_a_series_are_each_one_row_with_their_added_entries(reviewer, tmp_path):
    book = ["245 10 $a Wen.", "260 ## $b Chao hsing kung ssu, $c 1990.", "490 1# $a Chao hsing wen tsun ; $v 1"]
    open_names(
        reviewer, tmp_path, book, ["245 10 $a Shu.", "710 2# $a Chao hsing kung ssu.", "830 #0 $a Chao hsing wen tsun."]
    )
    reviewer.press("I")
    assert [row[1:3] for row in cells(reviewer.window.headings.headings)] == [["body", "2"], ["series", "2"]]
    reviewer.press("G", "G", "G", "R")
    assert cells(reviewer.window.headings.headings)[0][1::3] == ["series", "kept"]
