"""A decision spreads to the other places in its record that have the same words.

Where those words are all that is in doubt, it decides the other item. Otherwise that item stays open, and its offers
take the decided words.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from pymarc import Record

from workbench.pinyin import thresholds
from workbench.pinyin.copying import Conversion, Copier, Repetition, with_closing_of
from workbench.pinyin.text.edits import Extent
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.proposal import Choice, Decision, Item, Level, Proposal
from workbench.review.disagreements import DISAGREEMENT
from workbench.review.entry import Origin, SignedDecision
from workbench.review.headings import RecordHeadings, is_romanized_text
from workbench.review.matching import decision_for, match_decisions
from workbench.tables import Dictionaries

_NUMBERINGS = ("n", "v")


class Spread(NamedTuple):
    """This is what new decisions mean for the other items of their record."""

    decided: list[Item]  # each with its new decision, or with none if the one that had spread to it is taken back
    contradicting: list[Item]  # someone has decided these otherwise, so they stay as they are


class _Link(NamedTuple):
    """A link leads from a decided item to an item that has the same words."""

    source: Item
    repetition: Repetition | None  # None if the two are the same heading


class RecordSpreader:
    def __init__(self, record: Record, dictionaries: Dictionaries) -> None:
        """Prepare for one record, which must have its corrections made."""
        self._headings, self._copier = RecordHeadings(record), dictionaries.cached(Copier)
        self._tokenizer = dictionaries.cached(Tokenizer)

    def spread(
        self, proposals: Sequence[Proposal], signed: Sequence[SignedDecision], new: Mapping[str, Decision | None]
    ) -> Spread:
        """Return what follows from new decisions, given by key. `signed` are the record's decisions before them."""
        stored = {decision.key: decision for decision in signed if decision.key not in new}
        personal = {key for key, decision in stored.items() if decision.origin is not Origin.SPREAD}
        items = [item for item in match_decisions(proposals, signed) if _takes_part(item)]
        changed = [item._replace(decision=new[item.proposal.key]) for item in items if item.proposal.key in new]
        # The new decisions come last, so they prevail where two sources have the same words.
        sources = [item for item in (*(i for i in items if i.proposal.key in personal), *changed) if item.decision]
        spread = Spread([], [])
        for item in items:
            proposal = item.proposal
            if proposal.key in new or not (links := list(self._links(changed, proposal))):
                continue
            if proposal.key in personal:
                text = _text_of(item)
                if item.decision and self._rewritten(proposal, text, links) not in (None, text):
                    spread.contradicting.append(item)
            elif proposal.rule != DISAGREEMENT and (decision := self._decision_on(proposal, sources)) != item.decision:
                spread.decided.append(Item(proposal, decision))
        return spread

    def with_decided_words(self, items: Sequence[Item]) -> list[Item]:
        """Return the items, with the words that are decided in the record put into the offers of the open ones."""
        return [Item(self._narrowed(item.proposal, links)) if links else item for item, links in self._linked(items)]

    def decided_words(self, items: Sequence[Item]) -> dict[str, list[Extent]]:
        """Return, by the key of each open item, where its original has words that are decided elsewhere."""
        found: defaultdict[str, list[Extent]] = defaultdict(list)
        for (proposal, *_), links in self._linked(items):
            for link in links:
                if self._rewritten(proposal, proposal.after, [link]) is not None:
                    found[proposal.key].append(self._extent_of(link.repetition, proposal.before))
        return found

    def _linked(self, items: Sequence[Item]) -> Iterator[tuple[Item, list[_Link]]]:
        """Yield each item with the links that lead to it from decided ones. Only an open item has any."""
        sources = [item for item in items if item.decision and _takes_part(item)]
        for item in items:
            is_asked = item.is_open and _takes_part(item) and item.proposal.rule != DISAGREEMENT
            yield item, list(self._links(sources, item.proposal)) if is_asked else []

    def _extent_of(self, repetition: Repetition | None, target: str) -> Extent:
        if repetition is None:
            return Extent(0, len(target))
        word_of_syllable = [word for word in self._tokenizer.words(target) for _ in word.form.parts]
        repeated = word_of_syllable[repetition.target : repetition.target + repetition.length]
        return Extent(repeated[0].start, repeated[-1].end)

    def _decision_on(self, proposal: Proposal, sources: Sequence[Item]) -> Decision | None:
        links = list(self._links(sources, proposal))
        if self._rewritten(proposal, proposal.after, links) is None:
            return None
        narrowed = self._narrowed(proposal, links)
        is_covered = any(not run or self._copier.covers(run, proposal.before) for _, run in links)
        if proposal.level is Level.REVIEW:
            is_decided = not narrowed.alternatives if is_covered else _is_rest_settled(proposal, narrowed)
        else:  # it is applied anyway, and needs a decision only to change it or to spare the reviewer a look
            is_decided = narrowed.after != proposal.after or (is_covered and proposal.level is Level.CHECK)
        is_typed = any(source.decision and source.decision.choice is Choice.OVERRIDE for source, _ in links)
        return decision_for(proposal, narrowed.after, is_picked=not is_typed) if is_decided else None

    def _narrowed(self, proposal: Proposal, links: Sequence[_Link]) -> Proposal:
        """Return the proposal with the decided words in each offer. Offers that are then the same become one."""
        chances: dict[str, float] = {}
        for index, offer in enumerate((proposal.after, *proposal.alternatives)):
            text = self._rewritten(proposal, offer, links) or offer
            chances[text] = chances.get(text, 0) + sum(proposal.likelihoods[index : index + 1])
        after, *alternatives = chances
        likelihoods = tuple(min(chance, 1.0) for chance in chances.values()) if proposal.likelihoods else ()
        return proposal._replace(after=after, alternatives=tuple(alternatives), likelihoods=likelihoods)

    def _rewritten(self, proposal: Proposal, text: str, links: Sequence[_Link]) -> str | None:
        """Return one text of a proposal with the decided words in it, or None if none of them can be put there."""
        rewritten = None
        for source, repetition in links:
            if source.decision is None:
                continue
            decided = Conversion(source.proposal.before, _text_of(source))
            if repetition is None:
                rewritten = with_closing_of(decided, proposal.before)
            else:
                target = Conversion(proposal.before, rewritten or text)
                rewritten = self._copier.copy(decided, target, repetition) or rewritten
        return rewritten

    def _links(self, sources: Collection[Item], target: Proposal) -> Iterator[_Link]:
        theirs = self._headings.of(target)
        for source in sources:
            proposal = source.proposal
            ours = self._headings.of(proposal)
            if ours and theirs and ours.is_same_in_record(theirs):
                yield _Link(source, None)
            elif not (ours and theirs and ours[:2] == theirs[:2]):  # namesakes are different questions
                runs = self._copier.repetitions(proposal.before, target.before)
                yield from (_Link(source, run) for run in runs if self._can_repeat(proposal, target))

    def _can_repeat(self, one: Proposal, other: Proposal) -> bool:
        """Return whether the same words in two subfields are sure to be the same Chinese."""
        if one.code != other.code and (one.code in _NUMBERINGS or other.code in _NUMBERINGS):
            return False  # two numberings may differ only in a mark that is lost: ti 1 chi, ti 1 ch'i
        # A title page does not say which of a record's two people of one spelling it names.
        shared = set(self._headings.persons_in(one.before)) & set(self._headings.persons_in(other.before))
        return len({person.text for person in shared}) == len(shared)


def _is_rest_settled(proposal: Proposal, narrowed: Proposal) -> bool:
    """Return whether the first offer is all but sure, once the decided words are no longer in question."""
    if not narrowed.likelihood:
        return False
    offered = sum(proposal.likelihoods)
    # The rest may have a reading that was not offered, though none likelier than the last that was.
    not_offered = min(1 - offered, *proposal.likelihoods)
    return narrowed.likelihood >= thresholds.REST_IS_SETTLED * (offered + not_offered)


def _takes_part(item: Item) -> bool:
    return is_romanized_text(item.proposal) and not item.withdrawn


def _text_of(item: Item) -> str:
    is_kept = item.decision is not None and item.decision.choice is Choice.KEEP
    return item.proposal.before if is_kept else item.result or item.proposal.after
