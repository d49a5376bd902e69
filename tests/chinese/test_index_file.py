from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from workbench.chinese import index_builder, index_file, packages
from workbench.chinese.lexicon import Lexicon
from workbench.chinese.segmentation import read_characters
from workbench.chinese.word_tables import TABLE_NAMES, WordTables
from workbench.tables import Row

SMALL = {
    packages.WORD_FREQUENCIES: "银行 90 n\n行 50 v\nB超 3 n\n王小明 3 nr\n".encode(),
    packages.PHRASE_READINGS: '{"银行": [["yín"], ["háng"]]}'.encode(),
    packages.SIMPLIFIED_FORMS: "# a comment\n銀\t银\n".encode(),
}


def tables_with(**cells):
    """Tables that are empty but for one row in each that is named."""
    rows = {name: [Row(row, Path(name), 1, local=False)] for name, row in cells.items()}
    return WordTables(dict.fromkeys(TABLE_NAMES, ()) | rows)


TABLES = tables_with(surnames={"surname": "王", "reading": "", "frequency": "10"})


@pytest.fixture
def builds(tmp_path, monkeypatch):
    """The builds that were made, from sources of a few words."""
    made = []
    monkeypatch.setenv(index_file.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setattr(packages, "package_data", lambda name: SMALL.get(name, b""))
    monkeypatch.setattr(
        index_file, "build_index", lambda tables: made.append(tables) or index_builder.build_index(tables)
    )
    return made


def bank(tables=TABLES):
    return " ".join(found.reading for found in read_characters("銀行", Lexicon(index_file.load_index(tables))))


def test_it_is_built_once_however_many_want_it(builds):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(bank, [TABLES] * 4)) == ["yin hang"] * 4
    assert len(builds) == 1


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"h", b"x")])
def test_a_damaged_file_is_built_again(builds, damage):
    bank()
    (path,) = index_file.cache_folder().glob("*.index")
    path.write_bytes(damage(path.read_bytes()))
    assert bank() == bank() == "yin hang"
    assert len(builds) == 2


def test_a_shipped_index_serves_the_shipped_tables_and_no_others(builds, tmp_path, monkeypatch):
    monkeypatch.setattr(index_file, "shipped_folder", lambda name: tmp_path / name)
    index_file.save_index(TABLES, tmp_path / index_file.SHIPPED_FOLDER)
    assert (bank(), len(builds), index_file.cache_folder().exists()) == ("yin hang", 1, False)
    assert (bank(tables_with()), len(builds)) == ("yin hang", 2)


def test_it_works_where_nothing_can_be_written(builds):
    index_file.cache_folder().write_bytes(b"a file in the folder's place")
    assert bank() == "yin hang"


def test_changed_tables_have_their_own_index_and_old_ones_are_cleared(builds):
    for frequency in range(1, 9):
        word = {"word": "银行", "reading": "yin xing", "frequency": str(frequency), "kind": ""}
        assert bank(tables_with(words=word)) == "yin xing"
    assert len(list(index_file.cache_folder().glob("*.index"))) < len(builds) == 8
