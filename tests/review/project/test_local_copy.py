import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from tests.review import libraries
from tests.review.helpers import export, replacing, rewrite
from workbench.cli import main
from workbench.folders import HOME_VARIABLE
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import load, new_project, rerun
from workbench.review.project.local_copy import differences, local_data_of
from workbench.review.project.rules import ProjectRules
from workbench.review.project.schema import ProjectError
from workbench.review.project.store import Project
from workbench.review.run import pool
from workbench.review.teams.merging import merge
from workbench.review.teams.splitting import split
from workbench.tables import Dictionaries

OURS = ["100 1# $a Chang, Eileen", "740 0# $a Quan Tangwen", "$g Ruritania (Kingdom)", "382 01 $a cello"]


@pytest.fixture
def options(home):
    return libraries.owners_options(home)


@pytest.fixture
def ours(options, tmp_path):
    with closing(libraries.project_with(options, tmp_path, libraries.book(), libraries.score())) as project:
        yield project


@pytest.fixture
def elsewhere(tmp_path):
    return libraries.colleagues_home(tmp_path / "colleague")


def send(project, home, monkeypatch):
    (part,) = split(project, [1, 2], 1, home / "inbox")
    monkeypatch.setenv(HOME_VARIABLE, str(home))
    return closing(Project.open(part.path))


def has_our_rules(project):
    text = str(export(project))
    return all(line in text for line in OURS) and "$a Scores" not in text and "Tangshi" not in text


def test_a_typo_mended_on_a_colleagues_computer_changes_nothing_else(ours, home, elsewhere, monkeypatch):
    assert has_our_rules(ours)
    expected = str(export(ours)).replace("tpyo", "typo")
    with send(ours, elsewhere, monkeypatch) as part:
        for record in 1, 2:
            rewrite(part, record, replacing("tpyo", "typo"), home=elsewhere)
        assert str(export(part)) == expected
    merge(ours, [part.path], ProjectRules(ours, Dictionaries(home), home))
    assert str(export(ours)) == expected


def test_a_field_that_rests_on_local_data_is_corrected_there_as_it_would_be_here(ours, elsewhere, monkeypatch):
    with send(ours, elsewhere, monkeypatch) as part:
        rewrite(part, 1, replacing("1995.", "1995, $e author."), home=elsewhere)
        rewrite(part, 1, replacing("740 0#", "740 02"), home=elsewhere)
        rewrite(part, 2, replacing("Folk music $z", "Folk songs $z"), home=elsewhere)
        rewrite(part, 2, replacing("Sonatas (", "Suites ("), home=elsewhere)
        rewrite(part, 1, replacing("740 02", "740 0#"), home=elsewhere)
        assert has_our_rules(part)


def test_only_what_was_looked_up_is_kept_and_a_typed_heading_adds_to_it(ours, home, elsewhere, monkeypatch):
    copy = local_data_of(ours)
    assert (len(copy.authority_records), [ImportedTerm.from_bytes(term).number for term in copy.terms]) == (1, ["n7"])
    rewrite(ours, 1, lambda lines: [*lines, "700 1# $a Chao, Yüan-jen, $d 1892-1982."], home=home)
    with send(ours, elsewhere, monkeypatch) as part:
        rewrite(part, 1, replacing("1982.", "1982, $e editor."), home=elsewhere)
        assert "700 1# $a Chao, Yuen Ren, $e editor." in export(part)[0]


def test_what_worker_processes_look_up_is_kept_too(options, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "MIN_BYTES_FOR_POOL", 0)
    source = tmp_path / "in.mrc"
    source.write_bytes(libraries.score().as_marc() * 30 + libraries.book().as_marc())
    with closing(new_project(tmp_path / "p.marcproj", [source], options)) as project:
        load(project, options.home, processes=2)
        assert len(local_data_of(project).authority_records) == 1


def test_a_rerun_tells_what_differs_and_uses_the_side_that_is_chosen(ours, elsewhere, monkeypatch):
    save_terms(elsewhere, [ImportedTerm("lcgft", "gf1", "Sea songs")])
    with send(ours, elsewhere, monkeypatch) as part:
        options = options_of(part, elsewhere)
        assert "\n".join(differences(part, options).paragraphs).splitlines() == [
            "Only in the project:",
            "• House rules: “never | 655 | Scores”",
            "• Dictionary pinyin/phrases: “Chʻüan Tʻang wen | Quan Tangwen”",
            "• Imported places: “Ruritania (Kingdom)”",
            "Only on this computer:",
            "• House rules: “never | 382”",
            "• Dictionary pinyin/phrases: “Tʻang shih hsüan chi | Tangshi xuanji”",
            "• Imported LCGFT: “Sea songs”",
        ]
        for _ in range(2):
            rerun(part, options, keeps_local_data=True)
            assert has_our_rules(part)
        rerun(part, options)
        text = str(export(part))
        assert ([line in text for line in OURS], differences(part, options).paragraphs) == (
            [True, False, False, False],
            [],
        )
        rerun(part, replace(options, authorities=()))
        assert ("Eileen" in str(export(part)), local_data_of(part).authority_records) == (False, [])


def test_convert_says_what_differs_when_it_runs_the_rules_afresh(ours, elsewhere, tmp_path, monkeypatch, capsys):
    ours.close()
    monkeypatch.setenv(HOME_VARIABLE, str(elsewhere))
    command = ["convert", str(tmp_path / "batch.mrc"), "-o", str(tmp_path / "out.mrc"), "--project", str(ours.path)]
    for more, is_told in ([], False), (["--only", "music"], True):
        assert (main([*command, *more]), "House rules: “never | 382”" in capsys.readouterr().err) == (0, is_told)


def test_a_copy_that_another_program_has_edited_is_not_used(ours):
    ours.close()
    with closing(sqlite3.connect(ours.path)) as db, db:
        db.execute("UPDATE local_data SET body = CAST(replace(body, 'Eileen', 'Irene!') AS BLOB)")
    with closing(Project.open(ours.path)) as edited, pytest.raises(ProjectError, match="damaged"):
        rewrite(edited, 1, replacing("tpyo", "typo"))
