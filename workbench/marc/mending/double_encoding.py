"""Text that some program took for another encoding and encoded again, so that `Chʻen` became `ChÊ»en`.

A few such runs are also honest text (`CAFÉ»`, `120 Å³`), so one that could be is undone only on other evidence.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from typing import NamedTuple
from unicodedata import category, normalize

from workbench.marc.encodings.code_pages import WINDOWS_SIGNS, western_bytes
from workbench.marc.encodings.judging import judge, oddities
from workbench.marc.encodings.legacy_cjk import likely_encodings
from workbench.marc.encodings.marc8_decode import decode_marc8
from workbench.marc.encodings.marc8_sets import ANSEL, spellings
from workbench.marc.layout import Encoding

_TAIL = "[\x80-\xbf" + "".join(map(chr, WINDOWS_SIGNS)) + "]"
_SEQUENCE = re.compile(f"[\xc2-\xdf]{_TAIL}|[\xe0-\xef]{_TAIL}{{2}}|[\xf0-\xf4]{_TAIL}{{3}}")
_DECOMPOSED = re.compile("[A-Za-z][\u0300-\u0303\u0308\u030a\u030c\u0327]")
_FALSE_LETTER = re.compile("[\xc0-\xff]")
# What honest text may have straight after an accented letter; and the part of that which a letter may follow.
_INSIDE_WORDS = frozenset("’–—…\xa0\xadšžŠŽ")
_AFTER_WORDS = _INSIDE_WORDS - {"\xad"} | frozenset("»«›‹”“‘®™°¹²³†‡•·\x98\x9c")
# These begin the commonest pairs, and end hardly any word but one in capitals.
_USUAL_FIRSTS = "ÂÃÄÅÊÌ"
# A character that lost a byte on the way: Windows-1252 has none for 0x81 or 0x9D, and 0xA0 becomes a plain space.
_BROKEN = re.compile("(?<=[a-z])[ÂÃÄÅÌ](?![A-Za-z])|â€")

_DOUBLE_BYTES = re.compile("(?<![A-Za-z«¿¡])(?![«¿¡])(?:[\xa1-\xfe][@-~\xa1-\xfe]|(?!)){2,}+(?![A-Za-z])")
_NO_LETTER = re.compile("[\xa1-\xbf]")

# Letters of romanized and Western text, by which the rarer detours are known.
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
# ANSEL's acute, umlaut and macron as Latin-1 shows them, where no language has those letters.
_ANSEL_AS_WESTERN = re.compile("â[eE]|(?<=[hH]s)èu|°èu|(?<=[cC]h)èu[a-z]|(?<=[yYMf])èu[a-z]|(?<=[KkTty])åo")
_ACCENTED_WORD = re.compile("(?<![a-z])[a-z]*+[\xa0-\xff][a-z]*")
# In UTF-8: those again, composed or not; and a false letter with a decomposed Š, Ž or Ÿ after it.
_UTF8_SIGNS = (
    re.compile(rb"\xc3(?:\xa2[eE]|\xa8u|\xa5o)"),
    re.compile(rb"\xcc(?:\x82[eE]|\x80u|\x8ao|[\x80-\xa7][SsZzY]\xcc[\x88\x8c])"),
)
_UTF8_FIRSTS = re.compile("[âèå\u0300\u0302\u030a]|[\u0300-\u0327][\u0308\u030c]")
# In MARC-8: those again; and a false letter, with a diacritic or without, before another byte above ASCII.
_MARC8_SIGN = re.compile(
    rb"[\xa2-\xf0](?:(?<=\xe3)a[eE]|(?<=\xe1)eu|(?<=\xea)ao"
    rb"|(?:(?<=[\xe1-\xe4\xe8\xea\xf0])[A-Za-z]|(?<!\xb0))[\x1b\x80-\xff])"
)
_MARC8_FIRSTS = re.compile(rb"[\xe1\xe3\xea]|[\xa2-\xaf\xb1-\xe4\xe8\xf0].", re.DOTALL)
_SCRIPT_IN_WORD = re.compile(rb"\x1b(?<=[^\x1f][A-Za-z]\x1b)[$(][^B]")
_HAN = "\u3000-\u3011\u4e00-\u9fff\uff01-\uff1f"
_TIMES = 3  # how often a text may have gone round


class Detour(NamedTuple):
    """One way of being encoded twice."""

    cause: str
    undo: Callable[[str], str]  # of a whole text; raises UnicodeError if it did not all go this way


def may_be_double(data: bytes, unusual: bytes) -> bool:
    """`unusual` has those of the record's bytes that are no everyday ASCII. It errs towards yes."""
    if 0x1B in unusual and _SCRIPT_IN_WORD.search(data):
        return True
    if unusual.isascii():
        return False
    if data[9] != 0x61 and judge(data) is Encoding.MARC8:
        return bool(_MARC8_FIRSTS.search(unusual) and _MARC8_SIGN.search(data))
    try:
        few = unusual.decode()  # looked at first, without the text between them
        if _beginnings().search(few) and _has_beginning(data.decode()):
            return True
    except UnicodeDecodeError:
        return True
    return bool(_UTF8_FIRSTS.search(few)) and any(sign.search(data) for sign in _UTF8_SIGNS)


