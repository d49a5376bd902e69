from itertools import combinations

import pytest

from tests.pinyin.converting import Run

WORDS = {"1": "Shang-hai", "2": "hsün", "3": "chao", "4": "zhong", "5": "rose"}
PINYIN = {"1": "Shanghai", "2": "xun", "3": "zhao"}
CONVERT = ["1", "12", "2", "23", "123"]
NO_ACTION = ["134", "14", "145", "15", "34", "345", "4", "45", "5"]
ROWS = ["".join(digits) for size in range(1, 6) for digits in combinations("12345", size)]


@pytest.mark.parametrize("row", ROWS)
def test_every_row(row):
    text = " ".join(WORDS[digit] for digit in row)
    run = Run(f"245 10 $a {text} = English", strict=True)
    if row in CONVERT:
        expected = (" ".join(PINYIN[digit] for digit in row), "c", "")
    else:
        expected = (text, "n", "") if row in NO_ACTION else (text, "r", "245-a MXT /")
    assert (run.text("245").removesuffix(" = English"), run.status, run.notes) == expected


@pytest.mark.parametrize("divider", [" ; ", " : ", " / ", " -- ", "--", " [", "] ", " = "])
def test_dividers(divider):
    assert Run(f"505 0# $a Contents{divider}Wen hsüeh", strict=True).text("505") == f"Contents{divider}Wen xue"


def test_a_pure_subfield_is_not_divided():
    assert Run("245 10 $a Wen hsüeh : chao pan", strict=True).text("245") == "Wen xue : zhao ban"


@pytest.mark.parametrize("term", ["i.e.", "ie.", "i. e.", "etc", "etc.", "et al.", "et al", "v.", "no."])
def test_blocked_terms_are_neither_counted_nor_converted(term):
    assert Run(f"245 10 $a Wen hsüeh {term} 3 chi", strict=True).text("245") == f"Wen xue {term} 3 ji"


@pytest.mark.parametrize("strict", [True, False])
def test_a_mixed_subfield_has_its_pure_subsections_converted_meanwhile(strict):
    run = Run("505 0# $a Wen hsüeh shih -- Notes on Chung-kuo ku tai shih by the editor -- Index.", strict=strict)
    proposal = run.proposal("505")
    assert run.text("505") == "Wen xue shi -- Notes on Chung-kuo ku tai shih by the editor -- Index."
    assert proposal.after == "Wen xue shi -- Notes on Zhongguo gu dai shi by the editor -- Index."
    assert (proposal.level, run.notes) == ("review", "505-a MXT /")


@pytest.mark.parametrize(
    ("text", "after", "alternative"),
    [
        ("Supplement to Chung-kuo wen hsüeh.", "Supplement to Zhongguo wen xue.", None),
        ("Wai guo shi zi liao hsuan bian.", "Wai guo shi zi liao xuan bian.", None),
        ("T'ai-yuan ku chi.", "Taiyuan gu ji.", None),
        ("Translated into English by Hsiung Shih-i.", None, "Translated into English by Xiong Shiyi."),
    ],
)
def test_best_suggestion(text, after, alternative):
    proposal = Run(f"500 ## $a {text}", strict=True).proposal("500")
    assert (proposal.after, proposal.alternatives) == (after or text, (alternative,) if alternative else ())
