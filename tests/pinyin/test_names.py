import pytest

from tests.pinyin.converting import DICTIONARIES, WADE_GILES, Run, converted, english
from tests.support import make_record, shared
from workbench import marc
from workbench.fieldline import to_line
from workbench.options import Options
from workbench.pinyin.job import PinyinRules

both_ways = pytest.mark.parametrize("strict", [True, False])


@both_ways
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Chang, Min.", "Zhang, Min."),
        ("Hsüan-tsang, $c Shih. $t Ta T'ang hsi yü chi.", "Xuanzang, $c Shi. $t Da Tang xi yu ji."),
        ("K'ang-hsi, $c Emperor of China", "Kangxi, $c Emperor of China"),
        ("Mencius. $t Meng-tzu.", "Mencius. $t Mengzi."),
        ("Ch'en family.", "Chen family."),
        ("Hsia, C. T.", None),
        ("Hsiung, James Chieh.", None),
        ("Chiang, Ching-kuo, $d 1910-1988.", None),
        ("Sun, Yat-sen.", None),
    ],
)
def test_per(name, expected, strict):
    run = Run(f"700 1# $a {name}", *WADE_GILES, strict=strict)
    assert (run.text("700"), run.status) == (expected or name, "c")


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("Wang, Wei-Ming.", WADE_GILES[0]),
        ("Lin, Chin Hsiang.", WADE_GILES[0]),
        ("Chan, Chi-man.", "245 10 $a Ching chi hsüeh / $c Chʻen Chih-min chu."),
        ("Tang, Hsiao-ping.", "245 10 $a Ching chi hsüeh / $c Tʻang Hsiao-pʻing chu."),
    ],
)
def test_a_name_that_no_cataloger_romanized_is_asked_and_left(name, title):
    proposal = Run(f"100 1# $a {name}", title, WADE_GILES[1]).proposal("100")
    assert (proposal.level, proposal.rule, proposal.after) == ("review", "Own spelling", name)
    assert converted(f"100 1# $a {name}", title, strict=True) != name


def test_a_coauthor_with_a_like_name_raises_nothing():
    title = "245 10 $a Ching chi hsüeh / $c Wang Hsiao-pʻing chu."
    assert Run("100 1# $a Wang, Hsiao-pʻing.", title, "700 1# $a Wang, Hsiao-ming.").status == "c"


@both_ways
def test_the_surname_i(strict):
    assert converted("100 1# $a I, Chün-tso.", *WADE_GILES, strict=strict) == "Yi, Junzuo."


def test_the_authority_file_chooses_among_readings(tmp_path, home):
    path = tmp_path / "names.mrc"
    forms = ("100 1# $a Chang, Jiming, $d 1954-", "400 1# $a Chʻang, Chi-ming, $d 1954-")
    path.write_bytes(make_record("001 n1", *forms, kind="z ").as_marc())
    lines = ("100 1# $a Chang, Chi-ming, $d 1954-", WADE_GILES[0])
    assert Run(*lines, marks="lost").proposal("100").after.startswith("Zhang,")
    using = PinyinRules(DICTIONARIES, Options(authorities=(path,), home=home, marks="lost"))
    assert Run(*lines, using=using).proposal("100").after == "Chang, Jiming,"


def test_a_lone_i_may_be_an_initial():
    assert Run("700 1# $a Wang, I.", *WADE_GILES).proposal("700").level == "review"
    assert converted("700 1# $a Wang, I.", "245 10 $a Wen hsüeh / $c Wang I chu.") == "Wang, Yi."


@both_ways
@pytest.mark.parametrize(("name", "after"), [("Wu, Ju-k'ang.", "Wu, Rukang."), ("Hsia, Tao-tai.", "Hsia, Tao-tai.")])
def test_a_name_in_a_non_chinese_record_is_only_flagged(name, after, strict):
    run = english(f"100 1# $a {name}", strict=strict)
    assert (run.text("100"), run.status, run.notes) == (name, "r", "100-a Not AC match but WG /")
    assert run.proposal("100").after == after


@both_ways
@pytest.mark.parametrize("name", ["Hsia, T. T.", "Hsia, Adrian.", "Zhang, Xiaoming.", "Chiang, Kai-shek."])
def test_western_and_established_names_are_not_flagged(name, strict):
    assert not english(f"100 1# $a {name}", strict=strict).outcome.selected


@pytest.fixture
def with_authorities(tmp_path, home):
    people = [
        ("001 n1", "100 1# $a Zhao, Liewen, $d 1832-1893", "400 1# $a Chao, Lieh-wen, $d 1832-1893"),
        ("001 n2", "100 1# $a Hsia, Tao-tai, $d 1921-"),
        ("001 n3", "100 0# $a Xuanzang, $d 602-664", "400 0# $a Hsüan-tsang, $c Shih"),
    ]
    path = tmp_path / "names.mrc"
    path.write_bytes(b"".join(make_record(*lines, kind="z ").as_marc() for lines in people))
    return PinyinRules(DICTIONARIES, Options(authorities=(path,), home=home))


@pytest.mark.parametrize(
    ("name", "expected", "status"),
    [
        ("Chao, Lieh-wen, $d 1832-1893, $e author.", "Zhao, Liewen, $d 1832-1893, $e author.", "c"),
        ("Hsüan-tsang, $c Shih. $4 aut", "Xuanzang, $d 602-664. $4 aut", "c"),
        ("Chao, Lieh-wen.", None, "r"),
        ("Chao, Lieh-wen, $d 1832-1893. $0 n9", None, "r"),
        ("Hsia, Tao-tai, $d 1921-", None, None),
    ],
)
def test_authority_match(name, expected, status, with_authorities):
    run = english(f"700 1# $a {name}", using=with_authorities)
    assert (run.text("700"), run.status) == (expected or name, status)


def test_the_authority_file_comes_before_per(with_authorities):
    run = Run(
        "100 1# $a Hsia, Tao-tai, $d 1921-", "700 0# $a Hsüan-tsang, $c Shih. $t Hsi yü chi.", using=with_authorities
    )
    assert (run.text("100"), run.text("700")) == ("Hsia, Tao-tai, $d 1921-", "Xuanzang, $d 602-664. $t Xi yu ji.")


def test_a_near_match_is_only_suggested(with_authorities):
    proposal = english("700 1# $a Chao, Lieh-wen.", using=with_authorities).proposal("700")
    assert "Zhao, Liewen, 1832-1893 (n1)" in proposal.reason
    assert (proposal.level, proposal.alternatives) == ("review", ("Zhao, Liewen.",))


def test_former_headings_convert_to_the_established_ones():
    differing, compared = [], 0
    for found in marc.read(shared("records/authorities.mrc")):
        authority = marc.parse(found.data)
        heading = next(field for field in authority.fields if field.tag[0] == "1")
        for reference in authority.get_fields("400", "410", "411", "430", "450", "451"):
            if not reference.get("w", "").startswith("nne"):
                continue
            reference.delete_subfield("w")
            tag = "6" + reference.tag[1:]
            run = Run(f"{tag} {to_line(reference)[4]}0{to_line(reference)[6:]}", *WADE_GILES)
            if run.raised(tag):
                compared += 1
                if run.record[tag].value().rstrip(".") != heading.value().rstrip("."):
                    differing.append(run.record[tag].value())
    assert compared >= 27
    assert differing == [
        "Hong Kong Polytechnic University. Tu mu yu jie gou gong cheng xue xi",  # now established in English
        "Hu qin",  # now merged into Jing hu
    ]
