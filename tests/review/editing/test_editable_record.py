import shutil
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import samples
from tests.review.helpers import KEEP, STAMP, decide, export, items_of, rewrite
from tests.support import ROOT, make_record
from workbench import marc
from workbench.options import Options
from workbench.proposal import Choice, Decision, Item
from workbench.review.editing.editable_record import EditableRecord
from workbench.review.editing.preview import exported_lines
from workbench.review.entry import Entry, SignedDecision
from workbench.review.matching import subfield_correction
from workbench.review.project.loading import rerun
from workbench.review.project.records import entry_of
from workbench.review.project.store import Project
from workbench.review.revision import revise, revised_fields

NOTES = [f"5{number:02} ## $a {text}" for number in (0, 4) for text in ("One.", "Two.", "Two. $b More.")]


def entry_with(*lines):
    data = make_record(*lines).as_marc()
    return Entry("in.mrc", 1, data, data, "")


def saved(entry, corrections):
    kept = [signed for signed in entry.decisions if signed.proposal.key not in corrections]
    made = [SignedDecision(p, Decision(Choice.OVERRIDE, p.after)) for p in corrections.values() if p]
    return entry._replace(decisions=(*kept, *made))


@given(st.lists(st.lists(st.sampled_from(NOTES), max_size=6), min_size=2, max_size=5))
def test_after_any_series_of_edits_the_export_is_what_was_typed(versions):
    entry = entry_with(*versions[0])
    head = [text for _, text in EditableRecord(entry).lines[:2]]
    for lines in versions[1:]:
        entry = saved(entry, EditableRecord(entry).with_lines(head + lines))
        assert [text for _, text in EditableRecord(entry).lines[2:]] == lines
        assert exported_lines(entry, STAMP)[2:] == lines
        assert EditableRecord(entry).with_lines(head + lines) == {}


def test_a_field_that_is_typed_back_is_the_sources_own_again():
    entry = entry_with(*NOTES)
    lines = [text for _, text in EditableRecord(entry).lines]
    entry = saved(entry, EditableRecord(entry).with_lines([*lines[:3], *lines[4:], "650 #0 $a New."]))
    assert saved(entry, EditableRecord(entry).with_lines(lines)).decisions == ()


def test_typed_accents_follow_the_record():
    editable = EditableRecord(entry_with("245 10 $a Cafe\u0301 : $b one."))
    (made,) = editable.with_subfield(1, 1, "thé.").values()
    assert made.after == "245 10 $a Cafe\u0301 : $b the\u0301."


def test_a_deleted_field_is_not_derived_again_unasked(project_of):
    record = samples.sonata()
    record.add_field(*make_record("655 #7 $a Sonatas. $2 lcgft").get_fields("655"))
    project = project_of(record)
    rewrite(project, 1, lambda lines: lines[:-1])
    assert "655 #7 $a Sonatas. $2 lcgft" not in export(project)[0]
    assert [item.proposal.after for item in items_of(project, 1) if item.is_open] == ["655 #7 $a Sonatas. $2 lcgft"]


def test_decisions_follow_subfields_that_change_places(project_of):
    project = project_of(make_record("245 10 $a Tʻang shih : $b hsüan chi."))
    first, second = (item.proposal for item in items_of(project, 1))
    decide(project, 1, first, KEEP)
    decide(project, 1, second, "Ours.")
    history = rewrite(project, 1, lambda lines: [*lines[:2], "245 10 $b hsüan chi. $a Tʻang shih :"])
    assert export(project)[0][1] == "245 10 $b Ours. $a Tʻang shih :"
    decide(project, 1, items_of(project, 1)[0].proposal, "Again.")
    assert export(project)[0][1] == "245 10 $b Again. $a Tʻang shih :"
    for _ in range(2):
        history.reverse(history.next_undo())
    assert export(project)[0][1] == "245 10 $a Tʻang shih : $b Ours."


def test_a_correction_from_format_1_outlasts_further_edits_and_the_rules(tmp_path):
    path = shutil.copyfile(ROOT / "tests/fixtures/project-1.marcproj", tmp_path / "old.marcproj")
    with closing(Project.open(path)) as project:
        before, signed = export(project)[2], entry_of(project, 3).decisions[0]
        history = rewrite(project, 3, lambda lines: [*lines, "500 ## $a Added."])
        rerun(project, Options(), 1)
        assert (export(project)[2], signed in entry_of(project, 3).decisions) == ([*before, "500 ## $a Added."], True)
        rewrite(project, 3, lambda lines: [line.replace("woods.", "woods / $c Thoreau.") for line in lines])
        assert "245 10 $a Walden, or, Life in the woods / $c Thoreau." in export(project)[2]
        for _ in range(2):
            history.reverse(history.next_undo())
        assert export(project)[2] == before


@pytest.mark.parametrize(("from_format_1", "exported"), [(True, "the\u0301"), (False, "thé")])
def test_one_decomposed_letter_decides_only_in_format_1(from_format_1, exported):
    record = marc.parse(make_record("245 10 $a Tea", "500 ## $a é é e\u0301").as_marc())
    typed = Item(
        subfield_correction(record, 1, 0)._replace(from_format_1=from_format_1), Decision(Choice.OVERRIDE, "thé")
    )
    assert revised_fields(record, revise(record, (), [typed], STAMP).revision)[1]["a"] == exported
