"""One miskeyed word in a cataloger's Wade-Giles would make it pass for another language, so it is looked for."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from workbench.chinese.readings import readings
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.resources import Resources
from workbench.pinyin.readings.word_run import word_run
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import QUOTING
from workbench.pinyin.text.keys import FILLER, key
from workbench.pinyin.text.respellings import Respeller, Respelling
from workbench.pinyin.text.signs import any_lower_case, any_marked, categories_of, unmistakable_words
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, cased_like
from workbench.pinyin.text.wordlists import spans
from workbench.pinyin.text.words import START, Hyphens, Word, words_outside
from workbench.tables import Dictionaries

_MARK = re.compile("(?:ch|t[sz]|[kpt])'|ü")
# This matches syllables as people spell their own names, in any dialect: Kwok, Tsit, Ng, Szeto.
_ANY_SYLLABLE = "(?:[^aeiou][hjswyz]?|ng|tsh)?[aeiouwy]++(?:ng|nn|rh|ck|[hkmnprt])?|ng|sz"
_IN_SOME_SPELLING = re.compile(f"(?:{_ANY_SYLLABLE}){{1,3}}")
_NEIGHBOURS = 4  # how many words on each side are weighed with it


class Miskeyed(NamedTuple):
    word: Word  # as it was meant, in the place of what is written
    written: str


class _Suspect(NamedTuple):
    """A suspect is the only word of a subsection that is not Wade-Giles."""

    before: Sequence[Word]
    pieces: Sequence[Word]  # several, where the tokenizer has divided it at its hyphens
    after: Sequence[Word]
    written: str

    @property
    def neighbours(self) -> list[Word]:
        return [word for word in (*self.before, *self.after) if word.form.syllables]

    @property
    def is_among_wade_giles(self) -> bool:
        return bool(unmistakable_words(self.neighbours))

    @property
    def is_pinyin(self) -> bool:
        return OTHER not in categories_of(self.pieces)


class Proofreader:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._resources = dictionaries.cached(Resources)
        self._respeller = dictionaries.cached(Respeller)

    def miskeyed(self, text: str, words: Sequence[Word], facts: Facts) -> list[Miskeyed]:
        """Return the miskeyed words, where Wade-Giles is to be expected."""
        if not facts.record.chinese or categories_of(words) <= CONVERTIBLE or not _is_expected(words, facts):
            return []
        miskeyed = {}
        for section in subsections(text, words):
            suspect = self._suspect(text, section)
            if suspect and suspect.written not in facts.script and (meant := self._meant(text, suspect, facts)):
                miskeyed[meant] = Miskeyed(meant, suspect.written)
        # A listed name, such as Sun Yat-sen, is no keying error.
        listed = self._resources.exclusions.scan(text) + spans(self._resources.stoplist, text) if miskeyed else []
        return [miskeyed[word] for word in words_outside(list(miskeyed), listed)]

    def _suspect(self, text: str, words: Sequence[Word]) -> _Suspect | None:
        strange = [index for index, word in enumerate(words) if not word.form.categories <= CONVERTIBLE]
        if not strange:
            return None
        start, end = strange[0], strange[0] + 1
        while start and _are_hyphenated(text, words[start - 1], words[start]):
            start -= 1
        while end < len(words) and _are_hyphenated(text, words[end - 1], words[end]):
            end += 1
        form, written = words[start].form, text[words[start].start : words[end - 1].end]
        is_meant = form.european or form.abbreviation or form.key in self._resources.captions or written.isupper()
        if strange[-1] >= end or (is_meant and "-" not in written):
            return None
        return _Suspect(words[:start], words[start:end], words[end:], written)

    def _meant(self, text: str, suspect: _Suspect, facts: Facts) -> Word | None:
        """Return the respelling that reads best as Chinese. One that fits the 880 comes before any other."""
        pieces = suspect.written.split("-")
        strange = [index for index, piece in enumerate(pieces) if key(piece) not in self._respeller.known]
        if len(strange) != 1:
            return None
        (index,), start, end = strange, suspect.pieces[0].start, suspect.pieces[-1].end
        before, after = suspect.before[-_NEIGHBOURS:], suspect.after[:_NEIGHBOURS]

        def chance(*words: Word) -> float:
            return self._resources.weigher.chance(word_run(facts, text, words), facts.record.loss) if words else 1.0

        heard = {sound for character in facts.script for sound in readings(character)}
        ranked = []
        for spelling, weight, _ in self._respellings(key(pieces[index]), suspect, facts):
            meant = "-".join([*pieces[:index], cased_like(spelling, pieces[index]), *pieces[index + 1 :]])
            word = Word(start, end, self._resources.tokenizer.form(meant + FILLER))
            ranked.append((heard.issuperset(word.form.sounds), weight * chance(*before, word, *after), word))
        if not ranked:
            return None
        _, best, word = max(ranked, key=lambda row: row[:2])
        if suspect.is_pinyin:
            as_pinyin = chance(*before, *suspect.pieces, *after)
            return word if best > thresholds.KEYING_ERROR_AGAINST_PINYIN * as_pinyin else None
        # Among plain Wade-Giles it is asked in any case, and the first offer may as well keep a foreign word.
        if suspect.is_among_wade_giles and suspect.written.isascii() and suspect.written.isalpha():
            return word if best > thresholds.FOREIGN_WORD * chance(*before) * chance(*after) else None
        return word

    def _respellings(self, piece: str, suspect: _Suspect, facts: Facts) -> list[Respelling]:
        """Return what may have been meant. With little sign that a cataloger romanized it, the error must be plain."""
        written, neighbours = suspect.written, suspect.neighbours
        may_be_person = facts.steps.hyphens is Hyphens.NAMES and written[0].isupper()
        if _MARK.search(key(written)):
            is_romanized = True
        elif facts.may_quote(suspect.pieces[0].start) and not suspect.is_among_wade_giles:
            return []
        elif may_be_person:
            has_forename = "-" in written or any(word.form.hyphenated for word in neighbours)
            is_romanized = "-" in written and any_marked(neighbours)
            is_romanized = is_romanized or (has_forename and not _IN_SOME_SPELLING.fullmatch(piece))
        else:
            is_romanized = "-" in written or (written.islower() and bool(neighbours))

        is_likely = suspect.is_among_wade_giles if suspect.is_pinyin else is_romanized or neighbours
        if "-" not in written and not is_likely:
            return []
        typos = [typo for typo in self._respeller.mistyped(piece) if is_romanized or typo.is_telling]
        # People run their own forenames together.
        return [*typos, *self._respeller.run_together(piece)] if is_romanized or not may_be_person else typos


def _is_expected(words: Sequence[Word], facts: Facts) -> bool:
    """Return whether the rest of the record is in Wade-Giles, or has nothing to say and the other words are."""
    is_phrase = facts.kind is not QUOTING and any_lower_case(unmistakable_words(words))
    return facts.kind in facts.record.wade_giles_kinds or (is_phrase and not facts.record.mostly_pinyin)


def with_corrections(words: Sequence[Word], miskeyed: Sequence[Miskeyed]) -> list[Word]:
    """Return the words with each miskeyed one replaced by what was meant."""
    meant = [error.word for error in miskeyed]
    return sorted([*words_outside(words, [(word.start, word.end) for word in meant]), *meant], key=START)


def _are_hyphenated(text: str, word: Word, following: Word) -> bool:
    return text[word.end : following.start] == "-" and bool(word.form.syllables and following.form.syllables)
