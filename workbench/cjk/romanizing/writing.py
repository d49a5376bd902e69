"""A field's text in pinyin: its syllables, capitals, spaces and punctuation."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from pymarc import Field, Record, Subfield

from workbench.chinese.damage import restored
from workbench.chinese.lexicon import lexicon
from workbench.chinese.readings import HAN
from workbench.chinese.segmenting import CharacterReading, read_characters
from workbench.cjk.links import tag_of
from workbench.cjk.lost_characters import GETA
from workbench.cjk.romanizing import division
from workbench.cjk.romanizing.division import Divider, Expectation, Sense, Term
from workbench.cjk.romanizing.written_forms import WrittenForms
from workbench.cjk.scripts import has_cjk
from workbench.tables import Dictionaries

# Older records have a space after every word, which says nothing about romanization.
_RUN = re.compile(f"([{HAN}{GETA}](?:[ \u3000]*[{HAN}{GETA}])*)")
_REPEATED = re.compile(f"([{HAN}])々")
_WIDE = re.compile("[\uff01-\uff5e\u2f00-\u2fd5\u3000]")
_DOTS = tuple("·・•‧･")
_PUNCTUATION = str.maketrans(
    {"，": ", ", "、": ", ", "。": ". ", "：": " : ", "；": " ; ", "／": " / ", "＝": " = ", "？": "? ", "！": "! "}
    | {
        "（": " (",
        "）": ") ",
        "〔": " [",
        "〕": "] ",
        "【": " [",
        "】": "] ",
        "…": "...",
        "—": "--",
        "─": "--",
        "〜": "-",
    }
    | dict.fromkeys("《〈「『“", ' "')
    | dict.fromkeys("》〉」』”", '" ')
)
_OPENS_TITLE = re.compile(r'[.?!=]\s[\s\[("]*$')
_NEEDS_SPACE_AFTER = re.compile(r"[\w,;:.?!)\]]$")
_NEEDS_SPACE_BEFORE = re.compile(r"[\w(\[]")
_NAME_TAGS = ("100", "600", "700", "800")
_IMPRINT_TAGS = ("260", "264")

KnownNames = Mapping[str, tuple[Term, ...]]


class Doubt(NamedTuple):
    """A character that no word settles."""

    character: str
    chosen: str  # empty when its reading is not known
    others: tuple[str, ...]


class Romanized(NamedTuple):
    field: Field
    doubts: tuple[Doubt, ...]


class _Dotted(NamedTuple):
    before: bool
    after: bool


class Romanizer:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self.lexicon = lexicon(dictionaries)
        self.divider = Divider(self.lexicon, dictionaries.built(WrittenForms))
        self.material_types = {
            self.lexicon.simplified(row.cells["characters"]): row.cells["english"]
            for row in dictionaries.rows("cjk/material-types")
        }

    def names_in(self, record: Record) -> KnownNames:
        """The people in the record's headings, to be known again in its titles and notes."""
        names = {}
        for field in record.fields:
            run = _RUN.match(field.get("a", "")) if tag_of(field) in _NAME_TAGS and field.indicator1 == "1" else None
            if run and len(name := self.lexicon.simplified("".join(run[0].split()))) > 1:
                names[name] = self.divider.personal_name(name)
        return names

    def romanize(
        self, tag: str, script: Field, names: KnownNames, chosen: Mapping[str, str] | None = None
    ) -> Romanized:
        """The field under this tag, without its $6. `chosen` gives the readings of characters that are in doubt."""
        writer = _FieldWriter(self, tag, script.indicator1, names, chosen or {})
        subfields: list[Subfield] = []
        for code, text in script.subfields:
            if code != "6":
                earlier = subfields[-1].value if subfields else ""
                written = writer.subfield(code, text, earlier) if code.isalpha() and code != "u" else text
                subfields.append(Subfield(code, written))
        return Romanized(Field(tag, script.indicators, subfields), tuple(dict.fromkeys(writer.doubts)))


