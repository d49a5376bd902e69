"""What becomes of decisions and corrections when colleagues edit the catalog, and when our export is loaded."""

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, export, history, items_of, replacing, rewrite
from tests.review.refresh.catalog import (
    edited,
    fields,
    lapsed,
    left_to_load,
    loaded,
    proposal_on,
    questions,
    refresh_with,
)
from tests.support import make_record
from workbench.options import Options
from workbench.review.disagreements import SOURCE_CHANGED
from workbench.review.project.history import Target
from workbench.review.project.loading import rerun
from workbench.review.refresh.records import RefreshCount

NOTE = f"500 ## $a {samples.MIXED}"


def book():
    return make_record(
        "001 1",
        "100 1# $a Tu, Fu, $d 712-770.",
        "245 10 $a Tʻang shih hsüan chi.",
        "260 ## $a Pei-ching : $b Chung-hua shu chü, $c 1990.",
        NOTE,
        "504 ## $a A tpyo.",
        "700 1# $a Hsü, Chih-mo.",
        "700 1# $a Chʻien, Chung-shu.",
    )


@pytest.fixture
def reviewed(project_of):
    """Its note is accepted, its publisher overridden, a name kept, a typo corrected and a body added."""
    project = project_of(book())
    decide(project, 1, proposal_on(project, "500 $a"), ACCEPT)
    decide(project, 1, proposal_on(project, "260 $b"), "Chung Hwa Book Co.,")
    decide(project, 1, proposal_on(project, "700 $a", "Chʻien"), KEEP)
    rewrite(project, 1, lambda lines: [*replacing("tpyo", "typo")(lines), "710 2# $a Pei-ching ta hsüeh."])
    return project


def test_a_colleagues_edits_stay_and_our_work_follows_its_text(reviewed):
    expected = export(reviewed)[0]
    theirs = edited(book(), "260 ## ", "260 ## $3 v. 1 ", add=["020 ## $a 7101000012"])
    result = refresh_with(reviewed, edited(theirs, "A tpyo.", "A tpyo. $5 DLC"))
    expected = replacing("A typo.", "A typo. $5 DLC")(replacing("260 ## ", "260 ## $3 v. 1 ")(expected))
    assert export(reviewed)[0] == [*expected[:2], "020 ## $a 7101000012", *expected[2:]]
    assert (questions(reviewed), lapsed(reviewed), result.counts[RefreshCount.CHANGED]) == ([], [], 1)


@pytest.mark.parametrize("is_bulk", [False, True])
def test_a_conflict_is_asked_with_all_three_versions_and_the_catalog_stands_meanwhile(reviewed, is_bulk):
    result = refresh_with(reviewed, edited(book(), "Chung-hua shu chü", "Shang wu yin shu kuan"))
    rerun(reviewed, Options())
    (question,) = questions(reviewed)
    assert (question.rule, result.counts[RefreshCount.CONFLICTS], lapsed(reviewed)) == (SOURCE_CHANGED, 1, [])
    assert all(
        text in question.reason for text in ("Chung-hua shu chü,", "Chung Hwa Book Co.,", "Shang wu yin shu kuan")
    )
    assert (question.after, *question.alternatives) == ("Shang wu yin shu guan,", "Chung Hwa Book Co.,")
    if is_bulk:
        history(reviewed).decide_all([Target(1, question.key)], ACCEPT, Target(1, ""))
    assert f"$b Shang wu yin shu {'guan' if is_bulk else 'kuan'}," in fields(reviewed, "260")[0]
    decide(reviewed, 1, question, question.alternatives[0])
    refresh_with(reviewed, edited(book(), "Chung-hua shu chü", "Shang wu yin shu kuan", add=["020 ## $a 7101000012"]))
    assert "$b Chung Hwa Book Co.," in fields(reviewed, "260")[0]
    assert (questions(reviewed), lapsed(reviewed)) == ([], [])


def test_a_conflict_is_asked_even_where_the_rules_propose_nothing_and_goes_with_a_correction(reviewed):
    refresh_with(reviewed, edited(book(), "Chung-hua shu chü", "Commercial Press"))
    rewrite(reviewed, 1, replacing("260 ## ", "260 ## $3 v. 1 "))
    (question,) = questions(reviewed)
    decide(reviewed, 1, question, question.alternatives[0])
    assert fields(reviewed, "260") == ["260 ## $3 v. 1 $a Beijing : $b Chung Hwa Book Co., $c 1990."]
    decide(reviewed, 1, question, None)
    rewrite(reviewed, 1, replacing("Commercial Press", "The Commercial Press"))
    assert questions(reviewed) == []


def test_a_kept_name_that_a_colleague_touched_is_not_converted_unasked(reviewed):
    refresh_with(reviewed, edited(book(), "Chʻien, Chung-shu.", "Chʻien, Chung-shu, $d 1910-1998."))
    assert fields(reviewed, "700")[1] == "700 1# $a Chʻien, Chung-shu, $d 1910-1998."
    assert [question.where for question in questions(reviewed)] == ["700 $a"]


