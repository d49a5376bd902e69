"""The index of a reference file, and the option that names one."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.pinyin.test_reference import BOOK, OTHER_TITLE, SCRIPT, WORN
from tests.support import lines_of, make_record, write_records
from workbench import api
from workbench.cli import main
from workbench.errors import WorkbenchError
from workbench.pinyin.file_index import index_problems
from workbench.pinyin.reference import index as reference_index
from workbench.pinyin.reference.index import FORMAT_VERSION, REFERENCE_INDEX
from workbench.review.run.examiner import Examiner

FIXTURE = Path(__file__).with_name(f"reference-index-{FORMAT_VERSION}.sqlite")
IN_FIXTURE = ("010 ## $a 85001234", *SCRIPT, "260 ## $a Xi'an : $b Kuai le de shu dian", "700 1# $a Lü, Ge, $d 1901-")


@pytest.fixture
def reference(tmp_path):
    return write_records(tmp_path / "reference.mrc", make_record(*BOOK))


def name_with(reference, home):
    options = api.Options(jobs=["pinyin"], marks="lost", reference=[reference], home=home)
    return Examiner(options).explain(make_record(*WORN))[0].proposals[0]


def contents(index):
    with closing(sqlite3.connect(index)) as database:
        tables = ("books", "book_keys", "headings", "phrases")
        return {table: database.execute(f"SELECT * FROM {table}").fetchall() for table in tables}


def test_an_index_is_built_once_and_again_when_its_file_grows(reference, home):
    steps = []
    first = REFERENCE_INDEX.index_of(reference, home, lambda *step: steps.append(step))
    assert steps[-1] == (reference.stat().st_size,) * 2
    assert REFERENCE_INDEX.index_of(reference, home, lambda *_: pytest.fail("built again")) == first
    write_records(reference, make_record(*BOOK), make_record(OTHER_TITLE))
    second = REFERENCE_INDEX.index_of(reference, home)
    assert (list(second.parent.iterdir()), len(contents(second)["books"])) == ([second], 2)


def test_the_fixture_opens(reference, home):
    write_records(reference, make_record(OTHER_TITLE))
    shutil.copy(FIXTURE, REFERENCE_INDEX.index_of(reference, home))
    assert name_with(reference, home).after == "Shen, Qifeng."


def test_keys_and_rows_are_made_as_in_the_fixture(reference, home):
    """If this fails, raise the format's version, so that users' indexes are built again."""
    write_records(reference, make_record(*IN_FIXTURE))
    assert contents(REFERENCE_INDEX.index_of(reference, home)) == contents(FIXTURE)


def test_a_newer_index_is_refused_and_a_damaged_one_is_built_again(reference, home):
    index = REFERENCE_INDEX.index_of(reference, home)
    with closing(sqlite3.connect(index)) as database:
        database.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    with pytest.raises(WorkbenchError, match="newer release"):
        REFERENCE_INDEX.index_of(reference, home)
    index.write_bytes(b"no database")
    assert name_with(reference, home).rule == "Same book"


def test_phrases_are_counted_alike_however_few_are_held_in_memory(tmp_path, monkeypatch):
    path = write_records(tmp_path / "reference.mrc", *[make_record(*BOOK), make_record(OTHER_TITLE)] * 3)
    at_once = contents(REFERENCE_INDEX.index_of(path, tmp_path / "one"))
    monkeypatch.setattr(reference_index, "_PHRASES_IN_MEMORY", 1)
    assert contents(REFERENCE_INDEX.index_of(path, tmp_path / "other")) == at_once


def test_what_is_left_out_is_counted(tmp_path, home):
    deleted = make_record(*BOOK)
    deleted.leader = f"{deleted.leader[:5]}d{deleted.leader[6:]}"
    path = write_records(tmp_path / "old.mrc", make_record(*WORN), make_record(*BOOK, "987 ## $a PINYIN $d r"), deleted)
    assert [problem.removeprefix(str(path)) for problem in index_problems(REFERENCE_INDEX.index_of(path, home))] == [
        " has no record in pinyin, so it is of no use as a reference.",
        *(f": records left out as {why}: 1" for why in ("Wade-Giles", "marked r", "deleted")),
    ]


@pytest.mark.parametrize(("sounds", "mark"), [("zhu ji dang ju", "aspiration marks"), ("chu qi you zhu", "umlauts")])
def test_a_whole_file_that_was_converted_without_a_mark_is_not_used(tmp_path, home, sounds, mark):
    words = (
        "shan shui hua mu lin feng hai he hu ling lou shi shu wen xue fa li ming liang long ma mei nan ning song xi yan"
    )
    path = write_records(tmp_path / "old.mrc", *(make_record(f"245 10 $a Xin {w} {sounds}.") for w in words.split()))
    index = REFERENCE_INDEX.index_of(path, home)
    assert (index_problems(index)[0].endswith(f"had lost its {mark}."), any(contents(index).values())) == (True, False)


@pytest.mark.parametrize("content", [None, b"", b"This is a letter."])
def test_a_file_without_records_is_named_and_nothing_is_written(tmp_path, capsys, content):
    path, source = tmp_path / "wrong.mrc", write_records(tmp_path / "in.mrc", make_record(*WORN))
    if content is not None:
        path.write_bytes(content)
    assert main(["convert", str(source), "-o", str(tmp_path / "out.mrc"), "--reference", str(path)]) != 0
    assert ("wrong.mrc" in capsys.readouterr().err, (tmp_path / "out.mrc").exists()) == (True, False)


def test_the_command_line_takes_several_files_and_reports_the_evidence(reference, tmp_path):
    source, output, report = (
        write_records(tmp_path / "in.mrc", make_record(*WORN)),
        tmp_path / "out.mrc",
        tmp_path / "r.json",
    )
    other = write_records(tmp_path / "other.mrc", make_record(OTHER_TITLE))
    arguments = ["convert", source, "--marks", "lost", "--reference", other, "--reference", reference, "-o"]
    assert main(list(map(str, [*arguments, output, "--report", report]))) == 0
    assert set(BOOK) <= set(lines_of(output)[0])
    change = json.loads(report.read_bytes())["records"][0]["changes"][0]
    assert (change["likelihood"] > 0.99, change["evidence"][0]["kind"]) == (True, "same book")
    before = reference.read_bytes()
    assert (main(list(map(str, [*arguments, reference]))) != 0, reference.read_bytes()) == (True, before)


def test_the_api_takes_a_reference(reference, home):
    (result,) = api.process([make_record(*WORN)], api.Options(marks="lost", reference=[str(reference)], home=home))
    assert result.record["100"]["a"] == "Shen, Qifeng."
