import pytest
from PySide6.QtCore import Qt

from tests.support import make_record
from tests.ui.pane.samples import chinese, music, other_proposal, text_proposal
from workbench.proposal import Action, Choice, Decision, Item

ACCEPT, KEEP = Decision(Choice.ACCEPT), Decision(Choice.KEEP)


def override(text):
    return Decision(Choice.OVERRIDE, text)


@pytest.mark.parametrize(
    ("key", "decision", "all_alike"),
    [
        ("A", ACCEPT, False),
        ("Return", ACCEPT, False),
        ("R", KEEP, False),
        ("Shift+A", ACCEPT, True),
        ("Shift+R", KEEP, True),
    ],
)
def test_one_key_decides(desk, key, decision, all_alike):
    record, proposals = chinese()
    desk.open(record, proposals)
    desk.press(key)
    assert desk.heard == [("decided", proposals[0].key, decision, all_alike)]


def test_the_buttons_decide_and_say_how_many_are_alike(desk, qtbot):
    record, proposals = chinese()
    desk.open(record, proposals)
    assert desk.buttons == ["Accept", "Edit", "Keep original"]
    desk.pane.set_offers(37, [])
    assert desk.buttons[3:] == ["Accept all 37 alike", "Keep all"]
    for name in ("accept_alike", "keep"):
        qtbot.mouseClick(desk.pane.panel.buttons[name], Qt.MouseButton.LeftButton)
    assert [heard[2:] for heard in desk.heard] == [(ACCEPT, True), (KEEP, False)]


@pytest.mark.parametrize(("key", "all_alike"), [("Return", False), ("Shift+Return", True)])
def test_an_override_is_typed_with_letters_that_are_otherwise_shortcuts(desk, key, all_alike):
    record, proposals = chinese()
    desk.open(record, proposals)
    desk.press("E", "Home")
    desk.type("Rare a1 dhu ")
    assert desk.pane.has_unsaved_edit
    desk.press(key)
    assert desk.heard == [("decided", proposals[0].key, override("Rare a1 dhu Zhongguo wen xue /"), all_alike)]
    assert not desk.pane.has_unsaved_edit


def test_keys_in_a_search_box_decide_nothing(desk):
    desk.open(*chinese())
    desk.search.setFocus()
    desk.type("Are a rA")
    desk.press("Return")
    assert (desk.search.text(), desk.heard) == ("Are a rA", [])


def test_umlaut_and_ayn_have_keys(desk):
    desk.open(*chinese())
    desk.press("E", "Ctrl+U", "Ctrl+'")
    assert desk.text == "Zhongguo wen xue /üʻ"


def test_leftover_wade_giles_and_lost_punctuation_warn_but_can_be_saved(desk):
    desk.open(*chinese())
    desk.press("E", "Backspace")
    desk.type("shih")
    assert "Still Wade-Giles: shih." in desk.note
    assert "“/” is missing" in desk.note
    desk.press("Return")
    assert desk.heard[0][2] == override("Zhongguo wen xue shih")


def test_an_empty_override_is_refused_and_escape_discards_it(desk):
    desk.open(*chinese())
    desk.press("E", "Ctrl+A", "Delete", "Return")
    assert (desk.note, desk.heard) == ("The text cannot be empty.", [])
    desk.press("Esc")
    assert (desk.text, desk.pane.has_unsaved_edit) == ("Zhongguo wen xue /", False)


def test_pasted_lines_become_one_and_no_break_spaces_survive(desk, qapp):
    desk.open(*chinese())
    qapp.clipboard().setText("Zhongguo\u00a0wen\r\nxue /\n")
    desk.press("E", "Ctrl+A", "Ctrl+V", "Return")
    assert desk.heard[0][2] == override("Zhongguo\u00a0wen xue /")


def test_typing_survives_a_refresh_and_a_visit_to_another_record(desk):
    desk.open(*chinese())
    desk.press("E")
    desk.type("x")
    desk.open(*chinese())
    desk.type("y")
    desk.open(*music())
    assert not desk.pane.has_unsaved_edit
    desk.open(*chinese())
    assert (desk.text, desk.pane.has_unsaved_edit) == ("Zhongguo wen xue /xy", True)


def test_the_selection_stays_until_a_change_is_saved_or_discarded(desk):
    desk.open(*chinese())
    desk.press("Space", "Down")
    assert "Save your change" in desk.note
    assert desk.heard == []


def test_offers_are_tried_by_number_and_never_applied_unasked(desk):
    record, proposals = chinese()
    desk.open(record, proposals, current=1)
    desk.pane.set_offers(1, ["ed. by Wang Pan.", "edited by Wang Pan."])
    assert [offer.value for offer in desk.pane.editor.offers] == ["edited by Wang Ban.", "ed. by Wang Pan."]
    assert desk.text == "edited by Wang Pan."
    desk.press("1")
    assert (desk.text, desk.heard) == ("edited by Wang Ban.", [])
    desk.press("2", "A")
    assert desk.heard[0][2] == Decision(Choice.PICK, "ed. by Wang Pan.")


