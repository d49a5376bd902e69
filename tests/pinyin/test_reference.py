"""What records that are already in pinyin settle, offer, and leave alone."""

from itertools import count

import pytest

from tests.pinyin.converting import DICTIONARIES, Run
from tests.support import make_record, write_records
from workbench.api import process
from workbench.options import Options
from workbench.pinyin.job import PinyinRules
from workbench.pinyin.reference.identifiers import identifiers
from workbench.proposal import Choice, Decision, Evidence, EvidenceKind, Item

OTHER_TITLE = "245 10 $a Zhongguo wen xue shi."
WORN_TITLE = "245 10 $a Hsien tai hsiao shuo hsuan."
BOOK = ("100 1# $a Shen, Qifeng.", "245 10 $a Xie duo qi tan / $c Shen Qifeng zhu.")
WORN = ("100 1# $a Shen, Chi-feng.", "245 10 $a Hsieh to chi tan / $c Shen Chi-feng chu.")
OTHER_YEAR = "008 900101s1975    cc                  chi d"


@pytest.fixture
def run(tmp_path, home):
    """Returns a function that runs the rules on some lines, with a reference of one record for each group of lines."""
    numbers = count()

    def run(lines, *reference, marks="lost", decisions=None, **options):
        records = [make_record(*group) if isinstance(group, tuple) else group for group in reference]
        path = write_records(tmp_path / f"reference-{next(numbers)}.mrc", *records)
        rules = PinyinRules(DICTIONARIES, Options(reference=[path], home=home, marks=marks, **options))
        return Run(*lines, using=rules, decisions=decisions)

    return run


def outcome(run, tag, code="a"):
    (proposal,) = [p for p in run.outcome.proposals if (p.tag, p.code) == (tag, code)]
    return proposal.level, proposal.after


def test_without_a_reference_the_book_is_all_questions():
    assert {proposal.level for proposal in Run(*WORN, marks="lost").outcome.proposals} == {"review"}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("010 ## $a    85-1234 //r90", "010 ## $a 85001234"),
        ("035 ## $a (OCoLC)ocm00012345", "001 ocn12345"),
        ("020 ## $a 7-02-000220-X (pbk.)", "020 ## $a 9787020002207"),
    ],
)
def test_a_number_finds_the_same_book(run, ours, theirs):
    result = run((ours, *WORN), (theirs, OTHER_YEAR, *BOOK))
    assert (result.text("100"), result.text("245"), result.status) == (BOOK[0][10:], BOOK[1][10:], "c")
    assert result.proposal("100").rule == "Same book"


def test_a_cancelled_number_and_a_local_001_are_no_identifiers():
    record = make_record("001 12345", "010 ## $z 85001234", "020 ## $z 702000220X", "035 ## $a (CStRLIN)12345")
    assert identifiers(record) == []


def test_a_title_and_a_date_find_the_same_book(run):
    assert run(WORN, BOOK).text("245") == BOOK[1][10:]
    assert outcome(run(WORN, (OTHER_YEAR, *BOOK)), "100")[0] == "review"


def test_the_same_title_by_someone_else_is_another_book(run):
    result = run(WORN, ("100 1# $a Wang, Xiaobo.", "245 10 $a Xie duo qi tan / $c Wang Xiaobo zhu."))
    assert all(proposal.rule != "Same book" for proposal in result.outcome.proposals)


def test_the_same_title_by_a_namesake_with_other_dates_is_another_book(run):
    ours, theirs = (f"{WORN[0][:-1]}, $d 1950-", WORN[1]), (f"{BOOK[0][:-1]}, $d 1741-1802.", BOOK[1])
    assert outcome(run(ours, theirs), "245", "c")[0] == "review"


def test_a_short_title_needs_more_than_its_date(run):
    ours, publisher = ("245 10 $a Chi hsueh.", "260 ## $b Hsin hua shu tien"), "260 ## $b Xin hua shu dian"
    assert outcome(run(ours, ("245 10 $a Qi xue.",)), "245")[0] == "review"
    assert outcome(run(ours, ("245 10 $a Qi xue.", publisher)), "245") == ("certain", "Qi xue.")


def test_only_the_subfields_that_another_edition_shares_are_settled(run):
    result = run((*WORN, "700 1# $a Li, Chien-ming."), (*BOOK, "700 1# $a Li, Qianping."))
    assert (outcome(result, "100")[0], outcome(result, "700")[0]) == ("certain", "review")


def test_two_copies_that_disagree_are_both_offered(run):
    proposal = run(WORN, BOOK, tuple(line.replace("Qifeng", "Jifeng") for line in BOOK)).proposal("100")
    assert (proposal.level, {proposal.after, *proposal.alternatives[:1]}) == (
        "review",
        {"Shen, Qifeng.", "Shen, Jifeng."},
    )


def test_a_reference_that_makes_no_sense_as_chinese_is_not_followed(run):
    result = run((*WORN, "260 ## $b Jen min chu pan she"), (*BOOK, "260 ## $b Ren min zhu pan she"))
    assert result.proposal("260").after == "Ren min chu ban she"