class _FieldWriter:
    def __init__(
        self, romanizer: Romanizer, tag: str, indicator: str, names: KnownNames, chosen: Mapping[str, str]
    ) -> None:
        self._lexicon, self._divider = romanizer.lexicon, romanizer.divider
        self._material_types = romanizer.material_types
        self._tag, self._indicator, self._names, self._chosen = tag, indicator, names, chosen
        self.doubts: list[Doubt] = []

    def subfield(self, code: str, text: str, earlier: str) -> str:
        """`earlier` is the subfield before it, whose closing punctuation says what this one is."""
        if not has_cjk(text):
            return _tidied(_narrow(text)) if _WIDE.search(text) else text
        # Runs of characters stand at the odd places, and whatever parts them at the even ones.
        pieces = _RUN.split(_REPEATED.sub(r"\1\1", restored(text, self._lexicon)))
        written = [_narrow(pieces[0])]
        expected, is_heading = _expectation(self._tag, code), self._tag in _NAME_TAGS and code == "a"
        for place in range(1, len(pieces), 2):
            before, run, after = pieces[place - 1], "".join(pieces[place].split()), pieces[place + 1]
            if self._tag == "505" and code == "a":
                expected = _in_contents(_narrow(before), expected)
            is_heading = is_heading and not re.search("[(（]", before)
            names_people = is_heading or expected is division.IN_RESPONSIBILITY
            dotted = _Dotted(*(self._is_in_name(pieces, gap, names_people) for gap in (place - 1, place + 1)))
            # Outside a foreign name, the dot parts the items of a list.
            gap = " " if dotted.after else ", " if after.strip() in _DOTS else _narrow(after)
            if english := self._material_type(code, run):
                words = [english]
            elif is_heading:
                goes_on = place + 2 < len(pieces) and (dotted.after or gap.startswith(","))
                words = self._heading(run, place == 1, not goes_on)
            else:
                terms = self._terms_beside_dots(run, dotted) if any(dotted) else self._terms(run, expected)
                words = self._words(run, terms)
                is_first = place == 1 and not written[0].strip(' ["(')
                # An author's country or dynasty stands in brackets before the name.
                is_origin = names_people and len(run) == 1 and written[-1][-1:] in ("(", "[") and gap[:1] in (")", "]")
                is_title = before.endswith(("《", "〈")) or (self._tag == "505" and "--" in written[-1])
                is_title = is_title or bool(_OPENS_TITLE.search(written[-1]))
                if (is_first and _opens(self._tag, code, earlier)) or is_origin or is_title:
                    words[0] = _capitalized(words[0])
                elif names_people and (body := _body_in(self._lexicon.simplified(run), terms)) is not None:
                    words[body] = words[body] if written[-1].endswith('" ') else _capitalized(words[body])
            written += [" " * bool(_NEEDS_SPACE_AFTER.search(written[-1])), " ".join(words)]
            written += [" " * bool(_NEEDS_SPACE_BEFORE.match(gap)), gap]
        return _tidied("".join(written))

    def _is_in_name(self, pieces: Sequence[str], place: int, names_people: bool) -> bool:
        """Whether the gap at this place is the dot in a foreign name. A period often stands in for it."""
        if not 0 < place < len(pieces) - 1:
            return False
        if names_people:
            return pieces[place].strip() in _DOTS or pieces[place] in (".", "．")
        around = pieces[place - 1][-2:] + pieces[place + 1][:2]
        return pieces[place].strip() in _DOTS and self._divider.looks_foreign(around)

    def _material_type(self, code: str, run: str) -> str:
        return self._material_types.get(self._lexicon.simplified(run), "") if code == "h" else ""

    def _terms_beside_dots(self, run: str, dotted: _Dotted) -> list[Term]:
        """What stands next to the dot is a name, whatever else it could be."""
        terms = self._terms(run, division.IN_FOREIGN_NAME)
        for place in [0] * dotted.before + [-1] * dotted.after:
            terms[place] = Term(terms[place].length, Sense.NAME)
        return terms

    def _terms(self, run: str, expected: Expectation) -> list[Term]:
        return self._divider.divide(self._lexicon.simplified(run), expected, self._names)

    def _heading(self, run: str, is_first: bool, is_last: bool) -> list[str]:
        """A personal name, or one part of a name that has a comma or a dot in it."""
        name = self._lexicon.simplified(run)
        if self._indicator == "3":
            return self._words(run, self._family(name))
        if not (is_first and is_last):
            return self._words(run, [Term(len(run), Sense.SURNAME if is_first else Sense.NAME)])
        if self._indicator == "0" and not (name[0] == division.MONASTIC and len(name) > 2):
            terms = self._terms(run, division.IN_TEXT)
            is_listed = len(terms) == 1 and terms[0].written[:1].isupper()
            return self._words(run, terms if is_listed else [Term(len(run), Sense.NAME)])
        *surnames, forename = self._words(run, self._divider.personal_name(name))
        return [" ".join(surnames) + ",", forename] if surnames else [forename]

    def _family(self, name: str) -> list[Term]:
        length = 2 if len(name) > 1 and self._lexicon.surname(name[:2])[0] else 1
        return [Term(length, Sense.SURNAME), *[Term(len(name) - length, Sense.WORD)] * (len(name) > length)]

    def _words(self, run: str, terms: Sequence[Term]) -> list[str]:
        """One for each term."""
        words = []
        for term, end in zip(terms, accumulate(term.length for term in terms), strict=True):
            text = run[end - term.length : end]
            if term.written:
                words.append(term.written)
            elif term.sense is Sense.SURNAME:
                words.append(_joined(self._lexicon.surname(text)[0] or list(self._syllables(text))))
            else:
                syllables = list(self._syllables(text))
                words.append(" ".join(syllables) if term.sense in (Sense.WORD, Sense.ROLE) else _joined(syllables))
        return words

    def _syllables(self, text: str) -> Iterator[str]:
        known = iter(read_characters(text, self._lexicon))
        for character in text:
            found = CharacterReading(GETA, "", (), GETA, by_word=False) if character == GETA else next(known)
            is_open = bool(found.others) and not found.is_particle
            if is_open or not found.reading:
                self.doubts.append(Doubt(found.character, found.reading, found.others))
            yield (self._chosen.get(found.character) if is_open else "") or found.reading or found.character


