import shutil

import pytest

from tests.support import ROOT
from workbench.errors import WorkbenchError
from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.learning.overrides import Override, RememberedOverrides
from workbench.tables import Dictionaries

HONG_KONG = Override("text", "Hsiang-kang Commercial Press,", "Xianggang Commercial Press,")


def offers(home, text, suggestion=""):
    proposal = Proposal(Job.PINYIN, "", Level.REVIEW, "", Action.REPLACE_TEXT, 0, 0, before=text, after=suggestion)
    return RememberedOverrides(home).offers(proposal, Dictionaries())


@pytest.fixture(autouse=True)
def version_1(home):
    home.mkdir()
    shutil.copy(ROOT / "tests/fixtures/overrides-1.jsonl", home / "overrides.jsonl")


def test_an_override_is_offered_for_the_same_or_a_similar_text(home):
    assert offers(home, HONG_KONG.before) == [HONG_KONG.after]
    assert offers(home, "Hsiang kang Commercial Press.") == ["Xianggang Commercial Press."]
    assert offers(home, "Shang-hai Book Company,") == []


@pytest.mark.parametrize(
    ("text", "suggestion", "offered"),
    [
        ("Lo, Han-chao,", "Luo, Hanzhao,", ["Luo, Hanchao,"]),
        ("Lo Han-chao.", "Luo Hanzhao.", ["Luo Hanchao."]),
        ("Li Wen, Lo Han-chao chu.", "Li Wen, Luo Hanzhao zhu.", ["Li Wen, Luo Hanchao zhu."]),
        ("Lo, Han-chang.", "Luo, Hanzhang.", []),
        ("Chang, Ai-ling,", "Zhang, Ailing,", ["Chang, E.,"]),
        ("Chang Ai-ling.", "Zhang Ailing.", []),
    ],
)
def test_an_override_is_offered_in_the_form_that_the_place_needs(home, text, suggestion, offered):
    RememberedOverrides(home).remember(Override("text", "Lo, Han-chao.", "Luo, Hanchao."))
    RememberedOverrides(home).remember(Override("text", "Chang, Ai-ling.", "Chang, E."))
    assert offers(home, text, suggestion) == offered


def test_two_windows_lose_none_of_each_others(home):
    one, other = RememberedOverrides(home), RememberedOverrides(home)
    assert other.remember(Override("text", "a", "b"))
    one.forget([HONG_KONG])
    assert RememberedOverrides(home).overrides() == [("text", "a", "b")]


def test_a_line_cut_short_spoils_no_other(home):
    with (home / "overrides.jsonl").open("ab") as file:
        file.write(b'\n["text", "cut sh')
    RememberedOverrides(home).remember(Override("text", "a", "b"))
    assert RememberedOverrides(home).overrides() == [("text", "a", "b"), HONG_KONG]


def test_a_newer_file_is_refused_by_name(home):
    (home / "overrides.jsonl").write_bytes(b'{"format_version": 2}\n')
    with pytest.raises(WorkbenchError, match=r"overrides\.jsonl was saved by a newer"):
        RememberedOverrides(home)
