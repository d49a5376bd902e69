import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.music.medium.deriving import added, proposals
from workbench.errors import WorkbenchError
from workbench.music.vocabulary import FILE_NAME, ImportedTerm, Vocabulary, save_terms
from workbench.proposal import Level

VERSION_1 = Path(__file__).parent / "fixtures" / "vocabulary-1.sqlite"


@pytest.fixture
def store(home):
    home.mkdir()
    return shutil.copy(VERSION_1, home / FILE_NAME)


def test_it_is_empty_before_any_import(home):
    assert Vocabulary(None).term("lcgft", "Songs") is Vocabulary(home).place("Oslo (Norway)") is None
    assert not home.exists()


def test_a_version_1_store_opens(home, store):
    vocabulary = Vocabulary(home)
    assert vocabulary.term("lcgft", "sea SHANTIES.") == "Sea songs"
    assert vocabulary.term("lcdgt", "Sea songs") is None
    assert vocabulary.place("Aswan (Egypt)") == ("Aswān (Egypt)", "naf")
    assert vocabulary.terms("lcmpt") == [ImportedTerm("lcmpt", "mp1", "xaphoon", ("pocket sax",), ("mp2",))]


def test_a_newer_store_is_refused_and_left_alone(home, store):
    with closing(sqlite3.connect(store)) as connection:
        connection.execute("PRAGMA user_version = 2")
    before = store.read_bytes()
    for use in (Vocabulary, lambda home: save_terms(home, [])):
        with pytest.raises(WorkbenchError, match=f"{FILE_NAME} has format 2"):
            use(home)
    assert store.read_bytes() == before


def test_a_damaged_store_is_refused_by_name(home, store):
    store.write_bytes(b"not a database at all" * 100)
    with pytest.raises(WorkbenchError, match=f"{FILE_NAME} is damaged"):
        Vocabulary(home)


def test_a_heading_beats_a_variant_and_a_shared_variant_is_no_answer(home):
    save_terms(
        home,
        [ImportedTerm("lcgft", "gf1", "Airs", ("Tunes",)), ImportedTerm("lcgft", "gf2", "Songs", ("Airs", "Tunes"))],
    )
    assert [Vocabulary(home).term("lcgft", text) for text in ("Airs", "Tunes")] == ["Airs", None]


def test_the_name_file_comes_before_lcsh(home):
    save_terms(
        home,
        [ImportedTerm("lcsh", "sh1", "Bali"), ImportedTerm("naf", "n1", "Bali"), ImportedTerm("lcsh", "sh2", "Alps")],
    )
    assert [Vocabulary(home).place(text) for text in ("Bali", "Alps")] == [("Bali", "naf"), ("Alps", "lcsh")]


def test_a_later_import_replaces_and_cancels_by_number(home):
    save_terms(
        home, [ImportedTerm("lcgft", f"gf{number}", text) for number, text in enumerate(["Airs", "Glees", "Rounds"])]
    )
    save_terms(home, [ImportedTerm("lcgft", "gf0", "Ayres"), ImportedTerm("lcgft", "gf1", "")])
    found = [Vocabulary(home).term("lcgft", text) for text in ("Airs", "Ayres", "Glees", "Rounds")]
    assert found == [None, "Ayres", None, "Rounds"]


def test_imported_media_reach_the_382(home):
    save_terms(
        home,
        [
            ImportedTerm("lcmpt", "mp1", "ensemble"),
            ImportedTerm("lcmpt", "mp2", "street band", broader=("mp1",)),
            ImportedTerm("lcmpt", "mp3", "samba band", ("bateria",), ("mp2", "mp3")),
            ImportedTerm("lcmpt", "mp4", "viol ensemble", broader=("bowed string ensemble",)),
            ImportedTerm("lcmpt", "mp5", "erhu", ("er hu", "nanhu")),
            ImportedTerm("lcmpt", "mp6", "xaphoon", ("nanhu", "flutes")),
        ],
    )
    assert added("Bateria music", "Viol ensembles", "Erh hu music", home=home) == [
        "382 01 $a samba band $e 1 $t 1 $2 lcmpt",
        "382 01 $a viol ensemble $e 1 $t 1 $2 lcmpt",
        "382 01 $a erhu $n 1 $s 1 $2 lcmpt",
    ]
    assert added("Flutes (2) with continuo", home=home) == ["382 01 $a flute $n 2 $a continuo $2 lcmpt"]
    assert [proposal.level for proposal in proposals("Nanhu music", home=home)] == [Level.REVIEW]
