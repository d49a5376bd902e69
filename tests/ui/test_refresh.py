from tests import samples
from tests.review.refresh.catalog import edited
from tests.support import lines_of, write_records

THEIRS = 'Text collated with the "Ssu pu pei yao" edition.'


def notes(reviewer, tmp_path):
    records = lines_of(reviewer.export(tmp_path / f"out{len(reviewer.told)}.mrc"))
    return [(lines[0][4:], *(line[10:] for line in lines if line[:3] == "500")) for lines in records]


def test_a_refresh_shows_its_conflicts_and_is_undone_by_one_key(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", *map(samples.mixed, ("a", "b", "gone"))))
    reviewer.press("Shift+A")
    before = notes(reviewer, tmp_path)
    a, b = edited(samples.mixed("a"), add=["020 ## $a 7101000012"]), samples.mixed("b", THEIRS)
    fresh = write_records(tmp_path / "fresh.mrc", b, samples.english(), a)
    reviewer.press("Ctrl+F5", then=[reviewer.naming(fresh), "Return", "Return"])
    assert "Records that are gone: 1\nConflicts, open for review: 1" in reviewer.told[-1]
    assert (reviewer.number, len(reviewer.listed)) == ("b", 1)
    assert notes(reviewer, tmp_path) == [("b", THEIRS), ("english",), ("a", samples.MIXED_SUGGESTION)]
    reviewer.press("1", "A")
    assert notes(reviewer, tmp_path)[0] == ("b", samples.MIXED_SUGGESTION)
    reviewer.press("Ctrl+Z")
    reviewer.press("Ctrl+Z")
    assert notes(reviewer, tmp_path) == before
    reviewer.press("Ctrl+Y")
    assert notes(reviewer, tmp_path)[1] == ("english",)


def test_the_wrong_file_leaves_the_project_and_the_reviewer_where_they_were(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.press("A")
    number, wrong = reviewer.number, write_records(tmp_path / "wrong.mrc", samples.mixed("unknown"))
    reviewer.press("Ctrl+F5", then=[reviewer.naming(wrong), "Return", "Return"])
    assert ("Nothing was changed" in reviewer.told[-1], reviewer.number) == (True, number)
