"""The Terms view, by real keys, to the exported bytes."""

from itertools import count

import pytest

from tests.support import lines_of, make_record, write_records
from workbench.music.house_rules import read_house_rules
from workbench.tables import Dictionaries

ART, SONATAS = "655 #7 $a Art music. $2 lcgft", "655 #7 $a Sonatas. $2 lcgft"


def score(number, *headings, kind="cm"):
    fields = [heading if heading[:3].isdigit() else f"650 #0 $a {heading}" for heading in headings]
    return make_record(f"001 {number}", f"245 10 $a Music {number}.", *fields, language="zxx", country="gw", kind=kind)


@pytest.fixture
def scores(tmp_path):
    return write_records(
        tmp_path / "scores.mrc",
        score("p1", "Piano music."),
        score("s1", "Sonatas (Cello and piano)"),
        score("p2", "Piano music."),
        score("o1", "Organ music."),
        score("s2", "Sonatas (Violin and piano)", "655 #7 $a Suites. $2 lcgft"),
        score("bare"),
    )


@pytest.fixture
def exported(reviewer, tmp_path):
    """The 001s of the exported records that have a field."""
    numbers = count()

    def having(line):
        records = lines_of(reviewer.export(tmp_path / f"out{next(numbers)}.mrc"))
        return [record[0][4:] for record in records for own in record if own == line]

    return having


def find(reviewer, text):
    reviewer.press("T", "/")
    reviewer.type(text)
    reviewer.press("Return")
    return reviewer.window.terms


def cells(table):
    model = table.model()
    return [[model.index(row, n).data() for n in range(model.columnCount())] for row in range(model.rowCount())]


def typing(reviewer, text, *keys, seen=None):
    def answer(dialog):
        reviewer.key("Ctrl+A")
        reviewer.type(text)
        if seen is not None:
            seen.extend([dialog.preview.text(), dialog.remark.text(), dialog.accept_button.isEnabled()])
        for key in keys or ["Return"]:
            reviewer.key(key)

    return answer


def test_the_term_in_sight_is_rejected_everywhere_in_three_keys_and_one_undo(reviewer, scores, exported):
    reviewer.open(scores)
    while reviewer.page.item.proposal.after != ART:
        reviewer.press("J")
    reviewer.press("A")
    asked = []
    reviewer.press("T", "R", then=[lambda dialog: (asked.append(dialog.question.text()), reviewer.key("Return"))])
    assert asked == ["Reject 655 Art music in 3 records?"]
    assert exported(ART) == []
    assert ["655", "Art music", "3", "rejected"] in cells(reviewer.window.terms.terms)
    reviewer.press("Ctrl+Z")
    assert reviewer.window.terms.selected_row.statuses["accepted"] == 1
    assert exported(ART) == ["p1", "p2", "o1"]


def test_a_term_opens_to_its_headings_and_records_and_one_heading_is_decided_alone(reviewer, scores, exported):
    reviewer.open(scores)
    page = find(reviewer, "art mus")
    assert [row[:2] for row in cells(page.sources)] == [
        ["650 #0 $a Piano music.", "2"],
        ["650 #0 $a Organ music.", "1"],
    ]
    reviewer.press("Tab", "Down")
    assert cells(page.records) == [["Music o1.", "o1", "applied"]]
    reviewer.press("R", then=["Return"])
    assert exported(ART) == ["p1", "p2"]
    reviewer.press("Up", "Tab")
    reviewer.press("Down", "Return")
    assert (reviewer.number, reviewer.page.item.proposal.after, len(reviewer.listed)) == ("p2", ART, 2)
    reviewer.press("R")
    assert (reviewer.number, exported(ART)) == ("p1", ["p1"])


def test_a_change_doubles_no_field_and_can_be_made_again_differently(reviewer, scores, exported):
    reviewer.open(scores)
    page = find(reviewer, "655 sonatas")
    reviewer.press("E", then=[typing(reviewer, "suites")])
    assert (exported("655 #7 $a Suites. $2 lcgft"), exported(SONATAS)) == (["s1", "s2"], [])
    assert cells(page.terms) == [["655", "Sonatas", "2", "1 rejected, 1 changed to Suites"]]
    reviewer.press("E", then=[typing(reviewer, "Duo sonatas $2 local")])
    assert exported("655 #7 $a Duo sonatas. $2 local") == ["s1", "s2"]
    reviewer.press("U", then=["Return"])
    assert exported(SONATAS) == ["s1", "s2"]


