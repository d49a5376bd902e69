"""A phrase is Korean text between two marks of punctuation. This module finds its words, and what each one is."""

import re
from collections.abc import Container, Iterator
from enum import Enum, auto
from itertools import groupby

from workbench.korean.division import WordDivider
from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import letters
from workbench.korean.names import NameFinder
from workbench.korean.vocabulary import Kind, Vocabulary
from workbench.korean.words import Part, Word
from workbench.tables import Dictionaries

NUMBER = r"[0-9]+(?:[.,/-][0-9]+)*"
_NUMBER_OR_RUN = re.compile(rf"({NUMBER})?( ?)([^\s0-9]+)")
_ORDINAL_PREFIX = "제"
_MAX_ROLE_LENGTH = 4
_LONGEST_LIKELY_WORD = 5  # syllables


class Purpose(Enum):
    """A purpose is what a subfield is for, which decides what its words are likely to be and which have capitals."""

    TEXT = auto()
    RESPONSIBILITY = auto()
    PERSON = auto()  # a heading that is entered under surname
    BODY = auto()  # any other name
    PLACE = auto()


class PhraseReader:
    """A phrase reader serves one field. If a cataloger has divided its words, `keeps_division` is true."""

    def __init__(
        self, dictionaries: Dictionaries, doubts: Doubts, known_names: Container[str], keeps_division: bool
    ) -> None:
        self._vocabulary, self._hancha = dictionaries.cached(Vocabulary), dictionaries.cached(Hancha)
        self._doubts, self._keeps_division = doubts, keeps_division
        self._divider = WordDivider(self._vocabulary, self._hancha, doubts)
        self._names = NameFinder(self._vocabulary, self._hancha, doubts, known_names)

    def words(self, phrase: str, purpose: Purpose, leads_on: bool = False) -> list[Word]:
        """Return a phrase's words. One that `leads_on` is followed by a quotation or by a word in roman letters."""
        runs = list(self._runs(phrase))
        if purpose is Purpose.PERSON:
            return self._names.in_heading(runs) if _are_all_read(runs) else runs
        # Hancha alone are never spaced, whoever wrote them (general guideline 5).
        keeps_division = self._keeps_division and not all(run.is_hancha for run in runs)
        words: list[Word] = []
        for part, group in groupby(runs, lambda run: run.part):
            if part is Part.PLAIN:
                plain = list(group)
                ends_phrase = plain[-1] is runs[-1] and not leads_on
                self._add_words(words, plain, purpose, keeps_division, ends_phrase)
            else:
                words += group
        for word in words:
            if len(word.hangul) > _LONGEST_LIKELY_WORD and not self._vocabulary.is_noun(word.hangul):
                self._doubts.note(DoubtKind.DIVISION, word.written)
        return words

    def listed_name(self, heading: str) -> list[Word]:
        """Return the surname and forename of a heading, or nothing if it has no Korean surname."""
        runs = list(self._runs(heading))
        return self._names.with_listed_surname(runs) if _are_all_read(runs) else []

    def _runs(self, phrase: str) -> Iterator[Word]:
        """Yield the numbers with their counters, the characters that cannot be read, and the runs between those."""
        for number, space, text in _NUMBER_OR_RUN.findall(phrase):
            for is_read, characters in groupby(text, lambda character: bool(self._hancha.readings(character))):
                written = "".join(characters)
                run = Word(written, self._hancha.read(written, self._doubts) if is_read else written)
                if number:
                    length = self._counter_length(run, is_spaced=bool(space)) if is_read else 0
                    yield run.cut(0, length, Part.COUNTER)._replace(number=number)
                    run, number = run.cut(length), ""
                if run.written:
                    yield run if is_read else run._replace(part=Part.UNREAD)

    def _counter_length(self, run: Word, is_spaced: bool) -> int:
        """Return how many syllables of the run after a number are joined to it."""
        if self._divider.is_particle(run.written) and not self._vocabulary.has(run.written, Kind.COUNTER):
            return 0
        for length in range(len(run.hangul), 0, -1):
            counter, rest = run.cut(0, length), run.cut(length)
            is_counter = any(self._vocabulary.has(hangul, Kind.COUNTER) for hangul in (counter.hangul, counter.said))
            if is_counter and (not rest.written or self._divider.is_particle(rest.written)):
                return length
            if is_counter and not is_spaced and (len(rest.hangul) > 1 or rest.hangul == _ORDINAL_PREFIX):
                return len(run.hangul) if self._vocabulary.is_noun(run.said) else length
        return 0 if is_spaced else len(self._divider.divide(run, ends_phrase=False)[0].hangul)

    def _add_words(
        self, words: list[Word], runs: list[Word], purpose: Purpose, keeps_division: bool, ends_phrase: bool
    ) -> None:
        """Add the words of some runs that have no number between them."""
        names_people = purpose is Purpose.RESPONSIBILITY
        while runs:
            previous = words[-1] if words else None
            follows_name = bool(previous and previous.part is Part.FORENAME)
            name: list[Word] = []
            if purpose is not Purpose.PLACE and not (follows_name and self._is_role(runs[0])):
                name, runs = self._names.at_start(runs, names_people, self._may_be_particle(runs[0], previous))
            if name:
                words += name
                continue
            run, *runs = runs
            if self._divider.is_particle(run.written) and previous:
                words.append(run._replace(part=Part.PARTICLE))
            elif names_people and self._is_role(run):
                words.append(run)
            elif names_people and (length := self._closing_role_length(run)):
                runs = [run.cut(0, -length), run.cut(-length), *runs]
            else:
                # The name of a place leads on to no other word.
                is_last = (ends_phrase and not runs) or purpose is Purpose.PLACE
                words += [run] if keeps_division else self._divider.divide(run, is_last)

    def _may_be_particle(self, run: Word, previous: Word | None) -> bool:
        """Return whether a surname may be the particle 이, or a form of the verb 하다, after the word before it."""
        if previous is None or previous.part is not Part.PLAIN or not self._divider.is_particle(run.written):
            return False
        return run.written != "이" or bool(letters(previous.hangul[-1]).final)

    def _is_role(self, run: Word) -> bool:
        return self._vocabulary.has(run.said, Kind.ROLE)

    def _closing_role_length(self, run: Word) -> int:
        """Return the length of the role that ends a run, as in 國史編纂委員會編. One syllable may end any name."""
        for length in range(min(_MAX_ROLE_LENGTH, len(run.hangul) - 2), 0, -1):
            rest = run.cut(0, -length)
            if self._is_role(run.cut(-length)) and (
                length > 1 or self._vocabulary.ends_body(rest.said) or (run.is_hancha and len(rest.hangul) > 2)
            ):
                return 0 if self._vocabulary.ends_body(run.said) else length
        return 0


def _are_all_read(runs: list[Word]) -> bool:
    return bool(runs) and all(run.part is Part.PLAIN for run in runs)
