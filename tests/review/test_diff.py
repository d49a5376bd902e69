import unicodedata

from hypothesis import given
from hypothesis import strategies as st

from workbench.review.diff import diff

TEXTS = st.text("abu\u0308üʻ -.中𠮷", max_size=30)


def marked(before, after):
    return tuple("".join(f"[{text}]" if changed else text for text, changed in side) for side in diff(before, after))


def test_only_the_letters_that_differ_are_marked():
    assert marked("wen hsüeh shih", "wen xue shi") == ("wen [hsü]e[h] shi[h]", "wen [xu]e shi")


def test_a_different_word_is_marked_whole():
    assert marked("$a violin $n 1", "$a harp $n 1") == ("$a [violin] $n 1", "$a [harp] $n 1")


def test_an_added_word_marks_nothing_in_the_original():
    assert marked("Songs with piano", "Songs with solo piano") == ("Songs with piano", "Songs with [solo ]piano")


def test_a_letter_keeps_its_combining_mark():
    assert marked("yu\u0308an", "yuan") == ("y[u\u0308]an", "y[u]an")


def test_composed_and_decomposed_letters_are_the_same():
    assert marked("lu\u0308 shih", "lü shi") == ("lu\u0308 shi[h]", "lü shi")


def test_a_removed_space_is_marked():
    assert marked("中国 文学", "中国文学") == ("中国[ ]文学", "中国文学")


@given(TEXTS, TEXTS)
def test_the_pieces_give_each_text_again_and_show_any_difference(before, after):
    old, new = diff(before, after)
    assert "".join(piece.text for piece in old) == before
    assert "".join(piece.text for piece in new) == after
    same = unicodedata.normalize("NFC", before) == unicodedata.normalize("NFC", after)
    assert any(piece.changed for piece in old + new) != same
