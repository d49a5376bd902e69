import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records
from tests.ui.file_menu import from_file_menu
from workbench.cli import main
from workbench.music.house_rules import HouseRule, HouseRuleAction, add_house_rule
from workbench.tables import Dictionaries


@pytest.fixture
def theirs(batch, tmp_path):
    """Makes a project with other options than the reviewer's preferences."""

    def make(*flags):
        path = tmp_path / "theirs.marcproj"
        main(["convert", str(batch), "-o", str(tmp_path / "first.mrc"), "--project", str(path), *map(str, flags)])
        return path

    return make


def tags(reviewer, tmp_path):
    return {line[:3] for record in lines_of(reviewer.export(tmp_path / "out.mrc")) for line in record}


@pytest.mark.parametrize(("answer", "is_derived"), [("Return", False), ("Esc", False), ("Alt+P", True)])
def test_running_again_asks_where_the_options_differ(reviewer, theirs, tmp_path, answer, is_derived):
    reviewer.open(theirs("--only", "pinyin"))
    reviewer.press("F5", then=[answer])
    assert reviewer.told[-1].endswith("Jobs: Pinyin (you prefer: Pinyin, Music, CJK checks)")
    assert ("382" in tags(reviewer, tmp_path)) == is_derived


def test_a_new_preference_changes_only_that_option_of_the_project(reviewer, theirs, tmp_path):
    def check_strict(dialog):
        reviewer.key("Alt+S")
        reviewer.key("Return")

    reviewer.open(theirs("--only", "pinyin"))
    reviewer.press("Ctrl+,", then=[check_strict, "Return"])
    from_file_menu(reviewer, "J", then=["Return"])
    assert "Jobs: Pinyin\nStrict: yes\n" in reviewer.told[-1]
    assert "382" not in tags(reviewer, tmp_path)


@pytest.mark.parametrize("answer", ["Esc", "Return"])
def test_a_colleagues_authority_file_is_missed_but_its_matches_stay(reviewer, theirs, tmp_path, answer):
    name = make_record("001 n1", "100 1# $a Du, Fu, $c poet, $d 712-770", "400 1# $a Tu, Fu, $d 712-770", kind="z ")
    names = write_records(tmp_path / "names.mrc", name)
    reviewer.open(theirs("--authorities", names))
    names.unlink()
    reviewer.press("F5", then=["Return", answer])
    assert "not on this computer: names.mrc" in reviewer.told[-1]
    assert "$c poet" in lines_of(reviewer.export(tmp_path / "out.mrc"))[0][2]


@pytest.mark.parametrize(("answer", "is_derived"), [("Return", False), ("Esc", False), ("Alt+C", True)])
def test_running_again_says_which_house_rules_this_computer_lacks(reviewer, theirs, home, tmp_path, answer, is_derived):
    table = add_house_rule(Dictionaries(home), HouseRule(HouseRuleAction.NEVER, "382"))
    reviewer.open(theirs())
    table.unlink()
    reviewer.press("F5", then=[answer])
    assert reviewer.told[-1].endswith("Only in the project:\n• House rules: “never | 382”")
    assert ("382" in tags(reviewer, tmp_path)) == is_derived


def test_the_window_says_what_the_survey_found_and_exports_as_the_command_does(reviewer, tmp_path):
    source = write_records(tmp_path / "worn.mrc", samples.unmarked(), *samples.worn())
    main(["convert", str(source), "-o", str(tmp_path / "expected.mrc")])
    reviewer.open(source)
    assert "has lost its aspiration marks" in reviewer.window.statusBar().currentMessage()
    reviewer.press("F5")
    from_file_menu(reviewer, "J", then=["Return"])
    assert "has lost its aspiration marks" in reviewer.told[-1]
    assert reviewer.export(tmp_path / "out.mrc").read_bytes() == (tmp_path / "expected.mrc").read_bytes()


def test_worn_records_beyond_the_surveys_reach_bring_an_offer_to_run_again(reviewer, tmp_path):
    source = write_records(tmp_path / "late.mrc", *samples.worn_at_the_end())
    main(["convert", str(source), "-o", str(tmp_path / "expected.mrc"), "--marks", "mixed"])
    reviewer.open(source)
    offer = reviewer.window.workspace.marks_offer
    reviewer.qtbot.waitUntil(offer.isVisible, timeout=30_000)
    offer.setFocus()
    reviewer.press("Space", then=["Return"])
    reviewer.qtbot.waitUntil(offer.isHidden, timeout=30_000)
    assert reviewer.export(tmp_path / "out.mrc").read_bytes() == (tmp_path / "expected.mrc").read_bytes()