def test_a_sound_record_is_asked_and_not_overruled(run):
    result = run((*WORN, "260 ## $a Tʻai-pei"), BOOK, marks="kept")
    assert (result.proposal("100").rule, result.text("100")) == ("Reference differs", "Shen, Chi-feng.")


def test_the_records_own_880_comes_before_the_reference(run):
    lines = ("100 1# $6 880-01 $a Shen, Chi-feng.", WORN[1], "880 1# $6 100-01/$1 $a 沈继峰.")
    proposal = run(lines, BOOK).proposal("100")
    assert (proposal.level, proposal.after, proposal.alternatives) == ("review", "Shen, Jifeng.", ("Shen, Qifeng.",))
    assert run(lines, (BOOK[0], OTHER_TITLE)).text("100") == "Shen, Jifeng."


def test_wade_giles_left_in_the_same_book_settles_nothing(run):
    result = run((*WORN, "700 1# $a Chang, Chun.", "700 1# $a Kao, Pao-chen."), (*BOOK, "700 1# $a Chang, Chun."))
    assert [p.level for p in result.outcome.proposals if p.tag == "700"] == ["review", "review"]


@pytest.mark.parametrize(
    "more",
    [
        ("987 ## $a PINYIN $d r",),
        ("260 ## $a Pei-ching", "490 0# $a Hsüeh shu", "250 ## $a Hsin 1 pan", "505 0# $a Hsü pien"),
    ],
)
def test_a_record_that_awaits_review_or_is_in_wade_giles_is_left_out(run, more):
    assert outcome(run(WORN, (*BOOK, *more)), "100")[0] == "review"


def test_a_record_is_no_evidence_for_itself(run):
    lines = (OTHER_TITLE, "700 1# $a Chu, Kuan, $d 1901-1980.")
    assert Run(*lines).proposal("700").level == "review"
    assert run(lines, lines, marks="auto").proposal("700").level == "review"


def test_a_record_that_was_converted_without_its_marks_is_left_out(run):
    ours = (
        "100 1# $a Shen, Chi-feng.",
        "245 10 $a Hsieh to chi tan / $c Shen Chi-feng chu.",
        "490 0# $a Pai ko tsung kan",
    )
    blind = ("100 1# $a Shen, Jifeng.", "245 10 $a Xie duo ji dan / $c Shen Jifeng zhu.", "490 0# $a Bai ge zong gan")
    assert run(ours, blind).outcome == Run(*ours, marks="lost").outcome


def test_strict_consults_no_reference(run):
    assert run(WORN, BOOK, strict=True).text("100") == "Shen, Jifeng."


def test_only_the_same_book_tells_shanxi_from_shaanxi(run):
    ours, theirs = "260 ## $b Shan-hsi jen min chu pan she", "260 ## $b Shaanxi ren min chu ban she"
    assert run((*WORN, ours), (*BOOK, theirs)).text("260") == theirs[10:]
    assert outcome(run((*WORN, ours), (OTHER_TITLE, theirs)), "260", "b")[0] == "review"


@pytest.mark.parametrize(
    ("ours", "theirs", "level"),
    [
        ("1853-1926.", "1853-1926", "certain"),
        ("1853-", "1853-1926.", "check"),
        ("d. 114 B.C.", "-114 B.C.", "check"),
        ("1853-1926.", "1854-1926", "review"),
        ("1853-1926.", "1853-1899", "review"),
        ("19th cent.", "19th cent.", "review"),
    ],
)
def test_a_name_is_settled_by_the_same_dates(run, ours, theirs, level):
    result = run(
        (f"100 1# $a Chang, Chien, $d {ours}", WORN_TITLE), (f"600 10 $a Zhang, Qian, $d {theirs}", OTHER_TITLE)
    )
    assert outcome(result, "100") == (level, "Zhang, Qian,")


def test_other_dates_say_nothing(run):
    lines = ("100 1# $a Chang, Chien, $d d. 114 B.C.", WORN_TITLE)
    proposal = run(lines, ("100 1# $a Zhang, Jian, $d 1853-1926.", OTHER_TITLE)).proposal("100")
    assert proposal == Run(*lines, marks="lost").proposal("100")


def test_the_statement_follows_a_name_that_dates_settle(run):
    result = run((f"{WORN[0][:-1]}, $d 1741-1802.", WORN[1]), (f"{BOOK[0][:-1]}, $d 1741-1802.", OTHER_TITLE))
    assert outcome(result, "245", "c") == ("check", "Shen Qifeng zhu.")


def test_a_sound_statement_does_not_follow_a_heading_that_is_asked(run):
    ours, theirs = (f"{WORN[0][:-1]}, $d 1741-1802.", WORN[1]), (f"{BOOK[0][:-1]}, $d 1741-1802.", OTHER_TITLE)
    result = run((*ours, "260 ## $a Tʻai-pei"), theirs, marks="kept")
    assert (outcome(result, "100")[0], outcome(result, "245", "c")[1]) == ("review", "Shen Jifeng zhu.")


