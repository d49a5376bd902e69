"""A record and its items as the rows of the side-by-side view."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from pymarc import Field, Record

from workbench.cjk.new_pairs import character_sets, linked, occurrence_numbers
from workbench.cjk.pairing import partners
from workbench.fieldline import from_line
from workbench.pinyin.field_987 import marker_index
from workbench.proposal import Action, Item, Job
from workbench.review.corrections import LEADER_TAG, field_order, is_gap, source_line
from workbench.review.editing.draft import subfields_of
from workbench.ui.pane.cells import (
    Cell,
    FieldRow,
    Run,
    Selectable,
    Tone,
    field_cell,
    head_of,
    marked_against,
    selectable_of,
    verdict_of,
)
from workbench.ui.pane.correction_rows import corrected_rows, deleted_row
from workbench.ui.pane.wording import State, state_of, summary
from workbench.ui.pane.words import LONG, Extent, passages

_IN_THE_FIELD = set(Action) - {Action.ADD_FIELD, Action.NOTICE}  # proposals that show in their field's own row


Doubts = Callable[[Item], Sequence[int]]  # offsets into the item's original subfield


def places(rows: Sequence[FieldRow]) -> list[Selectable]:
    """Everything selectable, in reading order."""
    return list(dict.fromkeys(run.place for row in rows for run in row.runs if run.place))


def build_rows(
    record: Record, items: Sequence[Item], marker: Field | None, doubts: Doubts, hide_unchanged: bool = False
) -> list[FieldRow]:
    """Fields in source order, each 880 above its partner and each addition under the field it came from."""
    by_field: defaultdict[int | None, list[Item]] = defaultdict(list)
    corrections: defaultdict[int | None, list[Item]] = defaultdict(list)
    for item in _as_if_accepted(items):
        (corrections if item.proposal.is_correction else by_field)[item.proposal.field].append(item)
    loose = [item for item in by_field[None] if item.proposal.action is Action.ADD_FIELD]
    loose.sort(key=lambda item: item.proposal.tag)
    rows = [_item_row(item) for item in by_field[None] if item not in loose]
    if not hide_unchanged or corrections[None]:
        leader = [_whole_row(LEADER_TAG, str(record.leader))]
        rows += (
            corrected_rows(leader, corrections[None][0].proposal.before, corrections[None])
            if corrections[None]
            else leader
        )
    script_of = partners(record)
    scripts = set(script_of.values())
    numbers = occurrence_numbers(record, [item.proposal for item in items])
    old_marker = marker_index(record) if marker else None
    for index in field_order(record, items):
        field = record.fields[index]
        if is_gap(field):
            rows += map(deleted_row, corrections[index])
        if index in scripts or is_gap(field):
            continue
        while loose and field.tag != "880" and loose[0].proposal.tag < field.tag:
            rows.append(_item_row(loose.pop(0)))
        pair = [script_of[index], index] if index in script_of else [index]
        own = [item for each in pair for item in by_field[each]]
        mended = [each for each in pair if corrections[each]]
        if hide_unchanged and not own and not mended and field.tag != "245" and index != old_marker:
            continue
        is_long = index != old_marker and sum(len(value) for _, value in field.subfields) > LONG
        sides = [_field_rows(each, record.fields[each], by_field[each], is_long, doubts) for each in pair]
        if marker and index == old_marker:
            sides[-1] = _replaced(sides[-1], marker, None)
        for each in mended:
            side, was = pair.index(each), source_line(record, items, each)
            is_proposed = each == old_marker or any(item.proposal.action in _IN_THE_FIELD for item in by_field[each])
            sides[side] = corrected_rows(sides[side], was, corrections[each], is_proposed)
        rows += _stacked(sides, is_whole=bool(mended))
        rows += [_item_row(item)._replace(joined=True) for item in own if not _is_inline(item, own)]
        rows += [row for item in own if item.proposal.pairs for row in _pair_rows(record, index, item, numbers[index])]
    rows += map(_item_row, loose)
    if marker and old_marker is None:
        rows.append(FieldRow(Cell(), field_cell(marker, Run("", "", state=State.APPLIED)), added=True))
    return rows


def _as_if_accepted(items: Sequence[Item]) -> Iterator[Item]:
    """The further CJK fixes that an open item would make are shown with its suggestion."""
    waiting = {item.proposal.key for item in items if item.is_open and item.proposal.job is Job.CJK}
    for item in items:
        yield item._replace(withdrawn=False) if waiting.intersection(item.proposal.derived_from) else item


def text_item(items: Sequence[Item], field: int | None, subfield: int | None) -> Item | None:
    """The rule's item that holds a subfield's text."""
    found = (
        item
        for item in items
        if item.proposal.action is Action.REPLACE_TEXT
        and (item.proposal.field, item.proposal.subfield) == (field, subfield)
        and not item.withdrawn
        and not item.proposal.is_correction
    )
    return next(found, None)


def _is_inline(item: Item, items: Sequence[Item]) -> bool:
    return item is text_item(items, item.proposal.field, item.proposal.subfield)


def _whole_row(head: str, text: str) -> FieldRow:
    cell = Cell(head, (Run("", text, Tone.QUIET),))
    return FieldRow(cell, cell)


def _item_row(item: Item) -> FieldRow:
    """A new field, or a line about any other item that is not shown in its subfield."""
    proposal, value = item.proposal, item.shown
    model = Run("", "", Tone.NOTE, selectable_of(proposal), state=state_of(item))
    verdict = (verdict_of(item),) if item.decision or item.withdrawn else ()
    if proposal.action is not Action.ADD_FIELD:
        return FieldRow(Cell(), Cell("", (model._replace(text=summary(item)), *verdict)))
    cell = field_cell(from_line(value or proposal.after), model._replace(tone=Tone.PLAIN if value else Tone.STRUCK))
    return FieldRow(Cell(), cell._replace(runs=cell.runs + verdict), added=bool(value))


def _pair_rows(record: Record, index: int, item: Item, number: int) -> Iterator[FieldRow]:
    """What else a romanization writes: the 880 if it is new, each $6, and the 066."""
    if (value := item.shown) is None:
        return
    model = Run("", "", place=selectable_of(item.proposal))
    roman, script = linked(from_line(value), record.fields[index], number)
    if record.fields[index].tag != "880":
        yield FieldRow(Cell(), field_cell(script, model), joined=True, added=True)
    note = f"Linked by $6 {roman['6']} and $6 {script['6']}" + (", with 066 $c $1" if character_sets(record) else "")
    yield FieldRow(Cell(), Cell("", (model._replace(text=note, tone=Tone.NOTE),)), joined=True)


def _field_rows(index: int, field: Field, items: Sequence[Item], is_long: bool, doubts: Doubts) -> list[FieldRow]:
    standing = {item.proposal.action: item for item in items if item.shown is not None}
    head = new_head = head_of(field)
    if item := standing.get(Action.SET_INDICATORS):
        new_head = f"{field.tag} {(item.shown or '').replace(' ', '#')}"
    is_removed = Action.REMOVE_FIELD in standing
    decided: dict[str | None, Item] = {item.proposal.key: item for item in items if item.decision}
    rows, originals, proposed = [], list[Run](), list[Run]()
    for old, new in _runs(index, field, items, is_long, doubts):
        if is_long and originals and (old.start or originals[-1].text.rstrip().endswith("--")):
            rows.append(FieldRow(Cell(head, tuple(originals)), Cell(new_head, tuple(proposed)), index))
            head, new_head, originals, proposed = "", "", [], []
        originals.append(old)
        proposed.append(new._replace(tone=Tone.STRUCK) if is_removed else new)
        if not is_long and new.place and (item := decided.get(new.place.key)):
            proposed.append(verdict_of(item))
    rows.append(FieldRow(Cell(head, tuple(originals)), Cell(new_head, tuple(proposed)), index))
    if item := standing.get(Action.REPLACE_FIELD):
        return _replaced(rows, from_line(item.shown or ""), selectable_of(item.proposal))
    return rows


def _runs(index: int, field: Field, items: Sequence[Item], is_long: bool, doubts: Doubts) -> Iterator[tuple[Run, Run]]:
    """Each subfield or passage, as it was and as proposed."""
    removed = {
        item.proposal.subfield
        for item in items
        if item.proposal.action is Action.REMOVE_SUBFIELD and item.shown is not None
    }
    is_control = field.is_control_field()
    for number, (code, before) in enumerate(subfields_of(field)):
        subfield = None if is_control else number
        item = text_item(items, index, subfield) if items else None
        after = (item.shown if item else None) or before
        place = selectable_of(item.proposal) if item else None if is_control else Selectable(None, index, subfield)
        tinted = item is not None and item.proposal.job is Job.PINYIN
        old_tone = Tone.QUIET if not item and code in ("", "6") else Tone.PLAIN
        new_tone = Tone.STRUCK if number in removed else Tone.PLAIN if item else Tone.QUIET
        if not item and not is_long:
            yield Run(code, before, old_tone, place), Run(code, before, new_tone, place)
            continue
        cut = passages(before, after) if is_long else [(Extent(0, len(before)), Extent(0, len(after)))]
        state = state_of(item) if item else None
        # In a long subfield, only the doubtful passages carry the question mark.
        starts = [there.start for there, _ in cut]
        signed = {starts[bisect_right(starts, offset) - 1] for offset in doubts(item)} if item and cut[1:] else None
        for (start, end), here in cut:
            old, new = before[start:end], here.of(after)
            marked = item is not None and not tinted and old != new
            shown_code = "" if start else code
            sign = state if start in (signed or (0,)) else None
            yield (
                Run(shown_code, old, old_tone, place, start, tinted, new if marked else None),
                Run(shown_code, new, new_tone, place, start, tinted, old if marked else None, sign),
            )


def _replaced(rows: list[FieldRow], new: Field, place: Selectable | None) -> list[FieldRow]:
    """The rows of a field with another in its stead, each subfield marked against the one in its place."""
    originals = tuple(run for row in rows for run in row.original.runs)
    proposed = field_cell(new, Run("", "", place=place))
    original = Cell(rows[0].original.head, marked_against(originals, proposed.runs))
    return [FieldRow(original, proposed._replace(runs=marked_against(proposed.runs, originals)), rows[0].field)]


def _stacked(sides: list[list[FieldRow]], is_whole: bool) -> list[FieldRow]:
    """An 880 above its partner: passage above passage, where both have as many."""
    if len(sides) == 1:
        return sides[0]
    if len(sides[0]) == len(sides[1]) and not is_whole:
        groups = list(zip(*sides, strict=True))
    else:
        groups = [(row,) for side in sides for row in side]
    return [row._replace(joined=True) if number else row for group in groups for number, row in enumerate(group)]
