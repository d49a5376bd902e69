import pytest

from tests.music.support import added, listed, terms

CASES = {
    "610 20 $a Catholic Church $v Hymns": "Hymns",
    "Lutheran Church--Hymns": "Hymns",
    "Missions $x Hymns": "Hymns; Mission music",
    "Free thought--Hymns": "Hymns",
    "High school teachers--Hymns": "Hymns",
    "Hymns--Accompaniments": "Hymns; Accompaniments (Music)",
    "Alternative takes (Sound recordings)--Personal narratives, French": (
        "Alternate takes (Sound recordings); Personal narratives; 386 French"
    ),
    "Cool jazz $x Dictionaries, Juvenile $x Spanish": "Cool jazz; Dictionaries; 385 Children",
    "Piano--Methods (Jazz)--Self-instruction": "Methods (Music); Jazz; Programmed instructional materials",
    "Piano--Methods (Jazz)--Bibliography": "",
    "Piano--Methods--Juvenile": "Methods (Music); 385 Children",
    "Piano--Methods--Self-instruction": "Methods (Music); Programmed instructional materials",
    "Operas--Piano scores (4 hands)": "Operas; Piano scores; Scores; Arrangements (Music)",
    "Operas--Organ scores": "Operas; Scores; Arrangements (Music)",
    "600 10 $a Wagner, Richard, $d 1813-1883 $x Thematic catalogs": "Thematic catalogs (Music)",
    "Music--Manuscripts--Facsimiles": "Facsimiles",
    "Operas--Excerpts--Vocal scores with piano": "Operas; Excerpts; Vocal scores",
    "Topic--Catechisms, German": "Catechisms",
    "Topic--Census, 1990": "Census data",
    "Topic--Census, last": "",
    "Topic--Concordances, Latin": "Concordances",
    "Topic--Conversation and phrase books, Polish": "Phrase books",
    "Topic--Conversation and phrase books (for accountants)": "Phrase books",
    "Topic--Films for French speakers": "Motion pictures; 385 French speakers",
    "Topic--Films for public speakers": "",
    "Topic--Harmonies, English": "Harmonies (Reference works)",
    "Topic--Methods (Rock)--Group instruction--Juvenile": "Methods (Music); Rock music; 385 Children",
    "Topic--Methods (Blues)--Juvenile": "Methods (Music); Blues (Music); 385 Children",
    "Topic--Methods (Left hand)": "Methods (Music)",
    "Topic--Personal narratives, Spanish": "Personal narratives; 386 Spaniards",
    "Topic--Sound recordings for German speakers": "Sound recordings; 385 German speakers",
    "Topic--Studies and exercises (Jazz)--Juvenile": "Studies (Music); Jazz; 385 Children",
    "Topic--Studies and exercises (Jazz)--Programmed instruction": (
        "Studies (Music); Jazz; Programmed instructional materials"
    ),
    "Topic--Textbooks for Korean speakers": "Textbooks; 385 Korean speakers",
    "Topic--Textbooks for foreign speakers--Japanese": "Textbooks; 385 Japanese speakers",
    "Topic--Video recordings for Spanish speakers": "Video recordings; 385 Spanish speakers",
}


@pytest.mark.parametrize(("heading", "expected"), CASES.items())
def test_subdivisions_in_v_or_x(heading, expected):
    assert terms(heading, kind="c") == listed(expected)
    assert terms(heading.replace("--", " $x "), kind="c") == listed(expected)


def test_a_row_may_need_a_type_of_record():
    assert terms("Operas--Scores", kind="j") == {"Operas"}
    assert terms("Operas--Scores", "006 c                 ", kind="j") == {"Operas", "Scores"}
    assert terms("Operas--Organ scores", kind="j") == {"Operas", "Arrangements (Music)"}


@pytest.mark.parametrize(
    ("code", "group"),
    [("a", "Preschool children"), ("b", "School children"), ("c", "Preteens"), ("d", "Teenagers"), ("e", "Children")],
)
def test_juvenile_follows_the_target_audience(code, group):
    assert added("Songs--Juvenile", codes=f"uun {code}", tag="385") == [f"385 ## $a {group} $2 lcdgt"]


def test_a_group_that_cannot_be_verified_has_no_source():
    assert added("Topic--Textbooks for Zulu speakers", tag="385") == ["385 ## $a Zulu speakers"]
    assert added("Topic--Personal narratives, Soviet", tag="386") == ["386 ## $a Soviets"]
