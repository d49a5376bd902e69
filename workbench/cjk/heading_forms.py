"""The form of headings in script (specific guideline 7)."""

import re
from collections.abc import Sequence

from workbench.cjk.findings import Fault
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import WORD, is_only_wade_giles, is_romanized, plain
from workbench.cjk.scripts import has_cjk, has_hangul

QUALIFIER = "Qualifier"
CONVENTIONAL = "Conventional heading"
_SURNAME = re.compile(r"(\s*[^\s,，、]+)\s*[,，、]\s*(?=(\S))")
_KATAKANA = re.compile("[\u30a1-\u30fa]")
# The name, its closing qualifier, and the punctuation before the next subfield.
_QUALIFIED = re.compile(r"([^(（]*?)\s*([(（].*[)）])?([\s.,;:]*)", re.DOTALL)
# A cataloger's qualifier opens with a capital or is a date. Anything else in parentheses is part of the name or title.
_TRANSCRIBED = re.compile(r"[(（][^A-Za-z]*[a-z]")
_ESTABLISHED = "A qualifier stays in its established form"


def without_comma(name: str) -> Fault | None:
    """7e. Hangul keeps a space there, as its romanization does."""
    found = _SURNAME.match(name)
    if not found or not has_cjk(found[1][-1]) or not has_cjk(found[2]):
        return None
    rule, reason = "Comma after surname", "No comma follows a surname in script."
    if _KATAKANA.search(found[1]):  # a foreign name, which would be unreadable closed up
        return Fault(rule, reason)
    return Fault(rule, reason, found[1] + (" " if has_hangul(name) else "") + name[found.end() :])


def with_qualifier(text: str, roman: str) -> Fault | None:
    """7d."""
    own, established = _QUALIFIED.fullmatch(text), _QUALIFIED.fullmatch(roman)
    if not own or not established or not established[2] or plain(own[2] or "") == plain(established[2]):
        return None
    if has_cjk(own[2] or "") and _TRANSCRIBED.match(established[2]):
        return None
    closing = own[3] if own[2] else established[3]
    return _established(established[2], own[2] or "", f"{own[1]} {established[2]}{closing}".lstrip())


def as_established(text: str, roman: str) -> Fault | None:
    """7d, for a subfield that is a qualifier as a whole: a meeting's number, date and place."""
    return _established(roman.strip(" :;()."), text, roman) if has_cjk(text) else None


def _established(qualifier: str, given: str, mended: str) -> Fault | None:
    if has_cjk(qualifier):
        return None
    # Copied now, Wade-Giles would stay in the 880 after its partner is converted.
    if any(len(word) > 2 and is_only_wade_giles(word) for word in WORD.findall(qualifier)):
        return Fault(QUALIFIER, f"{_ESTABLISHED}, not in script.")
    return Fault(QUALIFIER, f"{_ESTABLISHED}: {qualifier}.", None if has_cjk(given) else mended)


def is_conventional_place(roman: str, practice: Practice) -> bool:
    """7b: Japan is conventional for Nihon, and stays Japan in the 880."""
    return practice.conventional_names.get(plain(without_qualifier(roman))) is False


def not_pronounced(text: str, roman: str, languages: Sequence[str], practice: Practice) -> Fault | None:
    """7a and 7b: a heading in English, or in a person's own spelling, has no parallel."""
    in_script = without_qualifier(text)
    copied = set(map(plain, WORD.findall(in_script))) | practice.conventional_names.keys()
    words = [word for word in WORD.findall(without_qualifier(roman)) if plain(word) not in copied]
    foreign = [word for word in words if not is_romanized(word.capitalize(), languages)]
    # A Chinese book may have a Japanese or Korean author.
    abroad = ["jpn"] if "".join(words).isascii() else ["jpn", "kor"]
    if all(is_romanized(word, abroad) for word in words):
        return None
    # One odd word in a long name is more likely a slip.
    if not has_cjk(in_script) or not foreign or len(foreign) * 3 < len(words):
        return None
    return Fault(
        CONVENTIONAL, f"{without_qualifier(roman)} does not romanize these characters, so it has no parallel in script."
    )


def without_qualifier(heading: str) -> str:
    return re.split("[(（]", heading, maxsplit=1)[0].strip(" .,")
