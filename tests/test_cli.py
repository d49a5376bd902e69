import errno
import json
import os
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests import samples
from tests.review.helpers import decide, open_item
from tests.support import ROOT, lines_of, make_record, refuse_renames_to, shared, write_records
from workbench import marc, safe_writing
from workbench.cli import main
from workbench.fieldline import to_line
from workbench.review.project.store import Project
from workbench.review.run import pool
from workbench.version import VERSION

DEMO = ROOT / "resources/demo.mrk"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_records(tmp_path / "in.mrc", samples.pure(), samples.english(), samples.mixed(), samples.sonata())
    return tmp_path


def convert(*arguments):
    return main(["convert", "--date", "20260102", *map(str, arguments)])


def numbers(path):
    return [record[0][4:] for record in lines_of(path)]


def test_a_batch_is_converted_marked_and_summed_up(folder, capsys):
    assert convert("in.mrc", "-o", "out.mrc", "--agency", "DLC") == 0
    pure, _, mixed, sonata = lines_of(folder / "out.mrc")
    assert pure[-2:] == ["245 10 $a Tang shi xuan ji.", f"987 ## $a PINYIN $b DLC $c 20260102 $d c $e {VERSION}"]
    assert mixed[-2] == f"500 ## $a {samples.MIXED}"
    assert mixed[-1].endswith(f"$d r $e {VERSION} $f 500-a MXT /")
    assert "382 01 $a cello $n 1 $a piano $n 1 $s 2 $2 lcmpt" in sonata
    assert samples.english().as_marc() in (folder / "out.mrc").read_bytes()
    out, err = capsys.readouterr()
    counts = {label.strip(): count for label, _, count in (line.rpartition(" ") for line in out.splitlines())}
    assert (counts["Records scanned"], counts["Pinyin: fully converted (987 c)"], err) == ("4", "1", "")
    assert (counts["Pinyin: partly converted (987 r)"], counts["Pinyin: passed, nothing to convert"]) == ("1", "2")


def test_a_missing_agency_is_mentioned(capsys):
    convert("in.mrc", "-o", "out.mrc")
    assert "have no $b" in capsys.readouterr().out


def test_the_fields_under_review_are_listed_on_request(folder):
    convert("in.mrc", "-o", "out.mrc", "--list-fields")
    assert lines_of(folder / "out.mrc")[2][-1].endswith("$f 500-a MXT / 500r")


def test_only_the_jobs_asked_for_run(folder):
    convert("in.mrc", "-o", "out.mrc", "--only", "music")
    assert [any(line[:3] in ("382", "987") for line in r) for r in lines_of(folder / "out.mrc")] == [0, 0, 0, 1]


@pytest.mark.parametrize("source", [lambda: DEMO, lambda: shared("records/wade_giles.mrc")], ids=["demo", "LC's"])
def test_converting_the_output_changes_nothing_and_yaz_reads_it(folder, source):
    convert(source(), "-o", "once.mrc")
    convert("once.mrc", "-o", "twice.mrc", "--date", "20270101")
    assert (folder / "once.mrc").read_bytes() == (folder / "twice.mrc").read_bytes()
    if shutil.which("yaz-marcdump"):
        dump = subprocess.run(["yaz-marcdump", "-n", "once.mrc"], capture_output=True, check=True)
        assert dump.stdout + dump.stderr == b""


@pytest.mark.parametrize("to", ["marc8", "xml", "json", "mrk"])
def test_a_batch_converts_alike_from_every_format(folder, to):
    def fields(path):
        return [[to_line(f) for f in marc.parse(r.data).fields if f.tag != "066"] for r in marc.read(path)]

    # Through MARC-8 first, so that both hold the same decomposed text.
    for name, source, form in (
        ("marc8", DEMO, "marc8"),
        ("base", folder / "marc8", "marc"),
        ("saved", folder / "base", to),
    ):
        with marc.Writer(folder / name, marc.Format(form)) as writer:
            for record in marc.read(source):
                writer.write(marc.encode(record.data, None, marc.Format(form)).data)
    assert convert("base", "-o", "expected.xml") == convert("saved", "-o", "got.xml") == 0
    assert fields(folder / "got.xml") == fields(folder / "expected.xml") != fields(folder / "base")


