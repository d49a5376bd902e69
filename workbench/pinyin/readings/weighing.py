"""Listing what some words can be, and weighing the readings by the 880 and by how likely each is as Chinese."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from math import prod
from operator import itemgetter

from workbench.memo import Memo
from workbench.pinyin.lookup.homographs import Homographs
from workbench.pinyin.readings.choices import Alternatives, Choices
from workbench.pinyin.readings.likelihood import NARROW, Beam, Likelihood, Weights
from workbench.pinyin.readings.script import Script, fitting
from workbench.pinyin.readings.stretch import IN_RUNNING_TEXT, Stretch
from workbench.pinyin.text.syllables import COMMON, PINYIN
from workbench.pinyin.text.words import FORM, WITHOUT_UMLAUT, Word, WordForm, any_must_change, starts_of, usual_sounds
from workbench.pinyin.verdict import Assumed, Loss
from workbench.tables import Dictionaries

_WRONG_CHARACTER = 1e-5
_OUT_OF_THE_QUESTION = 1e-6
_IN_A_LISTED_WORD = 1e4
# The chance of damage there, against that in a separate syllable. Authority work has mended most names of people.
_IN_A_JOINED_NAME, _IN_A_PERSONS_NAME = 0.4, 0.04
_LONE_SLIP = 0.02  # yuan is a likelier slip than most
_FIRST = itemgetter(0)
PARTICLE = "de"


@dataclass(slots=True)
class Readings:
    ranked: list[tuple[list[str], float]]  # each one's syllables and share, the likeliest first
    stands: float  # the share of the text as it stands
    odd: list[int]  # the starts of the syllables whose character has another sound


_System = tuple[float, list[Choices]]  # one way to take all the words: its odds, and the choices for each syllable


class Weigher:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.alternatives = dictionaries.built(Alternatives)
        self.likelihood = dictionaries.built(Likelihood)
        self._homographs = dictionaries.built(Homographs)
        self._choices = lru_cache(maxsize=32)(lambda *assumed: Memo(partial(self._word_choices, *assumed), 5000))

    def weigh(self, stretch: Stretch, script: Script | None, assumed: Assumed, beam: Beam = NARROW) -> Readings:
        words = stretch.words
        slots = self._damaged(stretch, assumed.damage) if assumed.damage else self._converted(words, assumed)
        if script and assumed.damage:
            slots = self._as_usually_read(slots, words, script)
        odd = self._by_script(slots, stretch, script, may_change=True) if script else []
        systems, standing = [(1.0, slots)], []
        if not any_must_change(words):
            standing = [part.sound for word in words for part in word.form.parts]
        if standing and assumed.pinyin:
            as_pinyin: list[Choices] = [((sound, 1.0),) for sound in standing]
            systems.append((assumed.pinyin, as_pinyin))
            if script:
                odd = min(odd, self._by_script(as_pinyin, stretch, script, may_change=False), key=len)
                systems = _not_ruled_out(systems)
        if len(systems) == 1 and sum(map(len, slots := systems[0][1])) == len(slots):
            only = [*map(_FIRST, map(_FIRST, slots))]
            return Readings([(only, 1.0)], float(only == standing), odd)

        weights: Weights = {}
        for odds, slots in systems:
            for reading, weight in self.likelihood.weights(stretch, slots, beam).items():
                weights[reading] = weights.get(reading, 0.0) + odds * weight
        total = sum(weights.values()) or 1.0
        ranked = [
            (reading.split(), weights[reading] / total)
            for reading in sorted(weights, key=weights.__getitem__, reverse=True)
        ]
        return Readings(ranked, weights.get(" ".join(["", *standing]), 0.0) / total, odd)

    def odds_of_loss(self, stretch: Stretch, lost: Loss, kept: Loss) -> float:
        """How much better the words read with a mark lost than with it kept."""
        slots = [self._converted(stretch.words, Assumed(loss=loss)) for loss in (lost, kept)]
        if slots[0] == slots[1]:
            return 1.0
        with_loss, without = (sum(self.likelihood.weights(stretch, one, NARROW).values()) for one in slots)
        return with_loss / without if without else 1.0

    def chance(self, stretch: Stretch, loss: Loss) -> float:
        """How likely the words are as Chinese, over all their readings."""
        return self.likelihood.chance(stretch, self._converted(stretch.words, Assumed(loss=loss)))

    def _converted(self, words: Sequence[Word], assumed: Assumed) -> list[Choices]:
        by_form = self._choices(assumed.loss, assumed.word_in_pinyin)
        slots = []
        for word in words:
            slots += by_form[word.form]
        for place, sound in usual_sounds(words).items():
            slots[place] = tuple(
                (other, _IN_A_LISTED_WORD if other == sound else weight) for other, weight in slots[place]
            )
        return slots

    def _word_choices(self, loss: Loss, in_pinyin: float, form: WordForm) -> list[Choices]:
        slots: list[Choices] = []
        for part in form.parts:
            if part.category is PINYIN or form.key in self._homographs:
                slots.append(((part.pinyin, 1.0),))
            elif part.key in WITHOUT_UMLAUT:
                slots.append(((part.key, max(loss.umlaut, _LONE_SLIP)),))
            elif in_pinyin and part.category is COMMON and not form.hyphenated:
                choices = dict(self.alternatives.of_wade_giles(part.key, loss))
                choices[part.key] = choices.get(part.key, 0) + in_pinyin
                slots.append(tuple(choices.items()))
            else:
                slots.append(self.alternatives.of_wade_giles(part.key, loss))
        return slots

    def _damaged(self, stretch: Stretch, chance: float) -> list[Choices]:
        slots = []
        for form in map(FORM, stretch.words):
            is_person = form.capital and stretch.people > IN_RUNNING_TEXT
            own = chance * (_IN_A_PERSONS_NAME if is_person else _IN_A_JOINED_NAME if len(form.parts) > 1 else 1)
            slots += [self.alternatives.before_damage(part.sound, own) for part in form.parts]
        return slots

    def _as_usually_read(self, slots: list[Choices], words: Sequence[Word], script: Script) -> list[Choices]:
        """A character's rare reading is no sign of damage."""
        in_use = self.likelihood.lexicon.in_use
        opposite = map(script.characters.get, starts_of(words))
        return [
            (choices[0], *(choice for choice in choices[1:] if not character or choice[0] in in_use(character)))
            for choices, character in zip(slots, opposite, strict=True)
        ]

    def _by_script(self, slots: list[Choices], stretch: Stretch, script: Script, may_change: bool) -> list[int]:
        """Narrows the choices to what the 880 allows. Gives the starts of the syllables that it has no sound for."""
        lexicon, odd, place = self.likelihood.lexicon, [], 0
        for word in stretch.words:
            for part in word.form.parts:
                at, choices = word.start + part.start, slots[place]
                if not (character := script.characters.get(at)):
                    pass
                elif len(fits := fitting(choices, character, lexicon)) == 1 and character != "的":
                    slots[place] = fits
                elif may_change and part.key in ("ti", "di") and script.is_particle(at, lexicon):
                    slots[place] = ((PARTICLE, 1.0),)
                elif fits:
                    slots[place] = script.by_word(at, choices, fits, lexicon, stretch.people == 1 and not place)
                elif not any(character in name.characters for name in self._homographs.get(word.form.key, ())):
                    # Either the character is wrong, or the romanization.
                    heard = dict.fromkeys(lexicon.in_use(character)[: int(may_change)], 1.0) | dict(choices)
                    slots[place] = tuple((sound, weight * _WRONG_CHARACTER) for sound, weight in heard.items())
                    odd.append(at)
                place += 1
        return odd


def _not_ruled_out(systems: list[_System]) -> list[_System]:
    """Characters outweigh any likelihood of words."""
    bounds = [odds * prod(max(weight for _, weight in slot) for slot in slots) for odds, slots in systems]
    return [
        system for system, bound in zip(systems, bounds, strict=True) if bound >= max(bounds) * _OUT_OF_THE_QUESTION
    ]
