"""A clause of a note or title lists performers in prose. It is reworded as a heading, which the parser can read."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.medium.prose import ProseReader, settle_ambiguous_names
from workbench.music.medium.statement import Statement
from workbench.music.medium.tables import NUMBER_WORDS
from workbench.music.naco import naco
from workbench.music.thresholds import MAX_MEDIUM_PARTS

_END_OF_CLAUSE = re.compile(
    r"(?=[-;:=., ])"  # This only spares the search from trying each alternative within words.
    r"(?:[;:=]|--| /|(?<![Aa]rr)(?<!pf)\. |,? \(?(?:[Oo]p\b|[Oo]pus\b|[Nn][or]s?\.? ?\d|\d{4}\b|\d+:\d\d)"
    r"|,? (?:by |in [A-G]\S* (?:flat |sharp )?m(?:aj|in)or|(?:with|and) (?:chord|guitar chord)))"
)
_OPTIONAL = re.compile(r",?(?: (?:and|with))? \(?(?:optional|opt\.).*|(?:,| and| with) [^,]*? \(?ad lib.*")
_WITH = re.compile(r",? (?:with|mit|avec|con) ")
_CONJUNCTION = re.compile(r"(,? (?:and|&|und|et|e|ed|y|en) |, | (?:or|oder|ou|o) |/)")
_AS_IN_HEADINGS = {"or": " or ", "oder": " or ", "ou": " or ", "o": " or ", "/": "/"}  # The others become commas.
_HANDS = re.compile(
    r",? \(?(?:zu |à |a )?(four|vier|quatre|quattro|4|six|6|eight|8)[ -](?:hands?|Händen|mains|mani)\)?"
)
_HOW_MANY_HANDS = {"six": "6", "6": "6", "eight": "8", "8": "8"}
_BRACKETED_ALTERNATIVE = re.compile(r"\(((?:or|oder|ou) [^()]+)\)")
_PIANO_DUET = re.compile(r"\bpiano duet\b", re.IGNORECASE)
_GROUP_SIZES = NUMBER_WORDS | {"duo": 2}
_GROUP = re.compile(rf"(.+) ({'|'.join(_GROUP_SIZES)})s?", re.IGNORECASE)
_CLOSING_WORDS = {*_GROUP_SIZES, *(f"{word}s" for word in _GROUP_SIZES), "solo", "hands", "accompaniment"}
_SIZE = r"(?:\d )?(?:soprano|alto|tenor|baritone|bass)"
_SIZES_WITH_ONE_NOUN = re.compile(
    rf"\b((?:{_SIZE}s?(?:,? and |,? & |,? or |, ))+{_SIZE}) (saxophone|recorder|viol)(s?)\b"
)
_ONE_SIZE = re.compile(rf"({_SIZE})s?")
# In "Music for dancers", the word after "for" names an audience.
_AUDIENCES = ("dancer", "actor", "performer", "audience", "conductor")


class Clause(NamedTuple):
    statement: Statement
    text: str
    is_standard_combination: bool  # It gives only the size of some group, as "string trio" does.
    has_optional_performers: bool  # The statement leaves them out.


class ClauseReader:
    def __init__(self, prose: ProseReader) -> None:
        self._prose = prose
        self._last_words = prose.last_words | _CLOSING_WORDS
        self.read = lru_cache(maxsize=4096)(self._parse)

    def may_name_medium(self, text: str) -> bool:
        """Tell, without parsing it, whether the text has any word that a medium ends in. Few titles and notes do."""
        return not self._last_words.isdisjoint(naco(text).split())

    def may_be_medium(self, text: str) -> bool:
        """Tell whether the text's first clause ends as a medium does."""
        return naco(_first_clause(text)).rpartition(" ")[2] in self._last_words

    def is_standard_combination(self, text: str) -> bool:
        return self._prose.parser.is_combination(_first_clause(text))

    def _parse(self, text: str, tradition: str) -> Clause | None:
        """Return the clause that the text begins with, or None unless it begins with a medium or names several."""
        clause = _first_clause(text)
        # Most words after "for" name a person or an occasion.
        if not self.may_name_medium(clause):
            return None
        text, optional_count = _OPTIONAL.subn("", clause)
        text = _PIANO_DUET.sub("piano, 4 hands", _BRACKETED_ALTERNATIVE.sub(r"\1", text))
        text = _HANDS.sub(lambda hands: f", {_HOW_MANY_HANDS.get(hands[1], '4')} hands", text)
        text = _SIZES_WITH_ONE_NOUN.sub(_with_noun_repeated, text)
        segments = [self._as_heading(segment, tradition) for segment in _WITH.split(text, maxsplit=1)]
        statement = self._prose.parser.statement(" with ".join(filter(None, segments)), sung=None)
        if statement is None or len(statement.parts) > MAX_MEDIUM_PARTS:
            return None
        parts = settle_ambiguous_names(statement.parts, tradition)
        is_medium = parts[0].recognized or sum(part.recognized for part in parts) > 1
        if not is_medium or any(part.instrument.term in _AUDIENCES for part in parts):
            return None
        statement = Statement(parts[: len(statement.featured)], parts[len(statement.featured) :])
        return Clause(statement.with_soloists(), clause, bool(_GROUP.search(text)), bool(optional_count))

    def _as_heading(self, segment: str, tradition: str) -> str:
        pieces = _CONJUNCTION.split(segment)
        text = ""
        for conjunction, piece in zip(["", *pieces[1::2]], pieces[::2], strict=True):
            if name := self._prose.designation(self._with_count(piece), tradition):
                text += _AS_IN_HEADINGS.get(conjunction.strip(), ", ") + name if text else name
        return text

    def _with_count(self, piece: str) -> str:
        """Reword `saxophone quartet` as four saxophones. A string quartet or a jazz trio stays as it is."""
        group, parser = _GROUP.fullmatch(piece), self._prose.parser
        if group and not parser.is_combination(piece) and parser.instruments.find(group[1]):
            return f"{_GROUP_SIZES[group[2].lower()]} {group[1]}"
        return piece


def _first_clause(text: str) -> str:
    return _END_OF_CLAUSE.split(text.replace("[", "").replace("]", ""), maxsplit=1)[0].strip(' .,/"')


def _with_noun_repeated(match: re.Match[str]) -> str:
    """`Alto and tenor saxophones` are two saxophones. With the noun in the singular, the alto may be a singer."""
    sizes, noun, plural = match.groups()
    return _ONE_SIZE.sub(rf"\1 {noun}", sizes) if plural else f"unclear {noun}"
