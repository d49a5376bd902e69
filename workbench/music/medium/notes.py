"""The medium that a note or title says the music is for: `For 2 clarinets and bassoon`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from workbench.music.candidates import Candidate
from workbench.music.medium.parser import MOST_PARTS
from workbench.music.medium.prose import ProseReader, settled
from workbench.music.medium.statement import NOTED, MediumReading, Statement

_LONGEST = 400  # characters; no medium is longer, and a contents note may be
_FOR = re.compile(r"\b(?:for|für|fu\u0308r|pour|per|para) ", re.IGNORECASE)
# Words before "for" which show that it speaks of another version, or of only some of the performers.
_NOT_THE_MEDIUM = re.compile(
    r"\b(?:origin|urspr|acc\b|accomp|reali[sz]|reduc|parts?\b|includ|also|edit|finger|cadenza|not\b|except)",
    re.IGNORECASE,
)
_LEAD_IN_WORDS = 4
_END = re.compile(
    r"[;:=]|--| /|(?<![Aa]rr)(?<!pf)\. |,? \(?(?:op\b|no\.|\d{4}\b)"
    r"|,? in [A-G]\S* (?:flat |sharp )?m(?:aj|in)or|, (?:with|and) (?:chord|guitar chord)"
)
_WITH = re.compile(r",? (?:with|mit|avec|con) ")
_JOINT = re.compile(r"(,? (?:and|&|und|et|e|ed|y) |, | (?:or|oder|ou|o) |/)")
_ALTERNATIVE = ("or", "oder", "ou", "o")
_HANDS = re.compile(
    r",? \(?(?:zu |à |a )?(four|vier|quatre|quattro|4|six|6|eight|8)[ -](?:hands?|Händen|mains|mani)\)?"
)
_HOW_MANY_HANDS = {"six": "6", "6": "6", "eight": "8", "8": "8"}
_BRACKETED_ALTERNATIVE = re.compile(r"\((or [^()]+)\)")
_PIANO_DUET = re.compile(r"\bpiano duet\b")


class NoteReader:
    def __init__(self, prose: ProseReader) -> None:
        self._prose = prose
        self._reading = lru_cache(maxsize=2048)(self._read_text)

    def read(self, record: Candidate, tradition: str) -> Iterator[tuple[int, MediumReading]]:
        for tag, codes in (("500", "a"), ("245", "abp"), ("250", "a")):
            for position, field in record.tagged(tag):
                for code, text in field.subfields:
                    if code in codes and (found := _FOR.search(text, 0, _LONGEST)):
                        lead, rest = text[: found.start()], text[found.end() : found.end() + _LONGEST]
                        # A title may be any length before "for", but a note that long is about something else.
                        is_about_medium = tag == "245" or len(lead.split()) <= _LEAD_IN_WORDS
                        if is_about_medium and not _NOT_THE_MEDIUM.search(lead) and len(rest) < _LONGEST:
                            reading = self._reading(rest, tradition, tag)
                            yield from [(position, reading)] if reading else []

    def _read_text(self, text: str, tradition: str, tag: str) -> MediumReading | None:
        """None unless every word of it is a medium."""
        said = _END.split(text, 1)[0].strip(" .,/")
        text = _PIANO_DUET.sub("piano, 4 hands", _BRACKETED_ALTERNATIVE.sub(r"\1", said))
        text = _HANDS.sub(lambda hands: f", {_HOW_MANY_HANDS.get(hands[1], '4')} hands", text)
        segments = [self._as_heading(segment, tradition) for segment in _WITH.split(text, 1)]
        statement = self._prose.parser.statement(" with ".join(filter(None, segments)), sung=None)
        if statement is None or len(statement.parts) > MOST_PARTS:
            return None
        parts = settled(statement.parts, tradition)
        statement = Statement(parts[: len(statement.featured)], parts[len(statement.featured) :])
        # "Music for dancers" and "Songs for singers" name an audience.
        if not statement.recognized or any(part.instrument.term in ("dancer", "actor", "performer") for part in parts):
            return None
        return MediumReading(statement.with_soloists(), NOTED, f"The {tag} says that it is for {said}.")

    def _as_heading(self, segment: str, tradition: str) -> str:
        pieces = _JOINT.split(segment)
        text = ""
        for joint, piece in zip(["", *pieces[1::2]], pieces[::2], strict=True):
            if name := self._prose.designation(piece, tradition):
                joint = " or " if joint.strip() in _ALTERNATIVE else joint if joint == "/" else ", "
                text += joint + name if text else name
        return text