def _expectation(tag: str, code: str) -> Expectation:
    if (tag, code) in (("245", "c"), ("250", "b"), ("505", "r"), ("508", "a"), ("511", "a")):
        return division.IN_RESPONSIBILITY
    if tag[0] == "7" and tag[1] in "678" and code == "a":
        return division.IN_RESPONSIBILITY
    if (tag in _IMPRINT_TAGS and code in "ae") or (tag, code) == ("651", "a") or (tag[0], code) == ("6", "z"):
        return division.IN_PLACE
    if tag[1:] == "11" and code == "c":
        return division.IN_PLACE
    return division.IN_BODY if tag in _IMPRINT_TAGS or (tag[1:] == "10" and code in "ab") else division.IN_TEXT


def _in_contents(gap: str, expected: Expectation) -> Expectation:
    """In a contents note, a slash leads to the authors and a dash to the next title."""
    return division.IN_TEXT if "--" in gap else division.IN_RESPONSIBILITY if "/" in gap else expected


def _opens(tag: str, code: str, earlier: str) -> bool:
    """Whether the subfield begins with a capital, whatever its first word is."""
    if code == "b" and tag[:2] == "24":
        return earlier.rstrip().endswith(("=", ";", "."))
    if code == "b" and tag == "250":
        return earlier.rstrip().endswith("=")
    if tag[0] == "6" and code in "vxyz":
        return True
    return code in "abfipst" or (code == "n" and not earlier.rstrip().endswith(",")) or (tag, code) == ("505", "g")


def _body_in(run: str, terms: Sequence[Term]) -> int | None:
    """The term at which a corporate name begins, in a statement of responsibility."""
    ends = [0, *accumulate(term.length for term in terms)]
    named = [place for place, term in enumerate(terms) if term.sense is not Sense.ROLE]
    if not named or run[ends[named[0]]] == "本":  # 本社, "this publisher", is no name
        return None
    return named[0] if division.BODY.search(run[ends[named[0]] : ends[named[-1] + 1]]) else None


def _joined(syllables: Sequence[str]) -> str:
    """An apostrophe shows where a syllable that opens with a vowel begins: Xi'an."""
    first, *rest = syllables
    return _capitalized(first + "".join("'" * (syllable[0] in "aeo") + syllable for syllable in rest))


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def _narrow(text: str) -> str:
    """Chinese punctuation, and full-width letters and digits, as a romanized field has them."""
    text = re.sub("…+", "…", re.sub("[—─]+", "—", text)).translate(_PUNCTUATION)
    return _WIDE.sub(lambda wide: unicodedata.normalize("NFKC", wide[0]), text)


def _tidied(text: str) -> str:
    text = re.sub(r" +(?=[,)\]?!]|\.(?!\.))|(?<=[(\[]) +", "", re.sub(" +", " ", text))
    return text.strip() if text.strip() not in ("/", ":", ";", "=") else text
