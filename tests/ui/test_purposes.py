"""Opening a batch asks what it is for, and only that is done to it."""

import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records

CHARACTERS = make_record("001 characters", "245 10 $a 唐詩選.")


def marked_score():
    lines = "001 r", "245 10 $a Song ci xuan.", f"500 ## $a {samples.MIXED}", "650 #0 $a Piano music."
    return make_record(*lines, "987 ## $a PINYIN $b XX $c 20001001 $d r $f 500-a MXT /", kind="cm")


@pytest.fixture
def opened(reviewer, tmp_path):
    reviewer.chooses_purposes = True

    def open_for(*records, keys=()):
        def answer(dialog):
            for key in (*keys, "Return"):
                reviewer.key(key)

        reviewer.open(write_records(tmp_path / "in.mrc", *records), then=[answer])

    return open_for


def exported(reviewer, tmp_path):
    return lines_of(reviewer.export(tmp_path / f"out{len(reviewer.told)}.mrc"))


def test_enter_is_enough_to_romanize_a_file_of_characters(reviewer, opened, tmp_path):
    opened(CHARACTERS)
    reviewer.press("A")
    tags = [line[:3] for line in exported(reviewer, tmp_path)[0]]
    assert ("880" in tags, "987" in tags) == (True, False)


def test_someone_who_only_clears_marked_records_exports_nothing_else(reviewer, opened, tmp_path):
    opened(marked_score(), samples.pure(), keys=["Alt+P", "Alt+M"])
    reviewer.press("A")
    reviewer.press("F5")  # it does not ask about preferences that were set aside for this batch
    cleared, unmarked = exported(reviewer, tmp_path)
    assert [line[:3] for line in cleared] == ["001", "008", "245", "500", "650", "987"]
    assert (cleared[3], "$d c" in cleared[-1]) == (f"500 ## $a {samples.MIXED_SUGGESTION}", True)
    assert unmarked[-1] == "245 10 $a Tʻang shih hsüan chi."

    reviewer.choose("purposes", then=[lambda dialog: (reviewer.key("Alt+M"), reviewer.key("Return"))])
    assert "382" in [line[:3] for line in exported(reviewer, tmp_path)[0]]


def test_a_music_batch_says_nothing_of_wade_giles(reviewer, opened):
    opened(samples.sonata())
    assert "Wade-Giles" not in f"{reviewer.window.statusBar().currentMessage()} {reviewer.page.shown.remarks}"


def test_cancelling_leaves_the_open_batch_alone(reviewer, opened, tmp_path):
    opened(samples.mixed())
    reviewer.open(write_records(tmp_path / "other.mrc", samples.sonata()), then=["Esc"])
    assert reviewer.number == "mixed"


def test_an_authority_record_is_listed_by_its_heading(reviewer, opened):
    opened(make_record("001 n1", "100 1# $a Du, Fu, $d 712-770 $0 n81", kind="z "))
    assert [line.text for line in reviewer.listed] == ["Du, Fu, 712-770"]
