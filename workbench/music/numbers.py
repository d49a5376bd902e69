"""The $n and $r of a work's preferred title give its numbers (383) and its key (384)."""

import re
from collections.abc import Iterator

from pymarc import Subfield

from workbench.music.facet import Facet, materials, new_facet
from workbench.music.naco import naco
from workbench.music.record import MusicRecord, PreferredTitle, trim_subfield
from workbench.music.verdict import Candidate

# An access point has a serial number in English and in lower case. "No. 3" and "Nr. 3" number the parts of a work.
_SERIAL = re.compile(r"(no\. ?\d[\w-]*)(?:, (.+))?")
_OPUS = re.compile(r"op\. ?(?:\d|post).*")
# A thematic index is cited by initials, or by the first letters of its compiler's name.
_THEMATIC = re.compile(r"(?:[A-Z]\w*[A-Z]\w*|(?:[A-Z]\. ?)+|(?:Hob|Wq|Sz|Kk|Fk|Wot)\.?) ?(?=.*\d).+")
_KEY = re.compile(r"[A-G](?:♭|♯|#|b|[ -]flat|[ -]sharp)?(?: major| minor)?")


class WorkDesignation(Candidate):
    """This is a number or the key of one work."""

    def __init__(self, field: Facet, title: PreferredTitle, record: MusicRecord) -> None:
        code, stored_name = ("r", "384 title") if field.tag == "384" else ("n", "383 title")
        super().__init__(field, stored_name, f"The {title.field.tag} has this in ${code}.", title.field_index)
        self.title, self.record = title, record

    def not_mainly_music(self) -> bool:
        return not self.record.is_mainly_music

    def source_of_a_score(self) -> bool:
        return not self.title.is_in_item

    def given_by_cataloger(self) -> bool:
        """The cataloger's field may name its work in other words, or not at all."""
        return any(set(self.field.content) <= set(own.content) for own in self.record.facets(self.field.tag).values())

    def key_of_a_larger_work(self) -> bool:
        """A movement may be in another key than its work. A $r after the part's title or number is the part's own."""
        after_key = self.title.later_codes.partition("r")[2]
        return self.field.tag == "384" and any(code in after_key for code in "knp")

    def not_analytic(self) -> str | bool:
        return not self.title.is_analytic and "The entry does not say that the work is in the item."


def work_designations(record: MusicRecord, titles: list[PreferredTitle]) -> Iterator[WorkDesignation]:
    for title in titles:
        if "n" not in title.later_codes and "r" not in title.later_codes:
            continue
        # Where the record has several titles, $3 tells whose number or key this is.
        work = materials(title.field) or (_short_title(title) if len(titles) > 1 else "")
        for code, text in _numbers(title):
            yield WorkDesignation(new_facet("383", work, ((code, text),)), title, record)
        if _KEY.fullmatch(key := _first_after_title(title, "r")):
            # The first indicator says that this is the original key, which an arrangement may have changed.
            yield WorkDesignation(new_facet("384", work, (("a", key),), "0 "), title, record)


def _numbers(title: PreferredTitle) -> Iterator[tuple[str, str]]:
    """Yield the code and text of the work's serial number, and of its opus or thematic index number."""
    text = _first_after_title(title, "n") if "n" in title.later_codes.partition("p")[0] else ""
    if serial := _SERIAL.fullmatch(text):
        yield "a", serial[1]
        text = serial[2] or ""
    if _OPUS.fullmatch(text):
        yield "b", text
    elif _THEMATIC.fullmatch(text):
        yield "c", text


def _first_after_title(title: PreferredTitle, code: str) -> str:
    """Return the first such subfield of the title. A meeting's name has a $n of its own."""
    text = next((value for other, value in _after_title(title) if other == code), "")
    return trim_subfield(text) + ("." if naco(text).endswith("posth") else "")


def _short_title(title: PreferredTitle) -> str:
    medium_and_numbers = (value for code, value in _after_title(title) if code in "mn")
    return ", ".join(map(trim_subfield, [title.text, *medium_and_numbers]))


def _after_title(title: PreferredTitle) -> list[Subfield]:
    return title.field.subfields[len(title.field.subfields) - len(title.later_codes) :]
