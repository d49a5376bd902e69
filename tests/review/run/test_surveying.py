import json
import os
import sys
import threading
from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import export
from tests.support import lines_of, write_records
from workbench.api import Marks, Options, WorkbenchError, process, survey
from workbench.cli import main
from workbench.review.project import loading
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import load, new_project, rerun
from workbench.review.project.store import Project
from workbench.review.teams.splitting import split


@pytest.fixture
def convert(tmp_path):
    """Gives the record whose reading depends on the others."""
    first = write_records(tmp_path / "first.mrc", samples.unmarked())
    rest = write_records(tmp_path / "rest.mrc", *samples.worn())

    def run(*flags, inputs=(first, rest)):
        main(["convert", *map(str, (*inputs, "-o", tmp_path / "out.mrc", "--date", "20260102", *flags))])
        return lines_of(tmp_path / "out.mrc")[0]

    run.inputs = [first, rest]
    return run


def test_all_the_files_are_surveyed_and_the_summary_says_what_was_found(convert, capsys):
    assert convert() == convert("--marks", "lost") != convert(inputs=convert.inputs[:1])
    assert capsys.readouterr().out.count("has lost its aspiration marks") == 1


def test_records_that_are_not_converted_have_no_say_in_the_survey(convert, capsys, tmp_path):
    records = samples.worn()
    for record in records:
        record["008"].data = samples.english()["008"].data
    convert(inputs=[write_records(tmp_path / "english.mrc", *records)])
    assert "Too little Wade-Giles" in capsys.readouterr().out


def test_the_reports_say_what_was_found(convert, tmp_path):
    convert("--report", tmp_path / "r.json", "--report", tmp_path / "r.html")
    assert json.loads((tmp_path / "r.json").read_bytes())["marks"]["aspiration"] == "lost"
    assert "has lost its aspiration marks" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("flags", [["--marks", "kept"], ["--strict"], ["--only", "music"]])
def test_no_survey_is_made_that_would_not_be_used(convert, capsys, tmp_path, flags):
    convert(*flags, "--project", tmp_path / "p.marcproj")
    assert "Wade-Giles" not in capsys.readouterr().out
    with closing(Project.open(tmp_path / "p.marcproj")) as project:
        assert options_of(project, None).survey is None


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_a_pipe_is_not_used_up_by_a_survey(convert, tmp_path, capsys):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_records, args=[pipe, *samples.worn()], daemon=True).start()
    convert(inputs=[pipe])
    assert len(lines_of(tmp_path / "out.mrc")) == len(samples.worn())
    assert "can be read only once" in capsys.readouterr().err


def test_the_stored_survey_serves_later_runs_and_parts(convert, tmp_path):
    path = tmp_path / "p.marcproj"
    expected = convert("--project", path)
    assert expected == convert() == convert("--project", path, "--recheck", inputs=convert.inputs[:1])
    with closing(Project.open(path)) as project:
        (part,) = split(project, [1], 1, tmp_path / "parts")
    with closing(Project.open(part.path)) as project:
        rerun(project, Options())
        assert options_of(project, None).survey.aspiration is Marks.LOST
        assert export(project)[0][:-1] == expected[:-1]


def test_a_project_with_no_survey_gets_one_when_its_rules_are_run_again(convert, tmp_path):
    convert("--project", tmp_path / "p.marcproj", "--marks", "kept")
    with closing(Project.open(tmp_path / "p.marcproj")) as project:
        rerun(project, Options())
        assert (export(project)[0][:-1], options_of(project, None).survey.aspiration) == (convert()[:-1], "lost")


def test_the_first_records_do_not_wait_for_a_long_survey_and_end_as_if_they_had(convert, tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "_RECORDS_BEFORE_PREVIEW", 2)
    with closing(new_project(tmp_path / "p.marcproj", convert.inputs, Options())) as project:
        with pytest.raises(ZeroDivisionError):
            load(project, None, stored=lambda: 1 / 0)
        assert (len(export(project)), options_of(project, None).survey) == (1, None)
        load(project, None)
        first, *rest = export(project)
    assert (first[:-1], len(rest)) == (convert()[:-1], len(samples.worn()))


def test_a_list_is_surveyed_and_a_stream_only_on_request():
    records = [samples.unmarked(), *samples.worn()]
    stream = iter(records)
    alone = next(process(stream)).proposals
    assert next(stream) is records[1]
    assert next(process(records)).proposals == next(process(iter(records), survey(iter(records)))).proposals != alone


def test_a_bad_record_in_a_list_is_still_reported_in_its_turn():
    results = process([samples.pure(), None])
    assert next(results).proposals
    with pytest.raises(WorkbenchError, match="Record 2"):
        next(results)


def test_worn_records_that_the_survey_misses_are_counted_and_warned_of(convert, capsys, tmp_path):
    late = [write_records(tmp_path / "late.mrc", *samples.worn_at_the_end())]
    convert(inputs=late)
    said = capsys.readouterr()
    assert "has kept its aspiration marks and umlauts" in said.out
    assert "40 records have lost marks" in said.err
    assert "$d c" in lines_of(tmp_path / "out.mrc")[-1][-1]
    convert("--marks", "mixed", inputs=late)
    assert "lost marks" not in capsys.readouterr().err
    assert "$d r" in lines_of(tmp_path / "out.mrc")[-1][-1]


@pytest.mark.parametrize(("kept", "language"), [(2, "chi"), (40, "eng")], ids=["a few slips", "own spellings"])
def test_not_every_lost_mark_draws_the_warning(convert, capsys, tmp_path, kept, language):
    records = samples.worn_at_the_end()[: 250 + kept]
    for record in records[250:]:
        record["008"].data = record["008"].data.replace("chi", language)
    convert("--all-records", inputs=[write_records(tmp_path / "late.mrc", *records)])
    assert "have lost marks" not in capsys.readouterr().err
