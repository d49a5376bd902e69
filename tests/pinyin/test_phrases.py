"""A library's own rows."""

import pytest

from tests.pinyin.converting import WADE_GILES, Run
from workbench.options import Options
from workbench.pinyin.job import PinyinRules
from workbench.tables import Dictionaries, DictionaryError


@pytest.fixture
def local(home):
    def rules_with(table, **cells):
        dictionaries = Dictionaries(home)
        dictionaries.add_local(f"pinyin/{table}", cells)
        return PinyinRules(dictionaries, Options(home=home))

    return rules_with


@pytest.mark.parametrize(
    ("text", "pinyin", "written", "expected"),
    [
        ("Hsin Hsing College.", "Xinxing College.", "Hsin Hsing College,", "Xinxing College,"),
        ("Ch'ü Press (Firm)", "Qu Press (Firm)", "Chʻu\u0308 Press (Firm).", "Qu Press (Firm)."),
        ("[Shan-hsi] :", "[Shaanxi] :", "[Shan-hsi] :", "[Shaanxi] :"),
        ("t'u shu kuan", "tushuguan", "Tʻu shu kuan hsüeh hui", "Tushuguan xue hui"),
        ("Ch'ang", "Chang", "Ch'ang hsüeh", "Chang xue"),
        ("Ch'ang", "Long", "Ch'ang-an hsüeh", "Chang'an xue"),
        ("Hsin Hsing College", "", "Hsin Hsing College.", "Hsin Hsing College."),
        ("Hsin hsing", "Hsin hsing", "Hsin hsing shu chü", "Hsin hsing shu ju"),
    ],
)
def test_a_phrase_is_certain_and_passed_over(text, pinyin, written, expected, local):
    run = Run(f"710 2# $a {written}", *WADE_GILES, using=local("phrases", text=text, pinyin=pinyin))
    assert (run.text("710"), run.status) == (expected, "c")


def test_a_subfield_can_be_added_or_turned_off(local):
    local("steps", subfield="520 $a", steps="MXTXT")
    run = Run(*WADE_GILES, "520 ## $a Hsiao shuo.", using=local("steps", subfield="260 $a", steps=""))
    assert (run.text("520"), run.text("260")) == ("Xiao shuo.", "Pei-ching : $b Ren min chu ban she")


def test_a_word_can_be_taken_off_a_list(local):
    run = Run("710 2# $a Ta Kung Pao", *WADE_GILES, using=local("stoplist", word="Ta Kung Pao", listed="no"))
    assert "Da Gong Bao" in run.proposal("710").alternatives
    assert not Run("710 2# $a Ta Kung Pao", *WADE_GILES).raised("710")


@pytest.mark.parametrize(
    ("table", "word", "line", "before", "after"),
    [
        ("marked-words", "hsien t'i", "245 10 $a Hsien ti", "Xian di", "Xian ti"),
        ("marked-surnames", "T'ou", "100 1# $a Tou, Hsiao-ming.", "Dou, Xiaoming.", "Tou, Xiaoming."),
    ],
)
def test_a_library_can_say_which_reading_is_usual(table, word, line, before, after, home):
    dictionaries = Dictionaries(home)
    assert Run(line, marks="lost").proposal(line[:3]).after == before
    dictionaries.add_local(f"pinyin/{table}", {"word": word})
    using = PinyinRules(dictionaries, Options(home=home, marks="lost"))
    assert Run(line, using=using).proposal(line[:3]).after == after


@pytest.mark.parametrize(
    ("table", "cells"),
    [
        ("syllables", {"wade_giles": "kei", "pinyin": "Gei 3"}),
        ("steps", {"subfield": "520a", "steps": "STD"}),
        ("steps", {"subfield": "520 $a", "steps": "SDT"}),
        ("mxtxt", {"categories": "31", "action": "convert"}),
        ("generics", {"term": "tao", "pinyin": "Dao", "step": "G4"}),
        ("homographs", {"name": "yü-lin", "readings": "Yulin"}),
        ("jwg-kwg", {"syllable": "ka", "languages": "jap"}),
        ("discriminators", {"letters": "kw", "language": "kor", "place": "middle"}),
        ("stoplist", {"word": "Pan Am", "listed": "never"}),
        ("phrases", {"text": "***"}),
        ("usage", {"pinyin": "chu pien", "role": "1"}),
        ("usage", {"pinyin": "zhu", "role": "often"}),
        ("syllables", {"wade_giles": "kei", "pinyin": "gei", "share": "half"}),
    ],
)
def test_a_mistake_names_file_and_line(table, cells, local):
    with pytest.raises(DictionaryError, match=rf"{table}\.tsv, line 3"):
        local(table, **cells)
