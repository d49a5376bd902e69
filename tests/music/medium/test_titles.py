"""Section 5.4."""

import pytest

from tests.music.medium.deriving import added, media, proposals, without_totals
from workbench.proposal import Level

STRING_QUARTET = "$a violin $n 2 $a viola $n 1 $a cello $n 1"


@pytest.mark.parametrize(
    ("title", "subfields"),
    [
        ("Sonatas, $m violin, piano, $n op. 8", "$a violin $n 1 $a piano $n 1"),
        ("Sonatas, $m violin, $m piano", "$a violin $n 1 $a piano $n 1"),
        ("Concertos, $m oboes (2), orchestra", "$b oboe $n 2 $a orchestra $e 1"),
        ("Pieces, $m string quartet", STRING_QUARTET),
        ("Quartets, $m strings, $n no. 2", STRING_QUARTET),
        ("Trio, $m strings", "$a violin $n 1 $a viola $n 1 $a cello $n 1"),
        ("Quintets, $m strings", "$a bowed string instrument $n 5"),
        ("Quintet, $m piano, strings", f"{STRING_QUARTET} $a piano $n 1"),
        ("Trios, $m piano, strings", "$a violin $n 1 $a cello $n 1 $a piano $n 1"),
        ("Quintets, $m winds", "$a flute $n 1 $a oboe $n 1 $a clarinet $n 1 $a horn $n 1 $a bassoon $n 1"),
        ("Quartets, $m woodwinds", "$a flute $n 1 $a oboe $n 1 $a clarinet $n 1 $a bassoon $n 1"),
        ("Trio sonatas, $m flutes, continuo", "$a flute $a continuo"),
        ("Madrigals, $m voices (3-6)", "$a singer"),
        ("Sonatas, $m piano (4 hands)", "$a piano $n 2 $v piano, 4 hands"),
        ("Sonatas, $m piano (1924)", "$a piano $n 1"),
        ("Sonatas, $m piano (Sketches)", "$a piano $n 1"),
        ("Songs, $m baritone, piano", "$a baritone voice $n 1 $a piano $n 1"),
        ("Sonatas, $m baritone, piano", "$a baritone horn $n 1 $a piano $n 1"),
        ("Pieces, $m baritone, tuba", "$a baritone horn $n 1 $a tuba $n 1"),
    ],
)
def test_the_medium_of_a_title(title, subfields):
    assert without_totals(f"240 10 $a {title}") == [f"{subfields} $2 lcmpt"]
    assert without_totals(f"700 12 $a Ives, Charles. $t {title}") == [f"{subfields} $2 lcmpt"]


@pytest.mark.parametrize(
    "line",
    [
        "240 10 $a Sonatas, $m violin, piano; $o arranged",
        "240 10 $a Songs, $m piano acc.",
        "240 10 $a Music, $m flute, percussion",
        "240 10 $a Music, $m brasses",
        "240 10 $a Music, $m instrumental ensemble",
        "240 10 $a Sonatas, $m piano, 4 hands",
        "240 10 $a Serenades, $m strings",
        "240 10 $a Quartets, $m flute, strings",
        "700 1# $i Based on (work): $a Ives, Charles. $t Sonatas, $m piano",
        "730 0# $a Sonatas, $m piano",
    ],
)
def test_titles_that_give_no_382(line):
    assert media(line) == []


def test_a_title_is_read_only_when_no_heading_gives_a_medium():
    title = "240 10 $a Sonatas, $m piano"
    assert added(title, "Harp music") == ["382 01 $a harp $n 1 $s 1 $2 lcmpt"]
    assert [proposal.level for proposal in proposals(title, "Sonatas")] == [Level.CHECK]


def test_a_baritone_that_nothing_explains_goes_to_review():
    [proposal] = proposals("240 10 $a Pieces, $m baritone, piano")
    assert proposal.level is Level.REVIEW
    assert "baritone voice or baritone horn" in proposal.reason
