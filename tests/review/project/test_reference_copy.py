"""A project carries what its proposals found in the reference files."""

from contextlib import closing

import pytest

from tests.pinyin.test_reference import OTHER_TITLE, SCRIPT, WORN
from tests.review import libraries
from tests.review.helpers import export, replacing, rewrite
from tests.support import make_record, write_records
from workbench.options import Options
from workbench.progress import no_progress
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import rerun
from workbench.review.project.local_copy import local_data_of
from workbench.review.project.records import entry_chunks, record_ids


@pytest.fixture
def reference(tmp_path):
    unrelated = make_record("100 1# $a Ouyang, Xiu, $d 1007-1072.", OTHER_TITLE, "260 ## $b Qi feng xuan")
    return write_records(tmp_path / "reference.mrc", make_record(*SCRIPT), unrelated)


@pytest.fixture
def project(reference, tmp_path, home):
    record = make_record("001 one", *WORN, "260 ## $b Chi feng hsuan", "500 ## $a A tpyo.", "740 0# $a Chi tan hsuan.")
    options = Options(jobs=["pinyin"], marks="lost", reference=[reference], home=home)
    with closing(libraries.project_with(options, tmp_path, record)) as project:
        yield project


def proposals(project):
    return next(iter(entry_chunks(project, record_ids(project), no_progress)))[0].proposals


def test_a_correction_without_the_file_changes_nothing_else(project, reference, tmp_path):
    before, expected = proposals(project), str(export(project)).replace("tpyo", "typo")
    assert "Shen, Qifeng" in expected
    reference.unlink()
    rewrite(project, 1, replacing("tpyo", "typo"), home=tmp_path / "elsewhere")
    assert (proposals(project), str(export(project))) == (before, expected)


def test_a_corrected_field_is_still_settled_without_the_file(project, reference, tmp_path):
    reference.unlink()
    rewrite(project, 1, replacing("Chi feng hsuan", "Chi feng hsuan, $c 1990."), home=tmp_path / "elsewhere")
    assert "$b Qi feng xuan, $c 1990." in str(export(project))


def test_a_rerun_without_the_file_gives_the_same_proposals(project, reference, home):
    before = proposals(project)
    assert all(proposal.likelihoods for proposal in before if proposal.tag != "880")
    assert before[0].evidence[0].titles == ("Xie duo qi tan",)
    reference.unlink()
    rerun(project, options_of(project, home))
    assert proposals(project) == before


def test_only_what_was_found_is_kept_and_only_while_the_file_is_in_use(project, home, tmp_path):
    kept = b"".join(local_data_of(project).reference_rows)
    assert (b"Qifeng" in kept, b"Ouyang" in kept, tmp_path.name.encode() in kept) == (True, False, False)
    rerun(project, options_of(project, home).with_files(lambda _: ()))
    assert (local_data_of(project).reference_rows, "Qifeng" in str(export(project))) == ([], False)
