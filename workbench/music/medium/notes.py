"""A note or title may say what the music is for: `For 2 clarinets and bassoon`, or only `cello and piano`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pymarc import Field

from workbench.music.facet import materials
from workbench.music.medium.clauses import ClauseReader
from workbench.music.medium.statement import NOTED, Medium
from workbench.music.record import MusicRecord, titles_in
from workbench.music.thresholds import MAX_BARE_MEDIUM_LENGTH, MAX_NOTED_MEDIUM_LENGTH, MAX_WORDS_BEFORE_FOR

# This is the word "for" in six languages. A pattern that begins with its first letter is searched much the fastest.
_FOR = re.compile(r"[FfPp](?<!\w.)(?:(?<=[Ff])(?:or|OR|ür|u\u0308r)|(?<=[Pp])(?:our|er|ara)) ")
# A French "alto" is a viola, but a "saxophone alto" is none.
_FRENCH_VIOLA = re.compile(r"(?:^|(?<=, )|(?<=et )|(?<=ou )|(?<=deux )|(?<=\d ))altos?\b")
_LABEL = re.compile(r"(?:instrumentation|scoring|medium(?: of performance)?|besetzung|effectif|organico) ?: ?", re.I)
# Before "for", these words show that it speaks of another version, or of only some of the performers.
_NOT_THE_MEDIUM = re.compile(
    r"\b(?:origin|urspr|acc\b|accomp|reali[sz]|reduc|parts?\b|includ|also|edit|finger|cadenza|not\b|except|chord"
    r"|symbol|diagram|tablature|suitable|playable|version|alternat|optional|advert|based|after|arrangement of|from)",
    re.IGNORECASE,
)
_ONLY_SOME_WORKS = re.compile(
    r"\b(?:\d+(?:st|nd|rd|d|th)|first|second|third|last|remain|nos?\.|vol|movement|some|other|in part|principally"
    r"|chiefly|mostly|primarily|various|is\b|are\b)",
    re.IGNORECASE,
)
_ARRANGED = re.compile(r"\b(?:arr|transcri|adapted|bearb|eingerichtet)[^;]*$", re.IGNORECASE)
_NEXT_ELEMENT = re.compile(r" ?[;:=](?: |$)| -+ |--")
_ARTICLE = re.compile(r" ?(?:the|an?) ", re.IGNORECASE)
_ALONE = re.compile(r"\b(?:solo|seule?|allein|alone|unacc|a cappella)", re.IGNORECASE)


class NoteReader:
    """A medium that this returns may have unrecognized names. It is then only a witness, and gives no field."""

    def __init__(self, clauses: ClauseReader) -> None:
        self._clauses = clauses
        self._note = lru_cache(maxsize=4096)(self._read_note)

    def read(self, record: MusicRecord, tradition: str) -> list[Medium]:
        media = []
        for tag in ("500", "245", "250", "505"):
            for index, field in record.fields_with(tag):
                if tag == "245":
                    named = self._read_title(field, tradition)
                elif tag == "505":
                    named = self._read_contents(" -- ".join(field.get_subfields("a", "t")), tradition)
                else:
                    named = self._note(field.get("a") or "", tag, tradition)
                for medium in named:
                    media.append(medium._replace(materials=materials(field), field_indexes=(index,)))
        return media

    def _read_note(self, text: str, tag: str, tradition: str) -> list[Medium]:
        if not self._clauses.may_name_medium(text):
            return []
        if label := _LABEL.match(text):
            return list(self._medium(text[label.end() :].replace(";", ","), tag, tradition))
        if not _FOR.search(text):
            return list(self._bare_medium(text, tag, tradition))
        media = [
            medium._replace(is_of_one_work=bool(_ONLY_SOME_WORKS.search(before)))
            for clause in text.split(";")
            for before, medium in self._media_after_for(clause, tag, tradition)
            # A title may be any length before "for", but a note that long is about something else.
            if len(before.split()) <= MAX_WORDS_BEFORE_FOR
        ]
        return _of_separate_works(media)

    def _read_title(self, field: Field, tradition: str) -> list[Medium]:
        if not self._clauses.may_name_medium(" ".join(field.get_subfields("a", "b", "c", "p"))):
            return []
        # The title of an arrangement may name the original medium, and its statement of responsibility the new one.
        for before, medium in self._media_after_for(field.get("c") or "", "245", tradition):
            if _ARRANGED.search(before):
                return [medium]
        titles, media = titles_in(field), []
        for title in titles:
            for index, element in enumerate(_NEXT_ELEMENT.split(title)):
                media += [medium for _, medium in self._media_after_for(element, "245", tradition)]
                # A title such as "Bells" or "Viola" is only a name, but a subtitle describes the item.
                if index or self._clauses.is_standard_combination(element):
                    media += self._bare_medium(element, "245", tradition)
        return _of_separate_works(media, has_several_titles=len(titles) > 1)

    def _read_contents(self, text: str, tradition: str) -> list[Medium]:
        if not _FOR.search(text):
            return []
        titles = [element for title in filter(_FOR.search, text.split("--")) for element in _NEXT_ELEMENT.split(title)]
        media = (medium for title in titles for _, medium in self._media_after_for(title, "505", tradition))
        return [medium._replace(is_of_one_work=True) for medium in media if medium.statement.recognized]

    def _media_after_for(self, text: str, tag: str, tradition: str) -> Iterator[tuple[str, Medium]]:
        """Yield the medium that follows the first "for" to have one, with the words before it."""
        for match in _FOR.finditer(text, endpos=MAX_NOTED_MEDIUM_LENGTH):
            before = text[: match.start()]
            if _NOT_THE_MEDIUM.search(before):
                return
            after = (
                _FRENCH_VIOLA.sub("viola", text[match.end() :]) if match[0].lower() == "pour " else text[match.end() :]
            )
            for medium in self._medium(after, tag, tradition):
                yield before, medium
                return

    def _bare_medium(self, text: str, tag: str, tradition: str) -> Iterator[Medium]:
        """Yield the medium of a note or subtitle that has no other words."""
        if len(text) > MAX_BARE_MEDIUM_LENGTH or not self._clauses.may_be_medium(text):
            return
        if not (_ARTICLE.match(text) or _NOT_THE_MEDIUM.search(text)):
            yield from (medium for medium in self._medium(text, tag, tradition) if medium.statement.recognized)

    def _medium(self, text: str, tag: str, tradition: str) -> Iterator[Medium]:
        if len(text) < MAX_NOTED_MEDIUM_LENGTH and (clause := self._clauses.read(text, tradition)):
            statement = clause.statement
            # "Sonata for violin" and "For high voice" leave the accompaniment unsaid.
            is_brief = (tag != "500" or statement.is_only_sung) and not _ALONE.search(clause.text)
            yield Medium(
                statement,
                NOTED,
                f"The {tag} says that it is for {clause.text}.",
                may_omit_performers=is_brief or clause.has_optional_performers,
                is_standard_combination=clause.is_standard_combination,
            )


def _of_separate_works(media: list[Medium], has_several_titles: bool = False) -> list[Medium]:
    """A field that gives several media gives each for a work or a version, and none for the whole item."""
    if not media:
        return media
    distinct = list({medium.statement: medium for medium in reversed(media)}.values())[::-1]
    is_several = has_several_titles or len(distinct) > 1
    return [medium._replace(is_of_one_work=True) for medium in distinct] if is_several else distinct