def test_an_unreadable_record_is_named_and_set_aside_whole(folder, capsys):
    write_records(folder / "bad.mrc", samples.pure(), samples.DAMAGED, samples.english())
    assert convert("bad.mrc", "-o", "out.mrc") == 1
    assert numbers(folder / "out.mrc") == ["pure", "english"]
    assert (folder / "out.mrc.rejects").read_bytes() == samples.DAMAGED
    assert "bad.mrc, record 2" in capsys.readouterr().err
    assert convert("in.mrc", "-o", "out.mrc") == 0
    assert not (folder / "out.mrc.rejects").exists()


def test_a_record_that_the_987_makes_too_long_is_rejected_and_fits_in_xml(folder, capsys):
    record = samples.pure()
    record.add_field(*make_record(*["590 ## $a " + "." * 9000] * 11).get_fields("590"))
    record.add_field(make_record("590 ## $a " + "." * (99_975 - len(record.as_marc())))["590"])
    write_records(folder / "long.mrc", record)
    assert convert("long.mrc", "-o", "out.mrc") == 1
    assert "MARCXML" in capsys.readouterr().err
    assert (folder / "out.mrc.rejects").read_bytes() == record.as_marc()
    assert convert("long.mrc", "-o", "out.xml") == 0


def test_a_repeated_001_is_reported_and_both_records_kept(folder, capsys):
    assert convert("in.mrc", write_records(folder / "more.mrc", samples.pure()), "-o", "out.mrc") == 0
    assert numbers(folder / "out.mrc") == ["pure", "english", "mixed", "sonata", "pure"]
    assert "(001 pure): 2 records have this 001" in capsys.readouterr().err


def test_records_not_chosen_and_review_sets_go_to_their_own_files(folder):
    serial = make_record("001 serial", "042 ## $a lcd", "245 00 $a Wen hsüeh yüeh kʻan.", kind="as")
    sets = ["--not-chosen", "rest.mrc", "--selected", "s.mrc", "--flagged", "f.mrc", "--conser", "c.mrc"]
    convert("in.mrc", write_records(folder / "serial.mrc", serial), "-o", "out.mrc", *sets)
    assert [numbers(folder / f"{name}.mrc") for name in ("out", "rest", "s", "f", "c")] == [
        ["pure", "mixed", "sonata", "serial"],
        ["english"],
        ["pure", "mixed", "serial"],
        ["mixed"],
        ["serial"],
    ]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("absent.mrc -o out.mrc", "absent.mrc cannot be read"),
        ("in.mrc notes.txt -o out.mrc", "notes.txt"),
        ("notes.txt -o out.mrc --project new.marcproj", "notes.txt"),
        ("in.mrc -o out.tar.gz", "names an archive"),
        ("in.mrc -o in.mrc", "never overwritten"),
        ("in.mrc -o out.mrc --not-chosen out.mrc", "two outputs"),
        ("in.mrc -o out.mrc --not-chosen OUT.mrc", "two outputs"),
        ("in.mrc -o reviewed.marcproj", "names a project"),
        ("in.mrc -o absent/out.mrc --project new.marcproj --audit audit.csv", "folder does not exist"),
        ("in.mrc -o out.mrc --project .", "it is a folder"),
        ("in.mrc -o out.mrc --project out.mrc", "out.mrc"),
        ("in.mrc -o out.mrc --project notes.txt", "notes.txt"),
        ("in.mrc -o out.mrc --report report.pdf", ".json, .csv or .html"),
        ("in.mrc -o absent/out.mrc", "folder does not exist"),
        ("in.mrc -o out.mrc --audit audit.csv", "needs --project"),
        ("in.mrc -o out.mrc --authorities absent.mrc", "absent.mrc"),
    ],
)
def test_when_nothing_can_be_done_nothing_is_left_behind(folder, capsys, arguments, complaint):
    (folder / "notes.txt").write_text("Things to do today\n", "utf-8")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert convert(*arguments.split()) == 2
    assert complaint in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir() if path.name != "home"} == before


