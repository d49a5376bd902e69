"""The forces of a 382 are the number and kinds of its performers, which tell whether it is for a chamber group."""

import re
from functools import lru_cache

from workbench.music.facet import Facet
from workbench.music.medium.instruments import SUNG, Instruments, Kind
from workbench.music.medium.totals import as_number, counted_terms
from workbench.music.naco import naco
from workbench.music.terms import FOLK, OTHER, POPULAR
from workbench.music.thresholds import MAX_CHAMBER_PERFORMERS

_GROUP = re.compile(r"\b(?:band|choir|chorus|combo|corps|ensemble|gamelan|orchestra|voices)\b")
_MACHINE = re.compile(r"(?:live )?electronics|mixed media|computer|pre ?recorded audio|(?:electronic )?tape")


class Forces:
    def __init__(self, field: Facet, instruments: Instruments) -> None:
        keys = [naco(term) for term in field.get_subfields("a", "b")]
        known = [instrument for key in keys if (instrument := instruments.find(key))]
        self.traditions = [instrument.tradition for instrument in known if instrument.kind not in SUNG]
        self.joint_tradition = _joint_tradition(self.traditions)
        self.term_count, self.performers = len(keys), _count_performers(field)
        self.voice_count = sum(instrument.kind in SUNG for instrument in known)
        self.has_chorus = any(instrument.kind is Kind.CHORUS for instrument in known)
        self.has_ensemble = any(map(_GROUP.search, keys))
        # Footnote 47 leaves out a 382 with a soloist or an ensemble.
        is_excluded = self.has_ensemble or field.get_subfields("b", "e", "t") or self.joint_tradition in (FOLK, POPULAR)
        self.is_chamber_group = 2 <= self.performers <= MAX_CHAMBER_PERFORMERS and not is_excluded


forces_of = lru_cache(maxsize=4096)(Forces)


def _joint_tradition(traditions: list[str]) -> str:
    """One drum set or electric guitar makes a band, but a koto among four strings does not make folk music."""
    if POPULAR in traditions:
        return POPULAR
    if traditions and 2 * traditions.count(FOLK) >= len(traditions):
        return FOLK
    return OTHER if traditions and "" not in traditions else ""


def _count_performers(field: Facet) -> int:
    """Count the people, and so not electronics. Without a total, a term with no count (continuo) is at least one."""
    people = machines = 0
    for code, term, count_code, number in counted_terms(field.subfields):
        count = number if count_code == "n" else None
        if code in "ab" and _MACHINE.fullmatch(naco(term)):
            machines += count or 0
        elif code in "ab":
            people += count or 1
    total = as_number(field.get("s") or "")
    return total - machines if total else people
