from contextlib import suppress

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, export, items_of, open_item
from workbench.proposal import Item
from workbench.review.browse.bulk import items_alike
from workbench.review.browse.filters import Filter
from workbench.review.browse.overview import counts_of
from workbench.review.browse.queue import waiting_items
from workbench.review.export.from_project import Scope
from workbench.review.project import indexing
from workbench.review.project.history import History


@pytest.fixture
def history(project):
    return History(project, "reviewer")


def test_settling_the_last_item_turns_r_to_c(project):
    decide(project, 2, open_item(project, 2), KEEP)
    records = export(project)
    assert ("$d c" in records[1][-1], "$d r" in records[3][-1]) == (True, True)
    assert records[1][-2] == f"500 ## $a {samples.MIXED}"


def test_every_step_undoes_and_redoes_and_a_bulk_is_one(project, history):
    proposal = open_item(project, 2)
    alike = items_alike(project, 2, Item(proposal))
    states = [(export(project), counts_of(project))]
    for step in (
        lambda: history.decide_all(alike, ACCEPT, alike[0]),
        lambda: decide(project, 4, proposal, "Typed."),
        lambda: history.decide(6, proposal, None),
        lambda: history.put_aside(7, "Ask"),
    ):
        step()
        states.append((export(project), counts_of(project)))
    assert [counts.open_items for _, counts in states] == [4, 1, 1, 2, 2]
    for state in reversed(states[:-1]):
        history.reverse(history.next_undo())
        assert (export(project), counts_of(project)) == state
    assert history.next_undo() is None
    for state in states[1:]:
        history.reverse(history.next_redo())
        assert (export(project), counts_of(project)) == state


@pytest.mark.parametrize("progress", [lambda done, total: None, lambda done, total: 1 / 0], ids=["done", "stopped"])
def test_a_large_bulk_leaves_the_projects_tables_as_they_were(project, history, monkeypatch, progress):
    monkeypatch.setattr(indexing, "_MANY_ITEMS", 1)
    tables, targets = "SELECT sql FROM sqlite_master ORDER BY name", waiting_items(project, Filter(level="certain"))
    before = project.query(tables)
    with suppress(ZeroDivisionError):
        history.decide_all(targets, ACCEPT, targets[0], progress)
    assert project.query(tables) == before


def test_a_new_decision_ends_redo(project, history):
    decide(project, 2, open_item(project, 2), ACCEPT)
    history.reverse(history.next_undo())
    decide(project, 4, open_item(project, 4), KEEP)
    assert (history.next_redo(), history.next_undo().label) == (None, "keep original 500 $a")


def test_a_cancelled_bulk_decides_nothing(project, history):
    alike = items_alike(project, 2, Item(open_item(project, 2)))
    with pytest.raises(ZeroDivisionError):
        history.decide_all(alike, ACCEPT, alike[0], lambda done, total: 1 / (total - done))
    assert (counts_of(project).open_items, history.next_undo()) == (4, None)


def test_rejecting_a_382_withdraws_what_came_only_from_it(project_of):
    project = project_of(samples.sonata(heading="Flute and harp music"))
    chamber = "655 #7 $a Chamber music. $2 lcgft"
    assert chamber in export(project)[0]
    decide(project, 1, next(i.proposal for i in items_of(project, 1) if i.proposal.tag == "382"), KEEP)
    assert chamber not in export(project)[0]
    assert "655 #7 $a Scores. $2 lcgft" in export(project)[0]


def test_finished_and_unfinished_hold_every_record_once(project, history, tmp_path):
    history.put_aside(1, "")
    assert [record[0][4:] for record in export(project, scope=Scope.FINISHED)] == ["english", "sonata"]
    assert not (tmp_path / "export.mrc.rejects").exists()
    assert [record[0][4:] for record in export(project, scope=Scope.UNFINISHED)] == ["pure", "m0", "m1", "m2", "other"]
    assert (tmp_path / "export.mrc.rejects").read_bytes() == samples.DAMAGED