@pytest.mark.parametrize("flag", ["--date=20261301", "--date=2026011", "--jobs=0", "--agency=a\x1fb"])
def test_a_bad_value_is_refused(flag):
    with pytest.raises(SystemExit) as refusal:
        convert("in.mrc", "-o", "out.mrc", flag)
    assert refusal.value.code == 2


@pytest.fixture
def reviewed(folder):
    convert("in.mrc", "-o", "first.mrc", "--project", "p.marcproj")
    with closing(Project.open(folder / "p.marcproj")) as project:
        decide(project, 3, open_item(project, 3), "Our own note.")


@pytest.mark.parametrize("flags", [[], ["--only", "pinyin"]])
def test_a_projects_decisions_are_applied_even_to_a_renamed_file(folder, reviewed, flags):
    (folder / "in.mrc").rename(folder / "renamed.mrc")
    assert convert("renamed.mrc", "-o", "out.mrc", "--project", "p.marcproj", "--audit", "audit.csv", *flags) == 0
    assert lines_of(folder / "out.mrc")[2][-2:] == [
        "500 ## $a Our own note.",
        f"987 ## $a PINYIN $c 20260102 $d c $e {VERSION}",
    ]
    assert "Our own note." in (folder / "audit.csv").read_text("utf-8-sig")


def test_a_decision_is_not_applied_to_a_record_that_has_changed(folder, reviewed, capsys):
    write_records(folder / "in.mrc", samples.pure(), samples.english(), samples.mixed(note=samples.MIXED + " Rev."))
    convert("in.mrc", "-o", "out.mrc", "--project", "p.marcproj")
    assert b"Our own note" not in (folder / "out.mrc").read_bytes()
    assert "record 3 (001 mixed): the project has decisions" in capsys.readouterr().err


def test_processes_and_projects_give_the_same_bytes(folder, monkeypatch):
    convert(DEMO, "-o", "demo.mrc", "--only", "cjk")
    write_records(folder / "big.mrc", *[(folder / "demo.mrc").read_bytes(), samples.DAMAGED] * 30)
    monkeypatch.setattr(pool, "MIN_BYTES_FOR_POOL", 0)
    results = []
    for flags in (["--jobs", "1"], ["--jobs", "2"], ["--jobs", "2", "--project", "p.marcproj"]):
        assert convert("big.mrc", "-o", "out.mrc", "--report", "report.json", *flags) == 1
        results.append([(folder / name).read_bytes() for name in ("out.mrc", "out.mrc.rejects", "report.json")])
    assert results[0] == results[1] == results[2]
    assert json.loads(results[0][2])["counts"]["unreadable"] == 30


def test_a_project_of_several_large_files_is_loaded_by_processes(folder, monkeypatch):
    monkeypatch.setattr(pool, "MIN_BYTES_FOR_POOL", 0)
    assert convert("in.mrc", DEMO, "-o", "out.mrc", "--project", "p.marcproj", "--jobs", "2") == 0
    assert len(lines_of(folder / "out.mrc")) == 4 + len(list(marc.read(DEMO)))


def test_a_heading_replaced_whole_is_reported(folder):
    name = make_record("001 n1", "100 1# $a Du, Fu, $c poet, $d 712-770", "400 1# $a Tu, Fu, $d 712-770", kind="z ")
    names = write_records(folder / "names.mrc", name)
    convert("in.mrc", "-o", "out.mrc", "--authorities", names, "--report", "r.json")
    record = json.loads((folder / "r.json").read_bytes())["records"][0]
    assert record["changes"][0]["action"] == "replace"
    assert [heading["after"] for heading in record["headings"]] == [lines_of(folder / "out.mrc")[0][2]]


