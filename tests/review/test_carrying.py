"""Decisions and corrections follow their text through an edit, and onto a source that has changed."""

from unicodedata import normalize

import pytest

from tests.review.helpers import ACCEPT, KEEP, STAMP, decide, export, items_of, redo, replacing, rewrite, undo
from tests.support import make_record
from workbench import marc
from workbench.options import Options
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.editing.preview import exported_lines
from workbench.review.entry import Standing
from workbench.review.matching import lapsed_among, match_decisions
from workbench.review.project.records import entry_of
from workbench.review.run.examiner import Examiner
from workbench.review.versions.carrying import carry
from workbench.review.versions.corrected_proposals import examine_corrected
from workbench.review.versions.counterparts import Counterparts
from workbench.review.versions.record_version import RecordVersion
from workbench.review.versions.three_way import merge_lines

TITLE = "245 10 $a Tʻang shih hsüan chi."
FIRST, SECOND = "$a Pei-ching : $b Chung-hua shu chü, ", "$a Pei-ching : $b Kʻai ming shu tien, "
IMPRINT = f"260 ## {FIRST}{SECOND}$c 1990."
NOTE, NAME = "500 ## $a A tpyo. $5 DLC", "700 1# $a Hsü, Chih-mo, $d 1897-1931."


@pytest.fixture
def book(project_of):
    """Its two places of publication are twins, and each has its own override."""
    project = project_of(make_record("001 1", TITLE, IMPRINT, NOTE, NAME))
    places = [item.proposal for item in items_of(project, 1) if item.proposal.where == "260 $a"]
    for proposal, text in zip(places, ("First :", "Second :"), strict=True):
        decide(project, 1, proposal, text)
    return project


def decide_on(project, where, decision):
    decide(project, 1, next(item.proposal for item in items_of(project, 1) if item.proposal.where == where), decision)


def refreshed(project, *lines):
    """Return the project's record with these lines as its source, and its decisions carried there."""
    entry, data = entry_of(project, 1), make_record("001 1", *lines).as_marc()
    carried = carry(entry.decisions, Counterparts(RecordVersion.of(entry), RecordVersion(marc.parse(data))))
    assert sorted(signed.identity for signed in carried) == sorted(signed.identity for signed in entry.decisions)
    entry = entry._replace(data=data, decisions=tuple(carried))
    return entry._replace(outcomes=examine_corrected(Examiner(Options()).examine, entry))


def fields_of(entry):
    return [normalize("NFC", line) for line in exported_lines(entry, STAMP)[3:-1]]


@pytest.mark.parametrize(
    ("edited", "exported", "lapsed"),
    [
        (f"$3 v. 1 {FIRST}{SECOND}", "$3 v. 1 $a First : $b Zhonghua shu ju, $a Second : $b Kai ming shu dian, ", []),
        (SECOND + FIRST, "$a Second : $b Kai ming shu dian, $a First : $b Zhonghua shu ju, ", []),
        (SECOND, "$a Second : $b Kai ming shu dian, ", ["First :"]),
        (FIRST + SECOND.replace("$a", "$e"), "$a First : $b Zhonghua shu ju, $e Second : $b Kai ming shu dian, ", []),
    ],
    ids=["inserted", "swapped", "twin deleted", "recoded"],
)
def test_each_of_two_twins_keeps_its_own_decision_through_an_edit(book, edited, exported, lapsed):
    before = export(book)
    rewrite(book, 1, replacing(FIRST + SECOND, edited))
    for _ in range(2):
        assert f"260 ## {exported}$c 1990." in export(book)[0]
        assert [each.signed.decision.text for each in lapsed_decisions(book)] == lapsed
        undo(book)
        assert export(book) == before
        redo(book)
    rewrite(book, 1, replacing(edited, FIRST + SECOND))
    assert (export(book), lapsed_decisions(book)) == (before, [])


def test_a_decision_does_not_pass_to_the_same_text_in_another_field(project_of):
    project = project_of(make_record(TITLE, NAME, NAME.replace("1897-1931", "1950-")))
    decide_on(project, "700 $a", "Ours,")
    rewrite(project, 1, lambda lines: [line for line in lines if line != NAME])
    assert ("Ours" in str(export(project)), len(lapsed_decisions(project))) == (False, 1)


