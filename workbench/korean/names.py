"""This module finds Korean personal names, and divides them into surname and forename."""

from collections.abc import Container, Sequence

from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import at_word_start
from workbench.korean.vocabulary import Kind, Vocabulary
from workbench.korean.words import Part, Word

_SURNAME_READINGS = {"金": "김", "沈": "심", "葉": "섭"}  # these are read otherwise in any other word
_SURNAMES = (Kind.SURNAME, Kind.COMMON_SURNAME, Kind.PLAIN_SURNAME)
_FORENAME_LENGTH = 2


class NameFinder:
    """`known` has the names in the record's headings, without spaces, as they are written and in hangul."""

    def __init__(self, vocabulary: Vocabulary, hancha: Hancha, doubts: Doubts, known: Container[str] = ()) -> None:
        self._vocabulary, self._hancha, self._doubts, self._known = vocabulary, hancha, doubts, known

    def in_heading(self, runs: Sequence[Word]) -> list[Word]:
        """Return the surname and forename of a heading, or its runs as they are if it is not a Korean name."""
        if name := self.with_listed_surname(runs):
            return name
        whole = _joined(runs)
        if whole.is_hancha:
            self._doubts.note(DoubtKind.LANGUAGE, whole.written)
        # A name of the usual shape may have a surname too rare to be listed.
        if len(whole.hangul) == 1 + _FORENAME_LENGTH and self._hancha.is_sino_korean(whole.hangul):
            return [_as_surname(whole.cut(0, 1)), whole.cut(1, part=Part.FORENAME)]
        return list(runs)

    def with_listed_surname(self, runs: Sequence[Word]) -> list[Word]:
        """Return the surname and forename of a heading, or nothing if it has no surname that is listed."""
        if len(runs) > 1:
            surname = _as_surname(runs[0])
            forenames = [run._replace(part=Part.FORENAME) for run in runs[1:]]
            if len(forenames) == _FORENAME_LENGTH and all(len(run.hangul) == 1 for run in forenames):
                forenames = [_joined(forenames)._replace(part=Part.FORENAME)]  # each syllable has been spaced
            return [surname, *forenames] if self._is_surname(surname) else []
        name = self._divide(runs[0])
        if not name or len(runs[0].hangul) <= 1 + _FORENAME_LENGTH:
            return name
        # A long name may be a foreign one that only begins like a surname.
        return name if self._is_forename(name[1]) or self._vocabulary.has(name[0].hangul, Kind.PLAIN_SURNAME) else []

    def at_start(self, runs: Sequence[Word], is_expected: bool, may_be_particle: bool) -> tuple[list[Word], list[Word]]:
        """Return the name that these runs begin with, if they do, and the runs that are left after it.

        A name `is_expected` in a statement of responsibility. Elsewhere it needs more evidence.
        """
        is_spaced = len(runs) > 1 and self._is_surname(_as_surname(runs[0]))
        run, following = _joined(runs[: 1 + is_spaced]), list(runs[1 + is_spaced :])
        shortest = len(runs[0].hangul) + 1 if is_spaced else 2
        for end in range(min(len(run.hangul), 4), shortest - 1, -1):
            whole, rest = run.cut(0, end), [run.cut(end)] if end < len(run.hangul) else []
            name = self._divide(whole, len(runs[0].hangul) if is_spaced else 0, Doubts())
            if not name or (rest and not self._can_follow_name(rest[0])):
                continue
            is_known = whole.written in self._known or "".join(word.said for word in name) in self._known
            if is_known or (
                self._is_expected_name(name, is_spaced, [] if rest else following)
                if is_expected
                else self._is_name_in_text(name, is_spaced, [*rest, *following], may_be_particle)
            ):
                return name, [*rest, *following]
        return [], list(runs)

    def _divide(self, run: Word, length: int = 0, doubts: Doubts | None = None) -> list[Word]:
        """Return a name as its surname, which has `length` syllables if that is known, and its forename."""
        if not length:
            length = 2 if len(run.hangul) > 2 and self._is_surname(_as_surname(run.cut(0, 2))) else 1
            # 황보 is a surname, but 황 is one too, and 보 may begin a forename.
            if length == 2 and len(run.hangul) == 3 and self._is_surname(_as_surname(run.cut(0, 1))):
                length = 2 if (doubts or self._doubts).keeps_first_choice(DoubtKind.SURNAME, run.written) else 1
        surname, forename = _as_surname(run.cut(0, length)), run.cut(length, part=Part.FORENAME)
        return [surname, forename] if forename.hangul and self._is_surname(surname) else []

    def _is_surname(self, word: Word) -> bool:
        return self._vocabulary.has(word.hangul, *_SURNAMES)

    def _is_forename(self, word: Word) -> bool:
        is_sino_korean = len(word.hangul) <= _FORENAME_LENGTH and self._hancha.is_sino_korean(word.hangul)
        return is_sino_korean or self._vocabulary.has(word.hangul, Kind.NATIVE_FORENAME)

    def _can_follow_name(self, rest: Word) -> bool:
        """Return whether these syllables can follow a name with no space between."""
        follows = (Kind.ROLE, Kind.TITLE, Kind.AFTER_PERSON)
        is_particle = self._vocabulary.has(rest.written, Kind.PARTICLE, Kind.WEAK_PARTICLE)
        return is_particle or any(self._vocabulary.has(rest.said[:end], *follows) for end in (2, 3, len(rest.said)))

    def _is_expected_name(self, name: list[Word], is_spaced: bool, following: Sequence[Word]) -> bool:
        vocabulary, forename = self._vocabulary, name[1]
        if not self._is_forename(forename) or vocabulary.has(forename.said, Kind.ROLE):
            return False
        whole = _joined(name).said
        if is_spaced:
            return True
        if vocabulary.is_listed(whole) or vocabulary.is_proper(whole) or vocabulary.ends_body(whole):
            return False
        if vocabulary.is_noun(whole) and vocabulary.has(name[0].hangul, Kind.SURNAME):
            return False
        is_in_body = any(vocabulary.ends_body(run.said) for run in following)
        return not is_in_body and (len(forename.hangul) > 1 or not vocabulary.has(name[0].hangul, Kind.SURNAME))

    def _is_name_in_text(
        self, name: list[Word], is_spaced: bool, following: Sequence[Word], may_be_particle: bool
    ) -> bool:
        vocabulary, (surname, forename) = self._vocabulary, name
        if len(forename.hangul) != _FORENAME_LENGTH or vocabulary.has(surname.hangul, Kind.SURNAME):
            return False
        whole = _joined(name).said
        if vocabulary.is_noun(forename.said if is_spaced else whole) or not self._is_forename(forename):
            return False
        # The first two syllables of a name may happen to be a word, but then the rest is more likely its particle.
        opens_with_noun = not is_spaced and vocabulary.is_listed(whole[:2])
        if opens_with_noun and (forename.is_hancha or vocabulary.has(whole[2:], Kind.PARTICLE, Kind.WEAK_PARTICLE)):
            return False
        next_word = following[0].said if following else ""
        if any(vocabulary.has(next_word[:end], Kind.TITLE, Kind.AFTER_PERSON) for end in (2, 3)):
            return True
        if opens_with_noun or not all(vocabulary.has(syllable, Kind.FORENAME_SYLLABLE) for syllable in forename.said):
            return False
        # After a consonant, 이 is far more often the particle.
        is_likely = vocabulary.has(surname.hangul, Kind.PLAIN_SURNAME) or (is_spaced and not may_be_particle)
        return is_likely and self._doubts.keeps_first_choice(DoubtKind.NAME, surname.written + forename.written)


def _as_surname(run: Word) -> Word:
    """Return the run as a surname. One in hangul takes the rule for initial sounds too: 류 is Yu."""
    hangul = _SURNAME_READINGS.get(run.written) or at_word_start(run.hangul[0]) + run.hangul[1:]
    return Word(run.written, hangul, Part.SURNAME)


def _joined(runs: Sequence[Word]) -> Word:
    return Word("".join(run.written for run in runs), "".join(run.hangul for run in runs))
