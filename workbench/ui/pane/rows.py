"""This module turns a record and its items into the rows of the side-by-side view."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from pymarc import Field, Record

from workbench.cjk.new_pairs import link_pair, occurrence_numbers
from workbench.cjk.pairing import partners
from workbench.fieldline import from_line
from workbench.pinyin.field_987 import marker_index
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Item, Job, Level
from workbench.review.corrections import LEADER_TAG, field_order, is_gap, source_line
from workbench.review.editing.editable_record import subfields_of
from workbench.ui.pane.cells import (
    Cell,
    FieldRow,
    Run,
    Selectable,
    Tone,
    field_cell,
    head_of,
    selectable_of,
    state_run,
    with_differences,
)
from workbench.ui.pane.correction_rows import corrected_rows, deleted_row
from workbench.ui.pane.doubts import Doubt
from workbench.ui.pane.wording import State, state_of, summary
from workbench.ui.pane.words import LONG_TEXT_LENGTH, changed_words, segments

_IN_FIELD_ACTIONS = set(Action) - {Action.ADD_FIELD, Action.NOTICE}  # these show in their field's own row
_OF_MUSIC = ("047", "048", "240", "382", "500", "511", "650")
Doubts = Callable[[Item], Sequence[Doubt]]


def selectables(rows: Sequence[FieldRow]) -> list[Selectable]:
    """Return everything that can be selected, from top to bottom."""
    return list(dict.fromkeys(run.selectable for row in rows for run in row.runs if run.selectable))


def build_rows(record: Record, items: Sequence[Item], marker: Field | None, doubts: Doubts) -> list[FieldRow]:
    """Return the fields in source order, each 880 above its partner and each new field under its source field.

    `marker` is the 987 that an export would write.
    """
    by_field: defaultdict[int | None, list[Item]] = defaultdict(list)
    corrections: defaultdict[int | None, list[Item]] = defaultdict(list)
    for item in _as_if_accepted(items):
        (corrections if item.proposal.is_correction else by_field)[item.proposal.field].append(item)
    # A new field that has no source field is shown in tag order.
    sourceless = [item for item in by_field[None] if item.proposal.action is Action.ADD_FIELD]
    sourceless.sort(key=lambda item: item.proposal.tag)
    rows = [_item_row(item) for item in by_field[None] if item not in sourceless]
    leader = Cell(LEADER_TAG, (Run("", str(record.leader), Tone.QUIET),))
    if corrections[None]:
        rows += corrected_rows([FieldRow(leader, leader)], corrections[None][0].proposal.before, corrections[None])
    else:
        rows.append(FieldRow(leader, leader, is_unchanged=True))
    script_of = partners(record)
    paired_880s = set(script_of.values())
    numbers = occurrence_numbers(record, [item.proposal for item in items])
    never_folded = _tags_in_view(items)
    old_marker = marker_index(record) if marker else None
    for index in field_order(record, items):
        field = record.fields[index]
        if is_gap(field):
            rows += map(deleted_row, corrections[index])
        if index in paired_880s or is_gap(field):
            continue
        while sourceless and field.tag != "880" and sourceless[0].proposal.tag < field.tag:
            rows.append(_item_row(sourceless.pop(0)))
        pair = [script_of[index], index] if index in script_of else [index]
        pair_items = [item for member in pair for item in by_field[member]]
        corrected = [member for member in pair if corrections[member]]
        is_unchanged = not pair_items and not corrected and field.tag not in never_folded and index != old_marker
        is_long = index != old_marker and sum(len(value) for _, value in field.subfields) > LONG_TEXT_LENGTH
        stack = {
            member: _field_rows(member, record.fields[member], by_field[member], is_long, doubts) for member in pair
        }
        if marker and index == old_marker:
            stack[index] = _replacement_rows(stack[index], marker, None)
        for member in corrected:
            changes = member == old_marker or any(
                item.proposal.action in _IN_FIELD_ACTIONS for item in by_field[member]
            )
            source = source_line(record, items, member)
            stack[member] = corrected_rows(stack[member], source, corrections[member], has_proposals=changes)
        stacked = _stack_pair(list(stack.values()), may_interleave=not corrected)
        rows += [row._replace(is_unchanged=True) for row in stacked] if is_unchanged else stacked
        rows += [_item_row(item)._replace(joined=True) for item in pair_items if not _is_inline(item, pair_items)]
        for item in pair_items:
            if item.proposal.pairs and item.shown is not None and field.tag != "880":
                rows.append(_new_880_row(field, item, numbers[index]))
    rows += map(_item_row, sourceless)
    if marker and old_marker is None:
        rows.append(FieldRow(Cell(), field_cell(marker, Run("", "", state=State.APPLIED)), added=True))
    return rows


def _tags_in_view(items: Sequence[Item]) -> tuple[str, ...]:
    """Return the tags that are never folded: the title, and for a question of music the fields that can answer it."""
    asks_of_music = any(item.proposal.job is Job.MUSIC and item.proposal.level is Level.REVIEW for item in items)
    return ("245", *_OF_MUSIC) if asks_of_music else ("245",)


def _as_if_accepted(items: Sequence[Item]) -> Iterator[Item]:
    """Yield the items, but with the CJK fixes and 880s that depend on an open item restored, to show with it."""
    waiting = {p.key for item in items if item.is_open and ((p := item.proposal).job is Job.CJK or p.adds_script)}
    for item in items:
        yield item._replace(withdrawn=False) if waiting.intersection(item.proposal.derived_from) else item


def text_item(items: Sequence[Item], field: int | None, subfield: int | None) -> Item | None:
    """Return the item in which a rule replaces a subfield's text, if there is one."""
    matches = (
        item
        for item in items
        if item.proposal.action is Action.REPLACE_TEXT
        and (item.proposal.field, item.proposal.subfield) == (field, subfield)
        and not item.withdrawn
        and not item.proposal.is_correction
    )
    return next(matches, None)