def test_a_changed_source_keeps_its_changes_and_gains_ours(book):
    decide_on(book, "245 $a", KEEP)
    decide_on(book, "700 $a", ACCEPT)
    rewrite(book, 1, lambda lines: [*replacing("tpyo", "typo")(lines), "710 2# $a Pei-ching ta hsüeh."])
    decide_on(book, "710 $a", "Ours.")
    theirs = ["020 ## $a 1", TITLE, f"260 ## $3 v. 2 {SECOND}{FIRST}$c 1991.", NOTE.replace("DLC", "CU")]
    theirs += ["650 #0 $a Poetry.", NAME.replace("1931.", "1931, $e editor."), "900 ## $a Local."]
    entry = refreshed(book, *(normalize("NFD", line) for line in theirs))
    assert fields_of(entry) == [
        "020 ## $a 1",
        TITLE,
        "260 ## $3 v. 2 $a Second : $b Kai ming shu dian, $a First : $b Zhonghua shu ju, $c 1991.",
        "500 ## $a A typo. $5 CU",
        "650 #0 $a Poetry.",
        "700 1# $a Xu, Zhimo, $d 1897-1931, $e editor.",
        "710 2# $a Ours.",
        "900 ## $a Local.",
    ]
    assert lapsed_among(entry.proposals, entry.decisions) == []


@pytest.mark.parametrize(
    ("theirs", "told"), [([NOTE.replace("tpyo", "slip")], "now has “500 ## $a A slip."), ([], "has deleted it")]
)
def test_a_correction_that_the_source_contradicts_asks_with_all_three_versions(book, theirs, told):
    rewrite(book, 1, replacing("tpyo", "typo"))
    entry = refreshed(book, TITLE, IMPRINT, *theirs, NAME)
    (asked,) = (item.proposal for item in match_decisions(entry.proposals, entry.decisions) if item.is_open)
    assert all(text in asked.reason for text in (NOTE, told, "reviewer made it “500 ## $a A typo."))
    assert [line for line in fields_of(entry) if line.startswith("500")] == theirs


def test_corrections_that_the_source_has_already_are_not_made_twice(book):
    lines = [TITLE, IMPRINT, NOTE.replace("tpyo", "typo"), "710 2# $a Acme Press."]
    rewrite(book, 1, lambda old: [*old[:3], *lines])
    entry = refreshed(book, *lines)
    assert fields_of(entry)[2:] == lines[2:]
    assert [signed.standing for signed in entry.decisions if signed.proposal.is_correction] == [Standing.IN_CATALOG] * 3


def test_a_decision_whose_field_the_source_has_lost_lapses_and_returns_with_it(book):
    gone = refreshed(book, TITLE, NOTE, NAME)
    assert len(lapsed_among(gone.proposals, gone.decisions)) == 2
    original = entry_of(book, 1)
    back = carry(gone.decisions, Counterparts(RecordVersion.of(gone), RecordVersion.of(original)))
    assert lapsed_among(original.proposals, back) == []


@pytest.mark.parametrize(
    ("original", "corrected", "changed", "merged"),
    [
        ("245 10 $a A $b B", "245 00 $a A $b B", "245 14 $a A $b C", "245 04 $a A $b C"),
        ("245 10 $a A $b B", "245 10 $a X $b B", "245 10 $a A $b B $c C", "245 10 $a X $b B $c C"),
        ("245 10 $a A $b B", "245 10 $a X $b B", "245 10 $a X $b B $c C", "245 10 $a X $b B $c C"),
        ("245 10 $a A", "245 10 $a A $b B", "245 10 $a A $c C", None),
        ("245 10 $a A", "", "245 10 $a B", None),
        ("100 1# $a A", "700 1# $a A", "110 1# $a A", None),
        ("008 abcd", "008 xbcd", "008 abcy", "008 xbcy"),
        ("008 abcd", "008 xbcd", "008 ybcd", None),
        ("001 12", "001 13", "001 123", None),
    ],
)
def test_two_changes_to_a_field_are_joined_unless_they_meet(original, corrected, changed, merged):
    assert merge_lines(original, corrected, changed) == merged
