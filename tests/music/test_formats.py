import pytest

from tests.music.support import added, local_rules, proposals
from workbench.proposal import Level


def formats(*lines, codes="uun", kind="c"):
    fields = added(*lines, tag="348", kind=kind, codes=codes)
    assert all(field.endswith(" $2 rdafnm") for field in fields)
    return "; ".join(field.removeprefix("348 ## $a ").removesuffix(" $2 rdafnm") for field in fields)


@pytest.mark.parametrize(
    ("code", "extent", "expected"),
    [
        ("a", "1 choir book", "choir book"),
        ("a", "1 score", "score"),
        ("a", None, "score"),
        ("b", None, "study score"),
        ("c", "1 vocal score", "vocal score"),
        ("c", "1 score", "score"),
        ("d", "1 score", "score"),
        ("d", "1 vocal score", "vocal score"),
        ("d", None, ""),
        ("e", None, "condensed score"),
        ("g", None, "condensed score"),
        ("h", None, "chorus score"),
        ("i", None, "condensed score"),
        ("j", None, "part"),
        ("k", None, "vocal score"),
        ("l", None, "score"),
        ("p", None, "piano score"),
        ("zd", None, "part"),
        ("ze", None, "part"),
        ("a", "4 parts", "part"),
        ("le", "1 score", "score"),
        ("a", "1 study score", "study score"),
        ("b", "1 score", "study score"),
        ("lf", "1 score + 4 parts", "score; part"),
    ],
)
def test_codes(code, extent, expected):
    assert formats(*([f"300 ## $a {extent}"] if extent else []), codes=f"uu{code}") == expected


@pytest.mark.parametrize(
    ("extent", "expected"),
    [
        ("1 piano conductor part + 12 parts", "piano conductor part; part"),
        ("2 choir books", "choir book"),
        ("1 violin conductor part", "violin conductor part"),
        ("1 study score (20 pages)", "study score"),
        ("1 miniature score", "study score"),
        ("1 table book", "table book"),
        ("4 parts ;", "part"),
        ("1 vocal score + $e 4 parts", "vocal score; part"),
        ("1 score + 1 close score", "condensed score; score"),
        ("1 Partitur", ""),
        ("1 volume in 2 parts", ""),
    ],
)
def test_extent(extent, expected):
    assert formats(f"300 ## $a {extent}") == expected


@pytest.mark.parametrize(
    ("subdivision", "expected"),
    [
        ("Chorus scores with organ", "chorus score"),
        ("Parts", "part"),
        ("Parts (solo)", "part"),
        ("Piano scores (4 hands)", "piano score"),
        ("Scores", "score"),
        ("Scores and parts.", "score; part"),
        ("Solo with piano", "part; score"),
        ("Solos with piano", "part; score"),
        ("Excerpts $x Vocal scores with piano", "vocal score"),
        ("Parent participation", ""),
        ("Scores--Bibliography", ""),
    ],
)
def test_subdivisions(subdivision, expected):
    assert formats(f"Operas--{subdivision}") == expected


def test_only_notated_music_has_a_format():
    assert formats("Operas--Scores", "300 ## $a 2 parts", codes="uua", kind="j") == ""
    assert formats("006 cuub              ", codes="uua", kind="j") == "study score"


def test_a_local_term_comes_first_and_has_no_source(home):
    rules = local_rules(home, formats="300 organ part\torgan part\n")
    assert added("300 ## $a 1 organ part", kind="c", tag="348", rules=rules) == ["348 ## $a organ part"]


@pytest.mark.parametrize(
    ("code", "lines", "level"),
    [
        ("a", ["300 ## $a 1 score"], Level.CERTAIN),
        ("a", ["Symphonies--Scores"], Level.CERTAIN),
        ("a", ["300 ## $a 7 p."], Level.CERTAIN),
        ("a", [], Level.CHECK),
        ("b", ["300 ## $a 1 score"], Level.CHECK),
    ],
)
def test_a_code_is_certain_when_confirmed(code, lines, level):
    assert [item.level for item in proposals(*lines, tag="348", kind="c", codes=f"uu{code}")] == [level]
