import pytest

from tests.music.support import added, listed, proposals, terms
from workbench.proposal import Level

DUO = "382 01 $a bassoon $n 1 $a piano $n 1 $s 2 $2 lcmpt"


def chamber(*lines, **coding):
    return [proposal for proposal in proposals(*lines, tag="655", **coding) if "Chamber music" in proposal.after]


def test_the_example_of_6_5():
    present = ["655 #7 $a Scores. $2 lcgft", "655 #7 $a Parts (Music) $2 lcgft", "655 #7 $a Sonatas. $2 lcgft"]
    assert added(DUO, *present, kind="c") == ["655 #7 $a Chamber music. $2 lcgft"]


@pytest.mark.parametrize(
    ("line", "level"),
    [
        ("Sonatas (Cello and piano)", Level.CERTAIN),
        ("Suites (Flute, oboe, harp)", Level.CERTAIN),
        ("Violin and continuo music", Level.CERTAIN),
        ("Piano music (4 hands)", Level.CERTAIN),
        ("Guitar music (Guitars (2))", Level.CERTAIN),
        ("Plucked instrument trios (Guitars (3))", Level.CERTAIN),
        ("Sacred vocal duets with organ", Level.CERTAIN),
        ("Vocal ensembles with piano", Level.CHECK),
        ("Songs with piano", Level.CHECK),
        ("Sacred songs (High voice) with organ", Level.CHECK),
        ("Songs (Low voice) with instrumental ensemble", Level.CHECK),
        ("Quartets (Koto, violin, viola, cello)", Level.CHECK),
        ("048 ## $a wa01 $a ta01", Level.CHECK),
        ("382 01 $a violin $n 12 $s 12", Level.CHECK),
        ("382 01 $a violin $n 1 $a piano $n 1 $s 3 $2 lcmpt", Level.CERTAIN),
    ],
)
def test_chamber_music(line, level):
    assert [proposal.level for proposal in chamber(line)] == [level]
    assert "Art music" not in terms(line)


@pytest.mark.parametrize(
    "lines",
    [
        ["Sonatas (Piano)"],
        ["Piano music (1 hand)"],
        ["Sonatas (Violin and electronics)"],
        ["Suites (Guitar with chamber orchestra)"],
        ["Songs with jazz ensemble"],
        ["Vocal quartets with band"],
        ["String quartets with orchestra"],
        ["Concertos (Violin)--Solo with piano"],
        ["Marches (Fife and drum corps)"],
        ["Suites (Piano with gamelan)"],
        ["String quartets--Piano scores (4 hands)"],
        ["Songs with piano--Instrumental settings"],
        ["Trios (Piano, double bass, percussion)", "Jazz"],
        ["Violin and piano music", "655 #7 $a Folk songs. $2 lcgft"],
        ["Violin and piano music", "047 ## $a pp"],
        [DUO, "Concertos (Bassoon)--Solo with piano"],
        [DUO.replace("382 01", "382 21")],
        [DUO.replace("$a bassoon", "$b bassoon")],
        [DUO.replace("bassoon", "mixed chorus")],
        ["382 01 $a piano $n 1 $s 1"],
        ["382 01 $a cello $n 1 $s 3 $2 lcmpt"],
        ["Oud and darabukka music"],
        ["Trios (Sitar, tabla, violin)"],
        ["Violin and flute music", "Carnatic music"],
        ["Barbershop quartets"],
        ["382 01 $a singer $n 1 $a guitar $n 1 $a drum set $n 1 $s 3"],
        ["Motets", "382 01 $a singer $n 5 $s 5"],
        ["Masses", "048 ## $a va01 $a vc01 $a vd01 $a vf01"],
        ["Songs with piano", "Musicals--Excerpts--Vocal scores with piano"],
        ["382 01 $a violin $n 33 $s 33"],
        [f"{DUO} $3 1st work", "655 #7 $a Chamber music. $2 lcgft"],
    ],
)
def test_no_chamber_music(lines):
    assert chamber(*lines) == []


def test_a_catalogers_382_on_a_coded_reduction_gives_none():
    assert chamber(DUO, kind="c", codes="uuc") == []


def test_the_catalogers_own_heading_stands_beside_jazz():
    assert terms("Chamber music", "Jazz") == {"Chamber music", "Jazz"}


def test_it_depends_on_the_382s_that_alone_imply_it():
    lines = ["Violin and piano music", "Flute and harp music", "Piano music"]
    first, second, _ = proposals(*lines, tag="382")
    assert chamber(*lines)[0].derived_from == (first.key, second.key)
    assert chamber(*lines, "String quartets")[0].derived_from == ()
    assert chamber(*lines, DUO)[0].derived_from == ()


def test_it_waits_for_a_382_under_review():
    (medium,) = proposals("Suites (Flute, oboe, clarinnet)", tag="382")
    assert medium.level is Level.REVIEW
    assert chamber("Suites (Flute, oboe, clarinnet)")[0].derived_from == (medium.key,)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Piano music", "Orchestral music"], "Art music"),
        (["Choruses, Secular (Mixed voices) with piano"], ""),
        (["Monologues with music (Chorus with orchestra)"], "Monologues (Music)"),
        (["Violin with orchestra--Solo with piano"], ""),
        (["Steel band music"], ""),
        (["Didjeridu music"], ""),
        (["Pi pa with orchestra"], ""),
        (["Electric guitar music"], ""),
        (["Accordion music"], ""),
        (["Accordion music", "240 10 $a Pieces, $m accordion"], "Art music"),
        (["Accordion with orchestra"], "Art music"),
        (["Flute music $z India"], ""),
        (["Organ music $z France"], "Art music"),
        (["Violin music (Gypsy)"], ""),
        (["Piano music", "245 10 $a Three jazz pieces."], ""),
        (["Canons, fugues, etc. (Flute and violin)"], "Art music; Chamber music"),
        (["Sonatas (Piano)"], "Sonatas"),
        (["Piano music", "Popular music--Excerpts"], "Excerpts"),
        (["Piano music", "Motion picture music"], "Motion picture music"),
        (["Piano music", "Guitar--Methods (Slack key)"], "Methods (Music)"),
        (["Clarinet with dance orchestra"], ""),
    ],
)
def test_art_music(lines, expected):
    assert terms(*lines) == listed(expected)


@pytest.mark.parametrize(
    ("lines", "level"),
    [
        (["Harpsichord music"], Level.CERTAIN),
        (["Piano music"], Level.CHECK),
        (["Piano music", "Sonatas (Piano)"], Level.CERTAIN),
        (["Piano music", "240 10 $a Pieces, $n op. 3"], Level.CERTAIN),
        (["Harp music", "Christmas music"], Level.CHECK),
    ],
)
def test_art_music_is_certain_with_evidence(lines, level):
    assert [item.level for item in proposals(*lines) if "Art music" in item.after] == [level]