def test_a_misspelled_term_is_shown_without_its_source_and_an_empty_one_is_refused(reviewer, scores, exported):
    reviewer.open(scores)
    find(reviewer, "655 sonatas")
    seen = []
    reviewer.press("E", then=[typing(reviewer, "Sonatass", "Esc", seen=seen)])
    assert (seen[0], "Nearest: Sonatas" in seen[1]) == ("655 #4 $a Sonatass.", True)
    reviewer.press("E", then=[typing(reviewer, " ", "Return", "Esc", seen=seen)])
    assert (seen[-1], exported(SONATAS)) == (False, ["s1", "s2"])
    reviewer.press("E", then=[typing(reviewer, "Concerto", "Tab", "Return")])
    assert exported("655 #7 $a Concertos. $2 lcgft") == ["s1", "s2"]


def test_an_instrument_is_changed_in_every_382_and_a_whole_field_in_its_own(reviewer, scores, exported):
    reviewer.open(scores)
    find(reviewer, "382 piano")
    reviewer.press("E", then=[typing(reviewer, "harpsichord")])
    assert exported("382 01 $a cello $n 1 $a harpsichord $n 1 $s 2 $2 lcmpt") == ["s1"]
    reviewer.press("G")
    reviewer.press("/", "Ctrl+A")
    reviewer.type("382 organ")
    reviewer.press("Return")
    seen = []
    reviewer.press("E", then=[typing(reviewer, "382 71 $a organ", "Esc", seen=seen)])
    assert "indicator" in seen[1]
    reviewer.press("E", then=[typing(reviewer, "382 01 $a organ $n 2")])
    assert exported("382 01 $a organ $n 2 $s 2 $2 lcmpt") == ["o1"]


def test_decided_fields_can_be_spared_and_records_put_aside_always_are(reviewer, scores, exported):
    reviewer.open(scores)
    find(reviewer, "art mus")
    reviewer.press("Return", "A")
    reviewer.press("S", then=["Return"])
    reviewer.press("T")
    reviewer.press("R", then=[lambda dialog: (reviewer.key("Alt+D"), reviewer.key("Return"))])
    assert exported(ART) == ["p1", "p2"]


def keeping(reviewer):
    return lambda dialog: (reviewer.key("Alt+H"), reviewer.key("Return"))


def test_a_house_rule_holds_in_the_next_batch_and_goes_with_undo(reviewer, scores, exported, home, tmp_path):
    reviewer.open(scores)
    find(reviewer, "art mus")
    reviewer.press("R", then=[keeping(reviewer)])
    reviewer.press("Ctrl+Z")
    assert read_house_rules(Dictionaries(home)) == []
    reviewer.press("Ctrl+Y")
    reviewer.press("F5", then=["Return"])  # it names the new house rule, and lists no decision as lapsed
    assert exported(ART) == []
    reviewer.open(write_records(tmp_path / "next.mrc", score("next", "Piano music.")))
    assert exported(ART) == []
    reviewer.choose("house_rules", then=[lambda dialog: (reviewer.key("Del"), reviewer.key("Esc")), "Return"])
    assert exported(ART) == ["next"]


def test_records_left_without_a_field_follow_the_decisions(reviewer, scores, tmp_path):
    reviewer.open(scores)
    find(reviewer, "art mus")
    reviewer.press("R", then=["Return"])
    reviewer.press("Alt+6")
    assert [line.text for line in reviewer.listed] == ["Music p1.", "Music p2.", "Music o1.", "Music bare."]
    reviewer.press("T", "Alt+3")
    assert [line.text for line in reviewer.listed] == ["Music bare."]


def test_changing_an_instrument_applies_no_guessed_382_unless_asked(reviewer, tmp_path):
    guess = score("guess", "511 0# $a Ann Lee, violin ; Bo Ek, piano.", kind="jm")
    reviewer.open(write_records(tmp_path / "in.mrc", guess, score("sure", "Piano music.")))
    find(reviewer, "382 piano")
    for keys, applied in ((["Return"], 1), (["Alt+O", "Return"], 2)):
        reviewer.press("E", then=[typing(reviewer, "organ", *keys)])
        assert reviewer.export(tmp_path / f"{applied}.mrc").read_bytes().count(b"\x1faorgan") == applied


