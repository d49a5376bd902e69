import pytest

from tests import samples
from workbench.options import ALL_JOBS, Options
from workbench.proposal import Job
from workbench.review.run import examiner
from workbench.review.run.examiner import Examiner
from workbench.review.run.jobs import JOBS
from workbench.tables import Dictionaries


def test_every_job_has_a_row_whose_rules_are_its_own():
    outcomes = Examiner(Options()).explain(samples.english())
    assert tuple(outcome.job for outcome in outcomes) == tuple(JOBS) == ALL_JOBS


def test_a_job_without_a_row_never_runs_another_jobs_rules(monkeypatch):
    monkeypatch.setattr(examiner, "JOBS", {job: row for job, row in JOBS.items() if job is not Job.MUSIC})
    with pytest.raises(KeyError):
        Examiner(Options())


def test_each_job_names_the_module_of_its_rules():
    for row in JOBS.values():
        assert type(row.rules(Dictionaries(), Options())).__module__ == row.module
