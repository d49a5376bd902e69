import json
import shutil
from pathlib import Path

import pytest

from tests.music.support import accepted, added, music, proposals
from workbench import api
from workbench.cli import main
from workbench.errors import WorkbenchError
from workbench.music.house_rules import HouseRule, HouseRuleAction, add_house_rule, read_house_rules
from workbench.music.job import MusicRules
from workbench.options import Options
from workbench.proposal import Action, Level
from workbench.tables import Dictionaries, DictionaryError

NEVER, USE, LEVEL, ADD, RESTORE = HouseRuleAction
SONATA = "Sonatas (Double bass and piano) $z France $y 20th century $v Scores"


def ruled(home, *rules):
    for rule in rules:
        add_house_rule(Dictionaries(home), rule)
    return MusicRules(Dictionaries(home), Options(home=home))


def left_out(*lines, **choices):
    return [item.before for item in proposals(*lines, **choices) if item.rule == "left out by house rule"]


def test_the_table_of_version_1(home):
    (home / "dictionaries/music").mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "fixtures/house-rules-1.tsv", home / "dictionaries/music/house-rules.tsv")
    rules = ruled(home)
    assert added(SONATA, kind="c", rules=rules) == [
        "348 ## $a score $2 rdafnm",
        "370 ## $g France $2 naf",
        "382 01 $a violone $n 1 $a piano $n 1 $s 2 $2 lcmpt",
        "655 #7 $a Sonatas. $2 lcgft",
        "655 #7 $a Notated music. $2 lcgft",
    ]
    assert added("Organ music", tag="655", rules=rules) == ["655 #7 $a Sound recordings. $2 lcgft"]


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ({"tag": "46"}, ["046 ## $o 19"]),
        ({"rule": "655 Subdivision"}, ["655 #7 $a Scores. $2 lcgft"]),
        ({"term": "sonatas."}, ["655 #7 $a Sonatas. $2 lcgft"]),
        ({"term": "France"}, ["370 ## $g France $2 naf"]),
        ({"term": "piano"}, ["382 01 $a double bass $n 1 $a piano $n 1 $s 2 $2 lcmpt"]),
        ({"tag": "655", "term": "piano"}, []),
        ({"tag": "370", "types": "j"}, []),
    ],
)
def test_never(home, subject, expected):
    rules = ruled(home, HouseRule(NEVER, **subject))
    assert left_out(SONATA, kind="c", rules=rules) == expected
    assert added(SONATA, kind="c", rules=rules) == [line for line in added(SONATA, kind="c") if line not in expected]


def test_what_is_left_out_is_told_and_asks_nothing(home):
    (notice,) = proposals("Jazz", rules=ruled(home, HouseRule(NEVER, "655", term="Jazz", note="We use Swing.")))
    assert (notice.action, notice.level) == (Action.NOTICE, Level.CERTAIN)
    assert notice.reason.startswith("House rule: never derive “Jazz” in a 655 (We use Swing).")


@pytest.mark.parametrize(
    ("heading", "term", "instead", "expected"),
    [
        ("Jazz $3 Side A", "Jazz", "swing (music)", "655 #7 $3 Side A $a Swing (Music) $2 lcgft"),
        ("Jazz", "Jazz", "Hot music", "655 #4 $a Hot music."),
        ("Jazz", "Jazz", "Hot music $2 lcgft", "655 #4 $a Hot music."),
        ("Jazz", "Jazz", "Hot music $2 local", "655 #7 $a Hot music. $2 local"),
        ("Music $z England", "England", "Great Britain", "370 ## $g Great Britain $2 naf"),
        ("Band music", "band", "Wind ensemble", "382 01 $a wind ensemble $e 1 $t 1 $2 lcmpt"),
        ("Band music", "band", "piano", "382 01 $a piano $n 1 $s 1 $2 lcmpt"),
        ("Band music", "band", "town band", "382 01 $a town band $e 1 $t 1"),
    ],
)
def test_use_claims_only_a_verified_source(home, heading, term, instead, expected):
    rules = ruled(home, HouseRule(USE, term=term, instead=instead))
    assert added(heading, tag=expected[:3], rules=rules) == [expected]


def test_use_makes_no_twin_and_leaves_the_catalogers_term(home):
    rules = ruled(home, HouseRule(USE, term="Operas", instead="Musicals"))
    assert added("Operas", "Musicals", rules=rules) == ["655 #7 $a Musicals. $2 lcgft"]
    assert added("Operas", "655 #7 $a Musicals. $2 lcgft", rules=rules) == []
    assert added("Operas", "655 #4 $a Operas.", rules=rules) == ["655 #7 $a Operas. $2 lcgft"]


