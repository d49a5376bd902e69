"""This module saves a reviewer's decisions together with those that spread from them, as one step."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from workbench import marc
from workbench.pinyin.text.edits import Extent
from workbench.progress import Progress, no_progress
from workbench.proposal import Action, Choice, Decision, Item, Job
from workbench.review.corrections import apply_corrections, corrections_of
from workbench.review.entry import Entry, Origin
from workbench.review.headings import is_romanized_text
from workbench.review.matching import decision_for, match_decisions
from workbench.review.project.history import History, Target, step_label
from workbench.review.project.records import decided_records, iter_entries
from workbench.review.project.store import Project
from workbench.review.spreading import RecordSpreader, Spread
from workbench.tables import Dictionaries

Decisions = Mapping[Target, Decision | None]
_TEXT_KEY = f"{Job.PINYIN}:{Action.REPLACE_TEXT}:"  # begins the key of every item that a decision can spread from


class Decider(NamedTuple):
    project: Project
    history: History
    dictionaries: Dictionaries

    def save(self, decisions: Decisions, label: str, at: Target, progress: Progress = no_progress) -> Spread:
        """Save the decisions, and return what else they decided."""
        by_record: defaultdict[int, dict[str, Decision | None]] = defaultdict(dict)
        for (record, key), decision in decisions.items():
            if key.startswith(_TEXT_KEY):
                by_record[record][key] = decision
        everywhere = Spread([], [])
        following: dict[Target, Decision | None] = {}
        for done, (record, entry) in enumerate(zip(by_record, iter_entries(self.project, by_record), strict=True)):
            new = by_record[record]
            if sum(map(is_romanized_text, entry.proposals)) > len(new):
                spread = _spreader(entry, self.dictionaries).spread(entry.proposals, entry.decisions, new)
                following |= {Target(record, item.proposal.key): item.decision for item in spread.decided}
                everywhere.decided.extend(spread.decided)
                everywhere.contradicting.extend(spread.contradicting)
            progress(done, len(by_record))
        origins = dict.fromkeys(following, Origin.SPREAD)
        self.history.decide_each({**following, **decisions}, label, at, progress, origins)
        return everywhere

    def save_for_all(
        self, targets: Sequence[Target], decision: Decision | None, at: Target, progress: Progress
    ) -> Spread:
        return self.save(dict.fromkeys(targets, decision), step_label(decision, len(targets)), at, progress)

    def save_unspread(
        self, targets: Sequence[Target], decision: Decision | None, at: Target, progress: Progress
    ) -> None:
        """Decide exactly the items that were counted for the reviewer. To accept one is to take the offer shown."""
        if decision == Decision(Choice.ACCEPT) and (changed := self.changed_offers(targets)):
            decisions = dict.fromkeys(targets, Decision(Choice.ACCEPT)) | changed
            self.history.decide_each(decisions, step_label(decision, len(targets)), at, progress)
        else:
            self.history.decide_all(targets, decision, at, progress)

    def offered_after(self, entry: Entry, key: str, decision: Decision) -> list[Item]:
        """Return a record's items as they would be offered once one of them had this decision."""
        items = match_decisions(entry.proposals, entry.decisions)
        decided = [item._replace(decision=decision) if item.proposal.key == key else item for item in items]
        return offered_items(entry, decided, self.dictionaries)

    def changed_offers(self, targets: Iterable[Target]) -> dict[Target, Decision]:
        """Return the decision that accepts each first offer that the other decisions in its record have changed."""
        decided = set(decided_records(self.project))
        wanted = {target for target in targets if target.record in decided and target.key.startswith(_TEXT_KEY)}
        records, changed = sorted({target.record for target in wanted}), {}
        for record, entry in zip(records, iter_entries(self.project, records), strict=True):
            items = match_decisions(entry.proposals, entry.decisions)
            for item, offered in zip(items, offered_items(entry, items, self.dictionaries), strict=True):
                if offered.proposal.after != item.proposal.after and Target(record, item.proposal.key) in wanted:
                    changed[Target(record, item.proposal.key)] = as_stored(entry, offered, Decision(Choice.ACCEPT))
        return changed


def offered_items(entry: Entry, items: list[Item], dictionaries: Dictionaries) -> list[Item]:
    """Return a record's items as the reviewer is asked about them: with the words that are decided in their offers."""
    return _spreader(entry, dictionaries).with_decided_words(items) if _is_partly_decided(items) else items


def decided_words(entry: Entry, items: list[Item], dictionaries: Dictionaries) -> dict[str, list[Extent]]:
    """Return, by the key of each open item, where its original has words that the reviewer need not be asked again."""
    return _spreader(entry, dictionaries).decided_words(items) if _is_partly_decided(items) else {}


def as_stored(entry: Entry, offered: Item, decision: Decision) -> Decision:
    """Return a decision on one of the `offered_items` as a decision on the proposal that the project has."""
    stored = next((proposal for proposal in entry.proposals if proposal.key == offered.proposal.key), None)
    if stored is None or stored.after == offered.proposal.after or decision.choice is Choice.KEEP:
        return decision
    return decision_for(stored, decision.text or offered.proposal.after, decision.choice is not Choice.OVERRIDE)


def _is_partly_decided(items: list[Item]) -> bool:
    texts = [item for item in items if is_romanized_text(item.proposal)]
    return any(item.decision for item in texts) and any(item.is_open for item in texts)


def _spreader(entry: Entry, dictionaries: Dictionaries) -> RecordSpreader:
    return RecordSpreader(apply_corrections(marc.parse(entry.data), corrections_of(entry)), dictionaries)
