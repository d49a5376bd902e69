"""An export for a load holds only what changed, keeps the originals, and names what a load could get wrong."""

import gzip
import json
import shutil
from xml.etree import ElementTree

import pytest

from tests import samples
from tests.support import ROOT, lines_of, make_record, write_records
from workbench import marc
from workbench.api import process
from workbench.cli import main
from workbench.options import stamp_for
from workbench.proposal import Choice, Decision
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import export_project
from workbench.review.matching import subfield_correction
from workbench.review.project.history import History
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.tables import Dictionaries

TITLE = "245 10 $a Tʻang shih hsüan chi."


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def already_pinyin(number="pinyin"):
    """Gains a 987 n, and nothing else."""
    return make_record(f"001 {number}", "245 10 $a Zhongguo xian dai wen xue.")


def convert(*arguments):
    return main(["convert", *map(str, arguments), "--date", "20260102"])


def numbers_in(path):
    return [marc.RawRecord(record.data).text("001") for record in marc.read(path)]


@pytest.fixture
def source(tmp_path):
    records = samples.pure(), already_pinyin(), samples.english(), samples.mixed(), samples.sonata()
    return write_records(tmp_path / "in.mrc", *records)


def test_a_project_exports_without_its_input_what_convert_would(source, tmp_path):
    flags = ["--agency", "CtY", "--update-005-040", "--changed-only", "--system", "voyager"]
    convert(source, "-o", "a.xml", "--originals", "a.mrc", "--flagged", "a.mrk", "--project", "p.marcproj", *flags)
    source.unlink()
    files = ["-o", "b.xml", "--originals", "b.mrc", "--flagged", "b.mrk", "--audit", "audit.csv"]
    assert main(["project", "export", "p.marcproj", *files, "--date", "20260102", *flags]) == 0
    for ending in "xml", "mrc", "mrk":
        assert (tmp_path / f"b.{ending}").read_bytes() == (tmp_path / f"a.{ending}").read_bytes() != b""


def test_an_old_project_is_exported_and_left_as_it_was(tmp_path):
    fixture = ROOT / "tests/fixtures/project-1.marcproj"
    shutil.copy(fixture, "old.marcproj")
    assert main(["project", "export", "old.marcproj", "-o", "old.marcproj"]) == 2
    main(["project", "export", "old.marcproj", "-o", "out.mrc", "--date", "20260102"])
    assert ((tmp_path / "old.marcproj").read_bytes(), bool(lines_of(tmp_path / "out.mrc"))) == (fixture.read_bytes(), 1)


def test_only_the_records_that_need_loading_are_written_with_exactly_their_originals(source, tmp_path):
    assert convert(source, "-o", "out.mrc", "--changed-only", "--originals", "old.mrc", "--report", "r.json") == 0
    assert numbers_in(tmp_path / "out.mrc") == ["pure", "mixed", "sonata"]
    expected = b"".join(record.as_marc() for record in (samples.pure(), samples.mixed(), samples.sonata()))
    assert (tmp_path / "old.mrc").read_bytes() == expected
    counts = json.loads((tmp_path / "r.json").read_bytes())["counts"]
    assert [counts[name] for name in ("written", "changed", "nothing_to_load", "markers", "passed")] == [3, 3, 2, 2, 3]
    convert("out.mrc", "-o", "again.mrc", "--changed-only")
    assert (tmp_path / "again.mrc").read_bytes() == b""


def test_the_api_leaves_out_the_same_records():
    results = process([already_pinyin(), samples.pure(), samples.english()], changed_only=True, update_005_040=True)
    assert [result.record["001"].data for result in results] == ["pure"]


def test_decisions_say_whether_a_record_needs_loading(project_of, tmp_path):
    project = project_of(samples.sonata(), already_pinyin("corrected"), samples.english())
    history = History(project, "", ProjectRules(project, Dictionaries(None), None))
    for proposal in entry_of(project, 1).proposals:
        history.decide(1, proposal, Decision(Choice.KEEP))
    for record, text in (2, "Zhongguo dang dai wen xue."), (3, "Walden."):
        correction = subfield_correction(marc.parse(entry_of(project, record).data), 2, 0)
        history.decide(record, correction, Decision(Choice.OVERRIDE, text))
    export_project(project, Destination(tmp_path / "out.mrc", changed_only=True), stamp_for("", None), tell=print)
    assert numbers_in(tmp_path / "out.mrc") == ["corrected"]


