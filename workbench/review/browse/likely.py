"""This module accepts the first offers that are likely enough, and says beforehand how many errors to expect."""

from collections import defaultdict
from typing import NamedTuple

from workbench.progress import Progress
from workbench.proposal import Choice, Decision
from workbench.review.browse.deciding import Decider
from workbench.review.browse.filters import OPEN, Filter, View
from workbench.review.disagreements import DISAGREEMENT
from workbench.review.entry import Origin
from workbench.review.project.history import Target, step_label


class Forecast(NamedTuple):
    items: int
    errors: float  # how many of them are expected to be wrong


class LikelyOffers:
    """These are the open items under a filter that have a likelihood, by that likelihood in whole percent."""

    def __init__(self, decider: Decider, wanted: Filter) -> None:
        self._decider = decider
        self._targets: defaultdict[int, list[Target]] = defaultdict(list)
        self._errors: defaultdict[int, float] = defaultdict(float)
        aside = "" if wanted.view is View.ASIDE else "AND NOT items.aside"
        sql = f"""SELECT record, key, likelihood FROM items WHERE {OPEN} AND likelihood IS NOT NULL
            AND rule != '{DISAGREEMENT}' AND {wanted.items} {aside}"""
        rows = decider.project.query(sql, wanted.values)
        # The likelihood is that of the rules' own first offer, so it says nothing of one that a decision has changed.
        changed = decider.changed_offers(Target(record, key) for record, key, _ in rows)
        for record, key, likelihood in rows:
            if (target := Target(record, key)) not in changed:
                percent = int(round(100 * likelihood, 6))
                self._targets[percent].append(target)
                self._errors[percent] += 1 - likelihood

    def forecast(self, percent: int) -> Forecast:
        """Return what accepting all that are at least so likely would come to."""
        levels = [level for level in self._targets if level >= percent]
        return Forecast(
            sum(len(self._targets[level]) for level in levels), sum(self._errors[level] for level in levels)
        )

    def accept(self, percent: int, progress: Progress) -> None:
        targets = [target for level, listed in self._targets.items() if level >= percent for target in listed]
        decision = Decision(Choice.ACCEPT)
        label = f"{step_label(decision, len(targets))} at least {percent}% likely"
        # The step names no item, since a spot check would count that one as checked.
        at, origins = Target(min(targets).record, ""), dict.fromkeys(targets, Origin.LIKELIHOOD)
        self._decider.history.decide_each(dict.fromkeys(targets, decision), label, at, progress, origins)
