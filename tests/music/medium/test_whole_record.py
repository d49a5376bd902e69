"""Every part of a record is a witness to the medium, and they are reconciled before any level is set."""

import pytest

from tests.music.support import UNATTENDED, accepted, music, proposals, shipped_rules, terms
from workbench.proposal import Level

DUO = ["Oboe and harp music", "Oboe music", "Harp music"]
ALBUM = "505 0# $a Dawn / A. One -- Noon / B. Two -- Dusk / C. Three."


def media(*lines, kind="c", **coding):
    """Each 382 as its level and its terms, with a count only where that is not 1, and `partial` if it is."""
    found = []
    for item in proposals(*lines, tag="382", kind=kind, **coding):
        pieces = [piece for piece in item.after.split(" $")[1:] if piece[0] in "abn" and piece != "n 1"]
        names = ", ".join(piece[2:] for piece in pieces)
        found.append(f"{item.level} {'partial ' if item.after[4] == '1' else ''}{names}")
    return found


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (DUO, ["certain oboe, harp"]),
        ([*DUO[:2], "245 10 $a Reeds : $b for oboe and harp."], ["certain oboe, harp"]),
        ([*DUO[:2], "048 ## $a wb01 $a ta01"], ["certain oboe, harp"]),
        ([*DUO[:2], "240 10 $a Sonatas, $m oboe, harp"], ["certain oboe, harp"]),
        ([*DUO[:2], "382 01 $a oboe $n 1 $a harp $n 1 $s 2 $2 lcmpt"], []),
        (DUO[:2], ["certain oboe, harp", "review oboe"]),
        ([*DUO[:2], "245 10 $a Sonata for oboe."], ["certain oboe, harp", "review oboe"]),
        (["Oboe music", "500 ## $a For oboe and harp."], ["review oboe, harp"]),
        ([*DUO[1:], "500 ## $a For oboe and harp."], ["certain oboe, harp"]),
        (["Sonatas (Oboe)", "Sonatas (Harp)", DUO[0]], ["certain oboe, harp"]),
        (
            ["Piano music", "Songs (Low voice) with piano", "245 10 $a Airs : $b for low voice and piano."],
            ["certain low voice, piano"],
        ),
        (
            ["Orchestral music--Scores", "Concertos (Horn)", "500 ## $a For horn and orchestra."],
            ["certain horn, orchestra"],
        ),
    ],
)
def test_a_heading_for_one_member_gives_no_solo(lines, expected):
    assert media(*lines) == expected


@pytest.mark.parametrize(
    "evidence",
    [
        ALBUM,
        "240 10 $a Chamber music. $k Selections",
        "245 10 $a Reeds ; $b Strings.",
        "500 ## $a The 2nd work was written in 1950.",
        "700 12 $a One, Ann. $t Dusk.",
    ],
)
def test_a_solo_stands_in_a_record_that_shows_several_works(evidence):
    assert media(*DUO[:2], evidence) == ["certain oboe, harp", "certain oboe"]


def test_a_heading_for_every_member_is_doubted_even_on_an_album():
    assert media(*DUO, ALBUM, kind="j") == ["certain oboe, harp", "check oboe", "check harp"]


def test_the_movements_of_a_score_are_no_works():
    assert media(*DUO, "505 0# $a Allegro -- Largo.") == ["certain oboe, harp"]


def test_a_heading_for_one_member_gives_no_art_music():
    assert terms(*DUO, kind="c") == {"Chamber music"}


@pytest.mark.parametrize(
    ("lines", "kind", "expected"),
    [
        (["500 ## $a For alto, chorus, and orchestra."], "c", ["review alto voice, chorus, orchestra"]),
        (["500 ## $a For tenor, wind machines of two sizes, and orchestra."], "c", []),
        (["245 10 $a Symphony for brass band."], "c", ["review brass band"]),
        (["245 10 $a Symphony : $b organ solo."], "c", ["review organ"]),
        (["240 10 $a Symphonies, $m organ"], "c", ["check organ"]),
        (["048 ## $a od"], "c", ["check band"]),
        (["546 ## $a German words."], "c", []),
        (["500 ## $a Sung in Latin."], "j", []),
        (["511 0# $a Ann One, soprano ; City Orchestra."], "j", ["review partial soprano voice, orchestra"]),
        (["511 0# $a City Wind Symphony ; Bo Two, conductor."], "j", ["review partial band"]),
        (["511 0# $a Ann One, organ."], "j", ["review partial organ"]),
        (["110 2# $a Coast Guard Band."], "j", []),
        (["511 0# $a City Orchestra ; Bo Two, conductor."], "j", ["certain orchestra"]),
        (["511 0# $a I Virtuosi ; Bo Two, conductor."], "j", ["certain orchestra"]),
        (["500 ## $a For 2 oboes, 2 horns, and strings."], "c", ["certain orchestra"]),
        (["500 ## $a For string orchestra."], "c", ["certain string orchestra"]),
        (["700 12 $a One, Ann. $t Sonatas, $m piano."], "c", ["certain orchestra", "check piano"]),
    ],
)
def test_a_symphony_implies_an_orchestra_only_while_nothing_names_another_medium(lines, kind, expected):
    assert media("Symphonies", *lines, kind=kind) == expected