@pytest.mark.parametrize("recheck", [False, True])
def test_after_a_load_nothing_is_proposed_lapsed_or_left_to_load(reviewed, recheck):
    decide(reviewed, 1, proposal_on(reviewed, "100 $a"), "Tu, Tzu-mei,")
    rewrite(reviewed, 1, replacing("245 10 ", "245 10 $3 v. 1 "))
    rerun(reviewed, Options(recheck=recheck))
    (record,), expected = loaded(reviewed), export(reviewed)
    result = refresh_with(reviewed, record)
    assert result.counts[RefreshCount.IN_CATALOG] == 7
    for _ in "after the refresh", "after the rules run again":
        assert (items_of(reviewed, 1), lapsed(reviewed), left_to_load(reviewed)) == ([], [], [])
        assert export(reviewed) == expected
        rerun(reviewed, Options(recheck=recheck))


def test_what_a_colleague_changes_after_the_load_stays(reviewed):
    (record,) = loaded(reviewed)
    refresh_with(reviewed, record)
    refresh_with(reviewed, edited(record, "Chung Hwa Book Co.", "Zhonghua shu ju", drop="710"))
    assert (questions(reviewed), lapsed(reviewed), left_to_load(reviewed)) == ([], [], [])


def test_the_decisions_hold_again_when_a_load_is_taken_back(reviewed):
    expected = [fields(reviewed, tag) for tag in ("260", "500", "700")]
    refresh_with(reviewed, *loaded(reviewed))
    refresh_with(reviewed, book())
    assert [fields(reviewed, tag) for tag in ("260", "500", "700")] == expected


@pytest.mark.parametrize("decision", [ACCEPT, KEEP, "Collated with another edition."])
def test_a_record_that_was_loaded_with_a_question_is_cleared_by_a_decision_made_since(project_of, decision):
    project = project_of(book())
    (record,) = loaded(project)
    decide(project, 1, proposal_on(project, "500 $a"), decision)
    expected = fields(project, "500")
    refresh_with(project, record)
    assert (fields(project, "500"), questions(project), lapsed(project)) == (expected, [], [])
    assert "$d c" in fields(project, "987")[0]
    refresh_with(project, *loaded(project))
    assert (lapsed(project), left_to_load(project)) == ([], [])


def test_a_record_that_still_waits_for_review_is_not_loaded_twice(project_of):
    project = project_of(book())
    decide(project, 1, proposal_on(project, "700 $a", "Chʻien"), KEEP)
    refresh_with(project, *loaded(project))
    assert (bool(questions(project)), lapsed(project), left_to_load(project)) == (True, [], [])


def test_a_conversion_that_was_rejected_only_after_its_load_is_offered_back(project_of):
    project = project_of(samples.pure())
    (record,) = loaded(project)
    decide(project, 1, proposal_on(project, "100 $a"), KEEP)
    refresh_with(project, record)
    (question,) = questions(project)
    decide(project, 1, question, ACCEPT)
    assert (fields(project, "100"), left_to_load(project)) == (["100 1# $a Tu, Fu, $d 712-770."], ["pure"])


def test_a_rejected_or_replaced_field_is_not_derived_again_after_the_load(project_of):
    project = project_of(samples.sonata())
    decide(project, 1, proposal_on(project, "655", "Scores"), KEEP)
    decide(project, 1, proposal_on(project, "655", "Sonatas"), "655 #7 $a Suites. $2 lcgft")
    decide(project, 1, proposal_on(project, "382"), ACCEPT)
    refresh_with(project, *loaded(project))
    rerun(project, Options())
    assert (questions(project), lapsed(project), left_to_load(project)) == ([], [], [])


@pytest.mark.parametrize("is_refreshed_between", [False, True])
@pytest.mark.parametrize("decision", [None, ACCEPT])
def test_a_derived_field_that_a_colleague_took_out_is_not_added_again_unasked(
    project_of, decision, is_refreshed_between
):
    project = project_of(samples.sonata())
    decide(project, 1, proposal_on(project, "655", "Sonatas"), decision)
    (record,) = loaded(project)
    if is_refreshed_between:
        refresh_with(project, record)
    refresh_with(project, edited(record, drop="655 #7 $a Sonatas"))
    rerun(project, Options())
    (question,) = questions(project)
    assert (question.after, left_to_load(project), lapsed(project)) == ("655 #7 $a Sonatas. $2 lcgft", [], [])
    decide(project, 1, question, ACCEPT)
    refresh_with(project, edited(record, drop="655 #7 $a Sonatas", add=["500 ## $a A note."]))
    assert (questions(project), left_to_load(project)) == ([], ["sonata"])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("710 2# $a Harvard-Yenching Institute.", {"add": ["710 2# $a Harvard-Yenching Institute, $e sponsor."]}),
        ("110 2# $a Harvard University.", {"add": ["100 1# $a Thoreau, Henry David."]}),
        ("650 #0 $a Ponds.", {"old": "Walden.", "new": "A history of Rome."}),
    ],
)
def test_an_addition_that_may_not_fit_the_changed_record_is_asked_about(project_of, ours, theirs):
    project = project_of(samples.english())
    rewrite(project, 1, lambda lines: [*lines, ours])
    refresh_with(project, edited(samples.english(), **theirs))
    (question,) = questions(project)
    assert ours in question.reason
    assert left_to_load(project) == []


