"""Each added field gets an 883, by which a later run knows what is still ours to remove or update."""

import json
import unicodedata

import pytest

from tests import samples
from tests.music.support import local_rules, music
from tests.review.refresh.catalog import lapsed, left_to_load, questions, refresh_with
from tests.support import lines_of, make_record, shared, write_records
from workbench import marc
from workbench.api import Level, Options, process, proposals
from workbench.cli import main
from workbench.fieldline import from_line, to_line
from workbench.options import stamp_for
from workbench.proposal import Choice, Decision
from workbench.provenance import checksum_of
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import export_project
from workbench.review.project.history import History
from workbench.review.project.loading import rerun
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.tables import Dictionaries
from workbench.version import VERSION

TRACKED = Options(provenance=True)
# These lines are as release 1.0.0 wrote them. Catalogs hold them, so every release must know them.
JAZZ = "655 #7 $8 1\\p $a Jazz. $2 lcgft"
OF_JAZZ = "883 0# $8 1\\p $a marc-workbench 1.0.0, checksum 7a68c155 $d 20260102 $q CtY"


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(record, options=TRACKED, date="20260102"):
    (result,) = process([record], options, agency="CtY", date=date)
    return result.record


def lines(record, *tags):
    return [to_line(field) for field in record.get_fields(*tags)]


def with_house_rules(home, *rows):
    local_rules(home, house_rules="\n".join(["action\ttag\tterm\tinstead", *rows]))
    return Options(home=home, provenance=True)


def test_each_added_field_is_linked_to_its_own_883():
    expected = [JAZZ, OF_JAZZ.replace("1.0.0", VERSION)]
    assert lines(run(music("Jazz")), "655", "883") == expected
    assert lines(run(music("Jazz"), Options()), "655", "883") == ["655 #7 $a Jazz. $2 lcgft"]


def test_a_link_number_of_the_records_own_is_never_used():
    own = ["500 ## $8 1\\c $a A note.", "852 ## $8 2 $a CtY", "863 40 $8 04.1\\x $a 1", "883 1# $8 5\\p $a another"]
    record = run(music("Sonatas (Cello and piano)", *own))
    assert [field["8"] for field in record.get_fields("382", "655")] == ["3\\p", "6\\p", "7\\p"]
    assert [field["8"] for field in record.get_fields("883")] == ["5\\p", "3\\p", "6\\p", "7\\p"]


def test_a_catalogers_field_that_is_completed_and_a_987_get_no_883():
    assert lines(run(music("Jazz", "655 #4 $a Jazz.")), "655", "883") == ["655 #7 $a Jazz. $2 lcgft"]
    assert lines(run(samples.pure()), "883") == []


@pytest.mark.parametrize("kind", ["j", "a"], ids=["heading removed", "no longer music"])
def test_a_field_that_the_rules_no_longer_give_is_removed_with_its_883(kind):
    record = music("655 #7 $a Blues (Music) $2 lcgft", JAZZ, OF_JAZZ, kind=kind)
    assert [(each.rule, each.level) for each in proposals(record, TRACKED)] == [("earlier field removed", Level.CHECK)]
    assert lines(run(record), "655", "883") == ["655 #7 $a Blues (Music) $2 lcgft"]
    assert proposals(record) == []


def test_a_house_rule_removes_one_field_and_updates_another(home):
    first = run(music("Sonatas (Cello and piano)"))
    options = with_house_rules(home, "never\t382", "use\t655\tSonatas\tDuo sonatas $2 local")
    assert {each.level for each in proposals(first, options) if each.action != "notice"} == {Level.CHECK}
    second = run(first, options, "20270304")
    assert lines(second, "382", "655") == [
        "655 #7 $8 2\\p $a Duo sonatas. $2 local",
        "655 #7 $8 3\\p $a Chamber music. $2 lcgft",
    ]
    assert {field["8"]: field["d"] for field in second.get_fields("883")} == {"2\\p": "20270304", "3\\p": "20260102"}
    assert run(second, options).as_marc() == second.as_marc()
    assert lines(run(second), "655")[0] == "655 #7 $8 2\\p $a Sonatas. $2 lcgft"


def test_several_stale_fields_are_removed_rather_than_paired_by_guess():
    record = run(music("Jazz", "Blues (Music)"))
    record.remove_fields("650")
    record.add_ordered_field(from_line("650 #0 $a Reggae music."))
    assert sorted(each.action for each in proposals(record, TRACKED)) == ["add", "remove", "remove"]
    assert (lines(after := run(record), "655"), len(lines(after, "883"))) == (
        ["655 #7 $8 3\\p $a Reggae music. $2 lcgft"],
        1,
    )


