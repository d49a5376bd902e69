import csv
import json

import pytest

from tests.music.support import music
from tests.support import make_record, write_records
from workbench.cli import main
from workbench.music.house_rules import HouseRule, HouseRuleAction, add_house_rule
from workbench.tables import Dictionaries


@pytest.fixture
def convert(home, tmp_path):
    records = [
        music("Jazz $3 Side A", "Jazz $3 Side B", "Tiple music", "Weather"),
        music("jazz. $0 (DLC)sh1", "Weather", "600 10 $a Player, Ann", "Jazz--History and criticism"),
        music("Operas", "655 #7 $a Operas. $2 lcgft", "=1+1", "650 #7 $a Blues $2 fast"),
        make_record("650 #0 $a Gardening."),
    ]
    source = write_records(tmp_path / "in.mrc", *records)
    return lambda *more: main(["convert", str(source), "-o", str(tmp_path / "out.mrc"), *map(str, more)])


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_each_heading_once_and_those_that_gave_nothing_first(convert, tmp_path):
    assert convert("--source-headings", tmp_path / "headings.csv") == 0
    rows = rows_of(tmp_path / "headings.csv")
    assert [(row["result"], row["heading"], row["records"]) for row in rows] == [
        ("nothing", "Weather", "2"),
        ("nothing", "'=1+1", "1"),
        ("nothing", "Jazz--History and criticism", "1"),
        ("nothing", "Player, Ann", "1"),
        ("nothing new", "Operas", "1"),
        ("nothing applied", "Tiple music", "1"),
        ("fields", "Jazz", "2"),
    ]
    assert "about the subject" in rows[2]["remark"]
    assert rows[4]["by_itself"] == "655 #7 $a Operas. $2 lcgft"
    assert rows[5]["waiting"] == "382 01 $a tiple (plucked lute) $n 1 $s 1 $2 lcmpt [1]"
    assert rows[6]["applied"] == "655 #7 $a Jazz. $2 lcgft [2]"


def test_the_reports_say_what_house_rules_did(convert, home, tmp_path):
    add_house_rule(Dictionaries(home), HouseRule(HouseRuleAction.NEVER, term="Jazz"))
    assert convert("--source-headings", tmp_path / "headings.csv", "--report", tmp_path / "report.json") == 0
    jazz = next(row for row in rows_of(tmp_path / "headings.csv") if row["heading"] == "Jazz")
    assert (jazz["result"], jazz["not_applied"]) == ("nothing applied", "655 #7 $a Jazz. $2 lcgft [2]")
    assert json.loads((tmp_path / "report.json").read_bytes())["counts"]["house_rules"] == 3


def test_a_project_gives_the_same_report(convert, tmp_path):
    convert("--source-headings", tmp_path / "files.csv")
    convert("--source-headings", tmp_path / "project.csv", "--project", tmp_path / "batch.marcproj")
    assert (tmp_path / "project.csv").read_bytes() == (tmp_path / "files.csv").read_bytes()


@pytest.mark.parametrize("name", ["headings.html", "in.mrc"])
def test_a_wrong_name_is_refused_before_any_work(convert, tmp_path, name):
    assert convert("--source-headings", tmp_path / name) == 2
    assert not (tmp_path / "out.mrc").exists()
