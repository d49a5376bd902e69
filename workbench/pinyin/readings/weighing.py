"""The weigher lists the readings of some words, and weighs them by the 880 and by how likely each is as Chinese."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import prod
from operator import mul
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.lookup.homographs import Homographs
from workbench.pinyin.readings.choices import Choices, SyllableChoices
from workbench.pinyin.readings.likelihood import NARROW, Beam, Likelihood, Weights
from workbench.pinyin.readings.phrase_counts import factors
from workbench.pinyin.readings.script import Script, fitting_choices
from workbench.pinyin.readings.word_run import Purpose, WordRun
from workbench.pinyin.text.signs import any_must_change
from workbench.pinyin.text.syllables import COMMON, PINYIN
from workbench.pinyin.text.words import (
    VARIANTS,
    WITHOUT_UMLAUT,
    Syllable,
    WordForm,
    sounds_in_listed_words,
    unconverted_sounds,
)
from workbench.pinyin.verdict import Assumptions, Loss
from workbench.tables import Dictionaries

PARTICLE = "de"


class Readings(NamedTuple):
    ranked: list[tuple[list[str], float]]  # each reading's sounds and its share of the weight, the likeliest first
    unchanged_share: float  # the share of the reading in which the text is right as it stands
    mismatched: list[int]  # the offsets of the syllables whose character in the 880 has another sound


_System = tuple[float, list[Choices]]  # all the words as Wade-Giles, or as pinyin: the odds, and each one's choices


class Weigher:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.choices = dictionaries.cached(SyllableChoices)
        self.likelihood = dictionaries.cached(Likelihood)
        self._homographs = dictionaries.cached(Homographs)

    def _systems(
        self, run: WordRun, script: Script | None, assumed: Assumptions
    ) -> tuple[list[_System], list[str], list[int]]:
        """Return the systems that the words may be in, their reading as they stand, and what the 880 contradicts."""
        slots = self._as_damaged(run, assumed.damage, script) if assumed.damage else self._as_wade_giles(run, assumed)
        mismatched = self._narrow_by_script(slots, run, script, may_change=True) if script else []
        systems = [(1.0, slots)]
        unchanged = [] if any_must_change(run.words) else unconverted_sounds(run.words)
        if unchanged and assumed.pinyin:
            as_pinyin: list[Choices] = [((sound, 1.0),) for sound in unchanged]
            systems.append((assumed.pinyin, as_pinyin))
            if script:
                mismatched = min(mismatched, self._narrow_by_script(as_pinyin, run, script, may_change=False), key=len)
                systems = _not_ruled_out(systems)
        return systems, unchanged, mismatched

    def weigh(
        self,
        run: WordRun,
        script: Script | None,
        assumed: Assumptions,
        beam: Beam = NARROW,
        fixed: Mapping[int, str] | None = None,
    ) -> Readings:
        """Rank the readings of a run. `fixed` gives, by index, the syllables whose sounds a reviewer has settled."""
        systems, unchanged, mismatched = self._systems(run, script, assumed)
        if fixed:
            systems = [(odds, _with_fixed(slots, fixed)) for odds, slots in systems]
        if len(systems) == 1 and all(len(choices) == 1 for choices in systems[0][1]):
            only = [choices[0][0] for choices in systems[0][1]]
            return Readings([(only, 1.0)], float(only == unchanged), mismatched)

        weights: Weights = defaultdict(float)
        for odds, slots in systems:
            for reading, weight in self.likelihood.weights(run, slots, beam).items():
                weights[reading] += odds * weight
        if run.phrases:
            by_phrases = factors(run.text, run.words, run.phrases, [reading.split() for reading in weights])
            for reading, factor in zip(weights, by_phrases, strict=True):
                weights[reading] *= factor
        total = sum(weights.values()) or 1.0
        best_first = sorted(weights, key=lambda reading: weights[reading], reverse=True)
        ranked = [(reading.split(), weights[reading] / total) for reading in best_first]
        return Readings(ranked, weights[" ".join(["", *unchanged])] / total, mismatched)

    def weights_of(
        self, run: WordRun, script: Script | None, assumed: Assumptions, readings: Sequence[Sequence[str]]
    ) -> list[float]:
        """Return the weight of each of these readings, however unlikely. It is 0 if the words cannot be read so."""
        weights = [0.0] * len(readings)
        for odds, slots in self._systems(run, script, assumed)[0]:
            for index, reading in enumerate(readings):
                pairs = zip(slots, reading, strict=True)
                chosen = [tuple(choice for choice in choices if choice[0] == sound) for choices, sound in pairs]
                if all(chosen):
                    weights[index] += odds * sum(self.likelihood.weights(run, chosen, NARROW).values())
        return list(map(mul, weights, factors(run.text, run.words, run.phrases, readings)))

    def odds_of_loss(self, run: WordRun, lost: Loss, kept: Loss) -> float:
        """Return how many times better the words read with a mark lost than with it kept."""
        both = [self._as_wade_giles(run, Assumptions(loss=loss)) for loss in (lost, kept)]
        if both[0] == both[1]:
            return 1.0
        with_loss, without = (sum(self.likelihood.weights(run, slots, NARROW).values()) for slots in both)
        return with_loss / without if without else 1.0

    def chance(self, run: WordRun, loss: Loss) -> float:
        """Return how likely the words are as Chinese, over all their readings."""
        return self.likelihood.chance(run, self._as_wade_giles(run, Assumptions(loss=loss)))

    def chance_of_reading(self, run: WordRun, reading: Sequence[str]) -> float:
        """Return how likely one reading is as Chinese, whatever the spelling says."""
        return self.likelihood.chance(run, [((sound, 1.0),) for sound in reading])

    def _as_wade_giles(self, run: WordRun, assumed: Assumptions) -> list[Choices]:
        """Return the choices for each syllable, taking the words for Wade-Giles."""
        slots = [self._choices_for(part, word.form, assumed) for word in run.words for part in word.form.parts]
        for index, sound in sounds_in_listed_words(run.words).items():
            favoured = thresholds.OTHER_SOUND_IN_LISTED_WORD
            slots[index] = tuple((other, favoured if other == sound else weight) for other, weight in slots[index])
        return slots

    def _choices_for(self, part: Syllable, form: WordForm, assumed: Assumptions) -> Choices:
        if part.category is PINYIN or form.key in self._homographs:
            return ((part.pinyin, 1.0),)
        if part.key in WITHOUT_UMLAUT:
            return ((part.key, max(assumed.loss.umlaut, thresholds.LOSS_IN_YUAN)),)
        if part.key in VARIANTS:
            return ((part.key, thresholds.VARIANT_SPELLING),)
        choices = self.choices.of_wade_giles(part.key, assumed.loss)
        if assumed.word_in_pinyin and part.category is COMMON and not form.hyphenated:
            weights = dict(choices)
            return tuple((weights | {part.key: weights.get(part.key, 0) + assumed.word_in_pinyin}).items())
        return choices

    def _as_damaged(self, run: WordRun, chance: float, script: Script | None) -> list[Choices]:
        """Return the choices for each syllable, taking the words for pinyin that a conversion may have damaged."""
        slots = []
        for word in run.words:
            factor = thresholds.DAMAGE_IN_JOINED_NAME if len(word.form.parts) > 1 else 1
            if word.form.capital and run.purpose is not Purpose.RUNNING_TEXT:
                factor = thresholds.DAMAGE_IN_PERSONAL_NAME
            for part in word.form.parts:
                as_it_stands, *repairs = self.choices.before_damage(part.sound, chance * factor)
                if script and (character := script.characters.get(word.start + part.start)):
                    # A character's rare reading is no sign of damage.
                    in_use = self.likelihood.lexicon.readings_in_use(character)
                    repairs = [(sound, weight) for sound, weight in repairs if sound in in_use]
                slots.append((as_it_stands, *repairs))
        return slots

    def _narrow_by_script(self, slots: list[Choices], run: WordRun, script: Script, may_change: bool) -> list[int]:
        """Narrow the choices to what the 880 allows, and return the offsets of the syllables that do not fit it."""
        lexicon, mismatched = self.likelihood.lexicon, []
        syllables = [(word, part) for word in run.words for part in word.form.parts]
        for index, (word, part) in enumerate(syllables):
            offset, choices = word.start + part.start, slots[index]
            if not (character := script.characters.get(offset)):
                continue
            fits = fitting_choices(choices, character, lexicon)
            if len(fits) == 1 and character != "的":
                slots[index] = fits
            elif may_change and part.key in ("ti", "di") and script.is_particle(offset, lexicon):
                slots[index] = ((PARTICLE, 1.0),)
            elif fits:
                is_surname = run.purpose is Purpose.PERSONAL_NAME and not index
                slots[index] = script.by_word(offset, choices, fits, lexicon, is_surname)
            elif not any(character in name.characters for name in self._homographs.get(word.form.key, ())):
                # Either the character or the romanization is wrong, so the character's own sound is a choice too.
                usual = lexicon.readings_in_use(character)[:1] if may_change else ()
                sounds = dict.fromkeys(usual, 1.0) | dict(choices)
                slots[index] = tuple((sound, weight * thresholds.WRONG_CHARACTER) for sound, weight in sounds.items())
                mismatched.append(offset)
        return mismatched


def _with_fixed(slots: list[Choices], fixed: Mapping[int, str]) -> list[Choices]:
    """Leave each fixed syllable one choice. A reviewer may pick a sound that the spelling or the 880 rules out."""
    return [
        ((fixed[index], dict(choices).get(fixed[index], thresholds.RULED_OUT_PICK)),) if index in fixed else choices
        for index, choices in enumerate(slots)
    ]


def _not_ruled_out(systems: list[_System]) -> list[_System]:
    """Drop a system that the characters all but rule out, since they outweigh any likelihood of words."""
    bounds = [odds * prod(max(weight for _, weight in slot) for slot in slots) for odds, slots in systems]
    least = max(bounds) * thresholds.RULED_OUT_SYSTEM
    return [system for system, bound in zip(systems, bounds, strict=True) if bound >= least]
