import pytest

from tests.support import shared
from workbench import marc
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.options import Options
from workbench.proposal import Action
from workbench.review.editing.checks import Checker
from workbench.review.editing.positions import elements_of
from workbench.review.editing.typed_lines import from_box, from_clipboard, to_box
from workbench.review.run.examiner import Examiner
from workbench.tables import Dictionaries

FIXED = "008 900101s1990    mau           000 0 eng d"
RECORD = ["LDR 00000nam a2200000 a 4500", "001 1", FIXED, "100 1# $a Name.", "245 9# $a Title."]
CHECKER = Checker(Dictionaries(), None)


def told(*lines, checker=CHECKER):
    return " ".join(slip.text for slip in checker.problems(RECORD, [*RECORD, *lines]))


@pytest.mark.parametrize(
    ("line", "slip"),
    [
        ("245 10 $a Again.", "only one 245"),
        ("110 2# $a Body.", "only one 1XX"),
        ("640 #0 $a Topic.", "no field 640"),
        ("650 #9 $a Topic.", "second indicator of a 650"),
        ("650 #0 $a One $a Two.", "only one $a"),
        ("650 #0 $a One $q Two.", "no $q"),
        ("655 #7 $a Songs.", "go together"),
        ("655 #7 $a Songs. $2 lcgtf", "slip for lcgft"),
        ("382 01 $a violen $2 lcmpt", "LCMPT"),
        ("382 01 $a violin $n 2 $s 1 $2 lcmpt", "add up to 2"),
        ("382 01 $a violin $n two", "must be a number"),
        ("880 10 $6 245-00/{dollar}1 $a Lüshi chunqiu, 1990.", "only Latin letters"),
        ("880 10 $6 245-01/{dollar}1 $a 題", "no 245 links back"),
        ("880 50 $6 245-00/{dollar}1 $a 題", "first indicator of a 245"),
        ("500 ## $a One\x1ftwo", "U+001F"),
        pytest.param("505 0# $a " + "題" * 3333, "9,999 bytes", id="long"),
    ],
)
def test_a_slip_is_named(line, slip):
    assert slip in told(line)


@pytest.mark.parametrize(
    "line",
    [
        "060 00 $6 880-00 $a W 1",
        "070 0# $6 880-00 $a S1",
        "341 0# $a textual $h flashing $7 (dpeaa)XX",
        "381 ## $i Version: $a Revised $4 http://example.org/version",
        "506 0# $a Open access. $0 http://example.org/open $1 http://example.org/thing",
    ],
)
def test_what_marc_21_has_lately_added_is_no_slip(line):
    assert "has no $" not in told(line)
    assert "has no $" in told(f"{line} $x Unknown")


def test_a_librarys_own_row_takes_the_place_of_ours(home):
    line, dictionaries = "650 #0 $a Topic $q Local.", Dictionaries(home)
    dictionaries.add_local("marc/fields", {"tag": "650", "name": "Subject", "repeats": "yes", "many": "aq"})
    assert (bool(told(line)), told(line, checker=Checker(dictionaries, None))) == (True, "")


def test_local_fields_and_other_vocabularies_are_not_ours_to_judge():
    assert told("590 ab $z x", "949 ## $a x", "650 #7 $a Anything. $2 fast $9 x", "655 #7 $a Songs. $2 lcgft") == ""


def test_only_what_the_edit_brought_is_told():
    assert CHECKER.problems(RECORD, [*RECORD[:-1], "245 9# $a Another title."]) == []


@pytest.mark.parametrize(
    ("old", "new", "is_fatal"), [("000 0", "000 x", False), ("eng d", "eng", True), ("nam a", "nam  ", True)]
)
def test_coded_positions_are_checked(old, new, is_fatal):
    assert [slip.is_fatal for slip in CHECKER.problems(RECORD, [line.replace(old, new) for line in RECORD])] == [
        is_fatal
    ]


def test_an_imported_vocabulary_gives_the_term_for_a_variant(home):
    save_terms(home, [ImportedTerm("lcgft", "1", "Road maps", ("Highway charts",))])
    checker = Checker(Dictionaries(home), home)
    (slip,) = checker.problems(RECORD, [*RECORD, "655 #7 $a Highway charts. $2 lcgft"])
    assert (slip.text, slip.repairs[0].line) == (
        "“Highway charts” is not among the LCGFT terms known here.",
        "655 #7 $a Road maps. $2 lcgft",
    )


@pytest.mark.parametrize("kind", ["am", "as", "cm", "em", "mm", "gm", "pc"])
def test_no_two_elements_of_an_008_overlap(kind):
    elements = elements_of("008", f"00000n{kind}", Dictionaries())
    positions = [at for element in elements for at in range(element.start, element.end)]
    assert len(positions) == len(set(positions)) > 23


def test_what_the_rules_derive_passes_the_checks():
    examiner, derived = Examiner(Options()), set()
    for source in marc.read(shared("records/music.mrc")):
        proposals = (proposal for outcome in examiner.examine(source.data) for proposal in outcome.proposals)
        derived |= {proposal.after for proposal in proposals if proposal.action is Action.ADD_FIELD}
    assert len(derived) > 100
    assert {line: told(line) for line in derived if told(line)} == {}


@pytest.mark.parametrize(
    "pasted",
    [
        "=650  \\0$aCosts {dollar}5$vMaps.",
        "650 0Costs $5 ǂv Maps.",
        "650  0 Costs $5 ǂv Maps.",
        "650  0 $a Costs {dollar}5 $v Maps.",
    ],
)
def test_other_programs_lines_are_read(pasted):
    assert list(map(from_box, from_clipboard(pasted))) == ["650 #0 $a Costs {dollar}5 $v Maps."]


@pytest.mark.parametrize("line", ["880 10 $6 245-01/{dollar}1 $a a\nb $1 uri", "066 ## $c {dollar}1 $c (N"])
def test_a_line_comes_back_from_the_box_as_it_went_in(line):
    assert ("{dollar}" in to_box(line), "\n" in to_box(line), from_box(to_box(line))) == (False, False, line)


@pytest.mark.parametrize("text", ["/{dollar}1 $a DNA 研究", "/(N $a Война", "/(B $a Voina"])
def test_an_880_with_its_script_draws_no_warning(text):
    assert told(f"880 10 $6 245-00{text}") == ""
