"""The files of records that the pinyin specification asks for after a conversion (3.5 to 3.7)."""

from enum import StrEnum

from pymarc import Record

# 042 codes that mark a serial as authenticated in the CONSER database.
_CONSER_CODES = frozenset({"pcc", "lc", "lcd", "msc", "nlc", "nsdp", "isds/c", "nst", "premarc", "lccopycat"})


class ReviewSet(StrEnum):
    SELECTED = "selected"
    FLAGGED = "flagged"
    CONSER = "conser"


def review_sets(record: Record, status: str, converted: bool) -> list[ReviewSet]:
    """The sets that hold a record selected for pinyin conversion. `status` is its 987 $d on export."""
    sets = [ReviewSet.SELECTED]
    if status == "r":
        sets.append(ReviewSet.FLAGGED)
    if converted and record.leader[7] in "si":
        codes = {code.strip() for field in record.get_fields("042") for code in field.get_subfields("a")}
        if codes & _CONSER_CODES:
            sets.append(ReviewSet.CONSER)
    return sets
