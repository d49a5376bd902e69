import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import Field, Indicators, Subfield

from tests.music.support import ACCORDION, UNATTENDED, accepted, added, music, proposals, shipped_rules, terms
from tests.support import shared
from workbench.fieldline import from_line
from workbench.marc import RawRecord, from_record, parse, read
from workbench.music.house_rules.table import RULE_NAMES
from workbench.music.naco import naco
from workbench.proposal import Action, Level


def test_appendix_d_example_1():
    assert added(*ACCORDION) == [
        "382 01 $b accordion $n 1 $b guitar $n 1 $a string orchestra $e 1 $r 2 $t 1 $2 lcmpt",
        "382 01 $b accordion $n 1 $a orchestra $e 1 $r 1 $t 1 $2 lcmpt",
        "382 01 $a accordion $n 1 $a guitar $n 1 $s 2 $2 lcmpt",
        "655 #7 $a Art music. $2 lcgft",
        "655 #7 $a Concertos. $2 lcgft",
        "655 #7 $a Chamber music. $2 lcgft",
    ]


def test_appendix_d_example_2():
    works = zip(["1st", "2nd", "3rd", "4th", "5th"], ACCORDION, strict=True)
    assert added(*(f"650 #0 $3 {number} work $a {heading}" for number, heading in works)) == [
        "382 01 $3 1st work $b accordion $n 1 $b guitar $n 1 $a string orchestra $e 1 $r 2 $t 1 $2 lcmpt",
        "382 01 $3 2nd work $b accordion $n 1 $b guitar $n 1 $a string orchestra $e 1 $r 2 $t 1 $2 lcmpt",
        "382 01 $3 3rd work $b accordion $n 1 $a orchestra $e 1 $r 1 $t 1 $2 lcmpt",
        "382 01 $3 4th work $a accordion $n 1 $a guitar $n 1 $s 2 $2 lcmpt",
        "382 01 $3 5th work $b accordion $n 1 $a orchestra $e 1 $r 1 $t 1 $2 lcmpt",
        "655 #7 $a Art music. $2 lcgft",
        "655 #7 $3 1st work $a Concertos. $2 lcgft",
        "655 #7 $3 4th work $a Chamber music. $2 lcgft",
        "655 #7 $3 5th work $a Concertos. $2 lcgft",
    ]


@pytest.mark.parametrize("kind", "acdegijmrtuz")
@pytest.mark.parametrize("extra", ["", "c", "g", "i", "j", "m"])
def test_candidate_records(kind, extra):
    record = music("Operas", *([f"006 {extra:<18}"] if extra else []), kind=kind)
    outcome = shipped_rules().examine(record)
    expected = bool(set(kind + extra) & set("cdgj"))
    assert (outcome.selected, bool(outcome.proposals)) == (expected, expected)
    assert shipped_rules().could_select(RawRecord(from_record(record))) == expected


@pytest.mark.parametrize(
    "line", ["650 #7 $a Operas. $2 fast", "650 #1 $a Operas.", "653 #0 $a Operas", "630 00 $a Operas"]
)
def test_only_an_lcsh_650_names_a_genre(line):
    assert proposals(line) == []


@pytest.mark.parametrize("about", ["History and criticism", "Analysis, appreciation", "Bibliography", "Discography"])
@pytest.mark.parametrize("code", "vx")
def test_a_heading_about_music_gives_nothing(about, code):
    assert proposals(f"Sonatas (Piano) $z France $y 18th century $v Scores ${code} {about}.", kind="c") == []


@pytest.mark.parametrize(
    "heading",
    [
        "Fishes $z Hawaii",
        "651 #0 $a China $x History $y 20th century",
        "Rock music $z England $y 1961-1970 $x Social aspects",
        "Jazz musicians $z France $v Biography",
        "Piano $x Construction",
        "Operas--Drama",
    ],
)
def test_the_topics_of_a_film_give_nothing(heading):
    assert proposals(heading, kind="g", codes="090") == []


def test_a_filmed_performance_is_listed_for_a_look():
    found = proposals("Jazz $z Norway", kind="g", codes="090")
    assert [(proposal.tag, proposal.level) for proposal in found] == [("370", "certain"), ("655", "check")]


def test_the_disc_in_a_book_about_music_does_not_give_the_book_a_genre():
    lines = ["006 jopnn             ", "Opera $z Germany $v Congresses"]
    assert [proposal.level for proposal in proposals(*lines, kind="a")] == [Level.REVIEW]
    assert terms(lines[0], kind="a") == {"Operas"}


WORDS = ["Songs", "Sonatas", "piano", "Violin music", " with ", " and ", "(", ")", ", ", "Arranged", "2", "²", "é", "$"]
TEXT = st.lists(st.sampled_from([*WORDS, "Jazz", "Scores", "Methods", "1991-2000", "France", "."]), max_size=6).map(
    "".join
)
FIELDS = st.builds(
    Field,
    st.sampled_from(["041", "047", "300", "382", "385", "518", "610", "650", "650", "655"]),
    st.just(Indicators(" ", "0")),
    st.lists(st.builds(Subfield, st.sampled_from("aaavxyz23ns"), TEXT), max_size=4),
)