def test_a_singer_is_not_implied_for_an_instrumental_setting():
    assert media("Folk songs", "245 10 $a Airs : $b for solo guitar.") == ["review guitar"]


@pytest.mark.parametrize(
    ("heading", "witness", "expected"),
    [
        (
            "Saxophone and piano music",
            "245 10 $a Air : $b baritone saxophone and piano.",
            "certain baritone saxophone, piano",
        ),
        ("Saxophone and piano music", "245 10 $a Sonata for alto saxophone.", "certain alto saxophone, piano"),
        (
            "Woodwind trios (Clarinets (3))",
            "500 ## $a For 2 clarinets and bass clarinet.",
            "certain clarinet, 2, bass clarinet",
        ),
        (
            "Recorder music (Recorders (2))",
            "500 ## $a For soprano and alto recorders.",
            "certain soprano recorder, alto recorder",
        ),
        ("Flute and harp music", "048 ## $a we01 $a ta01", "check piccolo, harp"),
        ("Sonatas (Trombone and organ)", "240 10 $a Sonatas, $m bass trombone, organ", "certain bass trombone, organ"),
        ("Songs with instrumental ensemble", "500 ## $a For tenor, horn and harp.", "certain tenor voice, horn, harp"),
        ("Songs with piano", "250 ## $a Low voice.", "certain low voice, piano"),
        (
            "Choruses (Mixed voices) with organ",
            "500 ## $a For soprano, chorus and organ.",
            "certain soprano voice, mixed chorus, organ",
        ),
        ("Alto flute music", "500 ## $a For flute.", "certain alto flute"),
    ],
)
def test_the_most_exact_witness_gives_the_terms(heading, witness, expected):
    assert media(heading, witness) == [expected]


def test_each_witness_adds_what_it_knows():
    lines = ["Songs with saxophone", "048 ## $a vd01 $a wi01", "500 ## $a For voice and alto saxophone."]
    assert media(*lines) == ["certain tenor voice, alto saxophone"]


@pytest.mark.parametrize(
    ("played", "term"),
    [("tenor saxophone", "tenor saxophone"), ("soprano & tenor saxophone", "saxophone"), ("saxophones", "saxophone")],
)
def test_the_credits_give_a_players_one_instrument(played, term):
    note = f"511 0# $a Ann One, {played} ; Bo Two, piano."
    assert media("Saxophone music (Jazz)", note, kind="j") == [f"certain partial {term}"]


def test_the_catalogers_382_may_name_a_pitch_or_a_choice():
    assert media("Trumpet and organ music", "382 01 $a trumpet in D $n 1 $a organ $n 1 $s 2") == []
    assert media("Oboe and organ music", "382 01 $a flute $n 1 $p oboe $n 1 $a organ $n 1 $s 2 $2 lcmpt") == []


@pytest.mark.parametrize(
    ("witness", "expected"),
    [
        ("500 ## $a For viola and piano.", ["review violin, piano", "review viola, piano"]),
        ("245 10 $a Air for unaccompanied violin.", ["review violin, piano", "review violin"]),
        ("500 ## $a For 2 violins and piano.", ["review violin, piano", "review violin, 2, piano"]),
        ("382 01 $a viola $n 1 $a piano $n 1 $s 2 $2 lcmpt", ["review violin, piano"]),
        ("240 10 $a Sonatas, $m viola, piano", ["check violin, piano"]),
        ("500 ## $a For viola, piano and a thing of glass.", ["check violin, piano"]),
        ("245 10 $a Sonata for violin.", ["certain violin, piano"]),
        ("500 ## $a For flute, oboe or violin and piano.", ["certain violin, piano"]),
        ("500 ## $a For violin and piano with optional cello.", ["certain violin, piano"]),
        ("500 ## $a Originally for flute and harp; arranged for violin and piano.", ["certain violin, piano"]),
        ("500 ## $a With chord symbols for guitar.", ["certain violin, piano"]),
        ("240 10 $a Sonatas, $m violin, continuo", ["certain violin, piano"]),
    ],
)
def test_a_medium_is_certain_only_if_nothing_contradicts_it(witness, expected):
    assert media("Violin and piano music", witness) == expected


