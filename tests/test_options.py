from contextlib import closing
from pathlib import Path

import pytest

from tests import samples
from tests.support import lines_of, write_records
from workbench.api import Marks, Options
from workbench.cli import main
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import rerun
from workbench.review.project.store import Project


def test_the_released_options_keep_their_positions():
    options = Options(["cjk"], True, False, True, ["names.mrc"], "home")
    assert (options.cjk_all, options.authorities, options.home) == (True, (Path("names.mrc"),), Path("home"))


def test_a_project_keeps_the_flags_it_was_made_with(tmp_path):
    source, path = write_records(tmp_path / "in.mrc", samples.pure()), tmp_path / "p.marcproj"
    flags = ["--marks", "lost", "--all-records", "--romanize", "--encoding", "big5"]
    assert main(["convert", str(source), "-o", str(tmp_path / "out.mrc"), "--project", str(path), *flags]) == 0
    with closing(Project.open(path)) as project:
        options = options_of(project, None)
    assert options == Options(marks=Marks.LOST, all_records=True, romanize=True, encoding="big5")
    assert options.marks is Marks.LOST


@pytest.mark.parametrize("with_project", [False, True])
def test_the_encoding_reaches_the_reader(tmp_path, with_project):
    source, output, path = tmp_path / "in.mrk", tmp_path / "out.mrc", tmp_path / "p.marcproj"
    source.write_bytes("=LDR  00000nam a2200000 a 4500\n=245  00$a中國文學史\n".encode("big5"))
    command = ["convert", str(source), "-o", str(output), *["--project", str(path)] * with_project]
    assert (main([*command, "--encoding", "klingon"]), output.exists(), path.exists()) == (2, False, False)
    assert main([*command, "--encoding", "Big5"]) == 0
    assert lines_of(output) == [["245 00 $a 中國文學史"]]
    if with_project:
        with closing(Project.open(path)) as project:
            rerun(project, Options())
            assert options_of(project, None).encoding == "big5"