@given(st.lists(FIELDS, max_size=5), st.sampled_from("cgj"), st.integers(0, 40))
def test_odd_records_give_sound_proposals(fields, kind, length):
    record = music(kind=kind, codes="sga j")
    record["008"].data = record["008"].data[:length]
    record.add_field(*fields)
    before = str(record)
    found = shipped_rules().examine(record).proposals
    assert str(record) == before
    assert len({proposal.key for proposal in found}) == len(found)
    assert all(from_line(proposal.after).tag == proposal.tag for proposal in found if proposal.after)


@pytest.fixture(scope="module")
def examined():
    records = [parse(item.data) for name in ("music", "music_with_382") for item in read(shared(f"records/{name}.mrc"))]
    return [(record, shipped_rules().examine(record)) for record in records]


@pytest.mark.parametrize("levels", [tuple(Level), UNATTENDED])
def test_a_second_run_adds_nothing(examined, levels):
    for record, outcome in examined:
        once = accepted(record, outcome, levels)
        assert accepted(once, shipped_rules().examine(once), levels).fields == once.fields, record.title


def test_a_house_rule_can_name_every_rule(examined):
    made = {item.rule for _, outcome in examined for item in outcome.proposals}
    assert len(made) > 25
    assert made <= set(RULE_NAMES)


def test_no_catalogers_field_loses_anything(examined):
    replaced = [item for _, outcome in examined for item in outcome.proposals if item.action is Action.REPLACE_FIELD]
    assert {item.level for item in replaced} == {Level.CHECK, Level.REVIEW}
    for item in replaced:
        kept = [naco(value) for _, value in from_line(item.after).subfields]
        # Only a question may change a term or a total, or take away a $2.
        may_change = "abcdpnrst2" if item.level is Level.REVIEW else ""
        assert all(naco(value) in kept or code in may_change for code, value in from_line(item.before).subfields), item


def test_most_of_the_catalogers_genres_are_derived():
    def genres(record):
        fields = [field for field in record.get_fields("655") if field.get("2") == "lcgft"]
        return {unicodedata.normalize("NFC", field["a"]).strip(" .") for field in fields}

    theirs = ours = both = 0
    for item in read(shared("records/music_with_382.mrc")):
        record = parse(item.data)
        if given_terms := genres(record):
            record.remove_fields("382", "655")
            derived = genres(accepted(record, shipped_rules().examine(record), UNATTENDED))
            theirs, ours, both = theirs + len(given_terms), ours + len(derived), both + len(given_terms & derived)
    assert both / theirs > 0.65
    assert both / ours > 0.75


def test_a_heading_met_before_is_still_placed_in_its_own_record():
    heading = "Sonatas (Violin and piano)--Scores $y 20th century $z Norway"
    first = proposals(heading, kind="c")
    again = proposals("500 ## $a A note.", f"650 #0 $3 2nd work $a {heading.replace('--', ' $v ')}", kind="c")
    assert {proposal.tag for proposal in first} == {"046", "348", "370", "382", "655"}
    assert [(proposal.field, proposal.after) for proposal in again] == [
        (2, proposal.after.replace(" $", " $3 2nd work $", 1)) for proposal in first
    ]
    assert proposals(heading, kind="c") == first


@pytest.mark.parametrize(
    ("lines", "level"),
    [
        (["Flute music--Interpretation (Phrasing, dynamics, etc.)"], Level.CHECK),
        (["Symphonies--Thematic catalogs"], Level.CHECK),
        (["Cantatas, Secular--Texts"], Level.CHECK),
        (["Concertos (Brass band)"], Level.CHECK),
        (["Flute music--Social aspects", "Flute music"], Level.CERTAIN),
        (["Flute--Instruction and study"], Level.CERTAIN),
        (["Concertos (Horn)--Solo with piano"], Level.CERTAIN),
    ],
)
def test_a_medium_that_the_item_may_not_be_for_is_listed(lines, level):
    assert [proposal.level for proposal in proposals(*lines, tag="382")] == [level]


@pytest.mark.parametrize("heading", ["Church music--Catholic Church", "Psalms (Music)--23rd Psalm"])
def test_a_denomination_or_a_psalm_number_is_no_topic(heading):
    assert [proposal.level for proposal in proposals(heading)] == [Level.CERTAIN]


def test_the_vocal_score_of_a_symphony_is_not_for_orchestra():
    assert added("Symphonies--Vocal scores with piano", tag="382", kind="c") == []


@pytest.mark.parametrize(
    ("old", "current"),
    [
        ("Piano music. [from old catalog]", "Piano music"),
        ("Concertos (Violin)--Solo with pf. [from old catalog]", "Concertos (Violin)--Solo with piano"),
        ("Songs (High voice) with instr. ensemble", "Songs (High voice) with instrumental ensemble"),
        ("Music, Popular (Songs, etc.)", "Popular music"),
    ],
)
def test_an_old_form_of_heading_gives_what_the_current_one_does(old, current):
    assert added(old, kind="c") == added(current, kind="c") != []
