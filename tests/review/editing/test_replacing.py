import pytest

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, export, items_of, open_item
from tests.support import make_record
from workbench import marc
from workbench.errors import WorkbenchError
from workbench.options import Options
from workbench.review.browse.filters import Filter
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.editing.checks import Checker
from workbench.review.editing.replacing import consequences_of, find_replacements, make_replacements
from workbench.review.editing.substitution import Substitution
from workbench.review.project.history import History
from workbench.review.project.loading import rerun
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.tables import Dictionaries

DICTIONARIES = Dictionaries()
NOTE = "500 ## $a Cafe\u0301 cafeteria ; $5 cafe"


def find(project, *values, **more):
    tools = Checker.of(DICTIONARIES, None), ProjectRules(project, DICTIONARIES, None)
    return find_replacements(project, Filter(), Substitution(*values, **more), *tools)


def replace(project, *values, **more):
    found = find(project, *values, **more)
    if found.replacements:
        make_replacements(project, History(project, "", ProjectRules(project, DICTIONARIES, None)), found.replacements)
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


@pytest.mark.parametrize("word", ["Istorii", "a︡", "Kr", "ṣṇa"])
def test_a_combining_mark_is_part_of_its_word(project_of, word):
    project = project_of(make_record("245 10 $a Istorii︠a︡ Kr̥ṣṇa.", language="rus", country="ru"))
    assert find(project, word, "x", whole_words=True).replacements == []
    assert find(project, "Kr", "x").replacements == []
    assert replace(project, "Kr̥ṣṇa", "Rāma", whole_words=True)[-1] == "245 10 $a Istorii︠a︡ Rāma."


def test_a_word_with_a_mark_inside_is_found_in_marc8(project_of):
    data = make_record("245 10 $a Istori?i!a.", language="rus", country="ru").as_marc()
    project = project_of((data[:9] + b" " + data[10:]).replace(b"?", b"\xeb").replace(b"!", b"\xec"))
    word = marc.parse(entry_of(project, 1).data)["245"]["a"].rstrip(".")
    assert [each.after for each in find(project, word, "x", whole_words=True).replacements] == ["245 10 $a x."]


@pytest.mark.parametrize("decision", [None, ACCEPT, KEEP])
def test_characters_are_found_whatever_becomes_of_their_romanization(project_of, decision):
    project = project_of(make_record("245 10 $a 中國文學史."))
    rerun(project, Options(romanize=True))
    decide(project, 1, next(item.proposal for item in items_of(project, 1) if item.proposal.pairs), decision)
    lines = str(replace(project, "文學", "文化"))
    assert ("中國文化史" in lines, "文學" in lines, "wen xue" in lines) == (True, False, False)


@pytest.mark.parametrize(("old", "new"), [("Ssu pu", "Ssu pu pei yao and"), ("edition", "text")])
def test_the_text_of_an_open_item_is_replaced_and_the_question_stays(project_of, old, new):
    project = project_of(samples.mixed())
    lines = replace(project, old, new)
    assert (lines[-2][10:], open_item(project, 1).tag) == (samples.MIXED.replace(old, new), "500")


def test_a_derived_field_is_reached_although_its_source_is_replaced_too(project_of):
    project = project_of(samples.sonata())
    lines = replace(project, "piano", "pianoforte")
    assert "650 #0 $a Sonatas (Cello and pianoforte) $v Scores." in lines
    assert [line.count("piano") == line.count("pianoforte ") == 1 for line in lines if line[:3] == "382"] == [True]
    assert lapsed_decisions(project) == []


def test_what_a_replaced_heading_no_longer_gives_is_told_and_not_listed(project_of):
    project = project_of(samples.sonata(heading="Piano music"))
    found = find(project, "piano", "organ", match_case=False).replacements
    assert [each.after for each in found] == ["650 #0 $a organ music $v Scores."]
    assert "$a organ $n 1" in str(consequences_of(project, found, ProjectRules(project, DICTIONARIES, None)))


@pytest.mark.parametrize(("tag", "warning"), [("245", "has no 245"), ("001", "has no 001"), ("260", "")])
def test_deleting_a_field_that_a_record_needs_draws_a_warning(project_of, tag, warning):
    (found,) = find(project_of(samples.english()), ".+", "", tag, is_pattern=True).replacements
    assert (found.after, warning in found.warning, bool(found.warning)) == ("", True, bool(warning))
