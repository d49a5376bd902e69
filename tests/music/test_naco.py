import pytest

from workbench.music.naco import naco, whole_words


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("Children’s  songs.", "childrens songs"),
        ("Canons, fugues, etc. (Organ)", "canons fugues etc organ"),
        ("Alala\u0301s", "alalas"),
        ("Đàn bâù", "dan bau"),
        ("Tussefløyte, Œuvre", "tussefloyte oeuvre"),
        ("Pʻansori [sic]", "pansori sic"),
        ("Part-songs", "part songs"),
        ("R&B in B♭", "r&b in b♭"),
    ],
)
def test_comparison_form(text, form):
    assert naco(text) == form


def test_ascii_is_folded_as_it_is_beside_other_letters():
    for character in map(chr, range(128)):
        assert naco(f"a{character}b ø") == naco(f"a{character}b") + " o"


def test_whole_words_match_plurals_but_not_fragments():
    assert whole_words("study score") in whole_words("2 study scores ;")
    assert whole_words("part") not in whole_words("1 Partitur")
