"""The preferred (uniform) titles of the works that an item holds."""

from operator import itemgetter
from typing import NamedTuple

from pymarc import Field

from workbench.music.candidates import Candidate
from workbench.music.naco import naco

_TAGS = frozenset({"130", "240", "700", "710", "711"})
_CONTAINED = ("container of", "contains")


class PreferredTitle(NamedTuple):
    position: int
    field: Field
    title: str
    codes: str  # of its subfields, from the title on
    is_analytic: bool  # said to be in the item; older records leave the indicator of a 7XX blank


def preferred_titles(record: Candidate) -> list[PreferredTitle]:
    titles = []
    for position, field in record.among(_TAGS):
        is_main, first = field.tag < "700", dict(reversed(field.subfields))
        code, relationship = "a" if is_main else "t", first.get("i")
        if first.get(code) and (relationship is None or naco(relationship).startswith(_CONTAINED)):
            codes = "".join(map(itemgetter(0), field.subfields)).partition(code)[2]
            is_analytic = is_main or bool(relationship) or field.indicator2 == "2"
            titles.append(PreferredTitle(position, field, first[code], codes, is_analytic))
    return titles
