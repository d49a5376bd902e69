"""The ordered lists decide every level, and the job can tell which of their rules fired."""

import re
from pathlib import Path

import pytest

import workbench.music
from tests.music.support import local_rules, music, proposals, shipped_rules
from workbench.music.facet import new_facet
from workbench.music.order import ALL_RULES
from workbench.music.verdict import Candidate, Judgment, Verdict
from workbench.proposal import Level

CODES = "code\tgenres\n008/18-19 sn\tSonatas | Gnu music\n"


@pytest.mark.parametrize(
    ("verdict", "without_doubts", "with_doubts"),
    [
        (Verdict.ACCEPT, Level.CERTAIN, Level.CHECK),
        (Verdict.CHECK, Level.CHECK, Level.CHECK),
        (Verdict.ASK, Level.REVIEW, Level.REVIEW),
    ],
)
def test_a_doubt_can_only_lower_the_level(verdict, without_doubts, with_doubts):
    candidate = Candidate(new_facet("655", "", (("a", "Songs"),)), "655 heading", "", 0)
    levels = [Judgment(candidate, verdict, has_doubts, "").level for has_doubts in (False, True)]
    assert levels == [without_doubts, with_doubts]


@pytest.mark.parametrize(("heading", "level"), [("Sonatas (Piano)", Level.CHECK), ("Jazz", Level.REVIEW)])
def test_an_unverified_term_is_not_applied_when_its_code_is_asked_about(home, heading, level):
    found = proposals(heading, codes="snn  ", rules=local_rules(home, codes=CODES))
    assert [item.level for item in found if "Gnu music" in item.after] == [level]


def test_completing_a_field_does_not_apply_a_code_that_is_asked_about():
    found = proposals("Jazz", "655 #4 $a Sonatas", codes="snn  ")
    assert [item.level for item in found if item.rule == "existing field completed"] == [Level.REVIEW]


def test_only_one_module_chooses_levels():
    folder = Path(workbench.music.__file__).parent
    sources = [path for path in folder.rglob("*.py") if path.parent.name != "house_rules"]
    assert [path.name for path in sources if re.search(r"\bLevel\b", path.read_text("utf-8"))] == ["verdict.py"]


def subclasses(base):
    return {base}.union(*map(subclasses, base.__subclasses__()))


def test_every_public_method_of_a_candidate_is_listed_once():
    methods = [
        member.__qualname__
        for candidate_class in subclasses(Candidate)
        for name, member in vars(candidate_class).items()
        if callable(member) and not name.startswith("_")
    ]
    assert sorted(methods) == sorted(name for name in ALL_RULES if "." in name)


def test_the_rules_that_fired_are_named_in_order():
    record = music("Songs (High voice) with piano $v Texts", "048 ## $a vd01 $a ka01")
    fired = shipped_rules().fired_rules(record)
    expected = ["make_terms_exact", "StatedMedium.exact_only_by_code", "StatedMedium.may_be_a_topic"]
    assert [name for name in fired if name in expected] == expected
    assert set(fired) <= set(ALL_RULES)
    assert shipped_rules().fired_rules(record) == fired


def test_a_rule_that_drops_a_candidate_is_named_too():
    assert "HeadingTerm.excerpts_of_other_work" in shipped_rules().fired_rules(music("Symphonies--Excerpts"))


def test_a_recurring_heading_is_judged_by_its_own_record(home):
    def terms(*lines, **coding):
        found = proposals(*lines, rules=rules, **coding)
        return {(item.field, item.level, item.after.split(" $")[1]) for item in found if "code" not in item.rule}

    rules, heading = local_rules(home), "Operas--Juvenile"
    assert terms(heading) == {(1, Level.CERTAIN, "a Operas."), (1, Level.CHECK, "a Children")}
    assert (2, Level.CERTAIN, "a Operas.") in terms("500 ## $a Boxed.", heading)
    assert (1, Level.CHECK, "a Operas.") in terms(heading, kind="g")
    assert (1, Level.CHECK, "a Children") not in terms(heading, codes="uun d")


def test_no_rule_fires_for_a_book():
    assert shipped_rules().fired_rules(music("Symphonies", kind="a")) == []
