from datetime import datetime

import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records
from workbench.api import process
from workbench.cli import main
from workbench.fieldline import to_line
from workbench.options import stamp_for
from workbench.proposal import Action, Choice, Decision, Job, Level, Proposal
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import export_project
from workbench.review.project.history import History
from workbench.review.project.rules import ProjectRules
from workbench.tables import Dictionaries

TITLE = "245 10 $a Tʻang shih hsüan chi."


def updated(*lines, agency="CtY", date="20260102"):
    (result,) = process([make_record(*lines, TITLE)], agency=agency, date=date, update_005_040=True)
    return [to_line(field) for field in result.record.fields]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("$a DLC $c DLC", "$a DLC $c DLC $d CtY"),
        ("$a DLC $c DLC $d CtY $d MH $e rda", "$a DLC $c DLC $d CtY $d MH $d CtY $e rda"),
        ("$a DLC $c DLC $d MH $d CtY", "$a DLC $c DLC $d MH $d CtY"),
        ("$a DLC $b eng", "$a DLC $b eng $d CtY"),
    ],
)
def test_the_library_is_named_last_and_never_twice_running(before, after):
    lines = updated("001 a", "005 19990101120000.0", f"040 ## {before}")
    assert [line for line in lines if line[:3] in ("005", "040")] == ["005 20260102000000.0", f"040 ## {after}"]


def test_missing_fields_are_added_in_their_places():
    tags = [line[:3] for line in updated("001 a", "003 DLC", "035 ## $a 1", "043 ## $a a-cc---")]
    assert tags == ["001", "003", "005", "008", "035", "040", "043", "245", "987"]


def test_with_no_agency_and_no_date_only_the_005_changes_to_now():
    lines = updated("001 a", agency="", date=None)
    assert [line[:3] for line in lines] == ["001", "005", "008", "245", "987"]
    assert abs(datetime.strptime(lines[1], "005 %Y%m%d%H%M%S.0") - datetime.now()).total_seconds() < 600


@pytest.mark.parametrize("flags", [[], ["--update-005-040"]])
def test_only_changed_records_are_updated_and_only_on_request(tmp_path, flags):
    source, output = write_records(tmp_path / "in.mrc", samples.sonata(), samples.english()), tmp_path / "out.mrc"
    main(["convert", str(source), "-o", str(output), "--agency", "CtY", "--date", "20260102", *flags])
    added = [line for line in lines_of(output)[0] if line[:3] in ("005", "040")]
    assert added == ["005 20260102000000.0", "040 ## $a CtY $b eng $c CtY $d CtY"] * len(flags)
    assert output.read_bytes().endswith(samples.english().as_marc())


def test_a_reviewers_own_040_is_the_one_that_gains_the_agency(project_of, tmp_path):
    project = project_of(make_record("001 a", "040 ## $a DLC", "245 10 $a Walden.", language="eng"))
    history = History(project, "", ProjectRules(project, Dictionaries(None), None))
    for field, before, after in (2, "040 ## $a DLC", ""), (4, "", "040 ## $a MH $c MH"):
        correction = Proposal(
            Job.MANUAL, "", Level.CHECK, "", Action.REPLACE_FIELD, field, None, "040", "", before, after
        )
        history.decide(1, correction, Decision(Choice.OVERRIDE, after))
    export_project(
        project, Destination(tmp_path / "out.mrc"), stamp_for("CtY", "20260102", update_005_040=True), tell=print
    )
    assert [line for line in lines_of(tmp_path / "out.mrc")[0] if line[:3] == "040"] == ["040 ## $a MH $c MH $d CtY"]
