import pytest

from tests import samples
from tests.review.helpers import export
from tests.support import make_record
from workbench.errors import WorkbenchError
from workbench.review.browse.filters import Filter
from workbench.review.editing.checks import Checker
from workbench.review.editing.replacing import Substitution, find_replacements, make_replacements
from workbench.review.project.history import History
from workbench.review.project.rules import rules_for
from workbench.tables import Dictionaries

DICTIONARIES = Dictionaries()
NOTE = "500 ## $a Cafe\u0301 cafeteria ; $5 cafe"


def replace(project, *values, **more):
    found = find_replacements(project, Filter(), Substitution(*values, **more), Checker.of(DICTIONARIES, None))
    if found.replacements:
        make_replacements(project, History(project, "", rules_for(project, DICTIONARIES, None)), found.replacements)
    lines = export(project)[0]
    assert all(each.after in lines or not each.after for each in found.replacements if each.after.isascii())
    return lines


@pytest.mark.parametrize(
    ("values", "more", "note"),
    [
        (("Café", "Thé"), {}, "500 ## $a The\u0301 cafeteria ; $5 cafe"),
        (("CAFE", "\\1$"), {"match_case": False, "whole_words": True}, NOTE.replace("$5 cafe", "$5 \\1{dollar}")),
        (("cafe", "x", "5xx", "a"), {}, "500 ## $a Cafe\u0301 xteria ; $5 cafe"),
        ((r"(\w+) ;", r"\1\1"), {"is_pattern": True}, "500 ## $a Cafe\u0301 cafeteriacafeteria $5 cafe"),
        (("cafe", "", "", "5"), {}, "500 ## $a Cafe\u0301 cafeteria ;"),
        (("cafe", "x", "245"), {}, NOTE),
        ((".+", "", "500"), {"is_pattern": True}, "245 10 $a Walden."),
    ],
)
def test_what_is_found_and_what_takes_its_place(project_of, values, more, note):
    project = project_of(make_record("245 10 $a Walden.", NOTE, language="eng", country="mau"))
    assert replace(project, *values, **more)[-1] == note


def test_a_control_field_is_reached_only_by_its_tag_and_keeps_its_length(project_of):
    project = project_of(samples.english())
    fixed = export(project)[0][1]
    assert [replace(project, *values)[1] for values in [("eng", "fre"), ("eng", "french", "008")]] == [fixed, fixed]
    assert replace(project, "eng", "fre", "008")[1] == fixed.replace("eng", "fre")


def test_a_derived_field_is_overridden_and_a_question_settled_on_request(project_of):
    assert "655 #7 $a Suites. $2 lcgft" in replace(project_of(samples.sonata()), "Sonatas", "Suites", "655")
    lines = replace(project_of(samples.mixed()), "edition", "text", settles_questions=True)
    assert (lines[-2][10:], "$d c" in lines[-1]) == (samples.MIXED_SUGGESTION.replace("edition", "text"), True)


@pytest.mark.parametrize("values", [("", "x"), ("a", "b", "24"), ("(", "", "", "", True, False, True)])
def test_a_search_that_makes_no_sense_is_refused(values):
    with pytest.raises(WorkbenchError):
        Substitution(*values).check()
