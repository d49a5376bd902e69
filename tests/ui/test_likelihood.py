"""Sorting, filtering and accepting by likelihood, and accepting a record, by real keys, to the exported bytes."""

import pytest

from tests.ui.names import exported, open_names, pick

NAMES = ("Shen, Tsung-wen.", "Wang, Chien-ko.", "Chang, Hung-mei.", "Li, Chi-feng.")


@pytest.fixture
def likelihoods(reviewer, tmp_path):
    """The likelihood of each record's one open item, by its 001."""
    open_names(reviewer, tmp_path, *([f"100 1# $a {name}", "245 10 $a Wen."] for name in NAMES))
    found = {}
    for _ in NAMES:
        found[reviewer.number] = reviewer.page.item.proposal.likelihood
        reviewer.press("O")
    return found


def converted(reviewer, path):
    return {f"r{n}" for n, record in enumerate(exported(reviewer, path)) if NAMES[n] not in record[0]}


def test_the_queue_is_walked_in_order_of_likelihood(reviewer, likelihoods, tmp_path):
    rising = sorted(likelihoods, key=likelihoods.get)
    assert rising != sorted(likelihoods)
    reviewer.press("Y", "A", "A")
    assert (converted(reviewer, tmp_path / "a.mrc"), reviewer.number) == (set(rising[:2]), rising[2])
    reviewer.press("P")
    assert reviewer.number == rising[1]
    reviewer.press("Y")
    assert reviewer.number == rising[-1]


def test_the_least_likely_item_of_a_record_comes_first_too(reviewer, tmp_path):
    open_names(reviewer, tmp_path, ["100 1# $a Chang, Hung-mei.", "245 10 $a Wen.", "700 1# $a Chu, Chi-feng."])
    visited = []
    for key in "YJK":
        reviewer.press(key)
        visited.append(reviewer.page.item.proposal.tag)
    assert visited == ["700", "100", "700"]
    pick(reviewer, "Zhu, Qifeng.")
    reviewer.press("W")
    assert exported(reviewer, tmp_path / "a.mrc")[0][::2] == ["100 1# $a Zhang, Hongmei.", "700 1# $a Zhu, Qifeng."]


def test_the_queue_is_filtered_by_likelihood(reviewer, likelihoods, tmp_path):
    reviewer.page.filters.likelihood.setFocus()
    reviewer.press("Down", "Down", "Return")
    reviewer.press("Ctrl+Shift+A", then=["Return"])
    below = {number for number, likelihood in likelihoods.items() if likelihood < 0.7}
    assert converted(reviewer, tmp_path / "a.mrc") == below and 0 < len(below) < len(NAMES)


def test_likely_offers_are_counted_accepted_and_then_sampled(reviewer, likelihoods, tmp_path):
    likely, seen = {number: chance for number, chance in likelihoods.items() if chance >= 0.7}, []

    def at_least_70(dialog):
        reviewer.type("70")
        seen.extend([dialog.count.text(), dialog.errors.text()])
        reviewer.key("Return")

    def only_those(dialog):
        for key in ("Alt+L", "End", "Return"):
            reviewer.key(key)

    reviewer.press("Shift+Y", then=[at_least_70])
    assert f"Accept {len(likely)} of the 4" in seen[0]
    assert f"about {sum(1 - chance for chance in likely.values()):.1f}" in seen[1]
    assert converted(reviewer, tmp_path / "a.mrc") == set(likely)
    reviewer.press("A")  # this one was seen, so it is not sampled
    reviewer.press("C", "Return", then=[only_those])
    rejected = reviewer.number
    reviewer.press("R", *["A"] * (len(likely) - 1), "C")
    check = reviewer.window.spot_check.check
    assert (check.whole[1:], check.unseen) == ((len(likely), len(likely), len(likely), 1), 0)
    assert "accepted by likelihood" in check.explanation
    assert rejected not in converted(reviewer, tmp_path / "b.mrc")


def test_one_key_accepts_the_record_with_the_name_in_the_box(reviewer, tmp_path):
    book = ["100 1# $a Li, Chi-feng.", "245 10 $a Wen / $c Li Chi-feng chu.", "700 1# $a Wang, Chien-ko."]
    open_names(reviewer, tmp_path, book, book)
    pick(reviewer, "Li, Qifeng.")
    reviewer.press("W")
    assert "245 $c “Li Qifeng zhu.”" in reviewer.window.statusBar().currentMessage()
    right = ["100 1# $a Li, Qifeng.", "245 10 $a Wen / $c Li Qifeng zhu.", "700 1# $a Wang, Jianke."]
    assert (reviewer.number, exported(reviewer, tmp_path / "a.mrc")) == ("r1", [right, book])
    reviewer.press("Ctrl+Z")
    assert exported(reviewer, tmp_path / "b.mrc") == [book, book]


def test_that_key_leaves_what_is_off_the_screen(reviewer, tmp_path):
    names = [f"700 1# $a Wang, Chien-ko, $d {year}-" for year in range(1900, 1960)]
    open_names(reviewer, tmp_path, ["245 10 $a Wen.", *names])
    reviewer.press("W")
    _, first, second, *_, last = exported(reviewer, tmp_path / "a.mrc")[0]
    assert ("Jianke" in first, "Jianke" in second, last) == (True, True, names[-1])
    assert reviewer.page.item.is_open
