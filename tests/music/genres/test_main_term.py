import pytest

from tests.music.support import added, listed, proposals, terms
from workbench.proposal import Level

EXAMPLES = {
    "Hawaiian chants, Arranged": "Chants; Arrangements (Music)",
    "Songs (High voice), Unaccompanied": "Songs",
    "Concertos (Piano, 4 hands) with instrumental ensemble, Arranged": "Concertos; Arrangements (Music)",
    "Children's songs": "Songs; 385 Children",
    "Recorded accompaniments (Alto saxophone)": "Recorded accompaniments",
    "Sacred songs with orchestra": "Sacred music; Songs",
    "Arabesk (Turkish popular music)": "Arabesk (Popular music)",
    "Ash Wednesday music": "Lenten music",  # the specification prints Holy Week music, but the day begins Lent
    "Banjo music (Bluegrass)": "Bluegrass music",
    "Koto music (Heavy metal)": "Heavy metal (Music)",
    "Guitar music (Alternative rock)": "Alternative rock music",
    "Trumpet music (Dixieland)": "Dixieland music",
    "Music by African American women composers": "386 African Americans; 386 Women",
    "Music by lesbian composers": "386 Lesbians",
    "Music by Jewish composers": "386 Jews",
    "Acclamations (Vocal music)": "Acclamations (Music)",
    "Ave Maris Stella (Music)": "Hymns; Evening service music",
    "Mass (Music)": "Masses",
    "Flute with guitar music": "Chamber music",
    "Part songs (Mixed voices)": "Part songs",
    "Madrigals (Euphoniums (2), tuba))": "Madrigals (Music); Chamber music",
    "Polonaises (2 pianos)": "Polonaises (Music); Chamber music",
}
WITH_LANGUAGE = {
    "Ballads": "Ballads",
    "Bhajans": "Sacred music",
    "Buddhist hymns": "Hymns; 385 Buddhists; 386 Buddhists",
    "Canzonets (Part songs)": "Canzonets (Part songs)",
    "Carols": "Carols",
    "Children’s songs": "Songs; 385 Children",
    "Dumy": "Dumy (Music)",
    "Folk songs": "Folk songs",
    "Hindu hymns": "Hymns; 385 Hindus; 386 Hindus",
    "Hymns": "Hymns",
    "Lullabies": "Lullabies (Songs)",
    "Madrigals": "Madrigals (Music)",
    "Mysteries and miracle plays": "Mystery and miracle plays",
    "Part songs": "Part songs",
    "School songbooks": "Songbooks; 385 School children",
    "Sikh hymns": "Hymns; 385 Sikhs; 386 Sikhs",
    "Songbooks": "Songbooks",
    "Songs": "Songs",
    "Yaksagana plays": "Yakṣagāna plays",
}
SAME_NAME = "Cantatas; Chorale preludes; Concertos; Intabulations; Masses; Overtures; Passacaglias; Requiems; Rondos"
SAME_NAME += "; Recorded accompaniments; Sacred music; Scherzos; Sonatas; Songs; Suites; Symphonic poems; Symphonies"
WITH_QUALIFIER = {
    **{form: form for form in sorted(listed(f"{SAME_NAME}; Toccatas; Vocalises"))},
    **{form: f"{form} (Music)" for form in "Chaconnes Marches Minuets Polkas Polonaises Variations Waltzes".split()},  # noqa: SIM905
    **dict.fromkeys(
        ["Duets", "Trios", "Quartets", "Quintets", "Sextets", "Septets", "Octets", "Nonets"], "Chamber music"
    ),
    "Canons, fugues, etc.": "Art music",
    "Cantatas, Sacred": "Cantatas; Sacred music",
    "Cantatas, Secular": "Cantatas",
    "Choruses, Sacred": "Sacred music",
    "Monologues with music": "Monologues (Music)",
    "Potpourris": "Medleys (Music)",
    "Sacred monologues with music": "Sacred music; Monologues (Music)",
    "Sacred songs": "Songs; Sacred music",
    "Sarabands": "Sarabandes (Music)",
    "Solo cantatas": "Cantatas",
    "Solo cantatas, Sacred": "Cantatas; Sacred music",
    "Solo cantatas, Secular": "Cantatas",
    "Trio sonatas": "Sonatas; Chamber music",
}


@pytest.mark.parametrize(("heading", "expected"), EXAMPLES.items())
def test_examples_of_the_specification(heading, expected):
    assert terms(heading) == listed(expected)


@pytest.mark.parametrize(("form", "expected"), WITH_LANGUAGE.items())
def test_a_form_with_a_language(form, expected):
    assert terms(f"{form}, Greek (Modern)") == listed(expected)


@pytest.mark.parametrize(("form", "expected"), WITH_QUALIFIER.items())
def test_a_form_gives_its_terms_whatever_its_qualifier(form, expected):
    assert terms(f"{form} (Quuxophones)") == listed(expected)


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Part-songs, Sacred", "Part songs; Sacred music"),
        ("Choruses, Sacred, with organ", "Sacred music"),
        ("Cantatas, Juvenile", "Cantatas; 385 Children"),
        ("Piano music, Juvenile", "Art music; 385 Children"),
        ("Quuxophone music, Arranged", "Arrangements (Music)"),
        ("Saxophone with orchestra (Jazz)", "Jazz"),
        ("Trumpet with jazz ensemble", "Jazz"),
        ("Waltzes (Music)", "Waltzes (Music)"),
        ("Music by Finnish women composers", "386 Finns; 386 Women"),
        ("Motion picture music--Excerpts", "Motion picture music; Excerpts"),
        ("Television music $x Excerpts, Arranged", "Television music; Excerpts; Arrangements (Music)"),
        ("Symphonies--Excerpts, Arranged", "Excerpts; Arrangements (Music)"),
        ("Music by child composers--Excerpts, Arranged", "386 Children; Excerpts; Arrangements (Music)"),
    ],
)
def test_variations_of_a_heading(heading, expected):
    assert terms(heading) == listed(expected)


@pytest.mark.parametrize(
    "heading",
    [
        "Chutney",
        "Trance",
        "Romances, English",
        "Potpourris (Scented floral mixtures)",
        "Church music (Canon law)",
        "Piano trios (Musical groups)",
        "Songs, Slovak, in art",
        "Blues (Music) in motion pictures",
        "Church work with mobile home dwellers",
        "Antiphonaries",
    ],
)
def test_headings_that_only_look_like_the_genre_of_a_recording(heading):
    assert terms(heading) == set()


def test_a_term_ends_in_a_full_stop_unless_it_ends_in_a_parenthesis():
    assert added("Operas", "Ballets", tag="655") == ["655 #7 $a Operas. $2 lcgft", "655 #7 $a Ballets (Music) $2 lcgft"]


@pytest.mark.parametrize("heading", ["Folk songs, Nuer", "Folk songs--Instruction and study"])
def test_an_unknown_language_or_subdivision_is_listed_for_a_look(heading):
    assert [proposal.level for proposal in proposals(heading, tag="655")] == [Level.CHECK]
