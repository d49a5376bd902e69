"""A 511, or the 500 that older records use for it, says what the performers of a recording play."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.prose import ProseReader, settle_ambiguous_names
from workbench.music.medium.statement import MediumPart, MediumParts
from workbench.music.naco import naco
from workbench.music.record import MusicRecord
from workbench.music.terms import VERNACULAR
from workbench.music.thresholds import MAX_CREDIT_LENGTH

# These divide names and instruments from each other. The full stop after an initial does not. Each alternative begins
# with a plain character and looks behind afterwards, which makes the search several times as fast.
_SEPARATOR = re.compile(r"(,|;|:|\(|\)|/|&|--|\.(?<![A-Z]\.)|and(?<!\wand)\b|with(?<!\wwith)\b|or(?<!\wor)\b)")
_REMARK = re.compile(r" (?:on|in|for|except) .*")
_CHORUS = re.compile(r"\b(?:Chorus|Choir|Chor|Chorale|Coro|Ch(?:oe|œ)urs?|coro|choir)\b")
# The first of these that fits a name tells what kind of ensemble it is.
_ENSEMBLES = (
    (re.compile(r"Brass Band"), "brass band"),
    (re.compile(r"Wind (?:Orchestra|Symphony|Band)|(?:Concert|Military|Symphonic) Band|Blasorchester"), "band"),
    (re.compile(r"Orchest|[a-z]orchest|Orquest|Philharmoni|Symphony|Symphoniker|Staatskapelle"), "orchestra"),
)
# These two search text in lower case.
_CONDUCTOR = re.compile(r"conduct|direct|leader|chorus ?master")
_GROUP_SIZE = re.compile(r"(?:quar|quin|sex|sep|oc|non)tet")
# These words stand for performers whose instruments are not named.
_UNNAMED_PLAYERS = {
    *("various", "other", "others", "additional", "guest", "guests", "assisting", "supporting", "members"),
    *("musicians", "instrumental", "instrumentalists", "accompaniment", "accompanying", "accompanied", "composer"),
    *("ensemble", "ensembles", "band", "group", "combo", "consort", "players", "duo", "trio", "quatuor", "section"),
}
_CREDIT_IN_NOTE = re.compile(r"[^;]*[A-Z][^\s,]+, [a-z]")
_MAY_SHARE_A_NOUN = {"soprano", "alto", "tenor", "baritone", "electric"}
_NO_MEDIUM = frozenset({"conductor", "performer", "ensemble", "instrument", "audience", "actor", "dancer"})
_HORN = re.compile(r"trumpet|cornet|flugelhorn|trombone|saxophone|clarinet|horn|tuba|reed instrument")


class Credits(NamedTuple):
    parts: MediumParts  # each term once, with no count, since one person may play several
    terms: list[str]  # those of the parts
    players: set[tuple[str, str]]  # each person who is named with an instrument or voice, and the first such term
    is_complete: bool  # Each performer is named with an instrument or voice, or is an orchestra, band or chorus.
    has_conductor_or_group: bool
    tag: str = "511"

    @property
    def player_count(self) -> int:
        return len({name for name, _ in self.players})

    @property
    def horn_count(self) -> int:
        """Return how many play brass or reeds."""
        return len({name for name, term in self.players if _HORN.search(term)})

    @property
    def drummer_count(self) -> int:
        return len({name for name, term in self.players if term == "drum set"})


_NO_CREDITS = Credits((), [], set(), is_complete=False, has_conductor_or_group=False)


class PerformerReader:
    def __init__(self, prose: ProseReader) -> None:
        self._prose = prose
        self._parts = lru_cache(maxsize=8192)(self._read_piece)

    def read_record(self, record: MusicRecord, tradition: str) -> Credits:
        """Read the 511s. A recording that has none may have its credits in a 500."""
        if notes := [field.get("a") or "" for _, field in record.fields_with("511")]:
            return self.read(" ; ".join(notes), tradition)
        for _, field in record.fields_with("500") if record.is_recording else ():
            note = field.get("a") or ""
            if _CREDIT_IN_NOTE.match(note) and (credits := self.read(note, tradition)).player_count:
                # A note with one credit may name only the leader.
                return credits._replace(tag="500", is_complete=credits.is_complete and ";" in note)
        return _NO_CREDITS

    def read(self, note: str, tradition: str) -> Credits:
        """Read a note in which each credit is one or more names, followed by what those people play."""
        all_parts: list[MediumPart] = []
        players: set[tuple[str, str]] = set()
        names: list[str] = []  # the people whom the next instrument is for
        tokens = _SEPARATOR.split(note)
        pieces, separators = [piece.strip(" .") for piece in tokens[::2]], ["", *tokens[1::2], ""]
        key = naco(note)
        has_conductor = bool(_CONDUCTOR.search(key))
        follows_instrument, is_complete = False, True
        for index, piece in enumerate(pieces):
            if not piece or len(piece) > MAX_CREDIT_LENGTH:
                continue
            parts = self._parts(piece, tradition, separators[index] == ",")
            if piece in _MAY_SHARE_A_NOUN and separators[index + 1] in ("and", "&", "/", ","):
                parts = self._with_shared_noun(piece, pieces[index + 1 : index + 4], tradition) or parts
            if parts:
                all_parts += parts
                if not follows_instrument:
                    for name in names:
                        players.add((name, parts[0].instrument.term))
                follows_instrument = True
            elif has_conductor and _CONDUCTOR.search(piece.lower()):
                follows_instrument = True
            elif piece[0].isupper() and " " in piece:
                if follows_instrument or separators[index] in ("", ";", ":", "("):  # A new credit begins.
                    is_complete &= follows_instrument or not names
                    names.clear()
                names.append(piece)
                follows_instrument = False
            elif piece[0].isalpha() and separators[index] != "(":
                is_complete = False  # This may be an instrument that we do not know, or a group with a one-word name.
        settled = settle_ambiguous_names(tuple(dict.fromkeys(all_parts)), tradition)
        recognized = tuple(dict.fromkeys([part for part in settled if part.recognized]))
        return Credits(
            parts=recognized,
            terms=[part.instrument.term for part in recognized],
            players=players,
            is_complete=is_complete and follows_instrument and bool(settled) and not _has_unnamed_players(key),
            has_conductor_or_group=has_conductor or any(part.instrument.kind in GROUPS for part in settled),
        )

    def _with_shared_noun(self, word: str, following: list[str], tradition: str) -> MediumParts:
        """Read `soprano` as a saxophone, and not a singer, in `soprano and tenor saxophones`."""
        for piece in following:
            first, _, noun = piece.partition(" ")
            if noun and len(piece) <= MAX_CREDIT_LENGTH:
                is_shared = first.islower() and (noun.endswith("s") or noun.startswith("sax"))
                return self._parts(f"{word} {noun}", tradition, after_comma=True) if is_shared else ()
        return ()

    def _read_piece(self, piece: str, tradition: str, after_comma: bool) -> MediumParts:
        # A capital after a comma begins an instrument such as English horn, or else the next player's name.
        if piece[0].isupper() and not (after_comma and self._prose.may_end_name(piece.rpartition(" ")[2])):
            # In jazz and popular music, an "Orchestra" may be any band.
            return () if tradition in VERNACULAR else self._uncounted_parts(_groups_named(piece))
        if piece.endswith(("orchestra", "Orchestra")) and tradition in VERNACULAR and "jazz" not in piece:
            return ()
        return self._uncounted_parts(self._prose.designation(_REMARK.sub("", piece), tradition))

    def _uncounted_parts(self, text: str) -> MediumParts:
        if not text:
            return ()
        parts = self._prose.parser.parts(text, sung=None)
        return tuple(
            MediumPart(part.instrument, None, recognized=part.recognized, meanings=part.meanings)
            for part in parts
            if (part.instrument.verified or part.meanings) and part.instrument.term not in _NO_MEDIUM
        )


def _has_unnamed_players(key: str) -> bool:
    words = key.replace(" et al", " others ").split()
    return not _UNNAMED_PLAYERS.isdisjoint(words) or bool(_GROUP_SIZE.search(key))


def _groups_named(name: str) -> str:
    """Return the terms for a name such as `City Choir` or `City Symphony Orchestra and Chorus`."""
    terms = ["chorus"] if _CHORUS.search(name) else []
    for pattern, term in _ENSEMBLES:
        if pattern.search(name):
            return ", ".join([*terms, term])
    return ", ".join(terms)
