"""No setting or recent file stops the window from starting."""

import errno
import json
import os
import threading

from tests.support import lines_of
from workbench.settings import settings_path
from workbench.ui.user import User


def restart(reviewer, **settings):
    reviewer.quit()
    settings_path(reviewer.home).write_text(json.dumps({"format_version": 1, **settings}), "utf-8")
    reviewer.start()


def forbid(monkeypatch, folder):
    def stat(path, real=os.stat, **more):
        if str(path).startswith(str(folder)):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path, **more)

    monkeypatch.setattr(os, "stat", stat)


def test_a_data_folder_that_cannot_be_entered_is_named(home, monkeypatch):
    forbid(monkeypatch, home / "dictionaries")
    assert "cannot be read: Permission denied" in User(home).problems[0]


def test_odd_settings_still_lead_to_an_export(reviewer, batch, tmp_path):
    odd = "\0\ud800" + "x" * 5000
    numbers = {"zoom": -(10**30), "queue_width": 10**30, "processes": 10**30}
    names = dict.fromkeys(["geometry", "theme", "format", "folder", "export_folder"], odd)
    restart(reviewer, recent=[odd, "", "x" * 5000, str(tmp_path)], export_reports=[odd], **numbers, **names)
    assert not reviewer.window.welcome.recent.isVisible()
    reviewer.press("Ctrl+,", then=["Esc"])
    reviewer.open(batch)
    assert len(lines_of(reviewer.export(tmp_path / "out.mrc"))) == 7


def test_folders_that_cannot_be_entered_are_passed_over_and_not_forgotten(reviewer, batch, tmp_path, monkeypatch):
    theirs = str(tmp_path / "forbidden/p.marcproj")
    forbid(monkeypatch, tmp_path / "forbidden")
    restart(reviewer, recent=[theirs])
    reviewer.open(batch)
    assert len(lines_of(reviewer.export(tmp_path / "out.mrc"))) == 7
    assert theirs in reviewer.window.user.settings.recent


def test_a_server_that_does_not_answer_is_not_waited_for(home, monkeypatch):
    user, answer = User(home), threading.Event()
    user.settings.recent = ["slow.marcproj"]
    monkeypatch.setattr(os.path, "isfile", lambda path: answer.wait(30) and False)
    assert [path.name for path in user.recent_projects()] == ["slow.marcproj"]
    answer.set()
