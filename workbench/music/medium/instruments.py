"""The recognized names of instruments, voices and ensembles (Appendix C)."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from workbench.music.naco import naco
from workbench.music.terms import cell_items
from workbench.music.traditions import OTHER, row_tradition
from workbench.music.vocabulary import ImportedTerm, Vocabulary
from workbench.tables import Dictionaries

LCMPT = "lcmpt"
_LONGEST_NAME = 120  # characters; each word of a name is tried as its plural noun
_MOST_NEAREST = 5
_GROUP_WORDS = ("ensemble", "orchestra", "choir")
_PLURAL_ENDINGS = (("s", ""), ("es", ""), ("ies", "y"))
# The noun of viole da gamba, oboi d'amore, corni da caccia.
_ITALIAN_PLURAL = re.compile(r"([a-z]+)[ei]( d.+)")


class Kind(StrEnum):
    INSTRUMENT = "instrument"
    VOICE = "voice"
    SECTION = "section"  # percussion: individuals, but the name does not say how many
    UNCOUNTED = "uncounted"  # continuo, electronics: ensembles to LCMPT, but no group that a soloist stands before
    ENSEMBLE = "ensemble"
    VOCAL_ENSEMBLE = "vocal ensemble"
    CHORUS = "chorus"


GROUPS = frozenset({Kind.ENSEMBLE, Kind.VOCAL_ENSEMBLE, Kind.CHORUS})
SUNG = frozenset({Kind.VOICE, Kind.VOCAL_ENSEMBLE, Kind.CHORUS})
UNNUMBERED = frozenset({Kind.SECTION, Kind.UNCOUNTED})  # no count unless one is stated
COUNTED_IN_E = GROUPS | {Kind.UNCOUNTED}
# An imported term takes the kind of the first of these that stands above it in the hierarchy (C.3).
_BRANCHES = {
    "chorus": Kind.CHORUS,
    "vocal ensemble": Kind.VOCAL_ENSEMBLE,
    "ensemble": Kind.ENSEMBLE,
    "singer": Kind.VOICE,
    "voice": Kind.VOICE,
}


class Instrument(NamedTuple):
    """Any medium of performance, an ensemble or a voice included (1.2)."""

    term: str
    kind: Kind
    verified: bool  # LCMPT has it
    tradition: str = ""  # empty for the Western concert hall


class Recognition(NamedTuple):
    choices: tuple[Instrument, ...]  # several when the name is ambiguous; none when it is not recognized
    plural: bool = False


class Instruments:
    """Our list, then what was imported from LCMPT, then the library's own rows."""

    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._terms: dict[str, Instrument] = {}
        self._variants: dict[str, tuple[str, ...]] = {}  # the keys of the terms that each may mean
        self._read(dictionaries, local=False)
        self._add_imported(vocabulary.terms(LCMPT))
        self._read(dictionaries, local=True)

    def authorized(self, name: str) -> Instrument | None:
        """The term of just this name. `voice` is one, although in a heading it means `singer`."""
        return self._terms.get(naco(name))

    def only(self, name: str) -> Instrument | None:
        """The one term that a name in a 382 can mean."""
        if known := self.authorized(name):
            return known
        choices = self.match(name).choices
        return choices[0] if len(choices) == 1 else None

    def match(self, name: str) -> Recognition:
        if len(name) > _LONGEST_NAME:
            return Recognition(())
        key = naco(name).removesuffix(" musical instrument")
        as_given = (naco(name), key)
        for form in chain(as_given, _singulars(key)):
            if choices := self._named(form) or self._group(form, name):
                return Recognition(choices, plural=form not in as_given)
        return Recognition(())

    def nearest(self, name: str, likeness: int) -> list[Instrument]:
        """The terms most like an unrecognized name, best first. `likeness` is the least that counts, of 100."""
        # Few batches have an unrecognized name, and rapidfuzz is slow to import.
        from rapidfuzz import fuzz, process

        key, names = naco(name), self.names()
        alike = process.extract(key, names, scorer=fuzz.ratio, limit=2 * _MOST_NEAREST, score_cutoff=likeness)
        scored = [(score, other) for other, score, _ in alike]
        # An electric sitar is a sitar: a name inside the unknown one ranks below only a slip of the pen.
        words = key.split()
        scored += [(92, " ".join(words[start:])) for start in range(1, len(words))]
        scored += [(80, " ".join(words[:end])) for end in range(len(words) - 1, 0, -1)]
        scored.sort(key=lambda pair: -pair[0])
        return list(dict.fromkeys(found for _, other in scored for found in self.match(other).choices))[:_MOST_NEAREST]

    def names(self) -> list[str]:
        """The comparison forms of all terms and variants."""
        return [*self._terms, *self._variants]

    def terms(self) -> list[str]:
        return [instrument.term for _, instrument in sorted(self._terms.items()) if instrument.verified]

    def _named(self, key: str) -> tuple[Instrument, ...]:
        return tuple(self._terms[term] for term in self._variants.get(key, (key,)) if term in self._terms)

    def _group(self, key: str, name: str) -> tuple[Instrument, ...]:
        """An instrument plus ensemble, orchestra or choir: LCMPT's word for the group, or else the one given (C.2)."""
        member, _, word = key.rpartition(" ")
        if word not in _GROUP_WORDS:
            return ()
        members = self._named(member)
        for spelling in (member, *(naco(instrument.term) for instrument in members)):
            for other in _GROUP_WORDS:
                if choices := self._named(f"{spelling} {other}"):
                    return choices
        if not members:
            return ()
        spelling = self._terms[member].term if member in self._terms else name.lower().rpartition(" ")[0]
        return (Instrument(f"{spelling} {word}", Kind.ENSEMBLE, False, members[0].tradition),)

    def _read(self, dictionaries: Dictionaries, local: bool) -> None:
        variants: dict[str, tuple[str, ...]] = {}
        for instrument, names, is_local in dictionaries.built(_listed):
            if is_local == local:
                key = naco(instrument.term)
                # A row that only adds variants to a known term leaves its name as it was: Voice still means singer.
                if local and not (names and key in self._terms):
                    self._variants.pop(key, None)
                known = self._terms.get(key)
                self._terms[key] = (
                    instrument._replace(tradition=known.tradition) if known and not instrument.tradition else instrument
                )
                for name in names:
                    variants[name] = tuple(dict.fromkeys((*variants.get(name, ()), key)))
        self._variants |= variants

    def _add_imported(self, terms: Sequence[ImportedTerm]) -> None:
        by_name = {name: term for term in terms for name in (term.number, term.heading)}
        headings = {naco(term.heading): term for term in terms}
        variants: dict[str, tuple[str, ...]] = {}
        for key, term in headings.items():
            known = self._terms.get(key)
            if known is None:
                self._variants.pop(key, None)
            # LCMPT does not say where an instrument is at home.
            kind, tradition = (known.kind, known.tradition) if known else (self._kind(term, by_name), OTHER)
            self._terms[key] = Instrument(term.heading, kind, True, tradition)
            for name in set(map(naco, term.variants)) - headings.keys():
                variants[name] = (*variants.get(name, ()), key)
        for name, keys in variants.items():
            if name in self._terms and len(keys) == 1:
                self._follow_change(name, keys[0])
            # What we already recognize keeps its meaning: brass instruments are not always a brass ensemble.
            elif not any(choice.verified for choice in self.match(name).choices):
                self._variants[name] = keys

    def _follow_change(self, old: str, new: str) -> None:
        """A term of our list that LCMPT now gives only as a variant has been replaced."""
        del self._terms[old]
        self._variants[old] = (new,)
        for name, keys in self._variants.items():
            if old in keys:
                self._variants[name] = tuple(dict.fromkeys(new if key == old else key for key in keys))

    def _kind(self, term: ImportedTerm, by_name: dict[str, ImportedTerm]) -> Kind:
        names, waiting = set(), [term.number]
        while waiting:
            name = waiting.pop()
            if name not in names:
                names.add(name)
                if above := by_name.get(name):
                    waiting += [above.heading, *above.broader]
        # An import may hold only part of the hierarchy, and then our list knows the rest.
        kinds = {_BRANCHES[name] for name in names & _BRANCHES.keys()}
        kinds |= {known.kind for name in names if (known := self.authorized(name))}
        return next((kind for kind in (Kind.UNCOUNTED, *_BRANCHES.values()) if kind in kinds), Kind.INSTRUMENT)


