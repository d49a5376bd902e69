"""A reading is attested if the reference has it for the same words. This module says how much that counts for."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.signs import any_converted, any_must_change
from workbench.pinyin.text.words import Word, starts_of, unconverted_sounds
from workbench.pinyin.verdict import Assumptions
from workbench.proposal import Evidence, EvidenceKind

# This is by how much each kind of evidence multiplies the odds of its reading.
_ODDS = {
    EvidenceKind.SAME_BOOK: thresholds.IN_SAME_BOOK,
    EvidenceKind.SAME_PERSON: thresholds.OF_SAME_PERSON,
    EvidenceKind.HEADING: thresholds.IN_SAME_HEADING,
    EvidenceKind.NAMESAKE: thresholds.OF_NAMESAKE,
}
_IDENTIFYING = (EvidenceKind.SAME_BOOK, EvidenceKind.SAME_PERSON)


class Attestation(NamedTuple):
    reading: list[str]
    evidence: list[Evidence]  # the strongest first
    plausibility: float  # its weight without the reference, where the best reading has 1
    odds: float  # what the reference multiplies that by

    @property
    def kind(self) -> EvidenceKind:
        return self.evidence[0].kind

    @property
    def is_identified(self) -> bool:
        """Return whether the reference speaks of this very book or person, and not only of the same words."""
        return self.kind in _IDENTIFYING

    @property
    def weight(self) -> float:
        return self.plausibility * self.odds


def attestations(passage: Passage, words: Sequence[Word], assumed: Assumptions, best: list[str]) -> list[Attestation]:
    """Return those readings of the words that the reference has, the likeliest first. `best` is our own choice."""
    by_reading: dict[tuple[str, ...], list[Evidence]] = {}
    starts = starts_of(words)
    for precedent in sorted(passage.facts.precedents, key=lambda p: (-_ODDS[p.evidence.kind], -p.evidence.records)):
        sounds = dict(zip(precedent.starts, precedent.sounds, strict=True))
        if all(start in sounds for start in starts):
            by_reading.setdefault(tuple(sounds[start] for start in starts), []).append(precedent.evidence)
    if not by_reading:
        return []
    weigher, run = passage.resources.weigher, passage.run_of(words)
    own, *weights = weigher.weights_of(run, passage.script, assumed, [best, *by_reading])
    if passage.script and not all(weights):
        # The same book's cataloger and our 880 may each be wrong, so the 880 does not quite rule that reading out.
        by_spelling = weigher.weights_of(run, None, assumed, list(by_reading))
        for index, evidence in enumerate(by_reading.values()):
            if by_spelling[index] and evidence[0].kind is EvidenceKind.SAME_BOOK:
                weights[index] = weights[index] or own * thresholds.AGAINST_OWN_880
    found = [
        Attestation(list(reading), list(dict.fromkeys(evidence)), weight / own, 1.0)
        for (reading, evidence), weight in zip(by_reading.items(), weights, strict=True)
        if weight and own
    ]
    # What is known of this very book or person sets aside what is known of others.
    found = [attestation for attestation in found if attestation.is_identified] or found
    records = [sum(e.records for e in attestation.evidence if e.kind is attestation.kind) for attestation in found]
    weighed = [
        attestation._replace(odds=1 + _ODDS[attestation.kind] * count / sum(records))
        for attestation, count in zip(found, records, strict=True)
        if attestation.is_identified or count >= thresholds.STRAY_SHARE_OF_RECORDS * sum(records)
    ]
    return sorted(weighed, key=lambda attestation: -attestation.weight)


@lru_cache(maxsize=1)  # several rules ask in turn of one passage
def attested(passage: Passage) -> list[Attestation]:
    """Return the attested readings of a passage. Where its own 880 contradicts it, the reference cannot help."""
    comparison = compare(passage)
    if comparison.readings.mismatched:
        return []
    return attestations(passage, comparison.words, comparison.assumed, comparison.best)


def evidence_for(passage: Passage) -> list[Evidence]:
    """Return what to show a person: the strongest evidence for each attested reading, and then the rest."""
    if passage.match or not passage.chinese_words:
        return []
    by_rank = zip_longest(*(attestation.evidence for attestation in attested(passage)))
    return [evidence for rank in by_rank for evidence in rank if evidence]


def settled_reading(passage: Passage) -> Attestation | None:
    """Return the one reading that the reference has, if it is sound enough to be applied unasked."""
    if not passage.facts.precedents or len(found := attested(passage)) != 1:
        return None
    (only,), comparison = found, compare(passage)
    if only.kind is EvidenceKind.NAMESAKE:
        return None
    if is_as_written(passage, only) and any_converted(comparison.words):
        # The same letters may be Wade-Giles that a conversion left behind. And a record in pinyin may be in the
        # reference itself, where it proves nothing.
        return only if only.reading == comparison.best and not passage.facts.record.mostly_pinyin else None
    if only.reading == comparison.best:
        return only
    # The reference may be wrong, so it does not overrule what is certain without it.
    is_credible = only.weight >= thresholds.SETTLED_BY_REFERENCE
    return only if is_credible and not (comparison.is_certain or comparison.stands) else None


def is_as_written(passage: Passage, attestation: Attestation) -> bool:
    """Return whether the reference has the passage just as it stands."""
    words = passage.chinese_words
    return not any_must_change(words) and attestation.reading == unconverted_sounds(words)
