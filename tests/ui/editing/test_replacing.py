from tests import samples


def replacing(reviewer, *texts, keys=("Return", "Ctrl+Return")):
    """Find, replace with, tags and subfields."""
    listed = []

    def answer(dialog):
        for text in texts:
            reviewer.type(text)
            reviewer.key("Tab")
        for key in keys:
            listed.append(dialog.summary.full_text)
            reviewer.key(key)

    reviewer.press("Ctrl+H", then=[answer])
    return listed[-1]


def test_source_and_proposed_text_is_replaced_in_one_undo_step(reviewer, opened):
    english = samples.english()
    english["245"]["a"] = "Tang poets."
    export = opened(samples.pure(), english)
    before = export()
    assert replacing(reviewer, "Tang", "Song", "245") == "2 fields in 2 records would change."
    assert [next(line for line in lines if line < "246" and line > "245") for lines in export()] == [
        "245 10 $a Song shi xuan ji.",
        "245 10 $a Song poets.",
    ]
    reviewer.press("Ctrl+Z")
    assert export() == before


def test_a_replaced_heading_is_derived_from_again_and_a_row_can_be_left_out(reviewer, opened):
    export = opened(*(samples.sonata(number, "Piano music") for number in "ab"))

    def answer(dialog):
        for text in ("Piano", "Organ", "6xx", "a"):
            reviewer.type(text)
            reviewer.key("Tab")
        reviewer.key("Return")
        cells = [dialog.table.model().index(0, column) for column in (1, 2)]
        marked = [[extent.of(cell.data()) for extent in dialog.marked_cells.differences(cell)] for cell in cells]
        assert marked == [["Pi", "o"], ["Org"]]
        dialog.table.setFocus()
        reviewer.key("Del")
        reviewer.key("Ctrl+Return")

    reviewer.press("Ctrl+H", then=[answer])
    assert [("$a piano" in str(lines), "$a organ" in str(lines)) for lines in export()] == [
        (True, False),
        (False, True),
    ]


def test_a_question_is_not_decided_unasked_and_nothing_is_replaced_unlisted(reviewer, opened):
    export = opened(samples.mixed())
    before = export()
    assert "wait for review: 1 field" in replacing(reviewer, "cong kan", "cong shu", keys=("Return", "Esc"))
    assert "would change" in replacing(reviewer, "Song", "Tang", keys=("Ctrl+Return", "Esc"))
    assert export() == before


def test_deleting_every_title_is_asked_about(reviewer, opened):
    export = opened(samples.english())
    before = export()

    def answer(dialog):
        reviewer.type("Walden.")
        for key in "Return", "Ctrl+Return", "Esc":
            reviewer.key(key)

    reviewer.press("Ctrl+H", then=[answer, "Return"])
    assert ("The record has no 245" in reviewer.told[-1], export()) == (True, before)