def test_records_sent_elsewhere_or_rejected_have_no_original(tmp_path):
    write_records(tmp_path / "in.mrc", samples.english(), samples.DAMAGED, samples.pure())
    assert convert("in.mrc", "-o", "out.mrc", "--not-chosen", "rest.mrc", "--originals", "old.mrc") == 1
    assert (tmp_path / "old.mrc").read_bytes() == samples.pure().as_marc()


def test_a_record_that_was_repaired_on_reading_is_kept_with_its_faults(tmp_path):
    wrong_length = b"00999" + samples.pure("length").as_marc()[5:]
    twice = make_record("001 twice", TITLE.encode().decode("latin-1")).as_marc()
    write_records(tmp_path / "in.mrc", wrong_length, twice)
    convert("in.mrc", "-o", "out.xml", "--to", "xml", "--changed-only", "--originals", "old.mrc.gz")
    assert (tmp_path / "out.xml").read_text("utf-8").count("Tang shi xuan ji") == 2
    assert gzip.decompress((tmp_path / "old.mrc.gz").read_bytes()) == wrong_length + twice


XML = """<marc:record xsi:type="x"><marc:leader>00000nam a2200000 a 4500</marc:leader>
\t<marc:controlfield tag='001'>{0}</marc:controlfield><marc:controlfield tag="008">{1}</marc:controlfield>
<marc:datafield tag="245" ind1="1" ind2="0"><marc:subfield code="a">T&#x2BB;ang shih hsüan</marc:subfield>
</marc:datafield></marc:record>"""
JSON = """{{ "leader": "00000nam a2200000 a 4500", "fields": [ {{"001": "{0}"}}, {{"008": "{1}"}},
 {{"245": {{"ind1": "1", "ind2": "0", "subfields": [{{"a": "T\\u02bbang shih hsüan"}}]}}}} ] }}"""
MRK = "=LDR  00000nam a2200000 a 4500\n=001  {0}\n=008  {1}\n=245  10$aT{{ayn}}ang shih hs{{uml}}uan"
FILES = {"xml": (XML, "<x xmlns:marc='m'>{}\n{}</x>"), "json": (JSON, "[{}, {}]"), "mrk": (MRK, "{}\n\n{}")}


def write_text_records(path, encoding="utf-8"):
    template, wrapper = FILES[path.suffix[1:]]
    records = [template.format(number, samples.pure()["008"].data) for number in "ab"]
    path.write_bytes(wrapper.format(*records).encode(encoding))
    return records


@pytest.mark.parametrize("ending", FILES)
def test_text_formats_keep_each_records_bytes_in_a_file_that_can_be_read(tmp_path, capsys, ending):
    records = write_text_records(tmp_path / f"in.{ending}")
    convert(f"in.{ending}", f"in.{ending}", "-o", "out.mrc", "--changed-only", "--originals", f"old.{ending}")
    kept = (tmp_path / f"old.{ending}").read_bytes()
    assert [kept.count(record.encode()) for record in records] == [2, 2]
    assert numbers_in(tmp_path / f"old.{ending}") == list("abab")
    assert "not byte for byte" not in capsys.readouterr().out
    assert len({"xml": ElementTree.fromstring, "json": json.loads, "mrk": bytes.splitlines}[ending](kept)) > 0


@pytest.mark.parametrize("ending", ["mrc", "xml", "json", "jsonl", "mrk"])
def test_originals_in_another_format_or_encoding_are_rewritten_and_counted(tmp_path, capsys, ending):
    write_text_records(tmp_path / "in.xml", "utf-16")
    write_text_records(tmp_path / "in.mrk", "utf-16")
    write_text_records(tmp_path / "in.json")
    inputs = ["in.xml", "in.mrk", "in.json", write_records(tmp_path / "in.mrc", samples.pure())]
    convert(*inputs, "-o", "out.mrc", "--originals", f"old.{ending}")
    assert f"has: { {'mrc': 6, 'json': 5}.get(ending, 7) }. They are there" in capsys.readouterr().out
    convert(f"old.{ending}", "-o", "again.mrc")
    assert lines_of(tmp_path / "again.mrc") == lines_of(tmp_path / "out.mrc")
    assert "Tang shi" not in (tmp_path / f"old.{ending}").read_text("utf-8")


