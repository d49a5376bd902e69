from workbench.memo import Memo


def counting(most, keeps=None):
    asked = []
    return Memo(lambda key: asked.append(key) or key * 2, most, keeps), asked


def test_a_key_in_steady_use_is_worked_out_once_while_others_come_and_go():
    memo, asked = counting(10)
    assert [(memo[0.5], memo[number]) for number in range(100)] == [(1, number * 2) for number in range(100)]
    assert asked.count(0.5) == 1
    assert (memo[1], asked.count(1)) == (2, 2)


def test_a_key_that_is_not_kept_is_worked_out_each_time():
    memo, asked = counting(10, lambda key: len(key) < 3)
    assert [memo[key] for key in ("long", "ab", "long", "ab")] == ["longlong", "abab"] * 2
    assert asked == ["long", "ab", "long"]
