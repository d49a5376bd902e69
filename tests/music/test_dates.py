import pytest

from tests.music.support import added, proposals
from workbench.proposal import Level


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Popular music $z Africa $y 1991-2000", ["$o 1991 $p 2000 $2 edtf"]),
        ("Flute music $y 500-1500", ["$o 0500 $p 1500 $2 edtf"]),
        ("Trumpet music $y To 1800.", ["$p 1800 $2 edtf"]),
        ("Counterpoint $y 16th century", ["$o 15"]),
        ("Music $y 21st century.", ["$o 20"]),
        ("Chants $y 9th century", ["$o 08"]),
        ("Music $z France $y 17th-18th  centuries", ["$o 16", "$o 17"]),
        ("Jazz $y 1961-1970 $3 Disc 2", ["$3 Disc 2 $o 1961 $p 1970 $2 edtf"]),
        ("651 #0 $a United States $x History $y Revolution, 1775-1783 $v Songs and music", []),
        ("Jazz $y 1981-", []),
        ("Jazz $y 1990-1981", []),
        ("Jazz $y 1961-1970 $x History and criticism", []),
    ],
)
def test_periods(heading, expected):
    assert added(heading, tag="046") == [f"046 ## {subfields}" for subfields in expected]


def test_the_period_that_songs_are_about_waits_for_a_person():
    (proposal,) = proposals("651 #0 $a China $x History $y 20th century $v Songs and music.", tag="046")
    assert (proposal.level, proposal.after) == (Level.REVIEW, "046 ## $o 19")
