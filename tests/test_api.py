import pytest
from pymarc import MARCReader, Subfield

from tests import samples
from tests.support import ROOT, lines_of, write_records
from workbench import marc
from workbench.api import Level, Options, WorkbenchError, process, proposals, to_pinyin
from workbench.cli import main


def test_a_string_converts():
    assert to_pinyin("Chung-kuo wen hsüeh") == "Zhongguo wen xue"


def test_proposals_leave_the_record_alone():
    record = samples.mixed()
    before = record.as_marc()
    found = [(p.tag, p.level, p.after) for p in proposals(record)]
    assert found == [("245", Level.CERTAIN, "Song ci xuan."), ("500", Level.REVIEW, samples.MIXED_SUGGESTION)]
    assert record.as_marc() == before
    assert proposals(record, Options(jobs=["music"])) == []


def test_a_stream_comes_out_as_the_command_writes_it(tmp_path):
    records = [samples.pure(), samples.english(), samples.sonata(), samples.mixed()]
    source, output = write_records(tmp_path / "in.mrc", *records), tmp_path / "out.mrc"
    main(["convert", str(source), "-o", str(output), "--agency", "DLC", "--date", "20260102"])
    results = process(iter(records), agency="DLC", date="20260102")
    assert b"".join(result.record.as_marc() for result in results) == output.read_bytes()
    assert b"".join(record.as_marc() for record in records) == source.read_bytes()


def test_a_record_that_pymarc_could_not_read_is_not_passed_over():
    with pytest.raises(WorkbenchError, match="Record 2"):
        list(process([samples.pure(), None]))


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    page = (ROOT / "docs/reference/command-line-and-api.md").read_text("utf-8")
    example = page.split("```")[1].removeprefix("python")
    monkeypatch.chdir(tmp_path)
    write_records(tmp_path / "old.mrc", samples.pure())
    exec(example, {})
    assert "245 10 $a Tang shi xuan ji." in lines_of(tmp_path / "new.mrc")[0]


@pytest.mark.parametrize("to_unicode", [True, False])
def test_marc8_converts_whether_or_not_pymarc_decoded_it(to_unicode):
    marc8 = marc.encode(samples.pure().as_marc(), None, marc.Format.MARC8).data
    (result,) = process(MARCReader(marc8, to_unicode=to_unicode))
    assert marc.parse(result.record.as_marc())["245"]["a"] == "Tang shi xuan ji."


@pytest.mark.parametrize("subfield", [Subfield("b", None), Subfield("b", 1990), Subfield("", "x")])
def test_an_unsound_record_is_named(subfield):
    record = samples.pure()
    record["245"].subfields.append(subfield)
    with pytest.raises(WorkbenchError, match="Record 1 is not a sound"):
        list(process([record]))


def test_a_bad_date_never_reaches_a_987():
    with pytest.raises(WorkbenchError, match="YYYYMMDD"):
        list(process([samples.pure()], date="2026-01-02"))
