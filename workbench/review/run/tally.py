"""A tally holds the counts of a run: those of the pinyin specification's 3.1 to 3.4, and those of the other jobs."""

from collections import Counter
from enum import StrEnum


class Count(StrEnum):
    SCANNED = "Records scanned"
    WRITTEN = "Records written"
    NOT_CHOSEN = "Sent to the not-chosen file"
    NOTHING_TO_LOAD = "Left out: nothing to load"
    UNREADABLE = "Could not be read"
    UNWRITABLE = "Could not be written"
    CHANGED = "Records changed"
    TO_REVIEW = "Records with open items"
    PASSED = "Pinyin: passed, nothing to convert"
    FULLY_CONVERTED = "Pinyin: fully converted (987 c)"
    PARTLY_CONVERTED = "Pinyin: partly converted (987 r)"
    WORN = "Pinyin: marks lost, unlike the rest"
    FIELDS_DERIVED = "Music: fields derived"
    FIELDS_REMOVED = "Music: earlier fields removed"
    FIELDS_UPDATED = "Music: earlier fields updated"
    EARLIER_883S = "Music: records whose earlier fields were not checked"
    HOUSE_RULES = "Music: fields that house rules left out, changed or added"
    FINDINGS = "CJK: findings"
    OPEN_ITEMS = "Items open for review"
    CHECK_ITEMS = "Items applied, worth a look"
    DECISIONS = "Decisions applied"
    LAPSED = "Decisions that no longer apply"
    MARKERS = "987 fields written"
    NEW_040 = "040 fields created"
    ORIGINALS_REWRITTEN = "Originals not byte for byte"
    WITHOUT_NUMBER = "Load: match field missing or doubled"
    SHARED_NUMBER = "Load: sharing a number"
    WITH_ITEMS = "Load: with item fields"
    WARNINGS = "Warnings"


Tally = Counter[Count]

_ALWAYS_STATED = (Count.SCANNED, Count.WRITTEN, Count.CHANGED)


def summary(tally: Tally) -> list[tuple[str, int]]:
    """Return the label and value of each count that is worth stating."""
    return [(str(count), tally[count]) for count in Count if tally[count] or count in _ALWAYS_STATED]


def rejected_count(tally: Tally) -> int:
    return tally[Count.UNREADABLE] + tally[Count.UNWRITABLE]