def test_a_moved_field_is_not_moved_again_after_the_load(project_of):
    project = project_of(book())
    rewrite(project, 1, lambda lines: [*lines[:-2], lines[-1], lines[-2]])
    decide(project, 1, proposal_on(project, "500 $a"), ACCEPT)
    refresh_with(project, *loaded(project))
    assert items_of(project, 1) == []


def with_people(*names):
    lines = ["001 1", "245 10 $a Walden.", *(f"700 1# $a {name}" for name in names)]
    return make_record(*lines, language="eng", country="mau")


def test_a_loaded_addition_is_not_doubled_when_a_colleague_deletes_another_field_of_its_tag(project_of):
    project = project_of(with_people("Emerson, Ralph Waldo."))
    rewrite(project, 1, lambda lines: [*lines, "700 1# $a Teale, Edwin Way."])
    refresh_with(project, edited(*loaded(project), drop="Emerson"))
    assert (fields(project, "700"), questions(project)) == (["700 1# $a Teale, Edwin Way."], [])


def test_a_field_that_we_deleted_is_not_taken_for_one_that_we_derived(project_of):
    project = project_of(edited(samples.sonata(), add=["655 #4 $a Printed matter."]))
    rewrite(project, 1, lambda lines: [line for line in lines if "Printed matter" not in line])
    refresh_with(project, *loaded(project))
    assert (questions(project), lapsed(project), left_to_load(project)) == ([], [], [])


@pytest.mark.parametrize(
    ("theirs", "exported", "is_asked"),
    [
        ("Emerson, Ralph W.", "700 1# $a Emerson, Ralph W. $4 edt", False),
        ("Teale, Edwin Way.", "700 1# $a Teale, Edwin Way.", True),
    ],
)
def test_a_correction_follows_an_edited_field_but_not_another_in_its_place(project_of, theirs, exported, is_asked):
    project = project_of(with_people("Emerson, Ralph Waldo."))
    rewrite(project, 1, replacing("Waldo.", "Waldo. $4 edt"))
    refresh_with(project, with_people(theirs))
    assert (fields(project, "700"), bool(questions(project))) == ([exported], is_asked)


@pytest.fixture
def gains_one_field(project_of):
    project = project_of(samples.sonata())
    for proposal in (item.proposal for item in items_of(project, 1)):
        if "Sonatas." not in proposal.after:
            decide(project, 1, proposal, KEEP)
    return project


@pytest.mark.parametrize("is_corrected", [False, True])
def test_our_only_field_is_not_added_again_if_the_record_shows_that_it_was_loaded(gains_one_field, is_corrected):
    if is_corrected:
        rewrite(gains_one_field, 1, replacing("$a Sonata.", "$a Cello sonata."))
    theirs = edited(*loaded(gains_one_field), drop="655", add=["005 20260103120000.0"])
    refresh_with(gains_one_field, theirs)
    asked = [question.after for question in questions(gains_one_field)]
    assert (asked, left_to_load(gains_one_field)) == (["655 #7 $a Sonatas. $2 lcgft"], [])


@pytest.mark.parametrize(("status", "line"), [("c", "500 ## $a A note."), ("n", "005 20260103120000.0")])
def test_our_only_field_is_still_added_to_a_record_that_changed_before_any_load(gains_one_field, status, line):
    theirs = edited(samples.sonata(), add=[line])
    theirs.leader.record_status = status
    refresh_with(gains_one_field, theirs)
    assert (questions(gains_one_field), left_to_load(gains_one_field)) == ([], ["sonata"])


def with_malformed_note(text, *others):
    record = edited(samples.english(), add=[f"500 ## $a {text}", *others])
    record["500"].add_subfield(" ", "stray")
    return record


@pytest.mark.parametrize(("theirs", "is_asked"), [("A note.", False), ("A longer note.", True)])
def test_the_correction_of_a_malformed_field_does_not_stop_a_refresh(project_of, theirs, is_asked):
    project = project_of(with_malformed_note("A note."))
    rewrite(project, 1, replacing(" $  stray", ""))
    refresh_with(project, with_malformed_note(theirs, "020 ## $a 7101000012"))
    assert (fields(project, "500") != ["500 ## $a A note."], bool(questions(project))) == (is_asked, is_asked)
