import re

import pytest

from tests.music.support import added, listed, proposals, terms
from tests.support import shared
from workbench.proposal import Level


def test_every_code_of_list_8():
    text = shared("spec/music-facets.txt").read_text(encoding="utf-8")
    table = text[text.rindex("A.9 List 8") : text.rindex("A.10 List 9")]
    current = {"Chaconnes": "Chaconnes (Music)", "Vilancicos (Music)": "Villancicos (Music)"}
    rows = re.findall(r"^\t([a-z]{2})\n\t(.+(?:\n655.+)*)", table, re.MULTILINE)
    assert len(rows) == 72
    for code, action in rows:
        expected = {current.get(term, term) for term in re.findall(r"\$a (.+?) ?\$2", action)}
        assert terms(codes=code) == terms(f"047 ## $a {code}", codes="mu") == expected, code


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("abcegil", "Scores"),
        ("dk", "Vocal scores"),
        ("h", "Chorus scores"),
        ("j", "Parts (Music)"),
        ("mz", "Notated music"),
        (["ud", "ue", "uf"], "Parts (Music)"),
        ("nu| ", ""),
    ],
)
def test_list_7_is_for_notated_music(values, expected):
    for value in values:
        assert terms(kind="d", codes=f"uu{value}") == listed(expected)
        assert terms(kind="j", codes=f"uu{value}") == set()


def test_codes_are_listed_for_a_look_and_name_their_field():
    found = proposals("006 csgl              ", codes="opn j")
    assert {(item.after, item.before[:3], item.level) for item in found if item.tag != "348"} == {
        ("655 #7 $a Operas. $2 lcgft", "008", Level.CHECK),
        ("385 ## $a Children $2 lcdgt", "008", Level.CHECK),
        ("655 #7 $a Songs. $2 lcgft", "006", Level.CHECK),
        ("655 #7 $a Scores. $2 lcgft", "006", Level.CHECK),
    }


@pytest.mark.parametrize(
    ("lines", "coding"),
    [
        ([], {"kind": "g", "codes": "opa"}),
        (["006 iopa              "], {}),
        (["047 #7 $a op $2 iamlmf"], {}),
        ([], {"kind": "c", "codes": " oh"}),
    ],
)
def test_letters_that_are_not_these_codes(lines, coding):
    assert proposals(*lines, **coding) == []


def test_a_code_adds_nothing_to_a_more_exact_term():
    assert terms("Silent film music--Cue sheets", kind="c", codes="mpz") == {"Silent film music", "Cue sheets (Music)"}
    assert terms("Reggae music", codes="pp") == {"Reggae music"}
    assert added("Operas $3 Disc 1", codes="op") == ["655 #7 $3 Disc 1 $a Operas. $2 lcgft"]


@pytest.mark.parametrize(
    ("line", "kind", "expected"),
    [
        ("300 ## $a 1 score + 4 parts", "c", "Scores; Parts (Music)"),
        ("300 ## $a 1 vocal score (80 pages)", "c", "Vocal scores"),
        ("300 ## $a 1 score in 2 parts", "c", "Scores"),
        ("300 ## $a 2 discs + $e 1 score", "j", ""),
        ("518 ## $o Recorded live $d 1991 July 6", "j", "Live sound recordings"),
        ("518 ## $a Recorded live in the studio.", "j", ""),
        ("518 ## $o Live in Prague recorded $d 1996", "j", "Live sound recordings"),
        ("518 ## $a Never actually recorded live.", "j", ""),
        ("500 ## $a Not a live recording.", "j", ""),
        ("500 ## $a Transcribed from a live recording.", "c", ""),
    ],
)
def test_the_description(line, kind, expected):
    assert terms(line, kind=kind) == listed(expected)


def level_of(term, *lines, **coding):
    return [item.level for item in proposals(*lines, tag="655", **coding) if f"$a {term}" in item.after]


@pytest.mark.parametrize(
    ("code", "term", "lines", "level"),
    [
        ("co", "Concertos", [], Level.CHECK),
        ("co", "Concertos", ["245 10 $a Violinkonzert."], Level.CERTAIN),
        ("co", "Concertos", ["505 0# $a Concerto no. 1", "Orchestral music--Excerpts"], Level.CHECK),
        ("co", "Concertos", ["Sonatas (Piano)"], Level.REVIEW),
        ("mu", "Concertos", ["047 ## $a co", "Sonatas (Piano)"], Level.CHECK),
        ("fg", "Fugues", ["Canons, fugues, etc. (Organ)"], Level.CERTAIN),
        ("ms", "Masses", ["245 10 $a Songs of Massachusetts."], Level.CHECK),
        ("op", "Operas", ["Operas--Excerpts"], Level.CERTAIN),
        ("uu", "Operas", ["Operas--Excerpts"], Level.CHECK),
        ("sy", "Symphonies", ["Rock music"], Level.REVIEW),
        ("rc", "Rock music", ["String quartets"], Level.REVIEW),
        ("jz", "Jazz", ["Trios (Piano, double bass, percussion)"], Level.CHECK),
        ("cy", "Country music", ["Choruses, Sacred (Mixed voices) with organ"], Level.REVIEW),
        ("pp", "Popular music", ["Songs (High voice) with piano"], Level.CHECK),
        ("jz", "Jazz", ["Masses"], Level.REVIEW),
        ("uu", "Live", ["518 ## $a Recorded live at Birdland."], Level.CERTAIN),
        ("uu", "Live", ["518 ## $a Tracks 1-2 recorded live."], Level.CHECK),
    ],
)
def test_the_level_follows_the_evidence(code, term, lines, level):
    assert level_of(term, *lines, codes=code) == [level]


def test_a_contradicted_code_keeps_nothing_out():
    assert terms("Sonatas (Cello and piano)", codes="cy") == {"Sonatas", "Chamber music"}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("240 10 $a Nocturnes, $m piano", "Nocturnes (Music)"),
        ("240 10 $a Prelude and fugue, $m organ, $r C major", "Preludes (Music); Fugues"),
        ("700 12 $a Composer, Ann. $t Symphonies. $k Selections.", "Symphonies"),
        ("700 12 $a Composer, Ann. $t Symphonies, $n no. 2. $p Adagio.", ""),
        ("700 12 $a Composer, Ann. $t Suite for a lost day.", ""),
        ("700 12 $a Composer, Ann. $t Evening; $o arr.", "Arrangements (Music)"),
        ("700 1# $a Poet, Ann. $t Romances.", ""),
        ("700 12 $i Based on: $a Composer, Ann. $t Sonatas; $o arranged.", ""),
    ],
)
def test_a_preferred_title(line, expected):
    assert terms(line, kind="c") == listed(expected)


def test_the_name_of_a_pop_song_is_no_form():
    assert terms("700 12 $a Singer, Ann. $t Requiem.", "Rock music") == {"Rock music"}
    assert level_of("Requiems", "700 12 $a Composer, Ann. $t Requiem.") == [Level.CHECK]