def _is_inline(item: Item, items: Sequence[Item]) -> bool:
    """Return whether the field's own row shows the item, so that it needs no line to describe it."""
    field = item.proposal.field
    return item is text_item(items, field, item.proposal.subfield) or item is _replacing_item(items, field)


def _replacing_item(items: Sequence[Item], field: int | None) -> Item | None:
    """Return the item whose new field is shown in place of this one, if there is one."""
    replacing = (item for item in reversed(items) if item.proposal.action is Action.REPLACE_FIELD)
    return next((item for item in replacing if item.proposal.field == field and item.shown is not None), None)


def _item_row(item: Item) -> FieldRow:
    """Return the row of a new field, or a line that describes an item which is not shown in its subfield."""
    proposal, value = item.proposal, item.shown
    template = Run("", "", Tone.NOTE, selectable_of(proposal), state=state_of(item))
    state_note = (state_run(item),) if item.decision or item.withdrawn else ()
    if proposal.action is not Action.ADD_FIELD:
        return FieldRow(Cell(), Cell("", (template._replace(text=summary(item)), *state_note)))
    cell = field_cell(from_line(value or proposal.after), template._replace(tone=Tone.PLAIN if value else Tone.DROPPED))
    return FieldRow(Cell(), cell._replace(runs=cell.runs + state_note), added=bool(value))


def _new_880_row(field: Field, item: Item, occurrence: int) -> FieldRow:
    """Return the row of the 880 that keeps the characters of a field which is being romanized."""
    _, script = link_pair(from_line(item.shown or ""), field, occurrence)
    return FieldRow(Cell(), field_cell(script, Run("", "", Tone.QUIET)), joined=True, added=True)


def _field_rows(index: int, field: Field, items: Sequence[Item], is_long: bool, doubts: Doubts) -> list[FieldRow]:
    """Return the rows of one field. A long field has a row for each segment."""
    applied = {item.proposal.action: item for item in items if item.shown is not None}
    head = new_head = head_of(field)
    if item := applied.get(Action.SET_INDICATORS):
        new_head = f"{field.tag} {(item.shown or '').replace(' ', '#')}"
    is_removed = Action.REMOVE_FIELD in applied
    decided: dict[str | None, Item] = {item.proposal.key: item for item in items if item.decision}
    rows, originals, proposed = [], list[Run](), list[Run]()
    for old, new in _run_pairs(index, field, items, is_long, doubts):
        if is_long and originals and (old.start or originals[-1].text.rstrip().endswith("--")):
            rows.append(FieldRow(Cell(head, tuple(originals)), Cell(new_head, tuple(proposed)), index))
            head, new_head, originals, proposed = "", "", [], []
        originals.append(old)
        proposed.append(new._replace(tone=Tone.DROPPED) if is_removed else new)
        if not is_long and new.selectable and (item := decided.get(new.selectable.key)):
            proposed.append(state_run(item))
    rows.append(FieldRow(Cell(head, tuple(originals)), Cell(new_head, tuple(proposed)), index))
    if item := _replacing_item(items, index):
        (row,) = _replacement_rows(rows, from_line(item.shown or ""), selectable_of(item.proposal))
        if item.proposal.pairs:  # the characters are not removed, and all of a romanization is new
            row = row._replace(original=_unmarked(row.original), proposed=_unmarked(row.proposed))
        return [row._replace(proposed=_with_state(row.proposed, item))]
    return rows


