from tests.support import make_record
from tests.ui.pane.samples import chinese, contents, music, other_proposal, text_proposal
from workbench.fieldline import from_line
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Choice, Decision, Item, Job
from workbench.ui.pane.cells import Tone, selectable_of
from workbench.ui.pane.doubts import Doubt
from workbench.ui.pane.rows import build_rows, selectables
from workbench.ui.pane.wording import State

KEEP = Decision(Choice.KEEP)


def rows_of(record, items, marker=None, doubts=()):
    """Without the leader and 008."""
    rows = build_rows(record, [i if isinstance(i, Item) else Item(i) for i in items], marker, lambda item: doubts)
    return [row for row in rows if row.original.head not in ("LDR", "008")]


def words(cell):
    return " ".join(run.text.strip() for run in cell.runs if run.code != "6")


def test_an_880_stands_above_its_partner():
    rows = rows_of(*chinese())
    assert [(row.original.head, row.joined) for row in rows] == [("880 10", False), ("245 10", True), ("260 ##", False)]


def test_the_proposed_side_follows_the_decision():
    record, (title, names, _) = chinese()
    items = [Item(title, KEEP), Item(names, Decision(Choice.OVERRIDE, "by Wang."))]
    assert (
        words(rows_of(record, items)[1].proposed)
        == "Chung-kuo wen hsüeh / (✕\xa0original kept) by Wang. (✎\xa0overridden)"
    )


def test_additions_follow_the_heading_they_came_from():
    rows = rows_of(*music())
    assert [(row.proposed.head[:3], row.added) for row in rows] == [
        ("245", False),
        ("650", False),
        ("382", True),
        ("655", True),
        ("700", False),
    ]


def test_an_addition_with_no_source_goes_in_tag_order():
    record, (medium, _) = music()
    assert [row.proposed.head[:3] for row in rows_of(record, [medium._replace(field=None)])][:3] == [
        "245",
        "382",
        "650",
    ]


def test_rejected_and_withdrawn_additions_are_marked_and_named():
    record, (medium, genre) = music()
    rows = rows_of(record, [Item(medium, KEEP), Item(genre, withdrawn=True)])[2:4]
    assert [(row.proposed.runs[0].tone, row.proposed.runs[-1].text) for row in rows] == [
        (Tone.DROPPED, "(✕\xa0rejected)"),
        (Tone.DROPPED, "(–\xa0withdrawn)"),
    ]


def test_the_new_987_stands_beside_the_one_it_replaces():
    marker = from_line("987 ## $a PINYIN $d c")
    rows = rows_of(make_record("987 ## $a Local", "987 ## $a PINYIN $d r"), [], marker)
    assert [(words(row.original), words(row.proposed)) for row in rows] == [
        ("Local", "Local"),
        ("PINYIN r", "PINYIN c"),
    ]
    assert rows_of(make_record("987 ## $a Local"), [], marker)[-1].added


def test_only_the_doubtful_titles_of_a_long_note_are_questioned():
    record, (proposal,) = contents(titles=30, doubtful=(20,))
    old, new = proposal.before.index("T'ang"), proposal.after.index("Tang")
    rows = rows_of(record, [proposal], doubts=[Doubt(Extent(old, old + 5), Extent(new, new + 4))])
    assert [doubt.of(run.text) for row in rows for run in row.runs for doubt in run.doubts] == ["Tang"]
    assert [words(row.proposed) for row in rows if row.state is State.OPEN] == ["20. Poems of the Tang --"]
    assert " ".join(words(row.original) for row in rows[1:]) == proposal.before


def test_each_title_of_a_long_880_stands_above_its_romanization():
    record = make_record(
        "505 00 $6 880-01 " + "$t Chung-kuo wen hsüeh shih -- " * 12, "880 00 $6 505-01 $a " + "中國文學史 -- " * 12
    )
    assert [words(row.original)[0] for row in rows_of(record, [])] == ["中", "C"] * 12


def test_a_romanized_field_has_its_new_row_and_its_880_and_no_other():
    record = make_record("100 1# $a 朱熹")
    romanized = other_proposal(
        Action.REPLACE_FIELD, 1, after="100 1# $a Zhu, Xi", alternatives=("100 1# $a Shu, Xi",), pairs=True
    )
    roman, script = rows_of(record, [romanized])
    assert (words(roman.proposed), roman.state, script.proposed.head) == ("Zhu, Xi", State.OPEN, "880 1#")
    assert [run.against for run in roman.runs] == [None, None]  # the characters are not shown as removed
    assert roman.proposed.runs[0].doubts == (Extent(0, 4),)


def test_the_notes_that_can_answer_a_question_of_music_are_not_folded():
    record = make_record("048 ## $a oe", "500 ## $a For jazz nonet.", "504 ## $a Discography.", kind="cm")
    medium = other_proposal(Action.ADD_FIELD, 1, job=Job.MUSIC, tag="382", after="382 01 $a big band")
    assert [row.original.head[:3] for row in rows_of(record, [medium]) if row.is_unchanged] == ["504"]


def test_every_item_on_one_field_has_a_place_of_its_own():
    record = make_record("246 1# $a T'ang : $b shih")
    proposals = [
        text_proposal(record, 1, 0, "Tang :"),
        other_proposal(Action.NOTICE, 1, 0),
        other_proposal(Action.SET_INDICATORS, 1, after="3 "),
        other_proposal(Action.REMOVE_SUBFIELD, 1, 1, code="b"),
        other_proposal(Action.NOTICE),
    ]
    rows = rows_of(record, proposals)
    assert set(map(selectable_of, proposals)) < set(selectables(rows))
    assert rows[1].proposed.head == "246 3#"
    assert [run.tone for run in rows[1].proposed.runs] == [Tone.PLAIN, Tone.DROPPED]