@pytest.mark.parametrize(
    "fields",
    [
        [JAZZ.replace("Jazz.", "Cool jazz."), OF_JAZZ],
        [JAZZ.replace("Jazz.", "Jazz"), OF_JAZZ],
        [JAZZ.replace("#7", "#4"), OF_JAZZ],
        [f"{JAZZ} $5 CtY", OF_JAZZ],
        [f"{JAZZ} $8 2\\c", OF_JAZZ],
        [JAZZ, OF_JAZZ.replace("883 0", "883 1")],
        [JAZZ, "883 0# $8 1\\p $a another program"],
        [JAZZ, JAZZ.replace("Jazz.", "Swing (Music)"), OF_JAZZ],
        [JAZZ.replace("$8 1\\p ", ""), OF_JAZZ],
        [JAZZ],
    ],
)
def test_a_field_that_a_person_has_changed_or_made_is_never_touched(fields):
    assert lines(run(music(*fields)), "655", "883") == fields


@pytest.mark.parametrize(
    "fields", [[JAZZ.replace("Jazz.", "Cool jazz."), OF_JAZZ], ["655 #4 $8 1\\p $a Jazz.", OF_JAZZ], [OF_JAZZ]]
)
def test_a_field_that_a_person_changed_or_deleted_is_neither_completed_nor_added_again(fields):
    assert lines(run(music("Jazz", *fields)), "655", "883") == fields


def test_a_deleted_field_that_was_added_again_stays():
    assert proposals(music("Jazz", JAZZ, OF_JAZZ, OF_JAZZ.replace("$8 1", "$8 2")), TRACKED) == []


def test_a_field_is_still_ours_when_a_catalog_renumbers_it_or_decomposes_its_accents():
    assert lines(run(music(*(line.replace("$8 1", "$8 12") for line in (JAZZ, OF_JAZZ)))), "655", "883") == []
    line = "655 #7 $a Études. $2 local"
    assert checksum_of(from_line(line)) == checksum_of(from_line(unicodedata.normalize("NFD", line)))


def test_a_run_without_uris_takes_no_uri_away():
    field = f"{JAZZ} $0 http://id.loc.gov/authorities/genreForms/gf2014026879"
    of_field = f"883 0# $8 1\\p $a marc-workbench 1.0.0, checksum {checksum_of(from_line(field))}"
    assert proposals(music("Jazz", field, of_field), TRACKED) == []
    assert len(proposals(music(field, of_field), TRACKED)) == 1


@pytest.mark.parametrize("to", ["marc8", "xml", "mrk", "json"])
def test_the_marks_outlast_every_format(tmp_path, to):
    write_records(
        tmp_path / "in.mrc",
        music("Songs--Scores", "Folk music $z Québec (Province)", "240 10 $a Songs, $r E♭ major", kind="c"),
    )
    main(["convert", "in.mrc", "-o", "first", "--to", to, "--provenance"])
    main(["convert", "first", "-o", "second.mrc", "--provenance", "--changed-only"])
    assert (tmp_path / "second.mrc").read_bytes() == b""
    record = marc.parse(next(marc.read(tmp_path / "first")).data)
    added = len(lines(record, "883"))
    record.remove_fields("650", "240")
    assert (added > 3, len(proposals(record, TRACKED)), lines(run(record), "883")) == (True, added, [])


def decide(project, tmp_path, decisions, provenance=True):
    """Export with a decision on each proposal whose text holds one of the keys."""
    history = History(project, "", ProjectRules(project, Dictionaries(None), None))
    for text, decision in decisions.items():
        proposal = next(each for each in entry_of(project, 1).proposals if text in (each.after or each.before))
        history.decide(1, proposal, decision)
    stamp = stamp_for("CtY", "20260102", provenance=provenance)
    export_project(project, Destination(tmp_path / "out.mrc"), stamp, tell=print)
    return marc.parse((tmp_path / "out.mrc").read_bytes())


def test_a_reviewers_own_text_is_marked_as_partly_by_machine_and_left_alone(project_of, tmp_path):
    typed = Decision(Choice.OVERRIDE, "655 #7 $a Cool jazz. $2 lcgft")
    record = decide(project_of(music("Jazz")), tmp_path, {"Jazz.": typed})
    assert (lines(record, "655")[0], record["883"].indicator1) == (JAZZ.replace("Jazz.", "Cool jazz."), "1")
    assert proposals(record, TRACKED) == []


@pytest.mark.parametrize(
    ("decision", "indicators"),
    [
        (Decision(Choice.ACCEPT), []),
        (Decision(Choice.KEEP), ["0"]),
        (Decision(Choice.OVERRIDE, JAZZ + " $5 CtY"), ["1"]),
    ],
)
def test_an_883_follows_the_decision_on_its_field_even_when_no_new_ones_are_asked_for(
    project_of, tmp_path, decision, indicators
):
    project = project_of(music(JAZZ, OF_JAZZ))
    rerun(project, TRACKED)
    record = decide(project, tmp_path, {"Jazz.": decision}, provenance=False)
    assert [field.indicator1 for field in record.get_fields("883")] == indicators
    assert [field["8"] for field in record.get_fields("655", "883")] == ["1\\p"] * 2 * len(indicators)


