from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QLabel

from tests.support import make_record
from tests.ui.pane.samples import chinese, contents, other_proposal, text_proposal
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Choice, Decision, Item, Job
from workbench.ui.pane.cell_layout import CellLayout, Look
from workbench.ui.pane.cells import Run
from workbench.ui.theme import DARK, LIGHT, record_font

LEFT = Qt.MouseButton.LeftButton


def point_in(box, position):
    cursor = box.textCursor()
    cursor.setPosition(len(box.text[:position].encode("utf-16-le")) // 2)  # Qt counts UTF-16 units
    return box.cursorRect(cursor).center()


def selected_area(desk):
    view = desk.pane.comparison
    return view.area_of(view.selected_row, 0)


def in_view(desk):
    return desk.pane.comparison.viewport().rect().contains(selected_area(desk))


def test_a_word_is_switched_by_key_and_back(desk):
    desk.open(*chinese())
    desk.press("Right", "Right", "Space")
    assert desk.text == "Zhongguo wen hsüeh /"
    assert "hsüeh" in desk.note
    desk.press("Space")
    assert (desk.text, desk.pane.has_unsaved_edit) == ("Zhongguo wen xue /", False)


def test_switching_every_word_back_keeps_the_original(desk):
    desk.open(*chinese(), current=1)
    desk.press("Space", "A")
    assert desk.heard[0][2] == Decision(Choice.KEEP)


def test_a_word_is_switched_by_ctrl_click_after_characters_outside_the_bmp(desk, qtbot):
    record = make_record("245 10 $a 𠮷𠮷𠮷𠮷𠮷 T'ang shih hsüan")
    desk.open(record, [text_proposal(record, 1, 0, "𠮷𠮷𠮷𠮷𠮷 Tang shi xuan")])
    box = desk.pane.editor.box
    qtbot.mouseClick(
        box.viewport(), LEFT, Qt.KeyboardModifier.ControlModifier, point_in(box, desk.text.index("shi") + 1)
    )
    assert desk.text == "𠮷𠮷𠮷𠮷𠮷 Tang shih xuan"


def test_a_word_is_switched_while_typing(desk):
    desk.open(*chinese())
    desk.press("E", "Home", "Ctrl+T")
    assert desk.text == "Chung-kuo wen xue /"


def test_categories_colour_while_typing(desk):
    desk.open(*chinese())
    desk.press("E", "Ctrl+A")
    desk.type("shih zhong chao mang rose")
    marks = desk.pane.editor.box.marks(Extent(0, len(desk.text)))
    assert [extent.of(desk.text) for extent, _ in marks] == ["shih", "zhong", "chao", "mang"]
    assert len({mark.fill.name() for _, mark in marks}) == 4
    assert len({(mark.thickness, mark.ink.textureImage().width()) for _, mark in marks}) == 4


def test_each_880_character_is_shown_with_its_syllable(desk):
    desk.open(*chinese())
    strip = desk.pane.editor.gloss
    assert strip.isVisible()
    assert [(each.characters, each.syllable.lower()) for each in strip.glosses[2:]] == [("文", "wen"), ("學", "xue")]


def test_a_long_note_opens_at_its_doubtful_word(desk):
    desk.open(*contents())
    for number in (90, 120, 90):
        view, box = desk.pane.comparison, desk.pane.editor.box
        assert view.rows[view.selected_row].original.runs[0].text.startswith(f"{number}. Poems")
        assert in_view(desk)
        assert box.word.of(desk.text) == "Tang"
        assert box.viewport().rect().contains(point_in(box, box.word.start))
        desk.press("D")


def test_the_doubtful_word_stays_in_view_through_zoom_and_resizing(desk, qapp):
    desk.open(*contents())
    height = selected_area(desk).height()
    desk.pane.set_zoom(1.6)
    desk.resize(800, 560)
    qapp.processEvents()
    assert in_view(desk)
    assert selected_area(desk).height() > height


def test_a_record_opens_with_room_to_read_on_from_its_item(desk):
    record = make_record(*[f"035 ## $a {number}" for number in range(9)], *["500 ## $a T'ang shih"] * 30)
    desk.open(record, [text_proposal(record, 10, 0, "Tang shi")])
    assert 0 < selected_area(desk).top() < desk.pane.comparison.height() / 2


def test_the_end_of_a_long_record_can_be_scrolled_to(desk):
    desk.open(*contents())
    desk.press(*["PgDown"] * 20)
    view = desk.pane.comparison
    assert view.viewport().rect().contains(view.area_of(len(view.rows) - 1, 0))
    assert not in_view(desk)


def test_a_row_is_as_tall_as_its_longer_side(desk):
    record = make_record("245 10 $a Short", "500 ## $a Next")
    desk.open(record, [text_proposal(record, 1, 0, "much longer " * 18, job=Job.CJK)])
    view = desk.pane.comparison
    original, proposed = (view.area_of(view.selected_row + 1, side) for side in (0, 1))
    assert original.top() == proposed.top() > selected_area(desk).top() + 3 * original.height()


def test_a_click_chooses_an_item_and_a_double_click_corrects_a_subfield(desk, qtbot):
    record, proposals = chinese()
    desk.open(record, proposals)
    view = desk.pane.comparison
    area = view.area_of(len(view.rows) - 1, 1)
    qtbot.mouseClick(view.viewport(), LEFT, pos=area.topLeft() + QPoint(30, 8))
    assert desk.heard == [("item_chosen", proposals[2].key)]
    for click in (qtbot.mouseClick, qtbot.mouseDClick):
        click(view.viewport(), LEFT, pos=area.bottomRight() - QPoint(2, 8))
    assert (desk.text, desk.pane.editor.is_typing) == ("1990.", True)


def test_unchanged_fields_are_folded_until_a_key_or_a_click_opens_them(desk, qtbot):
    desk.open(*chinese())
    view = desk.pane.comparison
    assert [row.original.head[:3] for row in view.rows] == ["▸", "880", "245", "260"]
    desk.press("H")
    assert [row.original.head[:3] for row in view.rows] == ["LDR", "008", "880", "245", "260"]
    desk.press("H")
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.area_of(0, 0).center())
    assert view.rows[0].original.head == "LDR"


