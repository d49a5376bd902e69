"""The whole way out of a real catalog server and back, by the commands that a cataloger would give."""

from contextlib import closing

from pymarc import MARCReader

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, decide, replacing, rewrite
from tests.review.refresh.catalog import edited, proposal_on
from tests.sru.zebra import EVERYTHING
from tests.support import lines_of
from workbench.cli import main
from workbench.review.project.store import Project


def test_fetch_review_refresh_load_refresh_again_and_restore(zebra, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command):
        assert main(command.split()) == 0
        return " ".join(capsys.readouterr().out.split())

    def fetch(name):
        assert main(["fetch", zebra.url, "--query", EVERYTHING, "-o", name]) == 0
        return {lines[0][4:]: lines for lines in lines_of(tmp_path / name)}

    def load(name):
        zebra.load(*MARCReader((tmp_path / name).read_bytes()))

    zebra.load(samples.mixed("edited"), samples.mixed("deleted"), samples.sonata(), samples.english())
    fetch("first.mrc")
    run("convert first.mrc -o unused.mrc --project batch.marcproj")
    with closing(Project.open(tmp_path / "batch.marcproj")) as project:
        ids = dict(project.query("SELECT control_number, id FROM records"))
        for record in ids["edited"], ids["deleted"]:
            decide(project, record, proposal_on(project, "500 $a", record=record), ACCEPT)
        decide(project, ids["sonata"], proposal_on(project, "655", "Scores", ids["sonata"]), KEEP)
        rewrite(project, ids["sonata"], replacing("Sonata.", "Sonata in D."))

    zebra.load(
        edited(samples.mixed("edited"), "500 ## ", "500 ## $3 v. 1 ", add=["020 ## $a 7101000012"]), samples.pure()
    )
    zebra.delete("deleted")
    before_load = fetch("second.mrc")
    told = run("project refresh batch.marcproj second.mrc")
    assert "Records unchanged 2 Records changed in the catalog 1 New records 1 Records that are gone 1" in told

    run("project export batch.marcproj -o load.mrc --changed-only --originals before.mrc --provenance --agency XX")
    assert sorted(lines[0][4:] for lines in lines_of(tmp_path / "load.mrc")) == ["edited", "pure", "sonata"]
    load("load.mrc")
    after_load = fetch("third.mrc")
    assert {"020 ## $a 7101000012", f"500 ## $3 v. 1 $a {samples.MIXED_SUGGESTION}"} <= set(after_load["edited"])
    sonata = str(after_load["sonata"])
    assert ("Sonata in D." in sonata, "$a Sonatas. $2 lcgft" in sonata, "$a Scores." in sonata) == (True, True, False)

    told = run("project refresh batch.marcproj third.mrc")
    assert told.endswith("Records that are gone 0 Decisions and corrections that are now in the catalog 2")
    run("project export batch.marcproj -o nothing.mrc --changed-only --provenance --agency XX")
    assert lines_of(tmp_path / "nothing.mrc") == []

    load("before.mrc")
    assert fetch("fourth.mrc") == before_load