@pytest.mark.parametrize(
    ("witnesses", "level"),
    [
        (["500 ## $a For oboe, harp and cello."], "check"),
        (["382 01 $a oboe $n 1 $a harp $n 1 $a cello $n 1 $s 3"], "check"),
        (["500 ## $a For oboe, harp and cello.", "382 01 $a oboe $n 1 $a harp $n 1 $a cello $n 1 $s 3"], "review"),
        (["500 ## $a For oboe, harp and cello.", "382 01 $a viola $n 1 $s 1", "382 11 $a oboe $n 1"], "check"),
    ],
)
def test_one_of_several_works_is_asked_about_if_a_note_and_every_382_are_against_it(witnesses, level):
    assert media("Oboe and harp music", ALBUM, *witnesses)[0] == f"{level} oboe, harp"


def test_an_arrangement_may_keep_the_title_of_its_original():
    title = "245 10 $a Sonata for flute and harp / $c Ann One"
    assert media("Violin and piano music, Arranged", title)[0] == "certain violin, piano"
    assert media(f"{title} ; arranged for violin and piano by Bo Two.") == ["review violin, piano"]


def test_a_standard_combination_yields_to_the_instruments_that_a_heading_names():
    assert media("String trios (Violins (2), viola)", "245 10 $a Air for string trio.") == ["certain violin, 2, viola"]


def test_an_ensemble_alone_is_asked_about_beside_a_soloist():
    assert media("Band music", "245 10 $a Airs : $b for band and soloist.") == ["review band"]


def test_a_set_may_have_both_the_full_score_and_a_reduction():
    headings = ["Concertos (Horn)--Scores and parts", "Concertos (Horn)--Solo with piano"]
    assert media(*headings) == ["certain horn, orchestra", "certain horn, piano"]


def test_a_solo_has_no_parts():
    assert media("Flute music", "300 ## $a 1 score (9 pages) + 1 part") == ["check flute"]
    assert media("Flute music", "300 ## $a 1 score in 2 parts") == ["certain flute"]


@pytest.mark.parametrize(
    ("heading", "note", "level"),
    [
        ("Concertos (Guitar)", "511 0# $a Ann One, guitar ; Bo Two, piano.", "review"),
        ("Concertos (Guitar)", "500 ## $a Ann One, guitar ; Bo Two, piano.", "review"),
        ("Suites (Harpsichord)", "511 0# $a Ann One, piano.", "review"),
        ("Concertos (Guitar)", "511 0# $a Ann One, guitar.", "check"),
        ("Concertos (Guitar)", "511 0# $a Ann One, guitar ; I Virtuosi.", "certain"),
        ("Piano quintets", "511 0# $a Ann One, piano ; City Quartet.", "certain"),
        ("Songs with piano", "511 0# $a Ann One, vocals.", "certain"),
    ],
)
def test_credits_that_account_for_everyone_must_have_each_performer(heading, note, level):
    assert media(heading, note, kind="j")[0].split()[0] == level


def test_a_chorus_is_partial_beside_credited_soloists():
    note = "511 0# $a Ann One, soprano ; City Choir ; City Orchestra."
    assert media("Choruses (Mixed voices) with orchestra", note, kind="j") == [
        "certain partial mixed chorus, orchestra"
    ]


def test_electronics_are_partial_beside_other_performers():
    assert media("Electronic music", "Flute and harp music") == ["certain partial electronics", "certain flute, harp"]
    assert media("Electronic music") == ["certain electronics"]


@pytest.mark.parametrize(
    ("lines", "is_complete"),
    [
        (["048 ## $a tb01"], True),
        (["511 0# $a Ann One, guitar."], True),
        (["511 0# $a Ann One, Bo Two, guitars."], False),
        (["511 0# $a Ann One, guitar, vocals."], False),
        (["511 0# $a Ann One, guitar ; with her trio."], False),
        (["511 0# $a Ann One, guitar ; Bo Two."], False),
        (["511 0# $a Ann One, guitar.", "048 ## $a tb01 $a sd01"], False),
        (["048 ## $a tb01", "511 0# $a Ann One, guitar ; Bo Two, drums."], False),
        (["500 ## $a Ann One, guitar."], False),
    ],
)
def test_a_featured_player_is_complete_when_nobody_else_is_named(lines, is_complete):
    assert ("certain guitar" in media("Guitar music (Blues)", *lines, kind="j")) == is_complete


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["700 12 $a One, Ann. $t Trios, $m flute, viola, harp."], ["check flute, viola, harp"]),
        (
            ["700 12 $a One, Ann. $t Pieces, $m harp.", "511 0# $a Al One, horn ; Bo Two, piano, harp."],
            ["certain harp"],
        ),
        (
            ["700 12 $a One, Ann. $t Pieces, $m harp.", "511 0# $a Al One, horn ; Bo Two, piano ; Trio X."],
            ["review harp"],
        ),
        (["700 12 $a One, Ann. $t Pieces, $m horn, keyboard instrument."], []),
        (["700 12 $a One, Ann. $t Pieces, $m harp; $o arranged."], []),
        (["700 1# $i Based on (work): $a One, Ann. $t Pieces, $m harp."], []),
        (["505 0# $a Dawn : for horn and piano -- Dusk : for 2 harps (3:10) -- Song for Ann."], ["review harp, 2"]),
        (["500 ## $a The 1st work for horn and piano; the 2nd for solo harp."], ["review harp"]),
    ],
)
def test_each_work_of_an_album_has_its_382(lines, expected):
    assert media("Sonatas (Horn and piano)", *lines, kind="j") == ["certain horn, piano", *expected]


