"""Each offer has the chance that it is right. tests/benchmarks/likelihoods.py measures how true those are."""

import pytest

from tests.pinyin.converting import WADE_GILES, Run, english
from tests.support import make_record, write_records

RUNS = {
    "a worn name": lambda: Run("100 1# $a Chang, Chien.", *WADE_GILES, marks="lost"),
    "several questions": lambda: Run("505 0# $a Chi hsueh -- Tang tai chi shih -- Chu chi hsuan.", marks="lost"),
    "text to leave": lambda: english("245 10 $a Tʻien-kung kʻai-wu : $b Chinese technology / $c Kuang-sheng Liao."),
    "a keying error": lambda: Run("250 ## $a Ti 1 pna.", *WADE_GILES),
    "a record marked r": lambda: Run(
        "245 10 $a Chu pan.", "250 ## $a Di 1 ban.", "987 ## $a PINYIN $d r $f 245-a / 250-a /"
    ),
}


@pytest.mark.parametrize("name", RUNS)
def test_every_offer_has_a_likelihood_and_together_they_are_at_most_one(name):
    proposals = RUNS[name]().outcome.proposals
    assert any(proposal.level == "review" for proposal in proposals)
    for proposal in proposals:
        assert len(proposal.likelihoods) == 1 + len(proposal.alternatives)
        assert min(proposal.likelihoods) >= 0
        assert 0 < sum(proposal.likelihoods) <= 1.002  # each is rounded


def test_a_toss_up_is_less_likely_than_a_clear_favourite_and_that_than_a_certainty():
    names = ("Li, Chi-feng.", "Chang, Wen-hsiu.", "Wang, Hsiao-ming.")
    toss_up, favourite, certain = (Run(f"100 1# $a {name}", marks="lost").proposal("100").likelihood for name in names)
    assert toss_up < 0.7 < 0.9 < favourite < certain < 1


def test_two_questions_in_one_subfield_are_less_likely_right_than_either():
    texts = ("Chi hsueh", "Chu chi hsuan", "Chi hsueh -- Chu chi hsuan")
    one, other, both = (Run(f"505 0# $a {text}.", marks="lost").proposal("505").likelihood for text in texts)
    assert both == pytest.approx(one * other, abs=0.002)


def test_a_heading_that_is_replaced_whole_keeps_a_likelihood(tmp_path, home):
    person = make_record("001 n1", "100 1# $a Chang, Eileen", "400 1# $a Chang, Ai-ling, $d 1920-1995", kind="z ")
    authorities = (write_records(tmp_path / "names.mrc", person),)
    run = Run("100 1# $a Chang, Ai-ling, $d 1920-1995.", *WADE_GILES, authorities=authorities, home=home)
    assert (run.proposal("100").action, len(run.proposal("100").likelihoods)) == ("replace", 1)


def test_the_specification_alone_gives_none():
    assert {proposal.likelihood for proposal in Run(*WADE_GILES, strict=True).outcome.proposals} == {None}
