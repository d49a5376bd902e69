"""A refresh knows each record again, is all or nothing, and can be undone."""

import sqlite3
from contextlib import closing

import pytest
from pymarc import record_to_xml

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, export, history, open_item, redo, replacing, rewrite, undo
from tests.review.refresh.catalog import edited, fields, lapsed, loaded, proposal_on, questions, refresh_with
from tests.support import lines_of, make_record, write_records
from workbench.cli import main
from workbench.errors import WorkbenchError
from workbench.options import Options
from workbench.proposal import Job
from workbench.review.browse.spot_check import draw_sample, spot_check_of
from workbench.review.project.inputs import source_files
from workbench.review.project.loading import rerun
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.review.refresh.records import RefreshCount
from workbench.review.teams.merging import merge
from workbench.review.teams.splitting import split
from workbench.tables import Dictionaries

ISBN = ["020 ## $a 7101000012"]
SUGGESTION = f"500 ## $a {samples.MIXED_SUGGESTION}"


def catalog():
    return [samples.mixed("a"), samples.mixed("b"), samples.mixed("c"), samples.sonata(), samples.DAMAGED]


@pytest.fixture
def reviewed(project_of):
    project = project_of(*catalog())
    for record, text in enumerate("ABC", 1):
        decide(project, record, open_item(project, record), f"Note {text}.")
    history(project).put_aside(2, "Ask about this.")
    return project


def a_week_later():
    """The order is another, b is edited, c is gone and one record is new."""
    a, b, _, sonata, damaged = catalog()
    return [sonata, samples.pure(), edited(b, add=ISBN), a, damaged]


def notes(project):
    return [(lines[0], *(line for line in lines if line[:3] in ("020", "500"))) for lines in export(project)]


def test_it_takes_the_records_in_any_order_and_reports_what_it_did(reviewed):
    result = refresh_with(reviewed, *a_week_later())
    assert notes(reviewed) == [
        ("001 sonata",),
        ("001 pure",),
        ("001 b", *ISBN, "500 ## $a Note B."),
        ("001 a", "500 ## $a Note A."),
    ]
    assert fields(reviewed, "100", 1) == ["100 1# $a Du, Fu, $d 712-770."]
    assert [count for _, count in result.summary] == [3, 1, 1, 1]
    assert [warning.partition(":")[0] for warning in result.warnings] == ["in0.mrc, record 3 (001 c)"]
    assert reviewed.query("SELECT control_number FROM records WHERE aside") == [("b",)]


def test_it_is_undone_and_redone_as_a_step_among_others(reviewed):
    before, file = export(reviewed), source_files(reviewed)
    refresh_with(reviewed, *a_week_later())
    decide(reviewed, 2, proposal_on(reviewed, "500 $a", record=2), ACCEPT)
    after = export(reviewed)
    for _ in range(2):
        undo(reviewed), undo(reviewed)
        assert (export(reviewed), source_files(reviewed)) == (before, file)
        redo(reviewed), redo(reviewed)
        assert export(reviewed) == after
    reviewed.save_copy(copy := reviewed.path.with_name("copy.marcproj"))
    with closing(Project.open(copy)) as reopened:
        assert export(reopened) == after


def test_an_undo_after_the_rules_ran_again_brings_back_no_proposal_of_the_earlier_options(reviewed):
    refresh_with(reviewed, samples.mixed("a"), edited(samples.sonata(), add=ISBN))
    rerun(reviewed, Options(jobs=[Job.CJK]))
    undo(reviewed)
    assert reviewed.query("SELECT count(*) FROM items") == [(0,)]


def test_a_record_that_comes_back_has_its_decisions(reviewed):
    refresh_with(reviewed, *a_week_later())
    refresh_with(reviewed, samples.mixed("a"))
    result = refresh_with(reviewed, samples.mixed("a"), samples.mixed("b"), edited(samples.mixed("c"), add=ISBN))
    assert [note[-1] for note in notes(reviewed)] == [f"500 ## $a Note {text}." for text in "ABC"]
    assert (result.counts[RefreshCount.RETURNED], result.counts[RefreshCount.NEW]) == (2, 0)