def _has_beginning(text: str) -> bool:
    """A single character counts only as a telltale, inside a word: alone it is everyday Chinese."""
    telltale = _telltales()[0]
    return any(len(found[0]) > 1 or telltale.match(text, found.start()) for found in _beginnings().finditer(text))


def undone(texts: list[str]) -> tuple[list[str], str]:
    """A record's subfields as they were meant, and the cause. That is empty if nothing was wrong."""
    cause = ""
    for _ in range(_TIMES):
        once, why = _undo_once(texts)
        if once == texts:
            break
        texts, cause = once, cause or why
    return texts, cause


def doubly_encoded(text: str) -> str:
    """The first stretch of the text that is, even in part. Empty if there is none."""
    if text.isascii() or not _beyond_chinese().search(text):
        return ""
    text = _composed(text)
    found = (pattern.search(text) for pattern in (_BROKEN, _ANSEL_AS_WESTERN, _telltales()[0]))
    return next((match[0] for match in chain(_telling_runs(text), found) if match), "") or _cjk_as_western(text)


def _cjk_as_western(text: str) -> str:
    """Big5 or its kin, taken for Windows-1252. Only someone who names the encoding can have it undone."""
    runs = (run[0] for run in _DOUBLE_BYTES.finditer(text))
    return next((run for run in runs if _NO_LETTER.search(run) and likely_encodings(western_bytes(run))), "")


def _undo_once(texts: list[str]) -> tuple[list[str], str]:
    composed = [_composed(text) for text in texts]
    whole = "\n".join(composed)
    pattern, detours = _telltales()
    if any(next(_telling_runs(text), None) for text in composed):
        mended = [_attempt(_from_western, text) or _undo_runs(text) for text in composed]
        cause = "UTF-8 that was taken for Windows-1252 or Latin-1"
    elif telltale := pattern.search(whole):
        cause = detours[telltale[0]][0].cause
        mended = [
            next(filter(None, (_attempt(detour.undo, text) for detour in detours[telltale[0]])), text)
            for text in composed
        ]
    elif _is_ansel_as_western(whole):
        mended, cause = [_from_ansel(text) for text in composed], "MARC-8 that was taken for Latin-1"
    else:
        return texts, ""
    return [text if new == old else new for text, old, new in zip(texts, composed, mended, strict=True)], cause


def _composed(text: str) -> str:
    """A catalog that decomposes its text has done so to these false letters too."""
    return text if text.isascii() else _DECOMPOSED.sub(lambda match: normalize("NFC", match[0]), text)


def _attempt(undo: Callable[[str], str], text: str) -> str:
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
    codes = {ord(character): spellings()[character][1][0] for character in set(text) if _is_ansel(character)}
    return text.translate(codes).encode("latin-1").decode()


def _is_ansel(character: str) -> bool:
    return spellings().get(character, (0, b""))[0] == ANSEL


def _is_ansel_as_western(text: str) -> bool:
    """One word with âe, however often it comes, may be a romanized name such as Ismâel."""
    found = set(_ANSEL_AS_WESTERN.findall(text))
    is_shown = bool(found - {"âe", "âE"}) or (found and len(set(_ACCENTED_WORD.findall(text.lower()))) > 1)
    return bool(is_shown and _attempt(_from_ansel, text))