def test_a_romanized_field_is_marked_and_then_needs_nothing(project_of, tmp_path):
    options = Options(romanize=True, cjk_all=True, provenance=True)
    project = project_of(make_record("001 a", "245 00 $a 中國文學史."))
    rerun(project, options)
    record = decide(project, tmp_path, {"Zhongguo": Decision(Choice.ACCEPT)})
    assert lines(record, "245") == ["245 00 $6 880-01 $8 1\\p $a Zhongguo wen xue shi."]
    assert [field.tag for field in record.fields if field.get("8")] == ["245", "883"]
    assert proposals(record, options) == []


def test_a_project_keeps_the_option_and_an_export_says_when_it_lacked_it(tmp_path, capsys):
    write_records(tmp_path / "in.mrc", music("Blues (Music)", JAZZ, OF_JAZZ), music("Jazz"))
    for name, flags in ("with", ["--provenance"]), ("without", []):
        main(["convert", "in.mrc", "-o", "out.mrc", "--project", f"{name}.marcproj", *flags])
    main(["project", "export", "with.marcproj", "-o", "with.mrc", "--report", "report.json"])
    counts = json.loads((tmp_path / "report.json").read_bytes())["counts"]
    assert (counts["fields_derived"], counts["fields_updated"]) == (1, 1)
    assert "without provenance" not in capsys.readouterr().out
    main(["project", "export", "without.marcproj", "-o", "without.mrc", "--provenance"])
    assert "the project's rules ran without provenance" in capsys.readouterr().out
    for name, expected in ("with", [1, 1]), ("without", [2, 1]):
        assert [sum(line[:3] == "883" for line in record) for record in lines_of(tmp_path / f"{name}.mrc")] == expected


def test_a_second_run_over_real_records_changes_nothing(tmp_path):
    main(["convert", str(shared("records/music_more.mrc")), "-o", "first.mrc", "--only", "music", "--provenance"])
    main(["convert", "first.mrc", "-o", "second.mrc", "--only", "music", "--provenance"])
    assert (tmp_path / "second.mrc").read_bytes() == (first := (tmp_path / "first.mrc").read_bytes())
    assert first.count(b"checksum") > 500


@pytest.mark.parametrize("options", [TRACKED, Options()], ids=["tracked", "only marked"])
def test_refreshed_after_a_load_a_project_has_nothing_left_to_load(project_of, tmp_path, options):
    project = project_of(music("001 a", "Sonatas (Cello and piano)", "Blues (Music)"))
    rerun(project, options)
    decisions = {
        "Sonatas.": Decision(Choice.OVERRIDE, "655 #7 $a Duo sonatas. $2 local"),
        "Blues": Decision(Choice.KEEP),
        "382": Decision(Choice.ACCEPT),
    }
    refresh_with(project, decide(project, tmp_path, decisions))
    assert (left_to_load(project), lapsed(project), questions(project)) == ([], [], [])


@pytest.mark.parametrize("headings", [[], ["Blues (Music)"]], ids=["removed", "updated"])
@pytest.mark.parametrize(
    "decision",
    [Decision(Choice.ACCEPT), Decision(Choice.KEEP), Decision(Choice.OVERRIDE, JAZZ.replace("Jazz", "Hot jazz"))],
)
def test_a_decision_on_an_earlier_field_holds_after_a_load(project_of, tmp_path, headings, decision):
    project = project_of(music("001 a", *headings, "240 10 $a Pieces, $n op. 3", JAZZ, OF_JAZZ))
    rerun(project, TRACKED)
    refresh_with(project, decide(project, tmp_path, {"655": decision}))
    assert (left_to_load(project), lapsed(project), questions(project)) == ([], [], [])


@pytest.mark.parametrize("headings", [[], ["Blues (Music)"]], ids=["removed", "updated"])
def test_an_earlier_field_that_the_reviewer_types_without_its_link_holds_after_a_load(project_of, tmp_path, headings):
    project = project_of(music("001 a", *headings, JAZZ, OF_JAZZ))
    rerun(project, TRACKED)
    typed = Decision(Choice.OVERRIDE, "655 #7 $a Hot jazz. $2 lcgft")
    refresh_with(project, decide(project, tmp_path, {"655": typed}))
    assert (left_to_load(project), lapsed(project), questions(project)) == ([], [], [])


@pytest.mark.parametrize(
    ("term", "lapses"), [("Blues (Music)", []), ("Jazz.", ["655"])], ids=["as decided", "as it was"]
)
def test_an_earlier_field_that_a_colleague_types_without_its_link_is_no_conflict(project_of, tmp_path, term, lapses):
    project = project_of(music("001 a", "Blues (Music)", JAZZ, OF_JAZZ))
    rerun(project, TRACKED)
    decide(project, tmp_path, {"655": Decision(Choice.ACCEPT)})
    refresh_with(project, music("001 a", "Blues (Music)", f"655 #7 $a {term} $2 lcgft", OF_JAZZ))
    assert (lapsed(project), questions(project)) == (lapses, [])
