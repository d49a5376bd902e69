"""ALA-LC writes particles, and the parts of a compound, as separate words. Ordinary Korean spacing does not."""

from collections.abc import Iterator

from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import is_hangul, letters
from workbench.korean.vocabulary import Kind, Vocabulary, can_follow
from workbench.korean.words import Part, Word

# The division of a compound is the one whose words cost least.
_PARTICLE_COST = 2
_LISTED_COST = 10
_ONE_SUFFIX_COST = 13
_TWO_SUFFIXES_COST = 22  # they are more often a word of their own
_UNLISTED_COSTS = {1: 35, 2: 21, 3: 45}  # by length: most Sino-Korean words have two syllables
_UNLISTED_WITH_SUFFIX_COST = 25
_MAX_WORD_LENGTH = 8
_MAX_PARTICLE_LENGTH = 5
_DIVIDED_PARTICLES = frozenset(["의", "을", "를", "와", "과", "에", "에서", "으로", "은", "는"])


def shows_division(text: str) -> bool:
    """Return whether a cataloger has divided the text, which a particle that stands alone shows."""
    return not _DIVIDED_PARTICLES.isdisjoint(text.split()[1:])


class WordDivider:
    def __init__(self, vocabulary: Vocabulary, hancha: Hancha, doubts: Doubts) -> None:
        self._vocabulary, self._hancha, self._doubts = vocabulary, hancha, doubts

    def divide(self, run: Word, ends_phrase: bool) -> list[Word]:
        """Return the words of a run of script that has no space in it."""
        if self._vocabulary.is_listed(run.said) or self._vocabulary.has(run.said, Kind.WHOLE):
            return [run]
        if words := self._compound(run, ends_phrase):
            return words
        stem, *particle = self._without_particle(run, ends_phrase)
        return [*((particle and self._compound(stem, ends_phrase=True)) or [stem]), *particle]

    def is_particle(self, text: str) -> bool:
        return self._vocabulary.has(text, Kind.PARTICLE, Kind.WEAK_PARTICLE)

    def _compound(self, run: Word, ends_phrase: bool) -> list[Word]:
        """Return the run as nouns and their particles, or nothing if too little of it is known."""
        words = self._cheapest_division(run, ends_phrase)
        nouns = [word for word in words if word.part is Part.PLAIN]
        unknown = [word for word in nouns if not self._vocabulary.is_noun(word.said)]
        # Hancha can only be nouns. Hangul may be anything, so it takes known words beside it to show a compound.
        if is_hangul(run.written) and len(unknown) > min(1, len(nouns) - 1):
            return []
        last = words[-1].written if words else ""
        may_be_suffix = self._vocabulary.has(last, Kind.WEAK_PARTICLE) and self._vocabulary.has(last, Kind.SUFFIX)
        is_doubtful = may_be_suffix or (bool(unknown) and len(nouns) > 1)
        return [run] if is_doubtful and not self._doubts.keeps_first_choice(DoubtKind.DIVISION, run.written) else words

    def _cheapest_division(self, run: Word, ends_phrase: bool) -> list[Word]:
        best: dict[int, tuple[int, list[Word]]] = {0: (0, [])}  # by where the words end
        for start in range(len(run.hangul)):
            if start not in best:
                continue
            cost_before, words = best[start]
            for cost, word in self._words_at(run, start, words[-1] if words else None, ends_phrase):
                end = start + len(word.hangul)
                if end not in best or cost_before + cost < best[end][0]:
                    best[end] = cost_before + cost, [*words, word]
        return best.get(len(run.hangul), (0, []))[1]

    def _words_at(self, run: Word, start: int, previous: Word | None, ends_phrase: bool) -> Iterator[tuple[int, Word]]:
        """Yield each word that can begin at this index, with its cost."""
        vocabulary, length = self._vocabulary, len(run.hangul)
        for end in range(start + 1, min(start + _MAX_WORD_LENGTH, length) + 1):
            word = run.cut(start, end)
            if previous and self._is_particle_of(word, previous, end == length, ends_phrase):
                yield _PARTICLE_COST, word._replace(part=Part.PARTICLE)
            # A noun of one syllable is found within too many other words, unless only a particle follows it.
            opens_run = not start and vocabulary.has(word.said, Kind.NOUN)
            may_be_noun = end - start > 1 or (opens_run and self.is_particle(run.written[end:]))
            if may_be_noun and (stem := vocabulary.listed_stem(word.said)):
                suffixes = word.hangul[len(stem) :]
                with_suffixes = _ONE_SUFFIX_COST if vocabulary.has(suffixes, Kind.SUFFIX) else _TWO_SUFFIXES_COST
                yield with_suffixes if suffixes else _LISTED_COST, word
            elif vocabulary.has(word.hangul[2:], Kind.SUFFIX) and self._is_sino_korean(word):
                yield _UNLISTED_WITH_SUFFIX_COST, word
            elif (word.is_hancha and end - start <= 3) or (end - start == 2 and self._is_sino_korean(word)):
                yield _UNLISTED_COSTS[end - start], word
            elif _is_hangul_among_hancha(run, start, end, previous):
                yield _UNLISTED_COSTS[3], word

    def _is_sino_korean(self, word: Word) -> bool:
        return word.is_hancha or (is_hangul(word.written) and self._hancha.is_sino_korean(word.hangul))

    def _is_particle_of(self, word: Word, previous: Word, ends_run: bool, ends_phrase: bool) -> bool:
        vocabulary = self._vocabulary
        if previous.part is Part.PARTICLE or not self.is_particle(word.written):
            return False
        if not can_follow(word.hangul, previous.hangul):
            return False
        if previous.is_hancha:
            return True
        # A particle leads on to another word, so what ends a phrase is more likely a suffix: 국문과, 정치가.
        if ends_run and ends_phrase and vocabulary.has(word.written, Kind.SUFFIX):
            return False
        return vocabulary.is_noun(previous.said) and (ends_run or vocabulary.has(word.written, Kind.PARTICLE))

    def _without_particle(self, run: Word, ends_phrase: bool) -> list[Word]:
        """Return a word that is not known, and after it the particle that it seems to end with, if any."""
        vocabulary, written = self._vocabulary, run.written
        if ends_phrase and len(written) < 3:
            return [run]
        for start in range(max(len(written) - _MAX_PARTICLE_LENGTH, 1), len(written)):
            stem, particle = run.cut(0, start), run.cut(start, part=Part.PARTICLE)
            if not self.is_particle(particle.written) or not can_follow(particle.hangul, stem.hangul):
                continue
            # The run may end in a noun that only looks like a particle, as 민주주의 does.
            if any(vocabulary.is_listed(run.hangul[index:]) for index in range(start)):
                break
            if particle.written in ("은", "는", "을") and self._may_be_verb(stem.hangul):
                break
            words = [stem, particle]
            if vocabulary.has(particle.written, Kind.PARTICLE):
                if len(stem.hangul) > 1 or particle.written not in ("의", "과"):
                    return words
            elif len(stem.hangul) < 2 or (ends_phrase and len(particle.hangul) == 1):
                continue
            # Few words of their own end in these particles, or in a whole form of a verb such as 하다.
            is_likely = particle.written in ("은", "는", "의") or len(particle.hangul) > 1
            return words if self._doubts.keeps_first_choice(DoubtKind.DIVISION, written) == is_likely else [run]
        return [run]

    def _may_be_verb(self, stem: str) -> bool:
        """Return whether the stem ends as a verb's does. 은, 는 and 을 are then its endings, and no particles."""
        has_verb_final = letters(stem[-1]).final in ("ㅆ", "ㅎ", "ㄶ", "ㅀ", "ㄵ", "ㄼ", "ㄾ")
        return has_verb_final or self._vocabulary.has(stem[-1], Kind.VERB) or self._vocabulary.has(stem[-2:], Kind.VERB)


def _is_hangul_among_hancha(run: Word, start: int, end: int, previous: Word | None) -> bool:
    """Return whether these syllables are all the hangul that stands beside some hancha, but for a particle."""
    opens = not start or not is_hangul(run.written[start - 1]) or bool(previous and previous.part is Part.PARTICLE)
    closes = not is_hangul(run.written[end : end + 1])
    return opens and closes and is_hangul(run.written[start:end]) and not is_hangul(run.written)
