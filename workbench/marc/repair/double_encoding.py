"""Text is encoded twice when a program takes it for another encoding and encodes it again: `Chʻen` becomes `ChÊ»en`.

The wrong characters that result are called false letters here. A few such runs are also genuine text (`CAFÉ»`,
`120 Å³`), so a run that could be genuine is undone only on other evidence.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from typing import NamedTuple
from unicodedata import category, normalize

from workbench.marc.encodings.code_pages import WINDOWS_1252_EXTRAS, western_bytes
from workbench.marc.encodings.detect import count_odd_ansel, detect_encoding
from workbench.marc.encodings.legacy_cjk import likely_encodings
from workbench.marc.encodings.marc8_decode import decode_marc8
from workbench.marc.encodings.marc8_sets import ANSEL, codes_by_character
from workbench.marc.layout import Encoding

# These match the bytes of UTF-8 characters as they look in Windows-1252 or Latin-1.
_TRAIL_BYTE = "[\x80-\xbf" + "".join(map(chr, WINDOWS_1252_EXTRAS)) + "]"
_GARBLED_RUN = re.compile(f"(?:[\xc2-\xdf]{_TRAIL_BYTE}|[\xe0-\xef]{_TRAIL_BYTE}{{2}}|[\xf0-\xf4]{_TRAIL_BYTE}{{3}})+")
_DECOMPOSED = re.compile("[A-Za-z][\u0300-\u0303\u0308\u030a\u030c\u0327]")
_FALSE_LETTER = re.compile("[\xc0-\xff]")
# Genuine text may have these straight after an accented letter: inside a word, and at the end of one.
_INSIDE_WORDS = frozenset("’–—…\xa0\xadšžŠŽ")
_AFTER_WORDS = _INSIDE_WORDS - {"\xad"} | frozenset("»«›‹”“‘®™°¹²³†‡•·\x98\x9c")
# These begin the commonest pairs, and end hardly any word but one in capitals.
_USUAL_FIRSTS = "ÂÃÄÅÊÌ"
# This is a character that lost a byte: Windows-1252 has none for 0x81 or 0x9D, and 0xA0 becomes a plain space.
_BROKEN = re.compile("(?<=[a-z])[ÂÃÄÅÌ](?![A-Za-z])|â€")

_DOUBLE_BYTES = re.compile("(?<![A-Za-z«¿¡])(?![«¿¡])(?:[\xa1-\xfe][@-~\xa1-\xfe]|(?!)){2,}+(?![A-Za-z])")
_NO_LETTER = re.compile("[\xa1-\xbf]")

# A telltale is one of these common letters, garbled by one of the rarer code pages below. It shows which one.
_TELLTALES = "ʻʼüéèêâöäáíóñçōūāŭŏ’\u0301\u0304\u0306\u0308"
_CODE_PAGES = {
    "mac_roman": "Mac Roman",
    "cp437": "a DOS code page",
    "cp850": "a DOS code page",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "gbk": "GBK",
    "cp950": "Big5",
    "cp932": "Shift JIS",
    "cp949": "EUC-KR",
}
# This finds ANSEL's acute, umlaut and macron as Latin-1 shows them, where no language has those letters.
_ANSEL_AS_WESTERN = re.compile("â[eE]|(?<=[hH]s)èu|°èu|(?<=[cC]h)èu[a-z]|(?<=[yYMf])èu[a-z]|(?<=[KkTty])åo")
_ACCENTED_WORD = re.compile("(?<![a-z])[a-z]*+[\xa0-\xff][a-z]*")
# These find the same in UTF-8, composed or not, and a false letter with a decomposed Š, Ž or Ÿ after it.
_UTF8_SIGNS = (
    re.compile(rb"\xc3(?:\xa2[eE]|\xa8u|\xa5o)"),
    re.compile(rb"\xcc(?:\x82[eE]|\x80u|\x8ao|[\x80-\xa7][SsZzY]\xcc[\x88\x8c])"),
)
_UTF8_FIRSTS = re.compile("[âèå\u0300\u0302\u030a]|[\u0300-\u0327][\u0308\u030c]")
# These find the same in MARC-8, and a false letter, with a diacritic or without, before another non-ASCII byte.
_MARC8_SIGN = re.compile(
    rb"[\xa2-\xf0](?:(?<=\xe3)a[eE]|(?<=\xe1)eu|(?<=\xea)ao"
    rb"|(?:(?<=[\xe1-\xe4\xe8\xea\xf0])[A-Za-z]|(?<!\xb0))[\x1b\x80-\xff])"
)
_MARC8_FIRSTS = re.compile(rb"[\xe1\xe3\xea]|[\xa2-\xaf\xb1-\xe4\xe8\xf0].", re.DOTALL)
_SCRIPT_IN_WORD = re.compile(rb"\x1b(?<=[^\x1f][A-Za-z]\x1b)[$(][^B]")
_HAN = "\u3000-\u3011\u4e00-\u9fff\uff01-\uff1f"
_MAX_ROUNDS = 3  # how many times a text may have been encoded again


class _Misdecoding(NamedTuple):
    cause: str
    undo: Callable[[str], str]  # it raises UnicodeError unless the whole text was garbled in this way


def may_be_double_encoded(data: bytes, unusual: bytes) -> bool:
    """Return False only if nothing is encoded twice. `unusual` holds the record's bytes that are not everyday ASCII."""
    if 0x1B in unusual and _SCRIPT_IN_WORD.search(data):
        return True
    if unusual.isascii():
        return False
    if data[9] != ord("a") and detect_encoding(data) is Encoding.MARC8:
        return bool(_MARC8_FIRSTS.search(unusual) and _MARC8_SIGN.search(data))
    try:
        unusual_text = unusual.decode()  # searching these few characters first spares most records a full search
        if _beginning_pattern().search(unusual_text) and _has_beginning(data.decode()):
            return True
    except UnicodeDecodeError:
        return True
    return bool(_UTF8_FIRSTS.search(unusual_text)) and any(sign.search(data) for sign in _UTF8_SIGNS)


