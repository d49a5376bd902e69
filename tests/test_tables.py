import errno
import os
import shutil
from pathlib import Path

import pytest

from workbench.folders import shipped_folder
from workbench.tables import Dictionaries, DictionaryError

NAME = "pinyin/phrases"
CLEAN = "text\tpinyin\tnote\nHsü, Kuang\tXu, Guang\t\nLü shih\tLü shi\tLaw\n"
EXPECTED = [("Hsü, Kuang", "Xu, Guang", ""), ("Lü shih", "Lü shi", "Law")]
SAVED = {
    "version 1": ("# format: 1\n" + CLEAN).encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "decomposed": CLEAN.replace("ü", "u\u0308").encode(),
    "quoted cells": '"text"\t"pinyin"\n'.replace("\n", '\t"note"\n').encode()
    + '"Hsü, Kuang"\t"Xu, Guang"\n"Lü shih"\t"Lü shi"\t"Law"'.encode(),
    "empty rows and cells": CLEAN.replace("\n", "\t\t\n\t\t\n\n").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "a title": ("Our phrases\t\t\n" + CLEAN).encode(),
    "no column names": CLEAN.partition("\n")[2].encode(),
    "semicolons, reordered": "Pinyin;Text;Note\nXu, Guang;Hsü, Kuang;\nLü shi;Lü shih;Law\n".encode(),
}


def save(home, data, ending=".tsv"):
    path = home / "dictionaries" / (NAME + ending)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path


def local_rows(home):
    return [tuple(row.cells.values()) for row in Dictionaries(home).rows(NAME) if row.local]


@pytest.mark.parametrize("how", SAVED)
def test_a_table_loads_however_it_was_saved_and_can_be_added_to(home, how):
    save(home, SAVED[how])
    assert local_rows(home) == EXPECTED
    Dictionaries(home).add_local(NAME, {"text": '"Tʻai"; shan', "pinyin": "Tai shan"})
    assert local_rows(home) == [*EXPECTED, ('"Tʻai"; shan', "Tai shan", "")]


@pytest.mark.parametrize("ending", [".txt", ".tsv.txt"])
def test_the_name_that_excel_or_notepad_gives_is_found(home, ending):
    save(home, SAVED["UTF-16"], ending)
    assert local_rows(home) == EXPECTED


@pytest.mark.parametrize("data", [CLEAN.encode() + b"caf\xe9\tx\n", "Chung-kuo\tZhongguo\t中国\n".encode("gbk")])
def test_other_encodings_do_not_pass_for_windows_1252(home, data):
    save(home, data)
    with pytest.raises(DictionaryError, match="Save it as UTF-8"):
        local_rows(home)


@pytest.mark.parametrize("ending", [".txt", ".tsv.txt", ".csv"])
@pytest.mark.parametrize("also_tsv", [False, True])
def test_an_added_row_comes_after_all_others_whatever_the_file_is_called(home, ending, also_tsv):
    if also_tsv:
        save(home, b"Pei-ching\tBeijing\n")
    path = save(home, SAVED["semicolons, reordered"], ending)
    assert Dictionaries(home).add_local(NAME, {"text": "Lü shih", "pinyin": "Lüshi"}) == path
    assert local_rows(home)[-3:] == [*EXPECTED, ("Lü shih", "Lüshi", "")]
    assert len(list(path.parent.iterdir())) == 1 + also_tsv


@pytest.mark.parametrize("data", [b"text\tnote\nKao\tours\n", b"text,note,,\nKao,ours,,\n"])
def test_a_table_gains_the_column_that_a_new_row_needs(home, data):
    save(home, data, ".csv")
    Dictionaries(home).add_local(NAME, {"text": "Tai-pei", "pinyin": "Taibei"})
    assert local_rows(home) == [("Kao", "", "ours"), ("Tai-pei", "Taibei", "")]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (CLEAN + "a\tb\tc\td\n", "line 4: too many cells"),
        (CLEAN + "\tb\n", "line 4: the text column is empty"),
        ("a\tb\n" + CLEAN, "line 1: this row stands above"),
        (CLEAN.replace("pinyin", "pinyn"), 'line 1: there is no column "pinyn"'),
        ("Wade-Giles\tNote\tPinyin\nLü\tasked\tLü\n", 'line 1: there is no column "wade-giles"'),
        ("Our list\nSpelling\tPinyin\nLü\tLü\n", 'line 2: there is no column "spelling"'),
        ("Old;Comment;New\nLü;asked;Lü\n", 'line 1: there is no column "old"'),
        (CLEAN + 'a\tb\t"two\nlines"\n', "line 4: a quoted cell is not closed"),
        (CLEAN + "a\tb\x1fc\n", "line 4: it holds a control character"),
        ("# format: 2\n" + CLEAN, "line 1: format 2 is from a newer release"),
    ],
)
def test_a_mistake_is_named_by_file_and_line(home, text, complaint):
    save(home, text.encode())
    with pytest.raises(DictionaryError, match=f"phrases.tsv, {complaint}"):
        local_rows(home)


@pytest.mark.parametrize("path", sorted(shipped_folder("dictionaries").rglob("*.tsv")), ids=lambda path: path.stem)
def test_every_shipped_table_says_how_it_was_made(path):
    comments = " ".join(line.lstrip("# ") for line in path.read_text("utf-8").splitlines() if line.startswith("#"))
    name = path.relative_to(shipped_folder("dictionaries")).with_suffix("").as_posix()
    assert "model-compiled" in comments.lower() or not Dictionaries().rows(name)  # an empty one is for libraries


def test_our_own_tables_pass_the_checks_that_a_librarys_must(home):
    shipped = shipped_folder("dictionaries")
    shutil.copytree(shipped, home / "dictionaries", copy_function=shutil.copyfile)  # Wine 8 lacks what copy2 calls
    for path in shipped.rglob("*.tsv"):
        rows = Dictionaries(home).rows(path.relative_to(shipped).with_suffix("").as_posix())
        assert [row.cells for row in rows if not row.local] == [row.cells for row in rows if row.local], path


def test_a_misnamed_table_is_pointed_out(home):
    save(home, SAVED["UTF-16"], ".txt")
    misnamed = [save(home, b"", ending) for ending in ("-ours.tsv", ".xlsx")]
    assert [warning.partition(" is not used")[0] for warning in Dictionaries(home).unused_table_warnings()] == list(
        map(str, misnamed)
    )


def test_a_folder_of_local_tables_that_cannot_be_read_is_not_taken_for_an_empty_one(home, monkeypatch):
    real = os.stat

    def stat(path, **how):
        if home in Path(path).parents:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path, **how)

    monkeypatch.setattr(os, "stat", stat)
    with pytest.raises(PermissionError):
        Dictionaries(home).rows("pinyin/phrases")