def test_converting_loads_neither_qt_nor_the_sru_client(folder):
    is_loaded = "bool({'PySide6', 'workbench.sru'} & sys.modules.keys())"
    script = f"import sys, workbench.cli as c; c.main(sys.argv[1:]); sys.exit({is_loaded})"
    command = [sys.executable, "-c", script, "convert", folder / "in.mrc", "-o", folder / "out.mrc"]
    assert subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0
    assert (folder / "out.mrc").exists()


def test_a_vocabulary_is_imported(folder, capsys):
    term = make_record("001 mp1", "040 ## $a DLC $f lcmpt", "162 ## $a glass organ", kind="z ")
    assert main(["vocabulary", "import", str(write_records(folder / "terms.mrc", term))]) == 0
    assert capsys.readouterr().out.split()[:4] == ["Terms", "imported:", "lcmpt", "1"]


@pytest.mark.parametrize("ending", ["xml", "json", "mrk"])
def test_converting_a_text_format_again_changes_nothing(folder, ending):
    convert("in.mrc", "-o", f"once.{ending}")
    convert(f"once.{ending}", "-o", f"twice.{ending}")
    assert (folder / f"once.{ending}").read_bytes() == (folder / f"twice.{ending}").read_bytes()


@pytest.mark.parametrize("flags", [[], ["--project", "p.marcproj"]])
def test_rejects_from_utf16_are_the_inputs_own_bytes(folder, capsys, flags):
    text = f"=LDR  00000nam a2200000 a 4500\n=001  a\n=500  \\\\$a{'é' * 6000}\n\n=LDR  short\n=001  b\n"
    (folder / "in.mrk").write_bytes(text.encode("utf-16-le"))
    assert convert("in.mrk", "-o", "out.mrc", *flags) == 1
    assert (folder / "out.mrc.rejects").read_bytes() == (folder / "in.mrk").read_bytes()
    assert "warning" not in capsys.readouterr().err


def test_no_output_is_replaced_unless_all_can_be_written(folder, monkeypatch):
    real, synced = os.fsync, []

    def full_at_the_third(file):
        synced.append(real(file))
        if len(synced) == 3:
            raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", full_at_the_third)
    assert convert("in.mrc", "-o", "out.mrc", "--not-chosen", "rest.mrc", "--report", "report.csv") == 2
    assert [path.name for path in folder.iterdir() if path.is_file()] == ["in.mrc"]


def test_every_output_is_synced_before_any_is_in_place_and_their_folder_after(folder, monkeypatch):
    write_records(folder / "in.mrc", samples.pure(), samples.DAMAGED)
    outputs = [folder / name for name in ("out.mrc", "out.mrc.rejects", "r.csv", "r.json")]
    synced = {False: set(), True: set()}  # by whether any output was in place

    def note(descriptor):
        status = os.fstat(descriptor)
        synced[any(map(Path.exists, outputs))].add((status.st_ino, status.st_size))

    monkeypatch.setattr(safe_writing, "_to_disk", note)
    assert convert("in.mrc", "-o", "out.mrc", "--report", "r.csv", "--report", "r.json") == 1
    assert {(path.stat().st_ino, path.stat().st_size) for path in outputs} <= synced[False]
    assert sys.platform == "win32" or folder.stat().st_ino in {inode for inode, _ in synced[True]}


def test_the_work_is_finished_when_nobody_reads_what_it_prints(folder):
    write_records(folder / "bad.mrc", samples.DAMAGED, samples.english())
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "workbench", "convert", folder / "bad.mrc", "-o", folder / "out.mrc"]
    code = subprocess.run(command, cwd=ROOT, stdout=writing, stderr=writing).returncode
    os.close(writing)
    assert (code, numbers(folder / "out.mrc")) == (1, ["english"])


