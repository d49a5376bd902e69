import pytest

from workbench.errors import WorkbenchError
from workbench.music.editing import complete_medium, medium_terms
from workbench.music.vocabulary import Term, save_terms
from workbench.tables import Dictionaries

DICTIONARIES = Dictionaries()


def completed(line, home=None):
    return complete_medium(line, DICTIONARIES, home)


@pytest.mark.parametrize(
    ("subfields", "totals"),
    [
        ("$a piano $n 1", "$s 1 "),
        ("$b piano $n 1 $a wind ensemble $e 1", "$r 1 $t 1 "),
        ("$a accordion $n 1 $a bagpipe $n 1", "$s 2 "),
        ("$a instrumental ensemble $e 1", "$t 1 "),
        ("$a speaker $n 1 $a chorus $e 1 $a instrumental ensemble $e 1", "$r 1 $t 2 "),
        ("$b singer $n 2 $a instrumental ensemble $e 1", "$r 2 $t 1 "),
        ("$a flute $n 1 $d clarinet $n 1 $a piano $n 1", "$s 2 "),
        ("$a mixed chorus $e 1 $a continuo", ""),
    ],
)
def test_the_totals_of_5_5_2(subfields, totals):
    assert completed(f"382 01 {subfields} $2 lcmpt") == f"382 01 {subfields} {totals}$2 lcmpt"


@pytest.mark.parametrize(
    ("edited", "line"),
    [
        ("01 $b baritone horn $n 1 $a piano $n 1", "01 $a baritone horn $n 1 $a piano $n 1 $s 2 $2 lcmpt"),
        ("01 $a Violoncellos $n 3 $s 1 $2 lcmpt", "01 $a cello $n 3 $s 3 $2 lcmpt"),
        ("01 $a xaphoon $n 1 $a harp $n 1 $s 1 $2 lcmpt", "01 $a xaphoon $n 1 $a harp $n 1 $s 2"),
        ("01 $a tiple $n 1 $2 lcmpt", "01 $a tiple $n 1 $s 1"),
        ("01 $a voice $n 1", "01 $a voice $n 1 $s 1 $2 lcmpt"),
        ("01 $3 Kyrie $a mixed chorus $v SATB $n 2", "01 $3 Kyrie $a mixed chorus $e 2 $v SATB $t 2 $2 lcmpt"),
        ("01 $a oboe $n 1 $p flute $n 1 $0 x", "01 $a oboe $n 1 $p flute $n 1 $s 1 $0 x $2 lcmpt"),
        ("11 $a harp $n 1 $s 1 $2 lcmpt", "11 $a harp $n 1 $2 lcmpt"),
        ("01 $a Violoncello $n 2 $2 gnd", "01 $a Violoncello $n 2 $s 2 $2 gnd"),
    ],
)
def test_an_edited_field_is_completed(edited, line):
    assert completed(f"382 {edited}") == f"382 {line}"
    assert completed(f"382 {line}") == f"382 {line}"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("violin and piano", "Write a field"),
        ("655 #7 $a Songs.", "goes in a 382"),
        ("382 01 $2 lcmpt", "needs an instrument"),
        ("382 01 $a  $n 1", "is empty"),
        ("382 01 $a harp $n two", "must be a number"),
        ("382 01 $a harp $n 1 $n 2", "a term of its own"),
    ],
)
def test_a_mistake_is_explained(line, cause):
    with pytest.raises(WorkbenchError, match=cause):
        completed(line)


def test_completion_offers_verified_and_imported_terms(home):
    save_terms(home, [Term("lcmpt", "mp1", "xaphoon")])
    terms = medium_terms(DICTIONARIES, home)
    assert terms.index("violin") < terms.index("xaphoon") < terms.index("zither")
    assert "ban hu" not in terms
    assert completed("382 01 $a Xaphoon $n 1", home) == "382 01 $a xaphoon $n 1 $s 1 $2 lcmpt"
