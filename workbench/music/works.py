"""A record's titles and notes show whether it holds one work or several, which may each have another medium."""

import re
from collections.abc import Sequence

from workbench.music.facet import materials
from workbench.music.record import SUBJECT_TAGS, MusicRecord, PreferredTitle, titles_in

_COLLECTIVE_TITLE = re.compile(r"(?:works|selections|.*\bmusic)\W*", re.IGNORECASE)
_NUMBERED_WORK = re.compile(r"\b(?:\d+(?:st|nd|rd|d|th)|first|second|last) works?\b")


def has_several_works(record: MusicRecord, titles: Sequence[PreferredTitle]) -> bool:
    """Tell whether the record shows several works. The contents of a score may be only the movements of one."""
    works = [title for title in titles if title.is_in_item]
    added_titles = [field for _, field in record.fields_with("730", "740") if field.indicator2 == "2"]
    if len(works) + len(added_titles) > 1 or any(map(_is_collective, works)):
        return True
    # An analytical entry is made for a work that the title does not stand for.
    if any(title.field.tag not in ("130", "240") for title in works):
        return True
    if len({materials(field) for _, field in record.fields_with(*SUBJECT_TAGS, "382")} - {""}) > 1:
        return True
    if any(len(titles_in(field)) > 1 for _, field in record.fields_with("245")):
        return True
    if _NUMBERED_WORK.search(record.text("500", "511")):
        return True
    contents = record.text("505")
    names_composers = contents.count(" /") > 1
    return names_composers or (bool(contents) and record.is_recording and not works)


def _is_collective(title: PreferredTitle) -> bool:
    """Tell whether the title is for a group of works: `Piano music`, or `Sonatas. Selections` with no number."""
    is_selection = "k" in title.later_codes and "n" not in title.later_codes
    return is_selection or bool(_COLLECTIVE_TITLE.fullmatch(title.text))
