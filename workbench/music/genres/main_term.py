"""What 650 $a says of the music's genre, audience and creators: Lists 1, 3, 9 and 14 (6.2, A.2)."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from workbench.music.genres.lists import Language, ListRow, Lists
from workbench.music.naco import naco
from workbench.music.terms import ARRANGEMENTS, ART_MUSIC, CHAMBER_MUSIC, JUVENILE, SACRED_MUSIC, FacetTerm, genre
from workbench.music.traditions import JAZZ
from workbench.music.vocabulary import Vocabulary

_QUALIFIERS = {"arranged": (ARRANGEMENTS,), "juvenile": (JUVENILE,), "unaccompanied": ()}
_SACRED_OR_NOT = {"sacred": (SACRED_MUSIC,), "secular": (), "": ()}
_BOUNDARY = re.compile(r"[(),]| with ")
_COMPOSERS = re.compile(r"music by (.+) composers")
_ENSEMBLE = re.compile(
    r"(?P<sacred>sacred )?(?P<family>vocal|brass|harp|percussion|piano|plucked instrument|string|wind|woodwind) "
    r"(?:(?P<number>duets|trios|quartets|quintets|sextets|septets|octets|nonets)|ensembles)"
)
_LARGE_ENSEMBLE = re.compile(r"\b(?:band|orchestra|jazz ensemble|chorus|choir|corps|gamelan)s?\b")
_JOINED = re.compile(r"\b(?:and|with)\b")
_VOICES = re.compile(r"(?:\w+ voices?|unison)\b")
_JAZZ_MEDIUM = re.compile(r"\b(?:jazz ensemble|big band|dance orchestra)\b")
_MUSIC_WORD = re.compile(r"\b(?:music|songs|hymns|chants|ballads)$|^music by ")
_NATIONALITY = re.compile(r", [A-Z](?!.* in )")


class MainTerm(NamedTuple):
    terms: tuple[FacetTerm, ...] = ()
    tradition: str = ""
    language: Language | None = None
    doubt: str = ""  # a sentence, when the terms should be looked at
    names_music: bool = False
    types: str = ""  # of record, to which the terms are limited


class MainTermReader:
    def __init__(self, lists: Lists, vocabulary: Vocabulary, is_medium: Callable[[str], bool]) -> None:
        self._lists, self._vocabulary, self._is_medium = lists, vocabulary, is_medium
        self.read = lru_cache(maxsize=4096)(self._read)

    def _read(self, term: str) -> MainTerm:
        pieces: list[str] = []
        qualified: tuple[FacetTerm, ...] = ()
        for piece in _pieces(term):
            if piece.startswith(",") and naco(piece) in _QUALIFIERS:
                qualified += _QUALIFIERS[naco(piece)]
            else:
                pieces.append(piece)
        reading = self._listed(pieces) or self._patterned(pieces) or self._imported("".join(pieces))
        if reading is None:
            names_music = bool(ARRANGEMENTS in qualified or _MUSIC_WORD.search(naco(pieces[0])))
            # "Literature, Juvenile" would be no heading for music.
            return MainTerm(qualified if names_music else (), names_music=names_music)
        if reading.terms == (ART_MUSIC,) and (band := _JAZZ_MEDIUM.search(naco(term))):
            terms = (genre("Jazz"),) if band[0] == "jazz ensemble" else ()
            reading = MainTerm(terms, JAZZ)
        return reading._replace(terms=reading.terms + qualified, names_music=True)

    def _listed(self, pieces: list[str]) -> MainTerm | None:
        """The longest beginning that is in List 3, if what follows it makes sense there."""
        for length in range(len(pieces), 0, -1):
            key = naco("".join(pieces[:length]))
            if key in self._lists.headings:
                reading = self._extended(key, pieces[length:])
                return reading and reading._replace(types=self._lists.headings[key].types)
        return None

    def _extended(self, key: str, rest: list[str]) -> MainTerm | None:
        terms, tradition, _ = self._lists.headings[key]
        while rest and rest[0].startswith(",") and naco(rest[0]) in _SACRED_OR_NOT:
            terms += _SACRED_OR_NOT[naco(rest[0])]
            rest = rest[1:]
        if rest and (style := self._style(rest[-1])):
            terms, tradition, rest = terms + style.terms, style.tradition, rest[:-1]
        tail = "".join(rest)
        if not tail:
            return MainTerm(terms, tradition)
        if tail.startswith(","):
            if language := self._lists.languages.get(naco(tail)):
                return MainTerm(terms, tradition, language)
            doubt = f"“{tail[2:]}” is not in our list of languages."
            return MainTerm(terms, tradition, doubt=doubt) if _NATIONALITY.match(tail) else None
        medium = rest[0].strip().removeprefix("with ").removeprefix("(").removesuffix(")")
        if key not in self._lists.forms and not _VOICES.match(naco(medium)) and not self._is_medium(medium):
            return None
        if _LARGE_ENSEMBLE.search(naco(tail)):
            terms = tuple(term for term in terms if term != CHAMBER_MUSIC)
        elif self._lists.forms.get(key) and _JOINED.search(naco(tail)):
            terms += (CHAMBER_MUSIC,)
        return MainTerm(terms, tradition)

    def _patterned(self, pieces: list[str]) -> MainTerm | None:
        first, tail = naco(pieces[0]), naco("".join(pieces[1:]))
        if composers := _COMPOSERS.fullmatch(first):
            return MainTerm(self._lists.group_terms(composers[1]) or ())
        if style := self._style(pieces[-1]):
            if any(naco(piece).endswith(" music") for piece in pieces[:-1]) or self._patterned(pieces[:-1]):
                return MainTerm(style.terms, style.tradition)
            return None
        if ensemble := _ENSEMBLE.fullmatch(first):
            is_small = ensemble["number"] or (ensemble["family"] == "vocal" and _JOINED.match(tail))
            chamber = (CHAMBER_MUSIC,) if is_small and not _LARGE_ENSEMBLE.search(tail) else ()
            return MainTerm((SACRED_MUSIC, *chamber) if ensemble["sacred"] else chamber or (ART_MUSIC,))
        return MainTerm((ART_MUSIC,)) if self._is_only_medium("".join(pieces)) else None

    def _is_only_medium(self, term: str) -> bool:
        medium, music, qualifier = term.partition(" music")
        if music:
            return (not qualifier or qualifier.startswith(" (")) and self._is_medium(medium)
        return (" with " in term or term.endswith(" ensembles")) and self._is_medium(term)

    def _style(self, piece: str) -> ListRow | None:
        return self._lists.styles.get(naco(piece)) if piece.startswith("(") else None

    def _imported(self, term: str) -> MainTerm | None:
        """A music heading too new for List 3, which an imported LCGFT has in the same words."""
        if _MUSIC_WORD.search(naco(term)) and " " in term and (found := self._vocabulary.term("lcgft", term)):
            return MainTerm((genre(found),), doubt="It is not in our list, but the imported LCGFT has it.")
        return None


def _pieces(term: str) -> list[str]:
    """Cut before each comma, parenthesis and "with" that is not itself within parentheses."""
    cuts, depth = [0], 0
    for mark in _BOUNDARY.finditer(term):
        if depth == 0 and mark[0] != ")" and mark.start():
            cuts.append(mark.start())
        depth = max(0, depth + (mark[0] == "(") - (mark[0] == ")"))
    return [term[start:end] for start, end in zip(cuts, [*cuts[1:], len(term)], strict=True)]