def test_where_input_and_project_do_not_meet_is_in_the_summary_and_reports(folder, reviewed, capsys):
    write_records(folder / "in.mrc", samples.pure(), samples.pure())
    convert("in.mrc", "-o", "out.mrc", "--project", "p.marcproj", "--report", "r.json", "--report", "r.csv")
    assert "that the input does not hold: 1." in capsys.readouterr().out
    unknown, unmet, repeated = json.loads((folder / "r.json").read_bytes())["warnings"]
    assert "1 of its records are not in p.marcproj" in unknown
    assert ("the project has decisions" in unmet, "2 records have this 001" in repeated) == (True, True)
    assert unmet in (folder / "r.csv").read_text("utf-8-sig")


def test_a_project_is_only_read_and_needs_no_authority_file(folder):
    names = write_records(folder / "names.mrc", make_record("001 n1", "100 1# $a Du, Fu", kind="z "))
    convert("in.mrc", "-o", "first.mrc", "--project", "p.marcproj", "--authorities", names)
    names.unlink()
    before = (folder / "p.marcproj").read_bytes()
    assert convert("in.mrc", "-o", "out.mrc", "--project", "p.marcproj") == 0
    assert (folder / "out.mrc").read_bytes() == (folder / "first.mrc").read_bytes()
    assert (folder / "p.marcproj").read_bytes() == before


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


EVERY_OUTPUT = (
    "-o",
    "out.mrc",
    "--flagged",
    "f.mrc",
    "--report",
    "r.csv",
    "--audit",
    "a.csv",
    "--project",
    "p.marcproj",
)


@pytest.mark.parametrize("locked", ["out.mrc", "f.mrc", "r.csv", "a.csv", "out.mrc.rejects"])
@pytest.mark.parametrize("damage", [b"", samples.DAMAGED])
def test_a_late_failure_puts_every_earlier_file_back(folder, monkeypatch, capsys, locked, damage):
    write_records(folder / "in.mrc", samples.mixed(), damage)
    for name in "out.mrc", "r.csv", "a.csv", "out.mrc.rejects":
        (folder / name).write_text(f"last week's {name}", "utf-8")
    before = files_in(folder)
    refuse_renames_to(monkeypatch, locked)
    assert convert("in.mrc", *EVERY_OUTPUT) == 2
    assert f"{locked} cannot be written" in capsys.readouterr().err
    assert files_in(folder) == before


@pytest.mark.parametrize("locked", ["out.mrc", "f.mrc", "r.csv", "a.csv", "out.mrc.rejects"])
def test_a_locked_file_is_found_before_any_record_is_read(folder, monkeypatch, capsys, locked):
    def open_unless_locked(path, mode="r", *rest, real=Path.open, **more):
        assert path.name != "in.mrc"
        if path.name == locked and mode != "rb":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, mode, *rest, **more)

    (folder / locked).touch()
    monkeypatch.setattr(Path, "open", open_unless_locked)
    assert convert("in.mrc", *EVERY_OUTPUT) == 2
    assert f"{locked} cannot be written: the folder or file is read-only, or another" in capsys.readouterr().err


def test_replaced_files_leave_nothing_hidden_behind(folder):
    assert convert("in.mrc", *EVERY_OUTPUT) == convert("in.mrc", *EVERY_OUTPUT) == 0
    assert files_in(folder).keys() == {"in.mrc", *EVERY_OUTPUT[1::2]}


def test_wildcards_are_expanded_in_order_and_brackets_are_plain(folder, capsys):
    (batch := folder / "loads [2026]").mkdir()
    (batch / "folder.mrc").mkdir()
    for name in "B", "a", "c2":
        write_records(batch / f"{name}.mrc", samples.english(name))
    assert convert(batch / "*.mrc", "i?.mrc", "-o", "out.mrc") == 0
    assert numbers(folder / "out.mrc")[:4] == ["a", "B", "c2", "pure"]
    assert convert("in.mrc", "*.xml", "-o", "out.mrc") == 2
    assert "No file matches *.xml" in capsys.readouterr().err
