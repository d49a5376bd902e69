"""Listing what some words can be, and weighing the readings by the 880 and by how likely each is as Chinese."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from workbench.pinyin.lookup.homographs import Homographs
from workbench.pinyin.readings.choices import Alternatives, Choices
from workbench.pinyin.readings.likelihood import IN_RUNNING_TEXT, NARROW, Beam, Likelihood, Stretch, Weights
from workbench.pinyin.readings.script import Script
from workbench.pinyin.text.syllables import COMMON, PINYIN
from workbench.pinyin.text.words import MUST_CHANGE, WITHOUT_UMLAUT, Word, usual_sounds
from workbench.pinyin.verdict import Assumed, Loss
from workbench.tables import Dictionaries

_WRONG_CHARACTER = 1e-5
_OUT_OF_THE_QUESTION = 1e-6
_IN_A_LISTED_WORD = 1e4
# The chance of damage there, against that in a separate syllable. Authority work has mended most names of people.
_IN_A_JOINED_NAME, _IN_A_PERSONS_NAME = 0.4, 0.04
_LONE_SLIP = 0.02  # yuan is a likelier slip than most
PARTICLE = "de"


class Readings(NamedTuple):
    ranked: list[tuple[list[str], float]]  # each one's syllables and share, the likeliest first
    stands: float  # the share of the text as it stands
    odd: list[int]  # the starts of the syllables whose character has another sound


class _System(NamedTuple):
    """One way to take all the words."""

    odds: float
    slots: list[Choices]
    odd: list[int]


class Weigher:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.alternatives = dictionaries.built(Alternatives)
        self.likelihood = dictionaries.built(Likelihood)
        self._homographs = dictionaries.built(Homographs)

    def weigh(self, stretch: Stretch, script: Script | None, assumed: Assumed, beam: Beam = NARROW) -> Readings:
        words = stretch.words
        standing = [] if any(map(MUST_CHANGE, words)) else [part.sound for word in words for part in word.form.parts]
        slots = self._damaged(stretch, assumed.damage) if assumed.damage else self._converted(words, assumed)
        systems = [_System(1.0, slots, [])]
        if standing and assumed.pinyin:
            systems.append(_System(assumed.pinyin, [((sound, 1.0),) for sound in standing], []))
        if script:
            systems = [self._by_script(system, stretch, script, system.slots is slots) for system in systems]
            if len(systems) > 1:
                bounds = [system.odds * prod(max(w for _, w in slot) for slot in system.slots) for system in systems]
                systems = [
                    s for s, bound in zip(systems, bounds, strict=True) if bound >= max(bounds) * _OUT_OF_THE_QUESTION
                ]
        odd = min((system.odd for system in systems), key=len)
        if len(systems) == 1 and sum(map(len, slots := systems[0].slots)) == len(slots):
            only = [choices[0][0] for choices in slots]
            return Readings([(only, 1.0)], float(only == standing), odd)

        weights: Weights = {}
        for system in systems:
            for reading, weight in self.likelihood.weights(stretch, system.slots, beam).items():
                weights[reading] = weights.get(reading, 0.0) + system.odds * weight
        total = sum(weights.values()) or 1.0
        ranked = [
            (reading.split(), weights[reading] / total)
            for reading in sorted(weights, key=weights.__getitem__, reverse=True)
        ]
        return Readings(ranked, weights.get(" ".join(standing), 0.0) / total, odd)

    def odds_of_loss(self, stretch: Stretch, lost: Loss, kept: Loss) -> float:
        """How much better the words read with a mark lost than with it kept."""
        slots = [self._converted(stretch.words, Assumed(loss=loss)) for loss in (lost, kept)]
        if slots[0] == slots[1]:
            return 1.0
        with_loss, without = (sum(self.likelihood.weights(stretch, one, NARROW).values()) for one in slots)
        return with_loss / without if without else 1.0

    def _converted(self, words: Sequence[Word], assumed: Assumed) -> list[Choices]:
        slots: list[Choices] = []
        of_wade_giles, loss = self.alternatives.of_wade_giles, assumed.loss
        for _, _, form in words:
            for part in form.parts:
                if part.category is PINYIN or form.key in self._homographs:
                    slots.append(((part.pinyin, 1.0),))
                elif assumed.word_in_pinyin and part.category is COMMON and not form.hyphenated:
                    choices = dict(of_wade_giles(part.key, loss))
                    slots.append(
                        tuple((choices | {part.key: choices.get(part.key, 0) + assumed.word_in_pinyin}).items())
                    )
                elif part.key in WITHOUT_UMLAUT:
                    slots.append(((part.key, max(loss.umlaut, _LONE_SLIP)),))
                else:
                    slots.append(of_wade_giles(part.key, loss))
        for place, sound in usual_sounds(words).items():
            slots[place] = tuple(
                (other, _IN_A_LISTED_WORD if other == sound else weight) for other, weight in slots[place]
            )
        return slots

    def _damaged(self, stretch: Stretch, chance: float) -> list[Choices]:
        slots = []
        for _, _, form in stretch.words:
            is_person = form.capital and stretch.people > IN_RUNNING_TEXT
            own = chance * (_IN_A_PERSONS_NAME if is_person else _IN_A_JOINED_NAME if len(form.parts) > 1 else 1)
            slots += [self.alternatives.before_damage(part.sound, own) for part in form.parts]
        return slots

    def _by_script(self, system: _System, stretch: Stretch, script: Script, may_change: bool) -> _System:
        lexicon, slots, odd = self.likelihood.lexicon, list(system.slots), []
        place = -1
        for start, _, form in stretch.words:
            for part in form.parts:
                place += 1
                if (character := script.characters.get(at := start + part.start)) is None:
                    continue
                if character == "的" and may_change and part.key in ("ti", "di") and script.is_particle(at, lexicon):
                    slots[place] = ((PARTICLE, 1.0),)
                elif allowed := script.narrow(at, slots[place], lexicon, stretch.people == 1 and not place):
                    slots[place] = allowed
                elif not any(character in name.characters for name in self._homographs.get(form.key, ())):
                    # Either the character is wrong, or the romanization.
                    heard = dict.fromkeys(lexicon.in_use(character)[: int(may_change)], 1.0) | dict(slots[place])
                    slots[place] = tuple((sound, weight * _WRONG_CHARACTER) for sound, weight in heard.items())
                    odd.append(at)
        return _System(system.odds, slots, odd)
