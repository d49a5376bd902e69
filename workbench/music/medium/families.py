"""Which terms say a medium more exactly than which, by LCMPT's hierarchy."""

from functools import lru_cache

from workbench.music.medium.instruments import LCMPT, SUNG, Instruments, Kind
from workbench.music.naco import naco
from workbench.music.terms import cell_items
from workbench.music.vocabulary import Vocabulary
from workbench.tables import Dictionaries


class Families:
    """Terms are comparison forms."""

    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary, instruments: Instruments) -> None:
        self._instruments = instruments
        self._above: dict[str, set[str]] = {}
        for row in dictionaries.rows("music/medium-families"):
            for name in cell_items(row.cells["narrower"]):
                self._above.setdefault(naco(name), set()).add(naco(row.cells["term"]))
        imported = vocabulary.terms(LCMPT)
        headings = {term.number: term.heading for term in imported}
        for term in imported:
            self._above.setdefault(naco(term.heading), set()).update(naco(headings.get(n, n)) for n in term.broader)
        self.lineage = lru_cache(maxsize=1024)(self._lineage)

    def _lineage(self, name: str) -> tuple[str, ...]:
        """The term that a name in a 382 means, and then each broader one, nearest first."""
        known = self._instruments.only(name)
        terms = [naco(known.term) if known else name]
        for term in terms:
            terms += sorted(self._above.get(term, set()).difference(terms))
        if known and known.kind is Kind.INSTRUMENT and not {"voice", "instrument"} & set(terms):
            terms.append("instrument")
        return tuple(terms)

    def is_general(self, term: str) -> bool:
        """A voice, a chorus or a family. A clarinet is none, although bass clarinet stands under it."""
        known = self._instruments.authorized(term)
        return known is None or known.kind in SUNG or term.endswith("instrument")

    def are_related(self, one: str, other: str) -> bool:
        return self.lineage(one)[0] in self.lineage(other) or self.lineage(other)[0] in self.lineage(one)
