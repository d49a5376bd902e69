from tests import samples
from tests.review.helpers import DICTIONARIES, STAMP, decide, export, items_of, replacing, rewrite
from workbench.review.editing.editable_record import EditableRecord
from workbench.review.editing.preview import preview_corrections
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules


def preview(project, old, new):
    editable = EditableRecord(entry := entry_of(project, 1))
    corrections = editable.with_lines(replacing(old, new)([text for _, text in editable.lines]))
    return preview_corrections(entry, corrections, ProjectRules(project, DICTIONARIES, None), STAMP)


def test_it_names_what_comes_what_goes_and_the_decision_that_lapses(project_of):
    project = project_of(samples.sonata(heading="Piano music"))
    (medium,) = (item.proposal for item in items_of(project, 1) if item.proposal.tag == "382")
    decide(project, 1, medium, "382 01 $a piano $n 2 $s 2 $2 lcmpt")
    lines, consequences = preview(project, "Piano", "Organ")
    assert consequences == [
        "No longer adds “382 01 $a piano $n 2 $s 2 $2 lcmpt”.",
        "Adds “382 01 $a organ $n 1 $s 1 $2 lcmpt”.",
        "The decision on the 382 no longer applies.",
    ]
    rewrite(project, 1, replacing("Piano", "Organ"))
    assert export(project) == [lines[1:]]


def test_it_names_a_field_that_is_no_longer_converted_and_nothing_for_a_plain_edit(project_of):
    project = project_of(samples.pure())
    assert preview(project, "712-770", "712-771").consequences == []
    assert "The 245 $a is left as “Tʻang shih hsüan chi.”." in preview(project, "chi d", "jpn d").consequences
