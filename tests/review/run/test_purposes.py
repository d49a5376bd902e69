from itertools import combinations

import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records
from workbench.cli import main
from workbench.options import Options
from workbench.review.run import purposes
from workbench.review.run.purposes import IMPLIED, Purpose, look_at, purposes_of, with_purposes
from workbench.tables import Dictionaries

DICTIONARIES, USUAL = Dictionaries(), purposes_of(Options())
PAIR = "245 10 $6 880-01 $a Tang shi xuan.", "880 10 $6 245-01/$1 $a 唐詩選."


def marked(status, *lines, kind="am"):
    return make_record(*(lines or ["245 10 $a Tang shi xuan."]), f"987 ## $a PINYIN $d {status}", kind=kind)


def suggested(tmp_path, records, preferred=USUAL):
    return look_at([write_records(tmp_path / "in.mrc", *records)], "", DICTIONARIES).suggested(preferred)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([samples.pure(), samples.english(), samples.DAMAGED], {Purpose.CONVERT}),
        ([marked("r"), marked("c")], {Purpose.CLEAR}),
        ([marked("c"), marked("n")], {Purpose.CLEAN_UP}),
        ([make_record("245 10 $a 唐詩選.")], {Purpose.ROMANIZE}),
        ([make_record("245 10 $a 唐詩選."), samples.pure(), samples.pure()], {Purpose.CONVERT}),
        ([marked("c", *PAIR, kind="as")], {Purpose.CHECK_SERIALS}),
        ([make_record(*PAIR, language="jpn", country="ja")], {Purpose.CHECK_BOOKS}),
        ([samples.sonata(), samples.pure()], {Purpose.MUSIC, Purpose.CONVERT}),
        ([samples.english()], USUAL),
    ],
)
def test_a_quick_look_suggests_what_the_records_are_there_for(tmp_path, records, expected):
    assert suggested(tmp_path, records) == expected


def test_the_preferences_rule_a_job_out_and_an_extra_in(tmp_path):
    preferred = purposes_of(Options(jobs=["pinyin"], recheck=True))
    assert suggested(tmp_path, [samples.sonata(), samples.pure()], preferred) == {Purpose.CONVERT, Purpose.CLEAN_UP}


def test_the_start_of_a_general_catalog_rules_nothing_out(tmp_path, monkeypatch):
    monkeypatch.setattr(purposes, "_RECORDS_LOOKED_AT", 3)
    assert suggested(tmp_path, [samples.sonata(), samples.english(), samples.english(), samples.pure()]) == USUAL


def test_the_options_for_any_purposes_serve_just_those():
    for chosen in (set(some) for size in range(len(Purpose) + 1) for some in combinations(Purpose, size)):
        implied = {IMPLIED[purpose] for purpose in chosen & IMPLIED.keys()}
        assert purposes_of(with_purposes(Options(recheck=True), chosen)) == chosen | implied


def test_marked_only_converts_nothing_that_has_no_987(tmp_path, capsys):
    source = write_records(tmp_path / "in.mrc", samples.pure(), marked("r", f"500 ## $a {samples.MIXED}"))
    assert main(["convert", str(source), "-o", str(tmp_path / "out.mrc"), "--marked-only"]) == 0
    assert lines_of(tmp_path / "out.mrc") == lines_of(source)
    assert "Items open for review 1" in " ".join(capsys.readouterr().out.split())
