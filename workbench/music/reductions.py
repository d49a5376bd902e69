"""Whether a score is a reduction, and so not for the performers that the work was written for."""

import re
from collections.abc import Iterable, Sequence

from workbench.music.candidates import Candidate, Heading
from workbench.music.coded import FORMAT, Code

REDUCING_SUBDIVISION = re.compile(r"solos? with |(?:\d )?\w+ scores?\b")  # in comparison form
_FORMATS = frozenset(f"{FORMAT} {value}" for value in "cdehkp")
_EXTENT = re.compile(r"(?:vocal|chorus|piano) score")
_NOTE = re.compile(
    r"(?:accompaniments?|acc\.|orchestra|orchestral? parts?) (?:arr\.|arranged|reduced) for"
    r"|(?:piano|keyboard) reduction"
)


def is_reduction(record: Candidate, headings: Iterable[Heading], codes: Sequence[Code]) -> bool:
    if any(map(REDUCING_SUBDIVISION.match, [form for heading in headings for form in heading.forms])):
        return True
    return record.is_notated and (
        not _FORMATS.isdisjoint([code.key for code in codes])
        or bool(_EXTENT.search(record.text("300")) or _NOTE.search(record.text("500", "250")))
    )