def test_suggestions_from_performers_keep_out_of_the_queue_and_are_decided_by_rule(reviewer, tmp_path):
    notes = [score(f"r{n}", "511 0# $a Ann Lee, violin ; Bo Ek, piano.", kind="jm") for n in range(3)]
    reviewer.open(write_records(tmp_path / "in.mrc", *notes, score("ask", "Music $z African.")))
    assert (len(reviewer.listed), reviewer.progress) == (1, "1 open item in 1 of 4 records; 3 suggestions")
    reviewer.press("T", "G", "G")
    assert cells(reviewer.window.terms.terms)[0][1:] == ["382 from performers", "3", "open"]
    reviewer.press("A", then=["Return"])
    records = lines_of(reviewer.export(tmp_path / "out.mrc"))
    assert [any(line.startswith("382") for line in record) for record in records] == [True, True, True, False]


def coded(number, *headings):
    return score(number, f"008 900101s1990    gw {'mrz':<17}zxx d", *headings)


def test_rejecting_a_code_as_a_source_can_be_a_house_rule(reviewer, tmp_path, exported, home):
    marches = "655 #7 $a Marches (Music) $2 lcgft"
    reviewer.open(write_records(tmp_path / "in.mrc", coded("c1"), coded("c2"), score("h", "Marches")))
    find(reviewer, "marches")
    reviewer.press("Tab", "R", then=[lambda dialog: (reviewer.key("Alt+H"), reviewer.key("Return"))])
    assert exported(marches) == ["h"]
    assert [rule[:4] for rule in read_house_rules(Dictionaries(home))] == [
        ("never", "655", "655 code", "Marches (Music)")
    ]


def test_a_former_term_is_corrected_across_the_batch_by_its_rule(reviewer, tmp_path, exported):
    old = ["655 #7 $a Parts. $2 lcgft", "382 01 $a violoncello $n 1 $s 1 $2 lcmpt"]
    reviewer.open(write_records(tmp_path / "in.mrc", score("a", old[0]), score("b", *old)))
    reviewer.press("T", "G", "G", "/")
    reviewer.type("outdated")
    reviewer.press("Return")
    reviewer.press("A", then=["Return"])
    assert exported("655 #7 $a Parts (Music) $2 lcgft") == ["a", "b"]
    assert exported("382 01 $a cello $n 1 $s 1 $2 lcmpt") == ["b"]


def test_a_key_is_changed_like_any_term(reviewer, tmp_path, exported):
    reviewer.open(write_records(tmp_path / "in.mrc", score("a", "240 10 $a Airs, $n op. 2, $r Bb major")))
    find(reviewer, "384")
    reviewer.press("E", then=[typing(reviewer, "B flat major")])
    assert exported("384 0# $a B flat major") == exported("383 ## $b op. 2") == ["a"]


def test_a_whole_382_is_offered_the_nearest_terms(reviewer, tmp_path, exported):
    reviewer.open(write_records(tmp_path / "in.mrc", score("a", "Harp music")))
    reviewer.press("T", "G", "/")
    reviewer.type("harp")
    reviewer.press("Return")
    reviewer.press("E", then=[typing(reviewer, "382 01 $a obeo $n 2 $2 lcmpt", "Tab", "Return")])
    assert exported("382 01 $a oboe $n 2 $s 2 $2 lcmpt") == ["a"]


def test_a_house_rule_is_replaced_in_a_table_that_excel_saved(reviewer, scores, home):
    table = home / "dictionaries/music/house-rules.csv"
    table.parent.mkdir(parents=True)
    table.write_text("action,tag,term,level\nlevel,655,Sonatas,review\n", "utf-8")
    reviewer.open(scores)
    find(reviewer, "sonatas")
    reviewer.press("E", then=[typing(reviewer, "Suites", "Alt+H", "Return")])
    assert [rule.wording for rule in read_house_rules(Dictionaries(home))] == [
        "use “Suites” in place of “Sonatas” in a 655"
    ]
