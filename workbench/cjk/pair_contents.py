"""What both fields of a pair must have alike, in any language: numbers, subfields and the cataloger's own words."""

import re
import unicodedata
from collections.abc import Sequence

from pymarc import Field

from workbench.cjk.findings import Fault, first_few
from workbench.cjk.practice import FieldPractice, Practice
from workbench.cjk.romanization import LANGUAGES, WORD, is_romanized, plain
from workbench.cjk.scripts import has_cjk

NUMBERS = "Numbers disagree"
SUBFIELDS = "Subfield on one side"
TRANSLATED = "Cataloger's words translated"
_DIGITS = {digit: value for value, digit in enumerate("〇一二三四五六七八九")} | {"零": 0, "元": 1, "两": 2, "兩": 2}
_TENS = {"十": 10, "廿": 20, "卅": 30, "百": 100, "千": 1000}
_NUMERAL = f"[{''.join([*_DIGITS, *_TENS])}]{{1,8}}"
_NUMBER = re.compile("[0-9]+")
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
_ROMANIZED_ORDINAL = re.compile(r"\b(?:di|ti|dai|che)[ -]([0-9]+)", re.IGNORECASE)
_MOST_NAMED = 4
# Relators, the general material designation, links and control numbers are often left out of an 880.
_OPTIONAL_CODES = {"text": "hiux", "heading": "ehijlx", "subject": "ehjlvxyz", "link": "hiwxz"}
_SUPPLIED_CODES = {"text": "hi", "heading": "ehil", "subject": "ehl", "link": "i"}


def numbers_differ(script: str, roman: str, is_heading_date: bool) -> Fault | None:
    """One side may add a number, such as a Western year. A fault is a number that each side has and the other lacks."""
    ours, theirs = _numbers(script), _numbers(roman)
    in_script, in_roman = {*ours, *map(_value, re.findall(_NUMERAL, script))}, set(theirs)
    only_script = [number for number in ours if number not in in_roman]
    only_roman = [number for number in theirs if number not in in_script]
    if only_roman and not ours and _ROMANIZED_ORDINAL.search(roman):
        only_script = [
            number for found in re.findall(f"第({_NUMERAL})", script) if (number := _value(found)) not in in_roman
        ]
    if ours != theirs and sorted(ours) == sorted(theirs):
        only_script, only_roman = ours, theirs
    if only_script and only_roman:
        has, partner_has = first_few(only_script, _MOST_NAMED), first_few(only_roman, _MOST_NAMED)
        return Fault(NUMBERS, f"The 880 has {has} where the romanized field has {partner_has}.")
    if is_heading_date and ours and theirs and (only_script or only_roman):
        dates = f"{script.strip(' .,')} in the 880, and {roman.strip(' .,')} in the romanized heading"
        return Fault(NUMBERS, f"The dates are {dates}.")
    return None


def _numbers(text: str) -> list[str]:
    digits = _THOUSANDS.sub("", unicodedata.normalize("NFKC", text))
    return [number.lstrip("0") or "0" for number in _NUMBER.findall(digits)]


def _value(numeral: str) -> str:
    """二十三, or digit by digit: 一九八五."""
    if not any(character in _TENS for character in numeral):
        return str(int("".join(str(_DIGITS[character]) for character in numeral)))
    total = digit = 0
    for character in numeral:
        if character in _TENS:
            total, digit = total + (digit or 1) * _TENS[character], 0
        else:
            digit = _DIGITS[character]
    return str(total + digit)


def subfields_differ(script: Field, roman: Field, rule: FieldPractice, practice: Practice) -> Fault | None:
    """An English parallel title or a date of publication need not be repeated in the 880."""
    lacking: dict[str, list[str]] = {"880": [], "romanized field": []}
    optional = _OPTIONAL_CODES[rule.kind].replace("e", "" if roman.tag[1:] == "11" else "e")
    for code in dict.fromkeys(code for code, _ in (*roman.subfields, *script.subfields) if code.isalpha()):
        ours, theirs = script.get_subfields(code), roman.get_subfields(code)
        if code in optional or len(ours) == len(theirs):
            continue
        is_date = rule.is_heading and code == "d"
        if len(ours) > len(theirs) and (is_date or sum(map(has_cjk, ours)) > len(theirs)):
            lacking["romanized field"].append(f"other ${code}" if theirs else f"${code}")
        elif is_date or sum(_is_all_romanized(text, practice) for text in theirs) > len(ours):
            lacking["880"].append(f"other ${code}" if ours else f"${code}")
    sentences = [f"The {side} lacks its partner's {' and '.join(codes)}." for side, codes in lacking.items() if codes]
    return Fault(SUBFIELDS, " ".join(sentences)) if sentences else None


def _is_all_romanized(text: str, practice: Practice) -> bool:
    words = WORD.findall(text)
    is_western = all(plain(word) in practice.western_words for word in words)
    return not is_western and all(is_romanized(word.capitalize(), LANGUAGES) for word in words)


def supplied_words(
    tag: str, code: str, script: str, roman: str, rule: FieldPractice, is_serial: bool
) -> tuple[str, str]:
    """What may be the cataloger's own words on each side. Only CONSER objects to a whole note in both languages."""
    if code in _SUPPLIED_CODES[rule.kind] and not (tag[1:] == "11" and code == "e"):
        return script, roman
    if tag[0] != "5" or tag in ("505", "520") or code != "a":
        return "", ""
    if ":" in roman and re.search("[:：]", script):
        return re.split("[:：]", script)[0], roman.partition(":")[0]
    return (script, roman) if is_serial else ("", "")


def translated(script: str, roman: str, languages: Sequence[str]) -> Fault | None:
    """Specific guideline 6."""
    if not has_cjk(script) or WORD.search(script):
        return None
    words = WORD.findall(roman)
    english = [word for word in words if not is_romanized(word.capitalize(), languages)]
    if not english or len(english) * 3 < len(words):
        return None
    quoted = " ".join(roman.strip(" .,:;/=").split()[:8])
    return Fault(TRANSLATED, f"The 880 translates “{quoted}”. The cataloger's own words are the same in both fields.")
