"""The files of records that the pinyin specification asks for after a conversion (3.5 to 3.7)."""

from enum import StrEnum

from workbench.proposal import Job
from workbench.review.revise import Worked

# 042 codes that mark a serial as authenticated in the CONSER database.
_CONSER_CODES = frozenset({"pcc", "lc", "lcd", "msc", "nlc", "nsdp", "isds/c", "nst", "premarc", "lccopycat"})


class ReviewSet(StrEnum):
    SELECTED = "selected"
    FLAGGED = "flagged"
    CONSER = "conser"


def review_sets(work: Worked) -> list[ReviewSet]:
    """The sets that hold a record selected for pinyin conversion."""
    record, sets = work.record, [ReviewSet.SELECTED]
    if work.pinyin_status == "r":
        sets.append(ReviewSet.FLAGGED)
    pinyin = [item for item in work.items if item.proposal.job is Job.PINYIN]
    if record.leader[7] in "si" and any(item.result not in (None, item.proposal.before) for item in pinyin):
        codes = {code.strip() for field in record.get_fields("042") for code in field.get_subfields("a")}
        if codes & _CONSER_CODES:
            sets.append(ReviewSet.CONSER)
    return sets
