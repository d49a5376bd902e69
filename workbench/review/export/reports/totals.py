"""The totals are what a report states about the batch as a whole, once every record has been written."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from workbench.options import Stamp
from workbench.review.run.tally import Tally

if TYPE_CHECKING:
    from workbench.review.browse.spot_check import SpotCheck


class Totals(NamedTuple):
    tally: Tally
    stamp: Stamp
    spot_check: "SpotCheck | None"
    marks: Mapping[str, str] | None  # what the survey found, if one was made
