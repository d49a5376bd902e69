"""What the performers of a recording play, from a 511, or from the 500 that older records use for it."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.medium.prose import ProseReader, settled
from workbench.music.medium.statement import MediumPart, MediumParts
from workbench.music.traditions import VERNACULAR

_LONGEST = 60  # characters in one name
# What parts names and instruments. The stop after an initial does not.
_PIECE = re.compile(r"([,;:()/&]|(?<![A-Z])\.|--|\b(?:and|with|or)\b)")
_REMARK = re.compile(r" (?:on|in|for|except) .*")
_GROUPS = (
    (re.compile(r"\b(?:Chorus|Choir|Chor|Chorale|Coro|Ch(?:oe|œ)urs?|coro|choir)\b"), "chorus"),
    (re.compile(r"Orchest|[a-z]orchest|Orquest|Philharmoni|Symphony|Symphoniker|Staatskapelle"), "orchestra"),
)
_NO_MEDIUM = frozenset({"conductor", "performer", "ensemble", "instrument", "audience", "actor", "dancer"})
_HORN = re.compile(r"trumpet|cornet|flugelhorn|trombone|saxophone|clarinet|horn|tuba|reed instrument")


class Credits(NamedTuple):
    parts: MediumParts  # each term once, with no count, since one person may play several
    players: frozenset[str]  # those named with an instrument or voice
    horn_players: int  # of them, on brass and reeds
    drummers: int


class PerformerReader:
    def __init__(self, prose: ProseReader) -> None:
        self._prose = prose
        self._parts = lru_cache(maxsize=8192)(self._read_piece)

    def read(self, note: str, tradition: str) -> Credits:
        found: dict[MediumPart, None] = {}
        players: set[str] = set()
        horn_players: set[str] = set()
        drummers: set[str] = set()
        names: list[str] = []
        cut = _PIECE.split(note)
        pieces = [piece.strip(" .") for piece in cut[::2]]
        follows_instrument = False
        for number, piece in enumerate(pieces):
            if not piece or len(piece) > _LONGEST:
                continue
            mark = cut[2 * number - 1] if number else ""
            parts = self._parts(piece, tradition, mark == ",")
            # "soprano and tenor saxophones" names no singer.
            if " " not in piece and cut[2 * number + 1 : 2 * number + 2] in (["and"], ["&"], ["/"], [","]):
                parts = self._sharing_noun(piece, pieces[number + 1 : number + 4], tradition) or parts
            if parts:
                found.update(dict.fromkeys(parts))
                if not follows_instrument:
                    players.update(names)
                    horn_players.update(names if _HORN.search(parts[0].instrument.term) else ())
                    drummers.update(names if parts[0].instrument.term == "drum set" else ())
            elif piece[0].isupper() and " " in piece:
                names = [piece] if follows_instrument or mark in ";:(" else names
                names += [piece] * (names[-1:] != [piece])
            else:
                continue
            follows_instrument = bool(parts)
        known = dict.fromkeys(part for part in settled(tuple(found), tradition) if part.recognized)
        return Credits(tuple(known), frozenset(players), len(horn_players), len(drummers))

    def _sharing_noun(self, word: str, following: list[str], tradition: str) -> MediumParts:
        if word not in ("soprano", "alto", "tenor", "baritone", "electric"):
            return ()
        for piece in following:
            first, _, noun = piece.partition(" ")
            if noun and len(piece) <= _LONGEST:
                is_shared = first.islower() and noun.endswith("s")
                return self._parts(f"{word} {noun}", tradition, True) if is_shared else ()
        return ()

    def _read_piece(self, piece: str, tradition: str, after_comma: bool) -> MediumParts:
        # A capital after a comma begins an instrument such as English horn, or else the next player's name.
        if piece[0].isupper() and not (after_comma and self._prose.may_end_name(piece.rpartition(" ")[2])):
            # In jazz and popular music, an "Orchestra" may be any band.
            named = [term for pattern, term in _GROUPS if tradition not in VERNACULAR and pattern.search(piece)]
            return self._named(", ".join(named)) if named else ()
        if piece.endswith(("orchestra", "Orchestra")) and tradition in VERNACULAR and "jazz" not in piece:
            return ()
        return self._named(self._prose.designation(_REMARK.sub("", piece), tradition))

    def _named(self, text: str) -> MediumParts:
        parts = self._prose.parser.parts(text, sung=None) if text else ()
        return tuple(
            MediumPart(part.instrument, None, recognized=part.recognized, meanings=part.meanings)
            for part in parts
            if (part.instrument.verified or part.meanings) and part.instrument.term not in _NO_MEDIUM
        )
