from tests import samples
from tests.review.teams.test_merging import Team
from tests.support import lines_of
from tests.ui.file_menu import from_file_menu
from tests.ui.names import exported, open_names
from workbench.review.project.working_copies import working_copies


def split(reviewer, folder, *keys):
    def answer(dialog):
        dialog.folder_box.setText(str(folder))
        for key in (*keys, "Return"):
            reviewer.key(key)

    from_file_menu(reviewer, "V", then=[answer, "Return"])
    return sorted(folder.iterdir())


def merge(reviewer, *parts):
    from_file_menu(reviewer, "M", then=[reviewer.naming(" ".join(f'"{part}"' for part in parts)), "Return"])


def test_the_filtered_records_are_shared_out_reviewed_and_merged(reviewer, batch, tmp_path, home):
    reviewer.open(batch)
    parts = split(reviewer, tmp_path / "parts")
    assert "records 3, open items 3" in reviewer.told[-1]
    for part, key in zip(parts, ("Shift+A", "R"), strict=True):
        reviewer.open(part)
        reviewer.press(key)
    reviewer.open(working_copies(home)[0])
    merge(reviewer, *parts)
    assert reviewer.progress.startswith("Nothing open in 7")
    notes = [record[-2] for record in lines_of(reviewer.export(tmp_path / "out.mrc"))]
    assert notes.count(f"500 ## $a {samples.MIXED_SUGGESTION}") == 3
    merge(reviewer, *parts)
    assert "nothing new" in reviewer.told[-1]
    reviewer.press("Ctrl+Z")
    assert reviewer.progress[:6] == "4 open"


def test_a_heading_that_is_divided_between_two_people_stays_divided_in_a_part(reviewer, tmp_path):
    book = ["100 1# $a Li, Chi-feng.", "245 10 $a Wen."]
    open_names(reviewer, tmp_path, ["245 10 $a Wen."], book, book, book)  # the part lacks the first, so its ids differ
    reviewer.press("I", "Tab", "Down", "V", "Ctrl+1")
    (part,) = split(reviewer, tmp_path / "parts", "1")
    reviewer.open(part)
    reviewer.press("Shift+A")
    names = [record[0] for record in exported(reviewer, tmp_path / "out.mrc")]
    assert names == ["100 1# $a Li, Jifeng.", book[0], "100 1# $a Li, Jifeng."]


def test_a_disagreement_is_settled_by_taking_an_offer(reviewer, batch, tmp_path, home):
    reviewer.open(batch)
    (part,) = split(reviewer, tmp_path / "parts", "1", "Alt+A")
    reviewer.press("R")
    reviewer.open(part)
    reviewer.override("Theirs.")
    reviewer.open(working_copies(home)[0])
    merge(reviewer, part)
    assert (reviewer.number, reviewer.page.item.proposal.rule) == ("other", "Reviewers disagree")
    reviewer.press("1", "Return")
    assert lines_of(reviewer.export(tmp_path / "out.mrc"))[1][-2] == "500 ## $a Theirs."


def test_a_second_correction_of_a_field_is_quoted_and_acknowledged(reviewer, batch, tmp_path):
    reviewer.open(batch)
    team = Team(reviewer.window.workspace.project)
    for who, title in ("Ann", "Selected poems"), ("Bo", "Collected poems"):
        team.correct(who, 1, "245 10 $a Tʻang shih hsüan chi.", f"245 10 $a {title}.")
    merge(reviewer, team.path("Ann"), team.path("Bo"))
    waiting = int(reviewer.progress.split()[0])
    assert "Collected poems" in reviewer.page.item.proposal.reason
    reviewer.press("A")
    assert reviewer.progress.startswith(f"{waiting - 1} open")
    assert "245 10 $a Selected poems." in lines_of(reviewer.export(tmp_path / "out.mrc"))[0]