@pytest.mark.parametrize("calls", range(4))
def test_a_refresh_that_is_stopped_changes_nothing(reviewed, calls):
    before, remaining = (export(reviewed), history(reviewed).next_undo()), iter(range(calls))

    def progress(done, total):
        if next(remaining, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        refresh_with(reviewed, *a_week_later(), *(samples.english(f"e{n}") for n in range(30)), progress=progress)
    assert (export(reviewed), history(reviewed).next_undo()) == before


def test_a_file_that_has_none_of_its_records_is_refused(reviewed):
    with pytest.raises(WorkbenchError, match=r"No record of in0.marcproj was found in fresh\d+.mrc by its 001"):
        refresh_with(reviewed, samples.english())


def test_a_system_knows_its_records_by_its_own_match_field(project_of):
    first, second = (edited(samples.mixed("same"), add=[f"999 ## $c {number}"]) for number in (1, 2))
    project = project_of(first, second)
    decide(project, 2, open_item(project, 2), "Second.")
    fresh = edited(second, add=ISBN), edited(first, add=ISBN)
    with pytest.raises(WorkbenchError, match="No record"):
        refresh_with(project, *fresh)
    refresh_with(project, *fresh, system="Koha")
    assert [note[-1] for note in notes(project)] == ["500 ## $a Second.", f"500 ## $a {samples.MIXED}"]


def test_records_that_share_a_number_are_told_by_their_titles_or_else_named(project_of):
    titles = "Sung tzʻu hsüan.", "Tʻang shih hsüan.", "Tʻang shih hsüan."
    records = [make_record("001 1", f"245 10 $a {title}", f"250 ## $a {n}") for n, title in enumerate(titles)]
    project = project_of(*records)
    decide(project, 1, proposal_on(project, "245 $a"), "Songs.")
    result = refresh_with(project, *(edited(record, add=ISBN) for record in reversed(records)))
    assert fields(project, "245", 2) == ["245 10 $a Songs."]
    assert (result.counts[RefreshCount.NEW], result.counts[RefreshCount.GONE]) == (2, 2)
    assert ["others have its 001 (1)" in warning for warning in result.warnings] == [True, True]


def test_records_without_a_number_are_known_by_their_converted_titles(project_of):
    project = project_of(*(make_record(f"245 10 $a {title}") for title in ("Sung tzʻu hsüan.", "Tʻang shih hsüan.")))
    decide(project, 1, proposal_on(project, "245 $a"), "Songs.")
    result = refresh_with(project, *reversed(loaded(project)))
    assert (result.counts[RefreshCount.CHANGED], result.counts[RefreshCount.IN_CATALOG]) == (2, 1)


def test_a_damaged_copy_is_not_brought_back(reviewed):
    refresh_with(reviewed, *a_week_later())
    with closing(sqlite3.connect(reviewed.path)) as db, db:
        db.execute("UPDATE earlier_records SET decisions = replace(decisions, 'Note C', 'Note X')")
    with pytest.raises(WorkbenchError, match="damaged"):
        undo(reviewed)


def test_a_spot_check_outlasts_the_records_that_are_gone(reviewed):
    draw_sample(reviewed, 100)
    refresh_with(reviewed, samples.mixed("a"))
    check = spot_check_of(reviewed)
    assert (check.unseen, check.gone) == (1, check.whole.sampled - 1)


def test_a_part_that_was_split_off_before_the_refresh_is_merged(project_of, tmp_path):
    project = project_of(*catalog()[:4])
    (written,) = split(project, [1, 2, 3, 4], 1, tmp_path / "parts")
    with closing(Project.open(written.path)) as part:
        for record in 1, 2, 3:
            decide(part, record, open_item(part, record), ACCEPT)
        rewrite(part, 2, replacing("245 10", "245 00"))
        rewrite(part, 4, replacing("Sonata.", "Sonata in D."))
    a, b, _, sonata = catalog()[:4]
    refresh_with(project, edited(b, "500 ## ", "500 ## $3 v. 1 ", add=ISBN), edited(sonata, "Sonata.", "Duo."), a)
    for _ in "once", "again":
        result = merge(project, [written.path], ProjectRules(project, Dictionaries(), None))
        assert export(project)[0][2:5] == [*ISBN, "245 00 $a Song ci xuan.", SUGGESTION.replace("$a", "$3 v. 1 $a")]
        assert (fields(project, "245", 1), fields(project, "500", 2)) == (["245 10 $a Duo."], [SUGGESTION])
        assert ["Sonata in D." in question.reason for question in questions(project, 4)] == [True]
        assert ["(001 c): it is gone" in notice for notice in result.notices] == [True]


def test_a_part_whose_work_was_loaded_brings_nothing_back(project_of, tmp_path):
    project = project_of(samples.mixed(), samples.sonata())
    (written,) = split(project, [1, 2], 1, tmp_path / "parts")
    with closing(Project.open(written.path)) as part:
        decide(part, 1, open_item(part, 1), ACCEPT)
        decide(part, 2, proposal_on(part, "655", "Scores", record=2), KEEP)
        rewrite(part, 1, lambda lines: [*lines, "710 2# $a Pei-ching ta hsüeh."])
    rules = ProjectRules(project, Dictionaries(), None)
    merge(project, [written.path], rules)
    refresh_with(project, *loaded(project))
    assert not merge(project, [written.path], rules).is_changed
    assert lapsed(project) == []


def test_the_commands_refresh_from_any_format_convert_the_fresh_file_and_undo(reviewed, tmp_path, capsys):
    reviewed.save_copy(path := tmp_path / "saved.marcproj")
    fresh, more = tmp_path / "fresh.xml", write_records(tmp_path / "more.mrc", samples.sonata())
    records = b"".join(map(record_to_xml, a_week_later()[1:4]))
    fresh.write_bytes(b'<collection xmlns="http://www.loc.gov/MARC21/slim">' + records + b"</collection>")

    def run(*arguments):
        return main([*map(str, arguments)])

    def exported(*command):
        run(*command, "-o", tmp_path / "out.mrc", "--date", "20260102")
        return lines_of(tmp_path / "out.mrc")

    before = exported("project", "export", path)
    assert run("project", "undo-refresh", path) == 2
    assert "was not a refresh" in capsys.readouterr().err
    assert run("project", "refresh", path, fresh, more) == 0
    assert "Records that are gone" in capsys.readouterr().out
    after = exported("project", "export", path)
    assert "500 ## $a Note B." in after[1]
    assert exported("convert", fresh, more, "--project", path) == after
    assert exported("convert", fresh, more, "--project", path, "--cjk-all") == after
    assert capsys.readouterr().err == ""
    assert run("project", "undo-refresh", path) == 0
    assert exported("project", "export", path) == before
