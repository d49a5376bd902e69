"""Stand-ins for a blank, where MARC 21 has fixed positions: Alma's `#`, Aleph's `^`, MarcEdit's `\\`, Voyager's `_`."""

import re

from workbench.marc.fields import TextField, is_control

# With a no-break space, and the signs that printed manuals use.
_STAND_INS = "#^\\_*\xa0␢␣ƀ"
_AS_BLANKS = str.maketrans(_STAND_INS, " " * len(_STAND_INS))
_IN_LEADER = re.compile(rb"[#^\\_*.~\xa0-]")
_FIXED = ("006", "007", "008")
# Hyphens and dots also stand for unknown digits and codes. They are blanks where they fill a field that has none.
_FILLER = re.compile(r"([-.~])\1{3}")
_CONTROL_NUMBER = re.compile(r"(\x1f[abz]|\x1fw\(DLC\))([^\x1f0-9]{0,4}[0-9]{8,10}[^\x1f/0-9]?)")
_LINKING = re.compile("7[6-8].|8[0-3].")

# A control field or indicators that may hold one, and a Library of Congress control number that may.
SIGNS = re.compile(
    rb"\x1e(?![0-9 ]{2}\x1f)[^\x1e\x1f#^\\_*\x80-\xff]*+(?:[^\x1e\x1f]|(?<=[^ ]{18})(?<![0-9]{4})\x1e)"
    rb"|\x1f(?:[abz]|w\(DLC\))[a-z ]{0,3}+(?:[#^\\_*\x80-\xff][^\x1f0-9]{0,9}+[0-9]{8}|[0-9]{8}[#^\\_*\x80-\xff])"
)


def has_stand_ins(leader: bytes) -> bool:
    return _IN_LEADER.search(leader, 5, 20) is not None


def leader_with_blanks(leader: bytes) -> bytes:
    return leader[:5] + _IN_LEADER.sub(b" ", leader[5:20]) + leader[20:]


def with_blanks(field: TextField) -> TextField:
    tag, text = field
    if tag in _FIXED and "\x1f" not in text:
        text = text.translate(_AS_BLANKS)
        if tag != "007" and " " not in text and (filler := _FILLER.search(text)):
            text = text.replace(filler[1], " ")
    elif not is_control(tag, text):
        text = text[:2].translate(_AS_BLANKS) + text[2:]
        if tag == "010" or (_LINKING.fullmatch(tag) and "\x1fw" in text):
            text = _CONTROL_NUMBER.sub(lambda match: _number(tag, *match.groups()), text)
    return tag, text


def _number(tag: str, start: str, number: str) -> str:
    """The blanks around an LC control number are a part of it."""
    return start + (number.translate(_AS_BLANKS) if tag == "010" or start[1] == "w" else number)
