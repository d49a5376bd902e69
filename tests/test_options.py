from contextlib import closing
from pathlib import Path

from tests import samples
from tests.support import write_records
from workbench.api import Marks, Options
from workbench.cli import main
from workbench.review.project.loading import options_of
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