def _listed(dictionaries: Dictionaries) -> list[tuple[Instrument, list[str], bool]]:
    """Each row's instrument, the comparison forms of its variants, and whether it is the library's own."""
    listed = []
    for row in dictionaries.rows("music/instruments"):
        try:
            kind = Kind(row.cells["kind"].lower() or Kind.INSTRUMENT)
        except ValueError:
            raise row.error(f"the kind must be one of: {', '.join(Kind)}") from None
        source = row.cells["source"].lower()
        if source not in (LCMPT, ""):
            raise row.error("the source must be lcmpt, or empty for a term that LCMPT does not have")
        variants = [key for name in cell_items(row.cells["variants"]) if (key := naco(name))]
        listed.append((Instrument(row.cells["term"], kind, source == LCMPT, row_tradition(row)), variants, row.local))
    return listed


def _singulars(key: str) -> Iterator[str]:
    """What a plural may be the plural of. The noun is not always last: violas da gamba, duduks (oboes)."""
    words = key.split()
    for place in reversed(range(len(words))):
        for ending, singular in _PLURAL_ENDINGS:
            if words[place].endswith(ending):
                yield " ".join([*words[:place], words[place].removesuffix(ending) + singular, *words[place + 1 :]])
    yield " ".join(word.removesuffix("s") for word in words)
    if italian := _ITALIAN_PLURAL.fullmatch(key):
        yield from (italian[1] + ending + italian[2] for ending in "aeo")
