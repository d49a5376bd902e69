"""The instrument list holds the recognized names of instruments, voices and ensembles (Appendix C)."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from workbench.music import thresholds
from workbench.music.cells import cell_items, enum_cell
from workbench.music.naco import naco
from workbench.music.terms import OTHER, row_tradition
from workbench.music.vocabulary import ImportedTerm, Vocabulary
from workbench.tables import Dictionaries, Row

LCMPT = "lcmpt"
ANY_INSTRUMENTS = "instrumental ensemble"
_GROUP_WORDS = ("ensemble", "orchestra", "choir")
_PLURAL_ENDINGS = (("s", ""), ("es", ""), ("ies", "y"))
# An Italian plural changes the last vowel of the noun: viole da gamba, oboi d'amore, corni da caccia.
_ITALIAN_PLURAL = re.compile(r"([a-z]+)[ei]( d.+)")
_PITCH = r"[a-g](?:♭|♯|b|[ -]flat|[ -]sharp)?"
_PITCHED = re.compile(rf"(.+) (in {_PITCH})|({_PITCH}) (.+)", re.IGNORECASE)


class Kind(StrEnum):
    INSTRUMENT = "instrument"
    VOICE = "voice"
    SECTION = "section"  # Percussion is played by individuals, but the name does not say how many.
    UNCOUNTED = "uncounted"  # LCMPT calls continuo and electronics ensembles, but they make nobody a soloist.
    ENSEMBLE = "ensemble"
    VOCAL_ENSEMBLE = "vocal ensemble"
    CHORUS = "chorus"


GROUPS = frozenset({Kind.ENSEMBLE, Kind.VOCAL_ENSEMBLE, Kind.CHORUS})
SUNG = frozenset({Kind.VOICE, Kind.VOCAL_ENSEMBLE, Kind.CHORUS})
UNNUMBERED = frozenset({Kind.SECTION, Kind.UNCOUNTED})  # These have no count unless one is stated.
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
    """An instrument is any medium of performance, even an ensemble or a voice (1.2)."""

    term: str
    kind: Kind
    verified: bool  # LCMPT has the term.
    tradition: str = ""  # empty for the Western concert hall


class Recognition(NamedTuple):
    choices: tuple[Instrument, ...]  # several when the name is ambiguous; none when it is not recognized
    plural: bool = False


class Instruments:
    """An import of LCMPT overrides our own list, and the library's rows override both."""

    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._terms: dict[str, Instrument] = {}
        self._variants: dict[str, tuple[str, ...]] = {}  # the keys of the terms that each may mean
        self._add_rows(dictionaries, local=False)
        self._add_imported(vocabulary.terms(LCMPT))
        self._add_rows(dictionaries, local=True)
        self.match = lru_cache(maxsize=8192)(self._match)

    def authorized(self, name: str) -> Instrument | None:
        """Return the term that has exactly this name. `voice` is a term, although in a heading it means `singer`."""
        return self._terms.get(naco(name))

    def find(self, name: str) -> Instrument | None:
        """Return the term that a name in a 382 means, or None if the name is unknown or ambiguous."""
        if known := self.authorized(name):
            return known
        choices = self.match(name).choices
        return choices[0] if len(choices) == 1 else None

    def find_pitched(self, name: str) -> Instrument | None:
        """Return the term for a name that may include a pitch, as `clarinet in A` does."""
        return self.find(name) or self.find(split_pitch(name)[0])

    def require(self, name: str, row: Row) -> Instrument:
        """Return the term for a name in a row of another table, or raise that row's error."""
        if not (instrument := self.find(name)):
            raise row.error(f"“{name}” is not a term of the instrument list")
        return instrument

    def _match(self, name: str) -> Recognition:
        """Find every term that a name in a heading may mean, whether it is singular or plural."""
        if len(name) > thresholds.MAX_INSTRUMENT_NAME_LENGTH:
            return Recognition(())
        key = naco(name).removesuffix(" musical instrument")
        as_given = (naco(name), key)
        for form in dict.fromkeys((*as_given, *_singulars(key))):
            if choices := self._terms_named(form) or self._match_group(form, name):
                return Recognition(choices, plural=form not in as_given)
        return Recognition(())

    def nearest(self, name: str, min_similarity: int) -> list[Instrument]:
        """Return the terms that a name may mean, and then those most like it, best first."""
        # Few batches have an unrecognized name, and rapidfuzz is slow to import.
        from rapidfuzz import fuzz, process
        from rapidfuzz.distance import OSA

        key, limit = naco(name), thresholds.MAX_NEAREST_TERMS
        names = self.names()
        similar = process.extract(key, names, scorer=fuzz.ratio, limit=2 * limit, score_cutoff=min_similarity)
        scored = [(score, other) for other, score, _ in similar]
        # In a short name, two letters that have changed places cost as much as two wrong ones.
        slips = process.extract(key, names, scorer=OSA.distance, limit=limit, score_cutoff=1)
        scored += [(thresholds.SIMILARITY_OF_A_SLIP + fuzz.ratio(key, other) / 100, other) for other, _, _ in slips]
        words = key.split()
        scored += [(thresholds.SIMILARITY_OF_LAST_WORDS, " ".join(words[start:])) for start in range(1, len(words))]
        scored += [(thresholds.SIMILARITY_OF_FIRST_WORDS, " ".join(words[:-end])) for end in range(1, len(words))]
        scored.sort(key=lambda pair: -pair[0])
        names = [name, split_pitch(name)[0], *(other for _, other in scored)]
        return list(dict.fromkeys(choice for other in names for choice in self.match(other).choices))[:limit]

    def names(self) -> list[str]:
        """Return the comparison forms of all terms and variants."""
        return [*self._terms, *self._variants]

    def verified_terms(self) -> list[str]:
        return [instrument.term for _, instrument in sorted(self._terms.items()) if instrument.verified]

    def _terms_named(self, key: str) -> tuple[Instrument, ...]:
        if key not in self._variants:
            return (self._terms[key],) if key in self._terms else ()
        return tuple(self._terms[term] for term in self._variants[key] if term in self._terms)

    def _match_group(self, key: str, name: str) -> tuple[Instrument, ...]:
        """Match a name such as `harp orchestra` to LCMPT's word for that group, or else take it as given (C.2)."""
        member, _, word = key.rpartition(" ")
        if word not in _GROUP_WORDS:
            return ()
        members = self._terms_named(member)
        for spelling in (member, *(naco(instrument.term) for instrument in members)):
            for other in _GROUP_WORDS:
                if choices := self._terms_named(f"{spelling} {other}"):
                    return choices
        if not members:
            return ()
        spelling = self._terms[member].term if member in self._terms else name.lower().rpartition(" ")[0]
        return (Instrument(f"{spelling} {word}", Kind.ENSEMBLE, verified=False, tradition=members[0].tradition),)

    def _add_rows(self, dictionaries: Dictionaries, local: bool) -> None:
        variants: dict[str, tuple[str, ...]] = {}
        for instrument, names, is_local in dictionaries.cached(_load_rows):
            if is_local == local:
                key = naco(instrument.term)
                # A row that only adds variants to a known term leaves its name as it was: Voice still means singer.
                if local and not (names and key in self._terms):
                    self._variants.pop(key, None)
                if not instrument.tradition and key in self._terms:
                    instrument = instrument._replace(tradition=self._terms[key].tradition)
                self._terms[key] = instrument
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
            kind, tradition = (known.kind, known.tradition) if known else (self._imported_kind(term, by_name), OTHER)
            self._terms[key] = Instrument(term.heading, kind, verified=True, tradition=tradition)
            for name in set(map(naco, term.variants)) - headings.keys():
                variants[name] = (*variants.get(name, ()), key)
        for name, keys in variants.items():
            if name in self._terms and len(keys) == 1:
                self._replace_term(name, keys[0])
            # What we already recognize keeps its meaning: brass instruments are not always a brass ensemble.
            elif not any(choice.verified for choice in self._match(name).choices):
                self._variants[name] = keys

    def _replace_term(self, old: str, new: str) -> None:
        """Replace a term of our list that LCMPT now gives only as a variant of another."""
        del self._terms[old]
        self._variants[old] = (new,)
        for name, keys in self._variants.items():
            if old in keys:
                self._variants[name] = tuple(dict.fromkeys(new if key == old else key for key in keys))

    def _imported_kind(self, term: ImportedTerm, by_name: dict[str, ImportedTerm]) -> Kind:
        """Return the kind of an imported term, from all the terms above it."""
        names, pending = set(), [term.number]
        while pending:
            name = pending.pop()
            if name not in names:
                names.add(name)
                if above := by_name.get(name):
                    pending += [above.heading, *above.broader]
        # An import may hold only part of the hierarchy, and then our list knows the rest.
        kinds = {_BRANCHES[name] for name in names & _BRANCHES.keys()}
        kinds |= {known.kind for name in names if (known := self.authorized(name))}
        return next((kind for kind in (Kind.UNCOUNTED, *_BRANCHES.values()) if kind in kinds), Kind.INSTRUMENT)


