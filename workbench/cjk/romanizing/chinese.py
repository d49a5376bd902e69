"""This module suggests pinyin for a Chinese field, with the other readings of whatever is in doubt."""

from collections.abc import Iterator

from pymarc import Field, Record

from workbench.cjk.lost_characters import describe_damage
from workbench.cjk.romanizing.romanizer import Option, Romanized, Romanizer
from workbench.cjk.romanizing.suggestions import MAX_DOUBTS, Suggestions, has_room_for_alternatives, unread_remark
from workbench.cjk.scripts import text_of
from workbench.tables import Dictionaries

_ABOUT_OPTION = {
    Option.DIGITS: "Libraries differ on writing a date in digits or in syllables, so both are offered.",
    Option.ENGLISH: "LC's headings have places and subdivisions in English, so both that and pinyin are offered.",
}


class ChineseSuggester:
    def __init__(self, record: Record, dictionaries: Dictionaries) -> None:
        self._romanizer = dictionaries.cached(Romanizer)
        self._names = self._romanizer.names_in(record)

    def suggest(self, script: Field) -> Suggestions:
        romanize = self._romanizer.romanize
        first = romanize(script, self._names)
        others = [romanize(script, self._names, other_way=True)] if first.options else []
        if has_room_for_alternatives(script):
            choices = [{doubt.character: doubt.others[0]} for doubt in first.doubts[:MAX_DOUBTS] if doubt.others]
            others += [romanize(script, self._names, chosen) for chosen in choices]
        return Suggestions([each.field for each in (first, *others)], list(self._remarks(first, text_of(script))))

    def _remarks(self, romanized: Romanized, text: str) -> Iterator[str]:
        # A doubt names the standard form, but the reviewer sees the variant.
        as_written = {self._romanizer.standardize(character): character for character in text}
        for doubt in romanized.doubts[:MAX_DOUBTS]:
            if doubt.chosen:
                character = as_written.get(doubt.character, doubt.character)
                yield f"{character} is read {doubt.chosen} here, but may be {' or '.join(doubt.others)}."
        yield unread_remark(doubt.character for doubt in romanized.doubts if not doubt.chosen)
        yield from (sentence for option, sentence in _ABOUT_OPTION.items() if option in romanized.options)
        yield describe_damage(text, self._romanizer.lexicon)
