"""This module joins a reviewer's correction of a field with a change that the source has since made to it."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from pymarc import Field, Indicators, Subfield

from workbench.fieldline import to_line
from workbench.review.corrections import LEADER_TAG, field_or_none
from workbench.review.versions.counterparts import composed

_HEAD_LENGTH = len("245 10")


def merge_lines(original: str, corrected: str, changed: str) -> str | None:
    """Return the field line that has both changes to `original`, or None if they touch the same part of it.

    An empty line stands for a field that is deleted.
    """
    if composed(changed) == composed(original):
        return changed if corrected == original else corrected
    if corrected == original or composed(corrected) == composed(changed):
        return changed
    if not (corrected and changed):
        return None
    lines = original, corrected, changed
    fields = list(filter(None, map(field_or_none, lines)))
    if original.startswith(LEADER_TAG) or any(field.control_field for field in fields):
        return _merge_by_position(*lines)
    if len(fields) < len(lines):
        return None  # a malformed field has no subfields that could be told apart
    head = _merge_by_position(*(line[:_HEAD_LENGTH] for line in lines))
    subfields = _merge_subfields(*(field.subfields for field in fields))
    if head is None or subfields is None or head[:3] not in (corrected[:3], changed[:3]):
        return None
    return to_line(Field(head[:3], Indicators(*head[4:].replace("#", " ")), subfields))


def has_changes(original: str, corrected: str, line: str) -> bool:
    """Return whether a field's line has all that a correction added to `original`, and nothing that it took out."""
    if composed(line) == composed(corrected):
        return True
    fields = list(filter(None, map(field_or_none, (original, corrected, line))))
    if len(fields) < 3:
        return False
    was, wanted, now = (Counter(code + composed(text) for code, text in field.subfields) for field in fields)
    added, removed = wanted - was, was - wanted
    has_head = corrected[:_HEAD_LENGTH] in (original[:_HEAD_LENGTH], line[:_HEAD_LENGTH])
    return (
        bool(added or removed) and has_head and all(now[subfield] == wanted[subfield] for subfield in added | removed)
    )


def _merge_by_position(original: str, corrected: str, changed: str) -> str | None:
    """Join two changes to text whose positions are fixed. Return None if they differ at one, or change its length."""
    if not len(original) == len(corrected) == len(changed):
        return None
    positions = list(zip(original, corrected, changed, strict=True))
    if any(len(set(characters)) == 3 for characters in positions):
        return None
    return "".join(theirs if ours == was else ours for was, ours, theirs in positions)


def _merge_subfields(
    original: Sequence[Subfield], corrected: Sequence[Subfield], changed: Sequence[Subfield]
) -> list[Subfield] | None:
    """Join two changes to a field's subfields, or return None if they overlap."""
    edits = sorted({**_edits(original, corrected), **_edits(original, changed)}.items())
    for ((start, end, _), first), ((next_start, next_end, _), second) in pairwise(edits):
        # Where both add subfields at one place, nobody has said which comes first, and they may be the same.
        do_both_add = len(first) > end - start and len(second) > next_end - next_start
        if next_start < end or (next_start == end and do_both_add):
            return None
    merged = list(original)
    for (start, end, _), subfields in reversed(edits):
        merged[start:end] = subfields
    return merged


def _edits(
    old: Sequence[Subfield], new: Sequence[Subfield]
) -> dict[tuple[int, int, tuple[str, ...]], Sequence[Subfield]]:
    """Return the subfields that replace each span of `old`. Edits that come to the same have equal keys."""
    before, after = ([code + composed(text) for code, text in subfields] for subfields in (old, new))
    opcodes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    return {
        (start, end, tuple(after[new_start:new_end])): new[new_start:new_end]
        for kind, start, end, new_start, new_end in opcodes
        if kind != "equal"
    }
