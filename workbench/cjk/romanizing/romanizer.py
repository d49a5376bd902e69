"""The romanizer makes the romanized form of a field, in which some subfields may be in English or in digits."""

import re
from collections.abc import Mapping
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.chinese.damage import restore_damaged
from workbench.chinese.lexicon import lexicon
from workbench.chinese.numerals import in_digits, with_zeros
from workbench.chinese.readings import HAN
from workbench.chinese.variants import Variants
from workbench.cjk.pairing import tag_of
from workbench.cjk.romanizing.division import TermDivider
from workbench.cjk.romanizing.english import EnglishHeading, EnglishTerms
from workbench.cjk.romanizing.punctuation import has_chinese_punctuation
from workbench.cjk.romanizing.spelling import DoubtfulReading, Speller
from workbench.cjk.romanizing.subfields import LCSH, NO_THESAURUS, PERSONAL_NAME_TAGS, is_date
from workbench.cjk.romanizing.text_writer import RUN, KnownNames, TextWriter
from workbench.cjk.romanizing.written_forms import WrittenForms
from workbench.cjk.scripts import has_cjk
from workbench.cjk.vendor_text import without_repeats
from workbench.tables import Dictionaries

_REPEATED = re.compile(f"([{HAN}])々")
_IN_DATE = re.compile(f"[〇零一二三四五六七八九十廿卅]+(?=[年月日]|世[纪紀]|[^{HAN}]|$)")
_YEAR = re.compile(
    "(?<![〇零一二三四五六七八九])(?:一[六七八九]|二[〇零])[〇零一二三四五六七八九]{2}(?![〇零一二三四五六七八九])"
)


class Option(Enum):
    """An option is a way of writing some text that libraries use in place of pinyin."""

    DIGITS = auto()
    ENGLISH = auto()


class Romanized(NamedTuple):
    field: Field
    doubts: tuple[DoubtfulReading, ...]
    options: frozenset[Option]  # those that the field allows, whether or not they were taken


class Romanizer:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.dictionaries, self.lexicon = dictionaries, lexicon(dictionaries)
        self.divider = TermDivider(self.lexicon, dictionaries.cached(WrittenForms))
        self.material_types = {
            self.lexicon.simplify(row.cells["characters"]): row.cells["english"]
            for row in dictionaries.rows("cjk/material-types")
        }

    def standardize(self, text: str) -> str:
        """Return the characters that the text means: without damage, variant forms, ditto marks or repeats."""
        text = self.dictionaries.cached(Variants).standardize(restore_damaged(text, self.lexicon))
        return without_repeats(_REPEATED.sub(r"\1\1", with_zeros(text)), self.lexicon)

    def names_in(self, record: Record) -> KnownNames:
        """Return the people in the record's headings, so that they are recognized in its titles and notes."""
        names = {}
        for field in record.fields:
            is_surname_entry = tag_of(field) in PERSONAL_NAME_TAGS and field.indicator1 == "1"
            heading = re.sub("[,，、]", "", self.standardize(field.get("a", "")), count=1) if is_surname_entry else ""
            if (run := RUN.match(heading)) and len(name := self.lexicon.simplify("".join(run[0].split()))) > 1:
                names[name] = self.divider.people.divide(name)
        return names

    def romanize(
        self, script: Field, names: KnownNames, chosen: Mapping[str, str] | None = None, other_way: bool = False
    ) -> Romanized:
        """Return the field in pinyin, without its $6.

        `chosen` has readings for doubtful characters. `other_way` reverses our first choice of each option.
        """
        return _FieldWriter(self, script, names, Speller(self.dictionaries, chosen or {}), other_way).write()


class _FieldWriter:
    def __init__(
        self, romanizer: Romanizer, script: Field, names: KnownNames, speller: Speller, other_way: bool
    ) -> None:
        self._romanizer, self._script, self._speller, self._other_way = romanizer, script, speller, other_way
        self._tag = script.tag
        text_writer = partial(TextWriter, lexicon=romanizer.lexicon, divider=romanizer.divider)
        self._text = text_writer(script.tag, script.indicator1, names, speller=speller)
        # This one spells the places that are looked up, and its doubts are not reported.
        places = text_writer("651", " ", {}, speller=Speller(romanizer.dictionaries, {}))
        self._heading = EnglishHeading(script, romanizer.dictionaries.cached(EnglishTerms), partial(places.write, "a"))
        self._is_lcsh = script.tag[0] == "6" and script.indicator2 == LCSH
        self._departs_from_lcsh = False
        self._options: set[Option] = set()

    def write(self) -> Romanized:
        subfields: list[Subfield] = []
        for code, text in self._script.subfields:
            if code.isalpha() and code != "u":
                subfields.append(Subfield(code, self._subfield(code, text, subfields[-1].value if subfields else "")))
            elif code != "6":
                subfields.append(Subfield(code, text))
        second = NO_THESAURUS if self._is_lcsh and self._departs_from_lcsh else self._script.indicator2
        field = Field(self._tag, Indicators(self._script.indicator1, second), subfields)
        return Romanized(field, tuple(dict.fromkeys(self._speller.doubts)), frozenset(self._options))

    def _subfield(self, code: str, text: str, previous: str) -> str:
        text = self._romanizer.standardize(text)
        if not has_cjk(text):
            return self._text.write(code, text) if has_chinese_punctuation(text) else text
        if code == "h":
            text = RUN.sub(self._material_type, text)
        text = self._heading.with_english_qualifier(code, text)
        in_date = is_date(self._tag, code)
        with_digits = (_IN_DATE if in_date else _YEAR).sub(lambda numeral: in_digits(numeral[0]), text)
        if english := self._heading.in_english(code, text):
            # A heading that has its qualifier may already be the pinyin of its characters.
            if english == self._heading.in_pinyin(text) or self._takes(Option.ENGLISH, self._is_lcsh):
                return english
        elif with_digits != text and self._takes(Option.DIGITS, in_date):
            text = with_digits
        # Names are in pinyin in LCSH too, but topics and subdivisions are not.
        self._departs_from_lcsh |= bool(english) or code in "vxyz" or self._tag == "650"
        return self._text.write(code, text, previous)

    def _takes(self, option: Option, is_first_choice: bool) -> bool:
        self._options.add(option)
        return is_first_choice != self._other_way

    def _material_type(self, run: re.Match[str]) -> str:
        return self._romanizer.material_types.get(self._romanizer.lexicon.simplify(run[0]), run[0])