def test_a_work_with_no_heading_has_its_genres():
    lines = ["Concertos (Horn)", "700 12 $a One, Ann. $t Sonatas, $m horn, piano."]
    assert terms(*lines) == {"Concertos", "Sonatas", "Chamber music"}


STRINGS = "382 01 $a violin $n 2 $a viola $n 1 $a cello $n 1 $a double bass $n 1 $s 5 $2 lcmpt"


@pytest.mark.parametrize(
    "lines",
    [
        [STRINGS, "Orchestral music"],
        [STRINGS, "245 10 $a Air : $b for chamber orchestra."],
        ["String quintets (Violins (2), viola, cello, double bass)", "245 10 $a Air for string orchestra."],
        ["382 01 $a flute $n 2 $a clarinet $n 3 $a trumpet $n 2 $a tuba $n 1 $s 8 $2 lcmpt", "Band music"],
    ],
)
def test_an_orchestra_listed_by_its_parts_is_no_chamber_group(lines):
    assert "Chamber music" not in terms(*lines, kind="c")
    assert "Chamber music" in terms(*lines, ALBUM, kind="c")


def test_strings_may_be_a_chamber_group():
    assert "Chamber music" in terms("String trios", "245 10 $a Air for strings.", kind="c")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("245 10 $a Air : $b flute, viola & harp / $c Ann One.", "flute, viola, harp"),
        ("245 10 $a Air : $b piano solo.", "piano"),
        ("245 10 $a Air - saxophone quartet.", "saxophone, 4"),
        ("245 10 $a String trio no. 2.", "violin, viola, cello"),
        ("245 10 $a Ten pieces for the organ.", "organ"),
        ("245 10 $a Music for a summer night : $b for guitar duo.", "guitar, 2"),
        ("245 10 $a Air pour violon, alto et saxophone alto.", "violin, viola, alto saxophone"),
        ("500 ## $a Scoring: 2 horns; harp.", "horn, 2, harp"),
        ("500 ## $a Violin and piano.", "violin, piano"),
        ("500 ## $a Jazz pieces; for alto and tenor saxophones.", "alto saxophone, tenor saxophone"),
    ],
)
def test_a_medium_that_the_description_plainly_states_is_offered(line, expected):
    assert media(line) == [f"review {expected}"]


@pytest.mark.parametrize(
    "line",
    [
        "245 10 $a Bells.",
        "245 10 $a Songs : $b the voice.",
        "245 10 $a Shō no uta ; $b Koto no ne.",
        "500 ## $a Piano acc.",
        "500 ## $a Instrumentation: see the preface.",
    ],
)
def test_a_name_is_no_medium(line):
    assert media(line) == []


def test_a_concerto_whose_title_names_only_the_soloist_is_no_solo():
    lines = ["700 12 $a One, Ann. $t Concertos, $m horn, $n no. 1.", "700 12 $a Two, Bo. $t Dusk."]
    credits = "511 0# $a Cy Three, horn ; Leeds Orchestra ; Di Four, conductor."
    assert media(*lines, "Concertos (Horn)", credits, kind="j") == ["certain horn, orchestra"]
    assert media(*lines, kind="j") == ["check partial horn"]


def test_the_name_of_an_orchestra_does_not_confirm_its_coded_size():
    lines = ["Concertos (Horn)", "048 ## $b ba01 $a ob", "511 0# $a Cy Three, horn ; Leeds Orchestra."]
    assert media(*lines, kind="j") == ["check horn, chamber orchestra"]


@pytest.mark.parametrize("levels", [UNATTENDED, tuple(Level)])
@pytest.mark.parametrize(
    "lines",
    [
        DUO,
        ["Symphonies", "500 ## $a For string orchestra."],
        ["Choruses (Mixed voices) with organ", "500 ## $a For soprano, chorus and organ."],
        ["Songs (Medium voice) with instrumental ensemble", "500 ## $a For alto, horn and harp."],
        ["Violin and piano music", "500 ## $a For viola and piano."],
    ],
)
def test_a_second_run_applies_nothing(lines, levels):
    record = music(*lines, kind="c")
    again = shipped_rules().examine(accepted(record, shipped_rules().examine(record), levels))
    assert [item for item in again.proposals if item.level in levels and not item.derived_from] == []
