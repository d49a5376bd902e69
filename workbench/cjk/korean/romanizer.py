"""The Korean romanizer writes the subfields of a field by ALA-LC's 2009 table, with their capitals and punctuation."""

import re
import unicodedata
from functools import partial

from pymarc import Field, Indicators, Record, Subfield

from workbench.chinese.numerals import in_digits, with_zeros
from workbench.chinese.readings import HAN, capitalize
from workbench.cjk.pairing import tag_of
from workbench.cjk.romanizing import subfields
from workbench.cjk.romanizing.punctuation import DOTS, Punctuator, has_chinese_punctuation
from workbench.cjk.romanizing.suggestions import MAX_DOUBTS, Suggestions, has_room_for_alternatives, unread_remark
from workbench.cjk.scripts import CJK, has_cjk, text_of
from workbench.korean.division import shows_division
from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.phrases import NUMBER, PhraseReader, Purpose
from workbench.korean.spelling import ASPIRATION, SEPARATOR
from workbench.korean.words import Part, Word
from workbench.korean.writing import Writer
from workbench.tables import Dictionaries

_SCRIPT = f"[{HAN}가-힣〓○□]"
_COUNTED = rf"(?:(?<![A-Za-z0-9]){NUMBER} ?)?{_SCRIPT}+"
_PHRASE = re.compile(f"({_COUNTED}(?: *{_COUNTED})*)")
_DOT = f"[{''.join(DOTS)}ㆍ]"
_NUMERAL = "[〇零一二三四五六七八九十百千]+"
_IN_DATE = re.compile(f"({_NUMERAL})([年月日년월일]|(?![{HAN}]))")
_YEAR = "(?:一[六七八九]|二[〇零])[〇零一二三四五六七八九]{2}"
_ORDINAL_OR_YEAR = re.compile(f"((?<=第){_NUMERAL}|{_YEAR})([次回卷輯集號版編部章年]|[{HAN}](?![{HAN}])|)")
_NUMBERING_TAGS = ("250", "362")
_LEADS_ON = re.compile(" ?[“‘《〈A-Za-z0-9]")
_OPENS_QUOTATION = ("“", "‘")
_PLAIN_MARKS = str.maketrans(dict.fromkeys(ASPIRATION + SEPARATOR, "'"))
_NO_FORENAME_ENTRY = ("0", "3")  # the first indicators of a name that is not a surname and a forename


