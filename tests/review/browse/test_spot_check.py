import random
from collections import Counter

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, items_of
from workbench.options import Options
from workbench.review.browse.filters import SPOT_CHECK_FACT
from workbench.review.browse.spot_check import Estimate, draw_sample, enlarge_sample, spot_check_of
from workbench.review.project.loading import rerun
from workbench.review.project.schema import ProjectError


def sample_of(project):
    return [tuple(drawn[:2]) for drawn in project.fact(SPOT_CHECK_FACT)["sample"]]


def judge(project, record, key, decision):
    decide(project, record, next(i.proposal for i in items_of(project, record) if i.proposal.key == key), decision)


@pytest.mark.parametrize(
    ("wrong", "checked", "changes", "interval"),
    [
        (0, 100, 10**9, (0, 0.0370)),
        (10, 100, 10**9, (0.0552, 0.1744)),
        (5, 5, 10**9, (0.5655, 1)),
        (3, 30, 30, (0.1, 0.1)),
    ],
)
def test_the_interval_is_wilsons_and_closes_when_all_are_checked(wrong, checked, changes, interval):
    assert Estimate("", changes, checked, checked, wrong).interval == pytest.approx(interval, abs=1e-4)


def test_the_interval_holds_the_true_rate_about_as_often_as_it_says():
    chance, batch = random.Random(1), [True] * 30 + [False] * 570
    intervals = [Estimate("", 600, 200, 200, sum(chance.sample(batch, 200))).interval for _ in range(1000)]
    assert 930 <= sum(low <= 0.05 <= high for low, high in intervals) <= 980


def test_every_unattended_change_has_the_same_chance_and_no_other_item_has_any(project_of):
    project = project_of(samples.pure(), samples.mixed(), samples.pure("decided"))
    for item in items_of(project, 3):
        decide(project, 3, item.proposal, ACCEPT)
    drawn = Counter()
    for seed in range(150):
        draw_sample(project, 1, seed=seed)
        drawn.update(sample_of(project))
    assert sorted(record for record, _ in drawn) == [1, 1, 2]
    assert min(drawn.values()) > 35


def test_a_larger_sample_is_drawn_from_the_batch_as_it_first_stood(project_of):
    project = project_of(samples.pure())
    draw_sample(project, 1)
    for item in items_of(project, 1):
        decide(project, 1, item.proposal, KEEP)
    enlarge_sample(project, 5)
    assert spot_check_of(project).whole[1:] == (2, 2, 2, 2)


def test_verdicts_outlast_the_proposals_and_the_unseen_are_left_out(project_of):
    project = project_of(samples.sonata())
    draw_sample(project, 100, job="music")
    independent = [
        (1, item.proposal.key) for item in items_of(project, 1) if item.proposal.after.startswith("655 #7 $a S")
    ]
    judge(project, *independent[0], KEEP)
    judge(project, *independent[1], ACCEPT)
    rerun(project, Options(jobs=("pinyin",)))
    check = spot_check_of(project)
    assert (check.whole.checked, check.whole.wrong, check.unseen) == (2, 1, 0)
    assert check.gone == check.whole.sampled - 2 > 0


def test_a_garbled_spot_check_is_named_as_damage(project):
    project.set_fact(SPOT_CHECK_FACT, {"sample": 3})
    with pytest.raises(ProjectError, match="spot check cannot be read"):
        spot_check_of(project)


def test_a_change_that_falls_with_its_source_is_wrong_too(project_of):
    project = project_of(samples.sonata(heading="Cello and piano music"))
    draw_sample(project, 100)
    judge(project, 1, next(item.proposal.key for item in items_of(project, 1) if item.proposal.tag == "382"), KEEP)
    assert sorted(error.rule[:3] for error in spot_check_of(project).errors) == ["382", "655"]


def test_a_sample_that_is_enlarged_twice_repeats_no_change(project_of):
    project = project_of(*(samples.pure(f"r{number}") for number in range(4)))
    draw_sample(project, 2, seed=1)
    spare = spot_check_of(project).spare
    enlarge_sample(project, 2)
    enlarge_sample(project, 3)
    assert len(sample_of(project)) == len(set(sample_of(project))) == 7
    assert (spot_check_of(project).whole.sampled, spot_check_of(project).spare) == (7, spare - 5)
