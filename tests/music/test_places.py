import pytest

from tests.music.support import added, local_rules, proposals
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.proposal import Level


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Islamic music $z Egypt $z Aswān", "$g Aswān (Egypt) $2 naf"),
        ("Jazz $z Norway $y 2001-2010", "$g Norway $2 naf"),
        ("Gamelan music $z Indonesia $z Ubud Region", "$g Ubud Region (Indonesia)"),
        ("Blues (Music) $z Illinois $z Chicago Metropolitan Area.", "$g Chicago Metropolitan Area (Ill.)"),
        ("Jazz $z New York (State) $z New York.", "$g New York (N.Y.) $2 naf"),
        ("Music $z Korea (South) $z Seoul", "$g Seoul (Korea) $2 naf"),
        ("Music $z Brazil $z Bahia (State)", "$g Bahia (Brazil : State) $2 naf"),
        ("Go-go (Music) $z Washington (D.C.)", "$g Washington (D.C.) $2 naf"),
        ("Folk music $z Africa, West.", "$g Africa, West $2 lcsh"),
        ("Folk music $z quebec (province) $3 Side A", "$3 Side A $g Québec (Province) $2 naf"),
    ],
)
def test_established_places(heading, expected):
    assert added(heading, tag="370") == [f"370 ## {expected}"]


@pytest.mark.parametrize(
    ("places", "name"),
    [
        ("$z Wisconsin $z Racine.", "Racine (Wis.)"),
        ("$z Ohio $z Lebanon", "Lebanon (Ohio)"),
        ("$z Virginia $z Salem (Page County)", "Salem (Page County, Va.)"),
        ("$z Austraila", "Austraila"),
    ],
)
def test_an_unverified_place_is_a_review_item_without_a_source(places, name):
    (proposal,) = proposals(f"Polkas {places}", tag="370")
    assert (proposal.level, proposal.after) == (Level.REVIEW, f"370 ## $g {name}")


@pytest.mark.parametrize(
    "heading",
    ["651 #0 $a Norway $v Songs and music", "Jazz $z France $y 1991-2000 $z Paris", "Jazz $z A $z B $z C", "Jazz $z ."],
)
def test_no_place(heading):
    assert proposals(heading, tag="370") == []


def test_places_come_from_imports_and_local_rows(home):
    save_terms(
        home, [ImportedTerm("naf", "n1", "Racine (Wis.)"), ImportedTerm("naf", "n2", "Czechia", ("Czech Republic",))]
    )
    rules = local_rules(home, places="Pulaski (Wis.)\tnaf\n")
    headings = ["Polkas $z Wisconsin $z Racine", "Polkas $z Wisconsin $z Pulaski", "Polkas $z Czech Republic"]
    assert added(*headings, tag="370", rules=rules) == [
        f"370 ## $g {name} $2 naf" for name in ("Racine (Wis.)", "Pulaski (Wis.)", "Czechia")
    ]


@pytest.mark.parametrize(
    ("heading", "term"),
    [
        ("Polkas $z Andorra", ImportedTerm("naf", "n1", "Andorra")),
        ("Music by Finnish composers", ImportedTerm("lcdgt", "dg1", "Finns")),
    ],
)
def test_a_source_that_was_checked_against_no_list_is_listed_until_an_import(home, heading, term):
    (before,) = proposals(heading, tag="3")
    assert before.level is Level.CHECK
    assert "was not checked against" in before.reason
    save_terms(home, [term])
    (after,) = proposals(heading, tag="3", rules=local_rules(home))
    assert (after.level, after.after) == (Level.CERTAIN, before.after)


def test_a_checked_term_is_certain():
    assert {item.level for item in proposals("Music by Jewish composers $z Norway")} == {Level.CERTAIN}
