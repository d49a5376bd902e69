"""Unicode to MARC-8. A character that MARC-8 lacks is written `&#xXXXX;`, MARC 21's lossless technique."""

import re
from functools import lru_cache
from itertools import takewhile
from unicodedata import normalize

from workbench.marc.encodings.marc8_sets import ANSEL, ASCII, DIACRITICS, EACC, SUBSCRIPTS, SUPERSCRIPTS, spellings

Spelling = tuple[tuple[int, bytes], ...]  # bytes, each with the set that G0 must hold for them

# Latin marks, kana voicing marks, and the vowels and finals of decomposed Hangul.
_FOLLOWERS = f"{DIACRITICS}\u0300-\u036f\u0653-\u0655\u3099\u309a\u1160-\u11ff"
_AMPERSAND = re.compile(f"&(?=[{DIACRITICS}]*#[{DIACRITICS}]*[xX])")
_CLUSTERS = re.compile(f"([ -%'-~]+(?![{_FOLLOWERS}]))|(.[{_FOLLOWERS}]*)", re.DOTALL)
# MARC-8 has these double-width marks as two halves, one on each letter.
_HALVES = {"\u0361": ("\ufe20", "\ufe21"), "\u0360": ("\ufe22", "\ufe23")}
_DOUBLE_WIDTH = re.compile(f"([\u0360\u0361])([{DIACRITICS}]*+)([^\\W\\d_][{DIACRITICS}]*+)")
_HORNED = re.compile("[oOuU]\u031b")
_BEYOND_ASCII = re.compile("[^\0-\x7f]")
_NOT_PLAIN = re.compile("[^\0-\x7f]|[&\x1b]")
_SMALL_SETS = (SUBSCRIPTS, SUPERSCRIPTS)


def encode_marc8(text: str) -> bytes:
    """The text of one subfield, ending in ASCII again."""
    if text.isascii() and text.isprintable() and "&#" not in text:
        return text.encode()
    text = _DOUBLE_WIDTH.sub(_as_halves, text)
    parts = []
    g0 = ASCII
    for match in _CLUSTERS.finditer(text):
        plain, cluster = match.groups()
        if plain == " " and g0 != EACC and g0 not in _SMALL_SETS:
            spelling: Spelling = ((g0, b" "),)
        elif plain:
            spelling = ((ASCII, plain.encode()),)
        else:
            # Text that itself reads like a character reference must not be taken for one.
            spelling = _references(cluster) if _AMPERSAND.match(text, match.start()) else _spell(cluster)
        for name, code in spelling:
            if name != g0:
                parts.append(_escape(g0, name))
                g0 = name
            parts.append(code)
    return b"".join(parts) + (_escape(g0, ASCII) if g0 != ASCII else b"")


def encode_as_references(text: str, keep_markup: bool = False) -> bytes:
    """MARC-8 in ASCII alone. With `keep_markup`, the escapes and references in the text stay in force."""
    pattern = _BEYOND_ASCII if keep_markup else _NOT_PLAIN
    return pattern.sub(lambda match: _reference(match[0]), text).encode()


def _as_halves(match: re.Match[str]) -> str:
    """Some systems write the whole mark and a half as well."""
    (first, second), marks, letter = _HALVES[match[1]], match[2], match[3]
    if first not in marks and match.string[match.start() - 1 : match.start()] != first:
        marks = first + marks
    return marks + (letter if second in letter else letter[0] + second + letter[1:])


def _escape(current: int, name: int) -> bytes:
    if name in _SMALL_SETS:
        return bytes([0x1B, name])
    if name == ASCII and current in _SMALL_SETS:
        return b"\x1bs"
    return b"\x1b$1" if name == EACC else b"\x1b(%c" % name


@lru_cache(maxsize=8192)
def _spell(cluster: str) -> Spelling:
    """A letter with its marks, in whichever equivalent form MARC-8 has."""
    table = spellings()
    forms = [cluster]
    # A lone character is never swapped for its canonical twin: compatibility ideographs are distinct in a catalog.
    if len(decomposed := normalize("NFD", cluster)) > 1:
        composed = normalize("NFC", cluster)
        horned = _HORNED.sub(lambda match: normalize("NFC", match[0]), decomposed)
        forms = [composed, cluster, horned] if len(composed) == 1 else [cluster, horned, composed]
    for form in forms:
        if form[0] in table and form[0] not in DIACRITICS and all(mark in DIACRITICS for mark in form[1:]):
            return _with_marks(table[form[0]], form)
    if cluster[0] in table and cluster[0] not in DIACRITICS:
        return _with_marks(table[cluster[0]], cluster)
    # Other programs would put an ANSEL mark on the ampersand, so a reference's marks are references too.
    return _references(cluster)


def _with_marks(letter: tuple[int, bytes], cluster: str) -> Spelling:
    """MARC-8's own marks go before the letter; any others follow it as references."""
    before = [spellings()[mark] for mark in takewhile(DIACRITICS.__contains__, cluster[1:])]
    after = _references(cluster[1 + len(before) :])
    # ANSEL bytes are safe beside any one-byte set, but many readers miscount them inside EACC.
    beside = ASCII if letter[0] in (ANSEL, EACC) else letter[0]
    return tuple((beside if name == ANSEL else name, code) for name, code in (*before, letter, *after))


def _references(characters: str) -> Spelling:
    return tuple((ASCII, _reference(character).encode()) for character in characters)


def _reference(character: str) -> str:
    return f"&#x{ord(character):04X};"
