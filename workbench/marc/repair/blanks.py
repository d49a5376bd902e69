"""Systems put stand-ins for blanks in fixed positions: Alma `#`, Aleph `^`, MarcEdit `\\` and Voyager `_`."""

import re

from workbench.marc.fields import TextField, is_control
from workbench.marc.layout import DELIMITER, FIELD_END
from workbench.marc.raw import RawRecord

# The last four are a no-break space and the signs that printed manuals use.
_STAND_INS = "#^\\_*\xa0␢␣ƀ"
_AS_BLANKS = str.maketrans(_STAND_INS, " " * len(_STAND_INS))
_ANY = re.compile(f"[{re.escape(_STAND_INS)}]")
_IN_LEADER = re.compile(rb"[#^\\_*.~\xa0-]")
_FIXED_FIELDS = ("006", "007", "008")
# Hyphens also stand for unknown digits and codes. They are blanks where they fill a field that has none.
_FILLER = "----"
_LENGTH_OF_006 = 18
_CONTROL_NUMBER = re.compile(
    rf"(\x1f[abz]|\x1fw\(DLC\))([a-zA-Z {re.escape(_STAND_INS)}]{{0,4}}[0-9][0-9-]{{2,9}}[^\x1f/0-9]?)"
)
_LINKING = re.compile("7[6-8].|8[0-3].")

# These find a stand-in in a control field, in indicators or beside an LC control number, and a field of hyphens.
SIGN_BYTES = b"#^\\_*"
_STAND_IN = re.compile(b"|".join(re.escape(sign.encode()) for sign in _STAND_INS))
_SIGN = b"(?:%b)" % _STAND_IN.pattern
_BEFORE_SUBFIELDS = re.compile(rb"\x1e(?![0-9 ]{2}\x1f)[^\x1e\x1f]*?%b" % _SIGN)
_IN_LINKED_NUMBER = re.compile(rb"\x1fw\(DLC\)[^\x1f]*?%b" % _SIGN)
_FILLED = re.compile(rb"\x1e(?=[^ \x1e]{%d})[^\x1e]*?----" % _LENGTH_OF_006)


def may_have_stand_ins(data: bytes, unusual: bytes) -> bool:
    """Return False only if the record has no stand-ins. `unusual` holds its bytes that are not everyday ASCII."""
    if _IN_LEADER.search(data, 5, 20) or _has_filler(data):
        return True
    if not _STAND_IN.search(unusual):
        return False
    if _BEFORE_SUBFIELDS.search(data) or _IN_LINKED_NUMBER.search(data):
        return True
    return any(map(_STAND_IN.search, RawRecord(data).fields("010")))


def _has_filler(data: bytes) -> bool:
    """Return whether one of the control fields that open the record is filled with hyphens."""
    start, end = data.find(FIELD_END), data.find(DELIMITER) % len(data)  # with no delimiter, up to the last byte
    return _FILLED.search(data, start, end) is not None


def leader_with_blanks(leader: bytes) -> bytes:
    return leader[:5] + _IN_LEADER.sub(b" ", leader[5:20]) + leader[20:]


def with_blanks(fields: list[TextField]) -> list[TextField]:
    """Return the fields with blanks for the stand-ins in their fixed positions, indicators and LC control numbers."""
    return [_with_blanks(field) if field[0] in _FIXED_FIELDS or _ANY.search(field[1]) else field for field in fields]


def _with_blanks(field: TextField) -> TextField:
    tag, text = field
    if tag in _FIXED_FIELDS and "\x1f" not in text:
        text = text.translate(_AS_BLANKS)
        if tag != "007" and len(text) >= _LENGTH_OF_006 and " " not in text and _FILLER in text:
            text = text.replace("-", " ")
    elif not is_control(tag, text):
        text = text[:2].translate(_AS_BLANKS) + text[2:]
        if tag == "010" or (_LINKING.fullmatch(tag) and "\x1fw" in text):
            text = _CONTROL_NUMBER.sub(lambda match: _with_blanks_in_number(tag, *match.groups()), text)
    return tag, text


def _with_blanks_in_number(tag: str, start: str, number: str) -> str:
    """Restore the blanks around an LC control number, which are a part of it."""
    return start + (number.translate(_AS_BLANKS) if tag == "010" or start[1] == "w" else number)
