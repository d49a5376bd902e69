"""What the gazetteer says of a name before a generic term: there is a Taiyuan Shi, and no Daiyuan Shi."""

from collections.abc import Iterable, Sequence
from itertools import product

from workbench.pinyin.lookup.generics import Generics
from workbench.pinyin.lookup.jurisdictions import Gazetteer
from workbench.pinyin.readings.choices import Choices
from workbench.pinyin.readings.stretch import Stretch
from workbench.pinyin.readings.usage import Vocabulary
from workbench.pinyin.text.syllables import join
from workbench.tables import Dictionaries

# The chance of each listed jurisdiction, with its term.
_IN_A_HEADING, _IN_TEXT = 2e-4, 2e-5
_UNLISTED = 1e-3  # against that. It keeps a place that the gazetteer lacks from being taken for a slip, unasked
_LOCAL_HISTORY = "zhi"


class Jurisdictions:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self._terms = dictionaries.built(Generics).first_sounds

    def may_begin(self, stretch: Stretch, place: int, following: Choices) -> bool:
        """At that capitalized word. In text, one syllable may only open a sentence, and two may be a forename."""
        if self._terms.isdisjoint(dict(following)):
            return False
        earlier = stretch.words[place - 1].form
        after_surname = place and earlier.capital and len(earlier.parts) == 1 and earlier.sounds[0] not in self._terms
        return stretch.is_place or (len(stretch.words[place].form.parts) > 1 and not after_surname)

    def vocabulary(self, readings: Iterable[str], in_heading: bool) -> Vocabulary:
        """Each reading of a name, with the generic terms that any of them has borne."""
        gazetteer, chance = self._dictionaries.built(Gazetteer), _IN_A_HEADING if in_heading else _IN_TEXT
        borne = {name: gazetteer.term_sounds(name) for name in readings}
        found: Vocabulary = {}
        for name, term in product(borne, sorted({term for terms in borne.values() for term in terms})):
            place, own = (*name.split(), *term.split()), chance * (1 if term in borne[name] else _UNLISTED)
            found.setdefault(place[0], {}).update({place: own, (*place, _LOCAL_HISTORY): own})
        return found

    def listed_name(self, name: Sequence[str], following: Sequence[str]) -> str:
        """As a heading has it, if that is a jurisdiction's name and its term follows. Otherwise empty."""
        for term in self._dictionaries.built(Gazetteer).term_sounds(" ".join(name)):
            if f"{' '.join(following)} ".startswith(f"{term} "):
                return f"{join(name).capitalize()} {join(term.split()).capitalize()}"
        return ""
