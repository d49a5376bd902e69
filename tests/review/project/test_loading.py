from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, export, items_of, open_item, replacing, rewrite
from tests.review.refresh.catalog import fields, proposal_on
from tests.support import make_record, write_records
from workbench.errors import WorkbenchError
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.options import Options
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import counts_of, lapsed_decisions
from workbench.review.browse.queue import RecordQueue
from workbench.review.learning.promotion import add_exclusion, promote
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import load, new_project, rerun
from workbench.review.project.store import Project
from workbench.tables import Dictionaries


def test_a_promoted_override_settles_its_like_when_the_batch_runs_again(project, home):
    proposal = open_item(project, 2)
    decide(project, 2, proposal, "Collated with the Si bu cong kan.")
    decide(project, 4, proposal, ACCEPT)
    decide(project, 7, open_item(project, 7), KEEP)
    promote(Dictionaries(home), next(item for item in items_of(project, 2) if item.decision), home)
    rerun(project, Options(home=home))
    assert export(project)[5][-2] == "500 ## $a Collated with the Si bu cong kan."
    assert [each.record for each in lapsed_decisions(project)] == [4]
    assert counts_of(project).open_items == 0
    rerun(project, Options())
    assert (lapsed_decisions(project), export(project)[3][-2]) == ([], f"500 ## $a {samples.MIXED_SUGGESTION}")


def test_an_excluded_name_is_no_longer_converted(project_of, home):
    record = make_record("100 1# $a Chang, Hsüeh-liang, $d 1901-2001.", "245 10 $a Hui i lu chʻüan chi.")
    project = project_of(record)
    assert export(project)[0][1].startswith("100 1# $a Zhang")
    add_exclusion(Dictionaries(home), record, items_of(project, 1)[0])
    rerun(project, Options(home=home))
    assert export(project)[0][1:3] == ["100 1# $a Chang, Hsüeh-liang, $d 1901-2001.", "245 10 $a Hui yi lu quan ji."]


def test_records_with_one_001_are_kept_apart_and_listed(project_of):
    project = project_of(samples.mixed("same"), samples.pure(), samples.mixed("same"))
    decide(project, 3, open_item(project, 3), "Typed.")
    assert [record[-2][10:] for record in export(project)[::2]] == [samples.MIXED, "Typed."]
    assert list(RecordQueue(project, Filter(View.WARNED)).rows) == [1, 3]


def test_loading_does_not_resume_in_a_file_that_has_changed(tmp_path):
    source = write_records(tmp_path / "in.mrc", *[samples.english()] * 600)
    project = new_project(tmp_path / "p.marcproj", [source], Options())
    with pytest.raises(ZeroDivisionError):
        load(project, None, stored=lambda: 1 / 0)
    write_records(source, samples.pure(), *[samples.english()] * 600)
    with pytest.raises(WorkbenchError, match=r"in\.mrc has changed"):
        load(project, None)
    project.close()


def test_a_project_is_empty_until_its_first_record_is_loaded(tmp_path):
    source = write_records(tmp_path / "in.mrc", samples.pure())
    with closing(new_project(tmp_path / "p.marcproj", [source], Options())) as project:
        assert project.is_empty()
        load(project, None)
        assert not project.is_empty()


def test_a_rerun_that_is_cancelled_changes_nothing(project_of):
    project = project_of(*[samples.pure()] * 60)
    before = export(project)
    with pytest.raises(ZeroDivisionError):
        rerun(project, Options(jobs=["music"]), 1, lambda done, total: project.is_being_written and 1 / (total - done))
    project.close()
    with closing(Project.open(project.path)) as again:
        assert (export(again), options_of(again, None).jobs, again.notices) == (before, Options().jobs, [])


@pytest.mark.parametrize("has_uris_at_first", [False, True])
def test_a_rejected_term_stays_rejected_with_or_without_its_uri(project_of, home, has_uris_at_first):
    project = project_of(samples.sonata())
    home.mkdir(exist_ok=True)
    save_terms(home, [ImportedTerm("lcgft", "gf1", "Scores", ()), ImportedTerm("lcgft", "gf2", "Sonatas", ())])
    rerun(project, Options(uris=has_uris_at_first, home=home))
    decide(project, 1, proposal_on(project, "655", "Scores"), KEEP)
    rerun(project, Options(uris=not has_uris_at_first, home=home))
    genres = str(fields(project, "655"))
    assert ("Scores" in genres, "Sonatas" in genres, "$0" in genres) == (False, True, not has_uris_at_first)
    for old, new in ("$a Sonata.", "$a Sonata in A."), ("Cello", "Violin"):
        rewrite(project, 1, replacing(old, new), home=home)
        assert new in str(export(project))
        assert "Scores" not in str(fields(project, "655"))
    rerun(project, Options(uris=not has_uris_at_first, home=home))
    decide(project, 1, proposal_on(project, "655", "Scores"), None)
    assert "Scores" in str(fields(project, "655"))