def test_no_line_is_drawn_through_record_text(qapp):
    look = Look(LIGHT, record_font())
    assert not any(style.fontStrikeOut() for style in look.tones.values())
    assert max(look.marks.removed.heights) < 0.2


def test_record_text_is_never_markup(desk, qapp):
    text = "<b>R&D</b> <img src=x> " * 20
    record = make_record("245 10 $a Title")
    proposal = text_proposal(record, 1, 0, "Other", alternatives=(text,))._replace(reason=text * 3, rule=text)
    desk.pane.show_record(record, [Item(proposal)], proposal.key, text, [text * 3], None)
    qapp.processEvents()
    assert {label.textFormat() for label in desk.pane.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    for widget in (desk.pane.heading, desk.pane.editor.offer_list.buttons[0]):
        tooltip = QTextDocument()
        tooltip.setHtml(widget.toolTip())
        assert tooltip.toPlainText() == text
    assert desk.width() == 1000


def test_controls_have_accessible_names(desk):
    desk.open(*chinese(), current=1)
    controls = [*desk.pane.findChildren(QAbstractButton), *desk.pane.findChildren(QAbstractScrollArea)]
    assert all(control.accessibleName() for control in controls if control.isVisible())
    assert "245 $c" in desk.pane.comparison.accessibleDescription()


def test_a_replaced_field_is_marked_on_both_sides(desk):
    record = make_record("100 1# $6 880-01 $a Name.")
    desk.open(record, [other_proposal(Action.REPLACE_FIELD, 1, after="100 1# $6 880-02 $a Name.")])
    row = next(row for row in desk.pane.comparison.rows if row.field == 1)
    assert [run.against for run in row.runs] == ["880-02", None, "880-01", None]


def test_the_theme_reaches_the_record(desk):
    desk.open(*chinese())
    desk.pane.set_theme(DARK)
    image = desk.pane.comparison.viewport().grab().toImage()
    assert image.pixelColor(image.width() - 2, image.height() - 2).name() == DARK.surface


def test_right_to_left_subfields_keep_their_order_and_read_their_own_way(qapp, dictionaries):
    typeset = CellLayout(
        (Run("a", "ספר הזהר"), Run("b", "𠮷 פירוש")), True, Look(LIGHT, record_font()), 800, dictionaries
    )
    first, second = typeset.extents

    def left(start, end):
        return min(box.left() for box in typeset.ruler.boxes(start, end))

    assert left(*first) < left(*second)
    assert left(first.start, first.start + 3) > left(first.end - 4, first.end)
    assert typeset.run_at(typeset.ruler.boxes(second.end - 5, second.end)[0].center())[0].code == "b"