def test_the_safe_parts_are_offered(desk):
    record = make_record("245 10 $a Chung-kuo : T'ang poems")
    desk.open(record, [text_proposal(record, 1, 0, "Zhongguo : Tang poems", partial="Zhongguo : T'ang poems")])
    desk.press("1", "A")
    assert desk.heard[0][2] == Decision(Choice.PICK, "Zhongguo : T'ang poems")


def test_an_overridden_item_shows_its_text_and_can_be_taken_back(desk):
    record, proposals = chinese()
    desk.open(record, [Item(proposals[0], override("Zhongguo wenxue /"))])
    assert desk.text == "Zhongguo wenxue /"
    desk.press("U", "1", "A")
    assert desk.heard == [("reopened", proposals[0].key, False), ("decided", proposals[0].key, ACCEPT, False)]


def test_any_subfield_is_corrected_by_keyboard(desk):
    record, proposals = chinese()
    desk.open(record, proposals, current=1)
    desk.press("Down", "Down", "Down", "A", "R")
    assert desk.heard == [("item_chosen", proposals[2].key)]
    desk.press("E", "Backspace", "Backspace")
    desk.type("1.")
    desk.press("Return")
    assert desk.heard[1:] == [("corrected", 2, 2, "1991.")]


def test_a_correction_that_changes_nothing_is_not_reported(desk):
    desk.open(make_record("245 10 $a Title."), [])
    desk.press("Down", "E", "Return")
    assert (desk.text, desk.heard) == ("Title.", [])


def test_a_notice_is_acknowledged_or_its_subfield_corrected(desk):
    record = make_record("245 10 $a Title")
    notice = other_proposal(Action.NOTICE, 1, 0, tag="245", code="a")
    desk.open(record, [notice])
    assert desk.buttons == ["Acknowledge", "Correct"]
    desk.press("R", "A", "E", ".", "Return")
    assert desk.heard == [("decided", notice.key, ACCEPT, False), ("corrected", 1, 0, "Title.")]


@pytest.mark.parametrize("action", list(Action))
@pytest.mark.parametrize("key", ["A", "Shift+A"])
def test_every_kind_of_proposal_can_be_accepted(desk, action, key):
    record = make_record("246 1# $a Title : $b other.")
    values = {Action.REPLACE_TEXT: "another.", Action.SET_INDICATORS: "14"}
    subfield = 1 if action in (Action.REPLACE_TEXT, Action.REMOVE_SUBFIELD) else None
    proposal = other_proposal(action, 1, subfield, tag="246", after=values.get(action, "246 14 $a Title"))
    desk.open(record, [proposal])
    assert desk.pane.comparison.selected_row is not None
    desk.press(key)
    assert desk.heard == [("decided", proposal.key, ACCEPT, key != "A")]


def test_indicators_are_two_characters(desk):
    desk.open(make_record("600 10 $a Name."), [other_proposal(Action.SET_INDICATORS, 1, before="10", after="14")])
    desk.press("E", "Backspace", "Return")
    assert "two characters" in desk.note
    desk.press("#", "Return")
    assert ("second indicator of a 600 cannot be #" in desk.note, desk.heard) == (True, [])
    desk.press("Return")
    assert [heard[2] for heard in desk.heard] == [override("1 ")]


def test_editing_a_382_completes_terms_and_recomputes_totals(desk):
    desk.open(*music())
    assert desk.buttons == ["Accept", "Edit", "Reject"]
    desk.press("E", "Home", *["Right"] * len("382 01 "))
    desk.type("$a harpsich $n 2 ")
    desk.press(*["Left"] * len(" $n 2 "), "Tab")
    expected = "382 01 $a harpsichord $n 2 $a cello $n 1 $a piano $n 1 $s 4 $2 lcmpt"
    assert desk.note == f"Will be saved as: {expected}"
    desk.press("Return")
    assert desk.heard[0][2] == override(expected)


def test_an_unknown_medium_is_saved_only_when_insisted_on(desk):
    desk.open(*music())
    desk.press("E", "Ctrl+A")
    desk.type("382 01 $a violen $n 1 $2 lcmpt")
    desk.press("Return")
    assert ("“violen” is not" in desk.note, desk.pane.editor.offers[0].label, desk.heard) == (True, "violin", [])
    desk.press("Return")
    assert desk.heard[0][2] == override("382 01 $a violen $n 1 $s 1")


def test_a_line_that_is_no_field_is_refused(desk):
    desk.open(*music(), current=1)
    desk.press("E", "Home", "Delete", "Return")
    assert "two indicators" in desk.note
    assert desk.heard == []


def test_a_withdrawn_item_says_so_and_cannot_be_decided(desk):
    record, (medium, genre) = music()
    desk.open(record, [Item(medium, KEEP), Item(genre, withdrawn=True)], current=1)
    desk.press("A", "R", "E")
    assert "Withdrawn" in desk.pane.panel.chip.text
    assert (desk.heard, desk.buttons, desk.pane.editor.is_typing) == ([], [], False)


def test_no_key_decides_while_a_message_is_shown(desk):
    desk.open(*chinese())
    desk.pane.show_message("All <b>done</b>")
    assert not any(desk.pane.action(name).isEnabled() for name in ("accept", "edit", "keep", "accept_alike", "reopen"))
    assert desk.pane.message.textFormat() == Qt.TextFormat.PlainText
