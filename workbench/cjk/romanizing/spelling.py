"""The speller writes terms in pinyin, and notes each character whose reading is in doubt."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from workbench.chinese.lexicon import lexicon
from workbench.chinese.readings import all_syllables, capitalize, join, readings
from workbench.chinese.segmentation import read_characters
from workbench.chinese.surnames import other_surname_readings
from workbench.cjk.lost_characters import GETA
from workbench.cjk.romanizing.terms import Term, TermKind
from workbench.cjk.romanizing.written_forms import WrittenForms
from workbench.tables import Dictionaries

UNREADABLE = f"{GETA}○◯□"  # each stands in the text for a character that is lost or withheld


class DoubtfulReading(NamedTuple):
    """A doubt is a character, or the name of a place, whose reading no word decides."""

    character: str
    chosen: str  # empty when its reading is not known
    others: tuple[str, ...]


class Speller:
    """A speller serves one field. `chosen` has the readings to use for doubtful characters."""

    def __init__(self, dictionaries: Dictionaries, chosen: Mapping[str, str]) -> None:
        self._lexicon, self._dictionaries, self._chosen = lexicon(dictionaries), dictionaries, chosen
        self.doubts: list[DoubtfulReading] = []

    def words(self, run: str, terms: Sequence[Term]) -> list[str]:
        """Return the pinyin of each term."""
        words = []
        for term, end in zip(terms, accumulate(term.length for term in terms), strict=True):
            text = run[end - term.length : end]
            is_place = term.kind is TermKind.PLACE
            words.append(self._place(text, term.written) if is_place else term.written or self._word(text, term.kind))
        return words

    def _word(self, text: str, kind: TermKind) -> str:
        if kind in (TermKind.WORD, TermKind.ROLE):
            return " ".join(self._syllables(text))
        if kind is TermKind.GENERIC:
            return capitalize(join(read.reading for read in read_characters(text, self._lexicon)))
        return capitalize(join(self._surname(text) if kind is TermKind.SURNAME else self._syllables(text)))

    def _place(self, text: str, written: str) -> str:
        """Return a place's name. The dictionaries and the heading of a few read them differently."""
        table, simplified = self._dictionaries.cached(WrittenForms), self._lexicon.simplify(text)
        if not (place := table.jurisdictions.get(simplified)):
            return written or self._word(text, TermKind.NAME)
        form = table.forms.get(simplified)
        written = written or (form.written if form and form.kind == "place" else place.written)
        return self._choose(text, written, () if written == place.written else (place.written,))

    def _surname(self, text: str) -> Sequence[str]:
        listed = self._lexicon.surname(text)[0]
        if len(text) > 1 or text in UNREADABLE:
            return listed or list(self._syllables(text))
        if listed:
            others = self._dictionaries.cached(other_surname_readings).get(self._lexicon.simplify(text), ())
            return [self._choose(text, listed[0], others)]
        # A surname often keeps a reading that is otherwise rare.
        usual = read_characters(text, self._lexicon)[0].reading
        others = tuple(reading for reading in readings(text) if reading != usual and reading in all_syllables())
        return [self._choose(text, usual, others)]

    def _syllables(self, text: str) -> Iterator[str]:
        in_words = iter(read_characters(text, self._lexicon))
        for character in text:
            if character in UNREADABLE:
                yield self._choose(character, "", ())
            else:
                read = next(in_words)
                yield self._choose(character, read.reading, () if read.is_particle else read.others)

    def _choose(self, character: str, usual: str, others: tuple[str, ...]) -> str:
        """Return the reading to write, or the character itself if it has none."""
        if others or not usual:
            self.doubts.append(DoubtfulReading(character, usual, others))
        return (self._chosen.get(character) if others else "") or usual or character