def split_pitch(name: str) -> tuple[str, str]:
    """Split `clarinet in A` or `A clarinet` into the instrument and its pitch, which is no part of an LCMPT term."""
    if not (pitched := _PITCHED.fullmatch(name.strip(" ."))):
        return name, ""
    return (pitched[1], pitched[2]) if pitched[1] else (pitched[4], f"in {pitched[3]}")


def _load_rows(dictionaries: Dictionaries) -> list[tuple[Instrument, list[str], bool]]:
    """Return each row's instrument, the comparison forms of its variants, and whether it is the library's own."""
    rows = []
    for row in dictionaries.rows("music/instruments"):
        kind, source = enum_cell(row, "kind", Kind.INSTRUMENT), row.cells["source"].lower()
        if source not in (LCMPT, ""):
            raise row.error("the source must be lcmpt, or empty for a term that LCMPT does not have")
        variants = [key for name in cell_items(row.cells["variants"]) if (key := naco(name))]
        rows.append((Instrument(row.cells["term"], kind, source == LCMPT, row_tradition(row)), variants, row.local))
    return rows


def _singulars(key: str) -> Iterator[str]:
    """Yield each possible singular of a name. The noun is not always last: violas da gamba, duduks (oboes)."""
    words = key.split()
    for index in reversed(range(len(words))):
        for ending, singular in _PLURAL_ENDINGS if words[index].endswith("s") else ():
            if words[index].endswith(ending):
                yield " ".join([*words[:index], words[index].removesuffix(ending) + singular, *words[index + 1 :]])
    yield " ".join([word.removesuffix("s") for word in words])
    if italian := _ITALIAN_PLURAL.fullmatch(key):
        yield from (italian[1] + ending + italian[2] for ending in "aeo")