def test_no_record_is_exported_without_its_original(tmp_path, capsys):
    (tmp_path / "in.mrk").write_text(MRK.format("long", "") + "\n=500  \\\\$a" + "x" * 10_000, encoding="utf-8")
    assert convert("in.mrk", "-o", "out.xml", "--originals", "old.mrc") == 1
    assert "its original cannot be kept in old.mrc" in capsys.readouterr().err
    assert "<record" not in (tmp_path / "out.xml").read_text("utf-8")


@pytest.mark.parametrize("name", ["in.mrc", "out.mrc", "old.zip"])
def test_the_originals_overwrite_neither_input_nor_output(source, tmp_path, name):
    assert (convert(source, "-o", "out.mrc", "--originals", name), (tmp_path / "out.mrc").exists()) == (2, False)


def warnings_for(capsys, tmp_path, records, *flags):
    assert convert(write_records(tmp_path / "in.mrc", *records), "-o", "out.mrc", *flags) == 0
    return capsys.readouterr().err.splitlines()


def test_records_that_a_load_could_mismatch_or_double_are_named(capsys, tmp_path):
    def unchanged(*lines):
        return make_record(*lines, "245 10 $a Walden.", language="eng", country="mau")

    records = [
        make_record("001 sound", TITLE, "952 ## $p 3901", "999 ## $c 1"),
        make_record("001 none", TITLE),
        make_record("001 two", TITLE, "999 ## $c 2", "999 ## $c 3"),
        make_record("001 twin", TITLE, "999 ## $c 4"),
        unchanged("001 other-twin", "952 ## $p 3902", "999 ## $c 4"),
        *(unchanged("001 not-loaded", *lines) for lines in ([], ["999 ## $c 5"], ["999 ## $c 5"])),
    ]
    items, none, two, twins = warnings_for(capsys, tmp_path, records, "--system", "Koha", "--changed-only")
    assert ("item fields (952): 1." in items, "(001 sound)" in items) == (True, True)
    assert "record 2 (001 none): it has no 999 $c" in none
    assert "(001 two): its 999 $c is repeated (2, 3)" in two
    assert ("(001 twin): 2 records have this 999 $c (4)" in twins, "(001 other-twin)" in twins) == (True, True)


def test_the_default_match_field_is_the_001(capsys, tmp_path):
    records = [samples.pure(), make_record(TITLE, "949 ## $i 3901")]
    *_, items, missing = warnings_for(capsys, tmp_path, records, "--changed-only")
    assert ("(949)" in items, "record 2: it has no 001 that the catalog can match" in missing) == (True, True)


def test_a_batch_from_another_system_is_said_to_be_so(capsys, tmp_path):
    batch, _ = warnings_for(capsys, tmp_path, [samples.pure()], "--system", "sierra")
    assert "No record has a number in 907 $a" in batch


@pytest.mark.parametrize(
    ("flags", "count"), [("--system alma --update-005-040", 1), ("--system alma", 0), ("--update-005-040", 0)]
)
def test_a_new_005_is_said_to_defeat_almas_check(capsys, tmp_path, flags, count):
    warnings = warnings_for(capsys, tmp_path, [samples.pure()], *flags.split())
    assert ["Alma's check for stale records" in warning for warning in warnings] == [True] * count


def test_an_unknown_system_stops_the_run(source, tmp_path):
    assert convert(source, "-o", "out.mrc", "--system", "Kona", "--project", "p.marcproj") == 2
    assert not list(tmp_path.glob("[op]*"))


def test_a_project_is_checked_for_the_system_that_it_was_refreshed_from(capsys, tmp_path):
    write_records(tmp_path / "in.mrc", make_record("001 a", TITLE, "952 ## $p 3901", "999 ## $c 1"))
    convert("in.mrc", "-o", "out.mrc", "--project", "p.marcproj")
    main(["project", "refresh", "p.marcproj", "in.mrc", "--system", "koha"])
    assert "item fields" not in capsys.readouterr().err
    main(["project", "export", "p.marcproj", "-o", "out.mrc"])
    assert "item fields (952)" in capsys.readouterr().err
