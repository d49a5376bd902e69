"""What a record as a whole shows of its romanization. 64 syllables are valid in both systems, and it decides them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin.bystanders import without_pinyin_names
from workbench.pinyin.edits import outside
from workbench.pinyin.mxtxt import subsections
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.syllables import OTHER, PINYIN
from workbench.pinyin.words import RECURRING, SMALL, SOLID, Hyphens, Reader, Word, categories_of, is_solid


class Evidence(NamedTuple):
    wade_giles: bool  # somewhere it has unique Wade-Giles
    already_pinyin: bool  # it has pinyin, and no unique Wade-Giles
    mostly_pinyin: bool
    clear: frozenset[Role]  # where nothing speaks against Wade-Giles
    fields: frozenset[int]  # those with Wade-Giles and no pinyin
    pinyin_fields: frozenset[int]  # those with pinyin and no Wade-Giles
    romanized: frozenset[int]  # those whose Wade-Giles is more than names, and so is a cataloger's
    lost_marks: str = ""  # the aspiration mark and ü, where it has been stripped of them


# After an earlier conversion, only unique Wade-Giles and the 880 prove anything.
ONCE_CONVERTED = Evidence(True, False, False, frozenset(), frozenset(), frozenset(), frozenset())

_ROLES = tuple(Role)
_QUALIFIER = re.compile(r"\([^()]*\)?")


class _Sign(NamedTuple):
    """What one subsection shows."""

    start: int
    solid: bool  # unique Wade-Giles
    alone: bool  # there is no other language in it
    romanized: bool  # it has words in small letters, and so is more than names
    unique_pinyin: bool
    some_pinyin: bool  # too slight to weigh against Wade-Giles


def survey(sources: Iterable[Source], reader: Reader) -> Evidence:
    wade_giles, pinyin = dict.fromkeys(_ROLES, 0), dict.fromkeys(_ROLES, 0)
    wade_giles_fields, pinyin_fields, romanized = set(), set(), set()
    traces = False  # of Wade-Giles among other words
    signs = False  # of pinyin, too slight to weigh against Wade-Giles
    for source in sources:
        read = _recurring_signs if len(source.text) <= RECURRING else _signs
        for start, solid, alone, small, unique, some in read(source.text, source.steps.hyphens, reader):
            traces |= solid
            if not alone:
                signs |= some
                continue
            role = Role.ASIDE if start >= source.parallel else source.role
            if solid:
                wade_giles[role] += 1
                wade_giles_fields.add(source.field)
                if small:
                    romanized.add(source.field)
            if (unique or some) and role is not Role.PLACE:
                signs |= some
                if unique or role is Role.HEADING:
                    pinyin[role] += 1
                    if role is source.role:
                        pinyin_fields.add(source.field)

    described, headed = wade_giles[Role.DESCRIPTION], wade_giles[Role.HEADING]
    clear = set()
    if not pinyin[Role.DESCRIPTION]:
        if (described or headed) and not pinyin[Role.HEADING]:
            clear = set(_ROLES)
        elif described:
            clear = {Role.DESCRIPTION, Role.ASIDE}
    has_pinyin = signs or any(pinyin.values())
    mostly_pinyin = pinyin[Role.DESCRIPTION] > described or (has_pinyin and not described and not clear)
    return Evidence(
        traces,
        has_pinyin and not traces,
        mostly_pinyin,
        frozenset(clear),
        frozenset(wade_giles_fields - pinyin_fields),
        frozenset(pinyin_fields - wade_giles_fields),
        frozenset(romanized - pinyin_fields),
    )


def is_pinyin_text(words: Sequence[Word]) -> bool:
    """Whether two words or more are syllables that only pinyin has. Longer words may be English by chance."""
    return sum(word.form.pinyin_only for word in words) > 1


def _signs(text: str, hyphens: Hyphens, reader: Reader) -> list[_Sign]:
    found = []
    for words in subsections(text, _unqualified(text, reader.words(text, hyphens))):
        solid, categories = is_solid(words), categories_of(words)
        alone, pinyin = OTHER not in categories, (False, False)
        if PINYIN in categories and not (alone and without_pinyin_names(words)):
            pinyin = _pinyin_in(words, reader) if alone else (False, is_pinyin_text(words))
        if solid or any(pinyin):
            found.append(_Sign(words[0].start, solid, alone, any(map(SMALL, words)), *pinyin))
    return found


_recurring_signs = lru_cache(maxsize=4096)(_signs)


def _unqualified(text: str, words: Sequence[Word]) -> Sequence[Word]:
    """(Beijing, China) stood in Wade-Giles records too, and (T'ai-pei, Taiwan) stands in pinyin ones."""
    if "(" not in text:
        return words
    rest = outside(words, [found.span() for found in _QUALIFIER.finditer(text)])
    return rest if "Taiwan" in text else sorted({*rest, *filter(SOLID, words)})


def _pinyin_in(words: Sequence[Word], reader: Reader) -> tuple[bool, bool]:
    """Whether there is a syllable that only pinyin has, and whether a joined word stands among others."""
    unique = joined = False
    for word in words:
        if PINYIN in word.form.categories and not word.form.noise:
            parts = [part for syllable in word.form.syllables for part in reader.joined(syllable.key)]
            unique |= any(reader.syllabary.entries[part].category is PINYIN for part in parts)
            joined |= len(parts) > 1 and len(words) > 1
    return unique, joined