def test_a_name_without_dates_is_only_offered_with_its_titles(run):
    theirs = ("100 1# $6 880-01 $a Shen, Qifeng.", OTHER_TITLE, "880 1# $6 100-01/$1 $a 沈起凤.")
    proposal = run((WORN[0], WORN_TITLE), *[theirs] * 50).proposal("100")
    assert (proposal.level, proposal.after) == ("review", "Shen, Qifeng.")
    titles = ("Zhongguo wen xue shi",)
    assert proposal.evidence == (Evidence(EvidenceKind.NAMESAKE, "Shen, Qifeng", "沈起凤", titles=titles, records=50),)
    assert "“Zhongguo wen xue shi”" in proposal.reason


def test_an_authority_record_settles_a_name_and_shows_its_sources(run):
    lines = ("010 ## $a n  81000001", "100 1# $a Shen, Qifeng, $d 1741-1802", "400 1# $a 沈起凤", "670 ## $a Xie duo")
    proposal = run((f"{WORN[0][:-1]}, $d 1741-1802.", WORN_TITLE), make_record(*lines, kind="z ")).proposal("100")
    assert (proposal.level, proposal.after) == ("certain", "Shen, Qifeng,")
    assert proposal.evidence[0][2:7] == ("沈起凤", "1741-1802", (), ("Xie duo",), "LCCN n81000001")


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [("260 ## $b", "710 2# $a"), ("110 2# $a", "264 #1 $b"), ("440 #0 $a", "830 #0 $a"), ("730 0# $a", "240 10 $a")],
)
def test_a_heading_with_one_reading_is_settled_and_one_with_two_is_asked(run, ours, theirs):
    lines, tag = (WORN_TITLE, f"{ours} Chi feng hsuan"), ours[:3]
    one, other = ((OTHER_TITLE, f"{theirs} {text}") for text in ("Qi feng xuan", "Ji feng xuan"))
    assert Run(*lines, marks="lost").proposal(tag).level == "review"
    assert [run(lines, theirs).text(tag) for theirs in (one, other)] == ["Qi feng xuan", "Ji feng xuan"]
    assert run(lines, one, other).proposal(tag).level == "review"


def test_phrases_help_with_a_title_that_the_reference_lacks(run):
    line = "245 10 $a Hsin pien chi feng lu."
    without = Run(line, marks="lost").proposal("245")
    proposal = run((line,), *[(f"245 10 $a {word} qi feng lu xuan.",) for word in ("Gu", "Xu", "Da")]).proposal("245")
    assert ("ji feng" in without.after, proposal.after) == (True, "Xin bian qi feng lu.")


SCRIPT = (
    "100 1# $6 880-01 $a Shen, Qifeng.",
    "245 10 $6 880-02 $a Xie duo qi tan / $c Shen Qifeng zhu.",
    "250 ## $6 880-03 $a Di 2 ban.",
    "880 1# $6 100-01/$1 $a 沈起凤.",
    "880 10 $6 245-02/$1 $a 谐铎奇谈 / $c 沈起凤著.",
    "880 ## $6 250-03/$1 $a 第2版.",
)


def test_the_same_books_880s_wait_for_one_decision_and_do_not_hold_up_the_987(tmp_path, home):
    options = Options(marks="lost", reference=[write_records(tmp_path / "book.mrc", make_record(*SCRIPT))], home=home)
    ((record, proposals),) = process([make_record(*WORN, "250 ## $a Ti 1 pan.")], options)
    assert [p.before[:3] for p in proposals if p.tag == "880"] == ["100", "245"]
    assert [p.before[:3] for p in proposals if Item(p).is_open] == ["245"]
    assert ("880" in record, "066" in record, record["100"].get("6"), record["987"]["d"]) == (False, False, None, "c")


def test_accepted_880s_are_linked_to_the_converted_fields(run):
    record = run(WORN, SCRIPT, decisions={"880": Decision(Choice.ACCEPT)}).record
    assert [str(field) for field in record.get_fields("066", "100", "245", "880")] == [
        str(field)
        for field in make_record("066 ## $c $1", *(s for s in SCRIPT if "-03" not in s)).fields
        if field.tag != "008"
    ]


def test_the_880_of_a_title_that_is_removed_is_not_added(run):
    variant = ("246 3# $6 880-04 $a Xie duo qi tan", "880 3# $6 246-04/$1 $a 諧鐸奇談")
    result = run((*WORN, "246 3# $a Xie duo qi tan"), (*SCRIPT, *variant), decisions={"880": Decision(Choice.ACCEPT)})
    assert any(p.tag == "880" and p.before.startswith("246") for p in result.outcome.proposals)
    assert ("246" in result.record, [field["6"][:3] for field in result.record.get_fields("880")]) == (
        False,
        ["100", "245"],
    )


def test_a_record_with_characters_is_offered_none(run):
    assert not run((*WORN, "500 ## $a 据清刻本."), SCRIPT).raised("880")
