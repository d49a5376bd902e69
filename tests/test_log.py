import os
import re

import pytest

from tests import samples
from tests.support import write_records
from workbench import log as logs
from workbench.cli import main
from workbench.folders import log_file
from workbench.log import LogSetup, diagnostics, log, logging_to
from workbench.music.job import MusicRules
from workbench.review.run.pool import map_in_order

TEXT = "Chung-kuo\nwen\u2028hsüeh"


def fail(*_):
    try:
        {}[TEXT]
    except KeyError as error:
        raise ValueError(TEXT) from error


def chatter(chunk):
    logs._MAX_LOG_BYTES, logs._EARLIER_LOGS = 2000, 50
    for number in range(50):
        log.info("Line %d", chunk * 50 + number)


@pytest.fixture
def convert(tmp_path):
    source = write_records(tmp_path / "private.mrc", *[samples.sonata()] * 20)
    return lambda *flags: main([*flags, "convert", str(source), "-o", str(tmp_path / "out.mrc")])


def test_a_rules_exception_is_logged_a_few_times_with_its_traceback(convert, monkeypatch):
    monkeypatch.setattr(MusicRules, "examine", fail)
    assert convert() == 0
    text = log_file().read_text("utf-8")
    assert text.count("The music rules failed on …") == 5
    assert re.search(r"\n    workbench/review/run/examiner.py:\d+ in .*\n.* in fail: raise ValueError", text)
    assert "after KeyError" in text


def test_diagnostics_leave_out_record_text_and_file_names_unless_asked(convert, monkeypatch, tmp_path):
    monkeypatch.setattr(MusicRules, "examine", fail)
    monkeypatch.setattr(logs, "_DIAGNOSTIC_LINES", 10_000)
    convert("--debug")
    secrets = [*TEXT.split(), "private.mrc", tmp_path.name]
    assert [secret for secret in secrets if secret in diagnostics(log_file(), private=False)] == []
    assert [secret for secret in secrets if secret in diagnostics(log_file(), private=True)] == secrets


@pytest.mark.parametrize("flags", [[], ["--debug"]])
def test_an_exception_names_the_log_and_only_debug_shows_the_traceback(convert, monkeypatch, capsys, flags):
    monkeypatch.setattr("workbench.commands.convert.convert_files", lambda *_, **__: fail())
    assert convert(*flags) == 2
    said = capsys.readouterr().err
    assert (str(log_file()) in said, "in fail" in said) == (True, bool(flags))
    assert "in fail" in log_file().read_text("utf-8")


def test_a_worker_process_logs_its_own_traceback():
    with logging_to(LogSetup(log_file())), pytest.raises(ValueError, match="Chung-kuo"):
        list(map_in_order(fail, [1], processes=1))
    assert "in fail" in diagnostics(log_file(), private=False)


def test_processes_lose_no_line_while_the_log_rotates(home):
    with logging_to(LogSetup(log_file())):
        list(map_in_order(chatter, range(6), processes=2))
    texts = [path.read_text("utf-8") for path in home.iterdir() if path.suffix != ".lock"]
    assert len(texts) > 3
    assert sorted(map(int, re.findall(r"Line (\d+)\n", "".join(texts)))) == list(range(300))


def test_only_the_latest_logs_are_kept_and_one_held_open_just_grows(home, monkeypatch):
    def held(*_):
        raise PermissionError

    monkeypatch.setattr(logs, "_MAX_LOG_BYTES", 1)
    with logging_to(LogSetup(log_file())):
        for number in range(6):
            if number == 5:
                monkeypatch.setattr(os, "rename", held)
            log.info("Line %d", number)
    kept = sorted(path for path in home.iterdir() if path.suffix != ".lock")
    assert [re.findall(r"Line (\d)", path.read_text("utf-8")) for path in kept] == [["4", "5"], ["3"], ["2"]]


def test_the_work_goes_on_where_no_log_can_be_written(convert, capsys):
    log_file().mkdir(parents=True)
    assert convert("--debug") == 0
    assert "Traceback" not in capsys.readouterr().err


def test_a_file_name_that_is_not_unicode_does_not_lose_its_line(monkeypatch):
    monkeypatch.setattr(log, "propagate", False)  # a parallel test run cannot pass such a line between processes
    with logging_to(LogSetup(log_file())):
        log.info("Opening %s", "caf\udce9.mrc")
    assert "| Opening caf" in log_file().read_text("utf-8")
