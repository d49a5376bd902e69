import pytest

from tests.pinyin.converting import Run


@pytest.mark.parametrize(
    ("line", "removed"),
    [
        ("246 3# $a Zhongguo wen xue", True),
        ("740 0# $a Zhongguo Wen Xue.", True),
        ("740 0# $a Zhongguo wenxue.", False),
        ("246 3# $a Chung-kuo wen hsüeh", False),
        ("246 1# $i Title on cover: $a Zhongguo wen xue", False),
        ("246 3# $6 880-01 $a Zhongguo wen xue", False),
    ],
)
def test_variant_titles(line, removed):
    run = Run("245 10 $a Chung-kuo wen hsüeh /", line)
    assert (line[:3] not in run.record) == removed


def test_a_parallel_title_goes_with_its_punctuation():
    run = Run("245 10 $a Chung-kuo wen hsüeh = $b Zhongguo wen xue / $c Li Ming.")
    conversion, removal = run.outcome.proposals
    assert run.text("245") == "Zhongguo wen xue / $c Li Ming."
    assert (removal.level, removal.needs) == ("check", (conversion.key,))


def test_nothing_goes_while_the_title_is_in_doubt():
    assert "246" in Run("245 10 $a Shan-hsi wen hsüeh.", "246 3# $a Shanxi wen xue").record