class KoreanSuggester:
    def __init__(self, record: Record, dictionaries: Dictionaries) -> None:
        self.dictionaries = dictionaries
        texts = [(tag_of(field), field, _composed(text_of(field))) for field in record.fields]
        self._is_divided = any(shows_division(text) for _, _, text in texts)
        # Records write aspiration with the ayn or with an apostrophe, and each keeps to one.
        self._has_ayn = any(ASPIRATION in text for _, _, text in texts)
        headings = (field for tag, field, _ in texts if _purpose_of(tag, field.indicator1, "a") is Purpose.PERSON)
        names = [korean_name(field, dictionaries) for field in headings]
        self.known_names = {"".join(word.written for word in name) for name in names}
        self.known_names |= {"".join(word.said for word in name) for name in names}

    def suggest(self, script: Field) -> Suggestions:
        doubts = Doubts()
        fields = [self._romanize(script, doubts)]
        shown = doubts.raised[:MAX_DOUBTS]
        if has_room_for_alternatives(script):
            fields += [self._romanize(script, Doubts(doubt)) for doubt in shown]
        remarks = [
            kind.value.format(" and ".join(words))
            for kind in DoubtKind
            if (words := [doubt.written for doubt in shown if doubt.kind is kind])
        ]
        return Suggestions(fields, [*remarks, unread_remark(re.findall(_SCRIPT, text_of(fields[0])))])

    def write(self, script: Field, code: str, text: str) -> str:
        """Return the romanization of some text, as it would be within a subfield of this field."""
        return _FieldWriter(self, script, self._keeps_division(script), Doubts()).write(code, text, has_capital=False)

    def write_word(self, script: Field, text: str, is_forename: bool) -> str:
        """Return the romanization of some syllables of this field that a cataloger took for one word."""
        if not is_forename:
            return _FieldWriter(self, script, False, Doubts()).phrase(text.replace(" ", ""), Purpose.TEXT)
        written = "".join(CJK.findall(text))
        forename = Word(written, self.dictionaries.cached(Hancha).read(written, Doubts()), Part.FORENAME)
        return self.with_own_marks(Writer(self.dictionaries, Doubts()).write([forename], Purpose.TEXT)[0])

    def with_own_marks(self, roman: str) -> str:
        """Return a romanization with apostrophes for its ayns and alifs, unless the record has ayns."""
        return roman if self._has_ayn else roman.translate(_PLAIN_MARKS)

    def _romanize(self, script: Field, doubts: Doubts) -> Field:
        writer = _FieldWriter(self, script, self._keeps_division(script), doubts)
        written: list[Subfield] = []
        for code, text in script.subfields:
            if code.isalpha() and code != "u":
                has_capital = subfields.opens_with_capital(script.tag, code, written[-1].value if written else "")
                written.append(Subfield(code, writer.write(code, text, has_capital)))
            elif code != "6":
                written.append(Subfield(code, text))
        # LCSH has names in romanization too, but its places, topics and subdivisions are in English.
        is_english = has_cjk(text_of(script, "avxyz" if script.tag in ("650", "651") else "vxyz"))
        departs = script.tag[0] == "6" and script.indicator2 == subfields.LCSH and is_english
        second = subfields.NO_THESAURUS if departs else script.indicator2
        return Field(script.tag, Indicators(script.indicator1, second), written)

    def _keeps_division(self, script: Field) -> bool:
        """Return whether a cataloger divided this field's words. A note is often pasted in as the publisher had it."""
        return shows_division(_composed(text_of(script))) if tag_of(script)[0] == "5" else self._is_divided


