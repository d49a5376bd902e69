import unicodedata

import pytest

from tests.support import make_record
from workbench.options import Marks, Options
from workbench.pinyin.job import PinyinRules
from workbench.tables import Dictionaries


@pytest.fixture(scope="module")
def rules():
    return PinyinRules(Dictionaries(), Options(marks=Marks.LOST))


@pytest.fixture
def draft_of(rules):
    def draft(*lines, text=None):
        """The draft of the first proposal, as it was suggested or with another text."""
        record = make_record(*lines)
        return rules.drafts(record).draft(rules.examine(record).proposals[0], text)

    return draft


def spot_at(draft, written, occurrence=0):
    return [spot for spot in draft.spots if spot.original.of(draft.original) == written][occurrence]


def pick(draft, written, text, occurrence=0):
    spot = spot_at(draft, written, occurrence)
    return draft.pick(spot, [option.text for option in draft.options(spot)].index(text))


def test_a_syllable_lists_all_its_readings_with_characters_and_likelihoods(draft_of):
    draft = draft_of("100 1# $a Chu, Tien-wen.")
    options = draft.options(spot_at(draft, "Chu"))
    assert {option.text for option in options} == {"zhu", "chu", "ju", "qu"}
    assert (options[0].text, options[0].characters[0]) == ("zhu", "朱")
    likelihoods = [option.likelihood for option in options]
    assert (sum(likelihoods), likelihoods) == (pytest.approx(1), sorted(likelihoods, reverse=True))


def test_a_pick_ranks_what_follows_again(draft_of):
    draft = draft_of("245 10 $a Hsin chuan tung.")
    assert draft.text == "Xin chuan tong."
    assert pick(draft, "chuan", "zhuan").text == "Xin zhuan dong."


def test_a_pick_leaves_what_the_reviewer_has_read_past(draft_of):
    assert (
        pick(draft_of("245 10 $a Hsin chuan tung.", text="Xin zhuan dong."), "tung", "tong").text == "Xin zhuan tong."
    )


def test_a_pick_keeps_a_later_one(draft_of):
    draft = pick(draft_of("245 10 $a Hsin chuan tung."), "tung", "tong")
    assert pick(draft, "chuan", "zhuan").text == "Xin zhuan tong."


def test_a_pick_respells_its_word(draft_of):
    draft = draft_of("100 1# $a Wang, Chien-ko.", text="Wang, Jianke.")
    assert pick(pick(draft, "ko", "ge"), "Chien", "qian").text == "Wang, Qian'ge."


def test_division_and_capitals_can_be_picked_and_outlast_a_change_of_sound(draft_of):
    draft = draft_of("245 10 $a Tai-pei shih chih.", text="Taibei Shi zhi.")
    spot = next(spot for spot in draft.spots if spot.syllable is None)
    plain = draft.pick(spot, len(draft.options(spot)) - 1)
    assert plain.text == "Taibei shi zhi."
    assert pick(plain, "chih", "chi").text == "Taibei shi chi."


def test_text_that_the_rules_did_not_write_is_kept(draft_of):
    draft = draft_of("245 10 $a Chung-kuo chu tan shih : $b x.", text="ZHONG GUO [sic] zhu dan shih :")
    assert pick(draft, "tan", "tan").text == "ZHONG GUO [sic] zhu tan shih :"


def test_a_syllable_that_was_left_in_wade_giles_can_be_picked(draft_of):
    draft = draft_of("245 10 $a Hsin chih tan.", text="Xin chih tan.")
    assert spot_at(draft, "chih").written is None
    assert pick(draft, "chih", "zhi").text.startswith("Xin zhi ")


def test_a_pick_beside_a_miskeyed_word_leaves_that_word(draft_of):
    draft = draft_of("245 10 $a Shih cheng fu túng chi nien chien.")
    assert " tong qi " in pick(draft, "chi", "qi").text


def test_a_picked_umlaut_takes_the_form_of_the_record(draft_of):
    note = unicodedata.normalize("NFD", "500 ## $a Préface.")
    draft = pick(draft_of("100 1# $a Lu, Hsiu-lien.", note, text="Lu, Xiulian."), "Lu", "lü")
    assert (draft.text, spot_at(draft, "Lu").written) == ("Lu\u0308, Xiulian.", "lü")


def test_a_reading_that_the_880_rules_out_is_still_listed(draft_of):
    draft = draft_of("100 1# $6 880-01 $a Chu, Hsi.", "880 1# $6 100-01 $a 朱熹.")
    assert (draft.doubts, draft.options(draft.spots[0])[0].characters) == ([], "朱")
    assert pick(draft, "Chu", "qu").text == "Qu, Xi."


def test_each_title_of_a_long_note_is_settled_by_itself(draft_of):
    draft = draft_of("505 0# $a " + " -- ".join(["Hsin chu tan"] * 30), text=" -- ".join(["Xin zhu dan"] * 30))
    titles = pick(pick(draft, "tan", "tan", 20), "chu", "ju", 20).text.split(" -- ")
    assert titles == ["Xin zhu dan"] * 20 + ["Xin ju tan"] + ["Xin zhu dan"] * 9


def test_picking_what_stands_settles_the_doubt(draft_of):
    draft = draft_of("100 1# $a Chang, Chien-ko.")
    while draft.doubts:
        spot = draft.doubts[0]
        text, draft = draft.text, pick(draft, spot.original.of(draft.original), spot.written)
    assert draft.text == text