def _has_beginning(text: str) -> bool:
    """Return whether a garbled character may begin in the text. A lone Chinese one counts only inside a Latin word."""
    telltale, beginnings = _telltales()[0], _beginning_pattern().finditer(text)
    return any(len(match[0]) > 1 or telltale.match(text, match.start()) for match in beginnings)


def undo_double_encoding(texts: list[str]) -> tuple[list[str], str]:
    """Return a record's subfields as they were meant, and a phrase for the cause, which is empty if none changed."""
    cause = ""
    for _ in range(_MAX_ROUNDS):
        repaired, round_cause = _undo_once(texts)
        if repaired == texts:
            break
        texts, cause = repaired, cause or round_cause
    return texts, cause


def find_double_encoding(text: str) -> str:
    """Return the first stretch of the text that is encoded twice, even in part, or else an empty string."""
    if not has_foreign_characters(text):
        return ""
    text = _compose(text)
    matches = (pattern.search(text) for pattern in (_BROKEN, _ANSEL_AS_WESTERN, _telltales()[0]))
    return next((match[0] for match in chain(_garbled_runs(text), matches) if match), "") or _find_cjk_as_western(text)


def has_foreign_characters(text: str) -> bool:
    """Return whether the text has a character that a sound Chinese record lacks. All garbled text has one."""
    return not text.isascii() and _non_chinese_pattern().search(text) is not None


def _find_cjk_as_western(text: str) -> str:
    """Find Big5 or its kin that was taken for Windows-1252. It is undone only if the user names the encoding."""
    runs = (run[0] for run in _DOUBLE_BYTES.finditer(text))
    return next((run for run in runs if _NO_LETTER.search(run) and likely_encodings(western_bytes(run))), "")


def _undo_once(texts: list[str]) -> tuple[list[str], str]:
    """Undo the one kind of double encoding that the subfields show, if any. Return them with its cause."""
    composed = [_compose(text) for text in texts]
    whole = "\n".join(composed)
    pattern, misdecodings = _telltales()
    if any(next(_garbled_runs(text), None) for text in composed):
        repaired = [_try_undo(_from_western, text) or _undo_runs(text) for text in composed]
        cause = "UTF-8 that was taken for Windows-1252 or Latin-1"
    elif telltale := pattern.search(whole):
        ways = misdecodings[telltale[0]]
        repaired = [next(filter(None, (_try_undo(way.undo, text) for way in ways)), text) for text in composed]
        cause = ways[0].cause
    elif _is_ansel_as_western(whole):
        repaired, cause = [_from_ansel(text) for text in composed], "MARC-8 that was taken for Latin-1"
    else:
        return texts, ""
    return [text if new == old else new for text, old, new in zip(texts, composed, repaired, strict=True)], cause


def _compose(text: str) -> str:
    """Compose the false letters, which a catalog that decomposes its text has decomposed too."""
    return _DECOMPOSED.sub(lambda match: normalize("NFC", match[0]), text)


def _try_undo(undo: Callable[[str], str], text: str) -> str:
    """Return `undo(text)`, or an empty string if that fails or gives unassigned characters."""
    with suppress(UnicodeError):
        meant = undo(text)
        if meant == text or not any(category(character) == "Cn" for character in set(meant)):
            return meant
    return ""


def _from_western(text: str) -> str:
    return western_bytes(text).decode()


def _from_code_page(codec: str, text: str) -> str:
    return text.encode(codec).decode()


def _from_marc8(text: str) -> str:
    codes = codes_by_character()
    ansel_bytes = {ord(char): codes[char][1][0] for char in set(text) if char in codes and codes[char][0] == ANSEL}
    return text.translate(ansel_bytes).encode("latin-1").decode()


