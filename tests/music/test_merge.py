import pytest

from tests.music.support import added, proposals
from workbench.proposal import Action


@pytest.mark.parametrize(
    ("theirs", "better"),
    [
        ("655 #7 $a Alalas $2 lcgft", "655 #7 $a Alalás. $2 lcgft"),
        ("655 #4 $a alalás.", "655 #7 $a Alalás. $2 lcgft"),
        ("655 #7 $a Alalas. $2 lcgft $0 gf1 $1 urn:x $5 DLC", "655 #7 $a Alalás. $2 lcgft $0 gf1 $1 urn:x $5 DLC"),
        ("655 #4 $6 880-01 $a Alalás $5 DLC", "655 #7 $6 880-01 $a Alalás. $2 lcgft $5 DLC"),
    ],
)
def test_a_poorer_field_is_replaced_and_keeps_all_it_had(theirs, better):
    (proposal,) = proposals("Alalás", theirs, tag="655")
    assert (proposal.action, proposal.field) == (Action.REPLACE_FIELD, 2)
    assert (proposal.before, proposal.after) == (theirs, better)


@pytest.mark.parametrize(
    ("heading", "theirs"),
    [
        ("Operas", "655 #7 $a Operas. $2 lcgft $0 gf1"),
        ("Operas", "655 #7 $a Operas $2 lcgft"),
        ("Operas", "655 #7 $3 1st work $a Operas. $2 lcgft"),
        ("Alalás", "655 #7 $a Alala\u0301s. $2 lcgft"),
        ("Children's songs", "385 ## $n age $a Teenagers $a Children $2 lcdgt"),
        ("Operas--Scores", "348 ## $a score $b 1007 $2 rdafnm"),
        ("Music $z Norway", "370 ## $g Sweden $g Norway $2 naf"),
        ("Music $z Wisconsin $z Racine", "370 ## $g Racine (Wis.) $2 naf"),
        ("Music $y 1991-2000", "046 ## $o 1991 $p 2000 $2 edtf"),
    ],
)
def test_what_the_record_has_is_not_added(heading, theirs):
    assert proposals(heading, tag=theirs[:3], kind="c")
    assert proposals(heading, theirs, tag=theirs[:3], kind="c") == []


@pytest.mark.parametrize(
    "theirs",
    [
        "655 #7 $a Operas. $2 fast $0 (OCoLC)fst1",
        "655 #0 $a Operas.",
        "655 #7 $a Operas $z Italy. $2 lcgft",
        "655 #7 $a Oratorios. $2 lcgft",
    ],
)
@pytest.mark.parametrize(("lines", "codes"), [(["Operas"], "uu"), ([], "op")])
def test_a_different_field_stays_beside_ours(theirs, lines, codes):
    (proposal,) = proposals(*lines, theirs, tag="655", codes=codes)
    assert (proposal.action, proposal.after) == (Action.ADD_FIELD, "655 #7 $a Operas. $2 lcgft")


def test_a_source_code_is_supplied():
    assert added("Children's songs", "385 ## $m Age group $a children", tag="385") == [
        "385 ## $m Age group $a Children $2 lcdgt"
    ]


def test_each_field_comes_once_on_its_surest_grounds():
    (proposal,) = proposals("Jazz--Instruction and study", "Jazz", codes="jz")
    assert (proposal.level, proposal.before) == ("certain", "650 #0 $a Jazz")


def test_accents_follow_the_record():
    assert added("Musique concre\u0300te", tag="655") == ["655 #7 $a Musique concre\u0300te. $2 lcgft"]
    assert added("Musique concrete", tag="655") == ["655 #7 $a Musique concrète. $2 lcgft"]
