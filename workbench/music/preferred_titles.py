"""The preferred (uniform) titles of the works that an item holds."""

from collections.abc import Iterator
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


def preferred_titles(record: Candidate) -> Iterator[PreferredTitle]:
    for position, field in record.among(_TAGS):
        is_main = field.tag < "700"
        title = field.get("a" if is_main else "t")
        if not title:
            continue
        relationship = field.get("i")
        if relationship is None or naco(relationship).startswith(_CONTAINED):
            codes = "".join([code for code, _ in field.subfields]).partition("a" if is_main else "t")[2]
            yield PreferredTitle(
                position, field, title, codes, is_main or bool(relationship) or field.indicator2 == "2"
            )