def _from_ansel(text: str) -> str:
    data = text.encode("latin-1")
    return "" if oddities(data) else decode_marc8(data) if not data.isascii() else text


def _undo_runs(text: str) -> str:
    """For a subfield that also has sound characters, as when someone has corrected a part of it."""
    parts: list[str] = []
    end = 0
    for run in _telling_runs(text):
        # A piece of a longer run is there by chance, or the run has lost bytes. Left whole, it stays recognisable.
        if not _FALSE_LETTER.search(text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1]):
            parts += text[end : run.start()], _attempt(_from_western, run[0])
            end = run.end()
    return "".join(parts) + text[end:]


def _telling_runs(text: str) -> Iterator[re.Match[str]]:
    """Those that would be UTF-8 as bytes, and that no language writes."""
    for run in _runs().finditer(text):
        meant = _attempt(_from_western, run[0])
        before, after = text[max(run.start() - 2, 0) : run.start()], text[run.end() : run.end() + 1]
        if len(meant) > 1 or (meant and category(meant) != "Cc" and not _may_be_honest(before, run[0], after)):
            yield run


def _may_be_honest(before: str, run: str, after: str) -> bool:
    first, tail = run[0], set(run[1:])
    if first in "×Ø" and not before[-1:].islower():
        return True  # before a fraction or a space
    if first.isupper() and before[-1:].islower():
        return False
    if not tail <= (_INSIDE_WORDS if after.isalpha() else _AFTER_WORDS):
        return False
    if first == "Å" and not (before[-1:].isalpha() or after.isalpha()):
        return True  # ångströms
    in_capitals = len(before) == 2 and before.isupper() and (before.isalpha() or before[0] in "«»“„‘")
    return first not in _USUAL_FIRSTS or (in_capitals and not after.islower() and not tail & set("šžŠŽ"))


@cache
def _beyond_chinese() -> re.Pattern[str]:
    """What a sound Chinese record lacks: any letter but ü and the ayn, and a character that touches a Latin letter."""
    return re.compile(f"[^\0-\x7füÜʻʼ](?:(?<![{_HAN}])(?<![uU]\u0308)|(?<=[A-Za-z][{_HAN}])|(?<=[{_HAN}])(?=[A-Za-z]))")


@cache
def _runs() -> re.Pattern[str]:
    return re.compile(f"(?:{_SEQUENCE.pattern})+")


@cache
def _telltales() -> tuple[re.Pattern[str], dict[str, list[Detour]]]:
    """What finds a telltale in a word, and the detours that give each."""
    detours: dict[str, list[Detour]] = {}
    for letter in _TELLTALES:
        for codec, name in _CODE_PAGES.items():
            with suppress(UnicodeDecodeError):
                detour = Detour(f"UTF-8 that was taken for {name}", partial(_from_code_page, codec))
                detours.setdefault(letter.encode().decode(codec), []).append(detour)
        if (garbled := decode_marc8(letter.encode())).startswith("©"):
            detours[garbled] = [Detour("UTF-8 that was taken for MARC-8", _from_marc8)]
    # Two letters may be honest in some language, and what Windows-1252 gives too is judged above.
    detours = {run: ways for run, ways in detours.items() if not _SEQUENCE.match(run) and not _may_be_word(run)}
    # One Chinese character may well follow a Latin word, but does not stand inside one.
    runs = "|".join(re.escape(run) + "(?=[a-z])" * (len(run) == 1) for run in detours)
    # None begins in ASCII, and asking that first saves trying them all at every letter.
    return re.compile(f"(?=[^\0-\x7f])(?<=[A-Za-z])(?:{runs})"), detours


def _may_be_word(run: str) -> bool:
    return run.isalpha() and run[1:].islower() and run < "\u0400"


@cache
def _beginnings() -> re.Pattern[str]:
    """What some doubly encoded character may begin with."""
    runs = _telltales()[1]
    firsts, seconds = (re.escape("".join(run[place] for run in runs if run[1:])) for place in (0, 1))
    singles = "".join(run for run in runs if len(run) == 1)
    false_letters = "\xc2-\xf4\u0300-\u0303\u0308\u030a\u0327"
    return re.compile(
        f"[{false_letters}{firsts}{singles}]"
        f"(?:(?<=[{false_letters}]){_TAIL}|(?<=[{firsts}])[{seconds}]|(?<=[{singles}]))"
    )