class _FieldWriter:
    def __init__(self, suggester: KoreanSuggester, script: Field, keeps_division: bool, doubts: Doubts) -> None:
        dictionaries = suggester.dictionaries
        self._tag, self._indicator, self._doubts = tag_of(script), script.indicator1, doubts
        self._reader = PhraseReader(dictionaries, doubts, suggester.known_names, keeps_division)
        self._writer, self._with_own_marks = Writer(dictionaries, doubts), suggester.with_own_marks
        self._punctuator = Punctuator(is_note=subfields.is_prose_note(self._tag))
        self._material_types = dictionaries.cached(_material_types)

    def write(self, code: str, text: str, has_capital: bool) -> str:
        if not has_cjk(text) and not has_chinese_punctuation(text):
            return text
        purpose = _purpose_of(self._tag, self._indicator, code)
        # Phrases stand at the odd indexes, and whatever separates them at the even ones.
        pieces = _PHRASE.split(self._prepare(code, text, purpose))
        written = [self._punctuator.gap(pieces[0], follows_syllable=False, precedes_syllable=len(pieces) > 1)]
        for index in range(1, len(pieces), 2):
            before = written[-1]
            purpose = self._purpose_after(before, purpose, code)
            opens = has_capital and index == 1 and not before.strip(" [(“‘")
            opens |= subfields.opens_title(self._tag, before, index == 1) or before.endswith(_OPENS_QUOTATION)
            words = self.phrase(pieces[index], purpose, leads_on=bool(_LEADS_ON.match(pieces[index + 1])))
            is_last = index + 2 == len(pieces)
            written += [capitalize(words) if opens else words]
            written += [self._punctuator.gap(pieces[index + 1], follows_syllable=True, precedes_syllable=not is_last)]
        return self._punctuator.finish("".join(written))

    def _prepare(self, code: str, text: str, purpose: Purpose) -> str:
        """Return the text with plain spaces and punctuation, and with English or digits where those are due."""
        text = re.sub(r"\s+", " ", self._punctuator.prepare(with_zeros(_composed(text))))
        text = re.sub(f"([{HAN}])々", r"\1\1", text)
        text = re.sub(f" ?{_DOT} ?", ", ", re.sub(f"(?<=[0-9]){_DOT}(?=[0-9])", ".", text))
        if purpose is Purpose.PERSON:
            text = re.sub(rf"^({_SCRIPT}{{1,2}}) ?[,，] ?(?={_SCRIPT})", r"\1 ", text)  # its comma is written anew
        if code == "h":
            text = _PHRASE.sub(lambda phrase: self._material_types.get(phrase[0].replace(" ", ""), phrase[0]), text)
        in_digits_first = subfields.is_date(self._tag, code) or code in "nv" or self._tag in _NUMBERING_TAGS
        numerals = _IN_DATE if subfields.is_date(self._tag, code) else _ORDINAL_OR_YEAR
        return numerals.sub(partial(self._numeral, in_digits_first), text)

    def _numeral(self, in_digits_first: bool, found: re.Match[str]) -> str:
        """Return a numeral in hancha with its counter, in digits or else set apart as a word."""
        numeral, counter = found.groups()
        if self._doubts.keeps_first_choice(DoubtKind.DIGITS, numeral) == (in_digits_first or len(numeral) > 3):
            return in_digits(numeral) + counter
        return f" {numeral}{counter} "

    def _purpose_after(self, gap: str, purpose: Purpose, code: str) -> Purpose:
        """Return the purpose of the next phrase. In a contents note, a slash leads to authors and a dash to a title."""
        if (self._tag, code) == ("505", "a"):
            return Purpose.TEXT if "--" in gap else Purpose.RESPONSIBILITY if "/" in gap else purpose
        return Purpose.BODY if purpose is Purpose.PERSON and re.search("[(,]", gap) else purpose

    def phrase(self, phrase: str, purpose: Purpose, leads_on: bool = False) -> str:
        words = self._reader.words(phrase, purpose, leads_on)
        spellings = self._writer.write(words, purpose)
        if purpose is Purpose.PERSON and len(words) > 1:
            spellings[0] += ","
        return self._with_own_marks(" ".join(spellings))


def _purpose_of(tag: str, indicator: str, code: str) -> Purpose:
    if subfields.states_responsibility(tag, code):
        return Purpose.RESPONSIBILITY
    if tag in subfields.IMPRINT_TAGS:
        return Purpose.PLACE if code in "ae" else Purpose.BODY if code in "bf" else Purpose.TEXT
    if tag[0] not in "1678":
        return Purpose.TEXT
    if (tag[0], code) == ("6", "z") or (code == "a" and (tag == "651" or (tag[1:], indicator) == ("10", "1"))):
        return Purpose.PLACE
    if tag in subfields.PERSONAL_NAME_TAGS and code == "a" and indicator not in _NO_FORENAME_ENTRY:
        return Purpose.PERSON
    if tag[1:] in ("10", "11") and code == "c":
        return Purpose.PLACE
    is_name = code in {"00": "acq", "10": "ab", "11": "ae"}.get(tag[1:], "")
    return Purpose.BODY if is_name else Purpose.TEXT


def korean_name(heading: Field, dictionaries: Dictionaries) -> list[Word]:
    """Return the surname and forename in a heading's script, or nothing if it cannot be a Korean name."""
    written = "".join(re.findall(_SCRIPT, _composed(text_of(heading, "a"))))
    return PhraseReader(dictionaries, Doubts(), (), keeps_division=True).listed_name(written)


def _composed(text: str) -> str:
    """Return the text with whole hangul syllables, and with the usual form of each compatibility ideograph."""
    return unicodedata.normalize("NFC", text)


def _material_types(dictionaries: Dictionaries) -> dict[str, str]:
    return {row.cells["characters"]: row.cells["english"] for row in dictionaries.rows("cjk/material-types")}