def _run_pairs(
    index: int, field: Field, items: Sequence[Item], is_long: bool, doubts: Doubts
) -> Iterator[tuple[Run, Run]]:
    """Yield the original run and the proposed run of each subfield, or of each segment if the field is long."""
    removals = (item for item in items if item.proposal.action is Action.REMOVE_SUBFIELD and item.shown is not None)
    removed = {item.proposal.subfield for item in removals}
    for position, (code, before) in enumerate(subfields_of(field)):
        subfield = None if field.is_control_field() else position
        item = text_item(items, index, subfield)
        after = (item.shown if item else None) or before
        without_item = None if subfield is None else Selectable(None, index, subfield)
        selectable = selectable_of(item.proposal) if item else without_item
        tinted = item is not None and item.proposal.job is Job.PINYIN
        old_tone = Tone.QUIET if not item and code in ("", "6") else Tone.PLAIN
        new_tone = Tone.DROPPED if position in removed else Tone.PLAIN if item else Tone.QUIET
        extents = segments(before, after) if is_long else [(Extent(0, len(before)), Extent(0, len(after)))]
        # The item's sign stands on its doubtful segments, or else on the first.
        starts = [old_extent.start for old_extent, _ in extents]
        doubtful: defaultdict[int, list[Extent]] = defaultdict(list)
        for doubt in doubts(item) if item and (tinted or len(extents) > 1) else ():
            doubtful[starts[bisect_right(starts, doubt.original.start) - 1]].append(doubt.suggested)
        with_sign = set(doubtful) or {0}
        for old_extent, new_extent in extents:
            start, old, new = old_extent.start, old_extent.of(before), new_extent.of(after)
            is_compared = item is not None and old != new
            state = state_of(item) if item and start in with_sign else None
            marked = tuple(extent.shifted(-new_extent.start) for extent in doubtful[start] if tinted)
            run = Run("" if start else code, "", selectable=selectable, start=start, tinted=tinted)
            yield (
                run._replace(text=old, tone=old_tone, against=new if is_compared else None),
                run._replace(text=new, tone=new_tone, against=old if is_compared else None, state=state, doubts=marked),
            )


def _replacement_rows(rows: list[FieldRow], new: Field, selectable: Selectable | None) -> list[FieldRow]:
    """Return one row that compares a field's rows, subfield by subfield, with the field that replaces it."""
    originals = tuple(run for row in rows for run in row.original.runs)
    proposed = field_cell(new, Run("", "", selectable=selectable))
    original = Cell(rows[0].original.head, with_differences(originals, proposed.runs))
    return [FieldRow(original, proposed._replace(runs=with_differences(proposed.runs, originals)), rows[0].field)]


def _unmarked(cell: Cell) -> Cell:
    return cell._replace(runs=tuple(run._replace(against=None) for run in cell.runs))


def _with_state(cell: Cell, item: Item) -> Cell:
    """Return a replacing field with its item's state. While that is open, words that an offer lacks are in doubt."""
    offers = [subfields_of(from_line(line)) for line in item.proposal.alternatives] if item.is_open else []
    runs = []
    for position, run in enumerate(cell.runs):
        others = [offer[position][1] for offer in offers if len(offer) == len(cell.runs)]
        doubts = sorted({word for other in others for word in changed_words(run.text, other)})
        runs.append(run._replace(state=state_of(item), doubts=tuple(doubts)))
    return cell._replace(runs=(*runs, state_run(item)) if item.decision else tuple(runs))


def _stack_pair(fields: list[list[FieldRow]], may_interleave: bool) -> list[FieldRow]:
    """Return the rows of an 880 above its partner's, or segment above segment if both have the same number."""
    if len(fields) == 1:
        return fields[0]
    if may_interleave and len(fields[0]) == len(fields[1]):
        return [row for script, roman in zip(*fields, strict=True) for row in (script, roman._replace(joined=True))]
    return [*fields[0], *fields[1]]