def test_a_second_run_adds_nothing(home):
    rules = ruled(home, HouseRule(USE, term="double bass", instead="violone"), HouseRule(ADD, term="Notated music"))
    record = music(SONATA, kind="c")
    again = rules.examine(accepted(record, rules.examine(record), list(Level)))
    assert {item.action for item in again.proposals} == {Action.NOTICE}


def test_the_later_row_holds(home):
    rules = ruled(home, HouseRule(NEVER, term="Jazz"), HouseRule(USE, term="Jazz", instead="Free jazz"))
    assert added("Jazz", rules=rules) == ["655 #7 $a Free jazz. $2 lcgft"]
    assert added("Jazz", rules=ruled(home, HouseRule(RESTORE, term="jazz"))) == ["655 #7 $a Jazz. $2 lcgft"]
    assert read_house_rules(Dictionaries(home)) == []


def test_level(home):
    rules = ruled(home, HouseRule(LEVEL, "655", level="review"), HouseRule(LEVEL, term="Songs", level="certain"))
    found = proposals("Songs with piano", rules=rules, tag="655")
    assert [(item.level, item.reason.startswith("House rule: ")) for item in found] == [
        (Level.CERTAIN, False),
        (Level.REVIEW, True),
    ]


@pytest.mark.parametrize("rule", [HouseRule(NEVER, "382"), HouseRule(USE, term="violin", instead="fiddle")])
def test_chamber_music_outlasts_a_rule_on_its_382(home, rule):
    assert added("Violin and piano music", tag="655", rules=ruled(home, rule)) == ["655 #7 $a Chamber music. $2 lcgft"]


def test_the_next_suggestion_moves_up(home):
    (question,) = proposals("Tiple music", tag="382", rules=ruled(home, HouseRule(NEVER, term="tiple (plucked lute)")))
    assert (question.level, question.after.split(" $")[1]) == (Level.REVIEW, "a tiple (double reed instrument)")


def test_add_goes_by_the_type_of_record(home):
    rules = ruled(home, HouseRule(ADD, term="Sound recordings"), HouseRule(ADD, term="Notated music"))
    assert added(rules=rules) == ["655 #7 $a Sound recordings. $2 lcgft"]
    assert added(kind="d", codes="uuz", rules=rules) == ["655 #7 $a Notated music. $2 lcgft"]
    assert added("655 #7 $a Sound recordings $2 lcgft", rules=rules) == added(kind="g", rules=rules) == []


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (HouseRule("always", "655"), "the action is"),
        (HouseRule(NEVER), "needs a tag, a rule or a term"),
        (HouseRule(NEVER, "650"), "the tag is"),
        (HouseRule(NEVER, rule="382 from 511"), "there is no rule"),
        (HouseRule(NEVER, "382", "655 code"), "gives no 382"),
        (HouseRule(NEVER, "046", term="19"), "has no term"),
        (HouseRule(NEVER, term="$a Jazz"), "written alone"),
        (HouseRule(NEVER, "655", types="a"), "the types are"),
        (HouseRule(USE, term="Jazz"), "“use” needs"),
        (HouseRule(USE, term="Jazz", instead="$a Bop"), "should be a term"),
        (HouseRule(LEVEL, "655", level="sure"), "“level” needs"),
        (HouseRule(ADD, "382", term="piano"), "“add” needs"),
    ],
)
def test_a_mistake_is_neither_written_nor_read(home, rule, cause):
    with pytest.raises(WorkbenchError, match=cause):
        add_house_rule(Dictionaries(home), rule)
    assert read_house_rules(Dictionaries(home)) == []
    Dictionaries(home).add_local("music/house-rules", rule._asdict())
    with pytest.raises(DictionaryError, match=rf"house-rules\.tsv, line 3: .*{cause}"):
        ruled(home)


def test_convert_and_the_api_agree_and_a_project_keeps_its_proposals(home, tmp_path):
    source, output, report, project = (str(tmp_path / name) for name in ("in.mrc", "o.mrc", "r.json", "p.marcproj"))
    Path(source).write_bytes(music("Jazz").as_marc())

    def reasons(*more):
        assert main(["convert", source, "-o", output, "--report", report, *more]) == 0
        return [change["reason"] for change in json.loads(Path(report).read_bytes())["records"][0]["changes"]]

    before = reasons("--project", project)
    ruled(home, HouseRule(USE, term="Jazz", instead="Free jazz"))
    assert reasons("--project", project) == before
    assert reasons() == [f"House rule: use “Free jazz” in place of “Jazz”. {before[0]}"]
    (processed,) = api.process([music("Jazz")], Options(home=home))
    assert processed.record["655"]["a"] == "Free jazz."
    assert b"Free jazz." in Path(output).read_bytes()