def _is_ansel_as_western(text: str) -> bool:
    """Return whether the text is MARC-8 taken for Latin-1. One word with âe is not enough: it may be Ismâel."""
    signs = set(_ANSEL_AS_WESTERN.findall(text))
    has_evidence = bool(signs - {"âe", "âE"}) or (signs and len(set(_ACCENTED_WORD.findall(text.lower()))) > 1)
    return bool(has_evidence and _try_undo(_from_ansel, text))


def _from_ansel(text: str) -> str:
    data = text.encode("latin-1")
    return "" if count_odd_ansel(data) else decode_marc8(data) if not data.isascii() else text


def _undo_runs(text: str) -> str:
    """Undo each garbled run alone, for a subfield that also has sound characters because someone corrected a part."""
    parts: list[str] = []
    end = 0
    for run in _garbled_runs(text):
        # A piece of a longer run is there by chance, or the run has lost bytes. Left whole, it stays recognizable.
        if not _FALSE_LETTER.search(text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1]):
            parts += text[end : run.start()], _try_undo(_from_western, run[0])
            end = run.end()
    return "".join(parts) + text[end:]


def _garbled_runs(text: str) -> Iterator[re.Match[str]]:
    """Yield the runs whose Windows-1252 bytes would be UTF-8, and that no language writes."""
    for run in _GARBLED_RUN.finditer(text):
        meant = _try_undo(_from_western, run[0])
        before, after = text[max(run.start() - 2, 0) : run.start()], text[run.end() : run.end() + 1]
        if len(meant) > 1 or (meant and category(meant) != "Cc" and not _may_be_genuine(before, run[0], after)):
            yield run


def _may_be_genuine(before: str, run: str, after: str) -> bool:
    """Return whether a run that would be one UTF-8 character may be real text, given the characters around it."""
    first, tail = run[0], set(run[1:])
    if first in "×Ø" and not before[-1:].islower():
        return True  # these signs stand before a fraction or a space
    if first.isupper() and before[-1:].islower():
        return False
    if not tail <= (_INSIDE_WORDS if after.isalpha() else _AFTER_WORDS):
        return False
    if first == "Å" and not (before[-1:].isalpha() or after.isalpha()):
        return True  # it is the sign for ångströms
    in_capitals = len(before) == 2 and before.isupper() and (before.isalpha() or before[0] in "«»“„‘")
    return first not in _USUAL_FIRSTS or (in_capitals and not after.islower() and not tail & set("šžŠŽ"))


@cache
def _non_chinese_pattern() -> re.Pattern[str]:
    """Match what a sound Chinese record lacks: a non-ASCII letter but ü and the ayn, or a character beside a letter."""
    return re.compile(f"[^\0-\x7füÜʻʼ](?:(?<![{_HAN}])(?<![uU]\u0308)|(?<=[A-Za-z][{_HAN}])|(?<=[{_HAN}])(?=[A-Za-z]))")


@cache
def _telltales() -> tuple[re.Pattern[str], dict[str, list[_Misdecoding]]]:
    """Return a pattern that finds a telltale in a word, and the misdecodings that give each telltale."""
    misdecodings: dict[str, list[_Misdecoding]] = {}
    for letter in _TELLTALES:
        for codec, name in _CODE_PAGES.items():
            with suppress(UnicodeDecodeError):
                misdecoding = _Misdecoding(f"UTF-8 that was taken for {name}", partial(_from_code_page, codec))
                misdecodings.setdefault(letter.encode().decode(codec), []).append(misdecoding)
        if (garbled := decode_marc8(letter.encode())).startswith("©"):
            misdecodings[garbled] = [_Misdecoding("UTF-8 that was taken for MARC-8", _from_marc8)]
    # Two letters may be genuine in some language, and what Windows-1252 gives too is left to `_garbled_runs`.
    telltales = {run: ways for run, ways in misdecodings.items() if not (_GARBLED_RUN.match(run) or _may_be_word(run))}
    # One Chinese character may well follow a Latin word, but does not stand inside one.
    runs = "|".join(re.escape(run) + ("(?=[a-z])" if len(run) == 1 else "") for run in telltales)
    # None begins in ASCII, and asking that first saves trying them all at every letter.
    return re.compile(f"(?=[^\0-\x7f])(?<=[A-Za-z])(?:{runs})"), telltales


def _may_be_word(run: str) -> bool:
    return run.isalpha() and run[1:].islower() and run < "\u0400"


@cache
def _beginning_pattern() -> re.Pattern[str]:
    """Return a pattern for whatever a doubly encoded character may begin with."""
    runs = _telltales()[1]
    firsts, seconds = (re.escape("".join(run[index] for run in runs if run[1:])) for index in (0, 1))
    singles = "".join(run for run in runs if len(run) == 1)
    false_letters = "\xc2-\xf4\u0300-\u0303\u0308\u030a\u0327"
    return re.compile(
        f"[{false_letters}{firsts}{singles}]"
        f"(?:(?<=[{false_letters}]){_TRAIL_BYTE}|(?<=[{firsts}])[{seconds}]|(?<=[{singles}]))"
    )
