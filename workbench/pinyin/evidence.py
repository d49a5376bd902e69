"""What a record as a whole shows of its romanization. 64 syllables are valid in both systems, and it decides them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from workbench.pinyin.edits import outside
from workbench.pinyin.mxtxt import subsections
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.syllables import OTHER, PINYIN
from workbench.pinyin.words import Reader, Word, categories_of, is_solid


class Evidence(NamedTuple):
    wade_giles: bool  # somewhere it has unique Wade-Giles
    already_pinyin: bool  # it has pinyin, and no unique Wade-Giles
    mostly_pinyin: bool
    clear: frozenset[Role]  # where nothing speaks against Wade-Giles
    fields: frozenset[int]  # those with Wade-Giles and no pinyin
    pinyin_fields: frozenset[int]  # those with pinyin and no Wade-Giles
    romanized: frozenset[int]  # those whose Wade-Giles is more than names, and so is a cataloger's


# After an earlier conversion, only unique Wade-Giles and the 880 prove anything.
ONCE_CONVERTED = Evidence(True, False, False, frozenset(), frozenset(), frozenset(), frozenset())

_QUALIFIER = re.compile(r"\([^()]*\)?")


def survey(sources: Iterable[Source], reader: Reader) -> Evidence:
    wade_giles: Counter[Role] = Counter()
    pinyin: Counter[Role] = Counter()
    wade_giles_fields, pinyin_fields, romanized = set(), set(), set()
    traces = False  # of Wade-Giles among other words
    signs = False  # of pinyin, too slight to weigh against Wade-Giles
    for source in sources:
        for words in subsections(source.text, _unqualified(source)):
            solid = is_solid(words)
            traces |= solid
            categories = categories_of(words)
            if OTHER in categories:
                signs |= is_pinyin_text(words)
                continue
            role = Role.ASIDE if words[0].start >= source.parallel else source.role
            if solid:
                wade_giles[role] += 1
                wade_giles_fields.add(source.field)
                if any(word.form.syllables and not word.form.capital for word in words):
                    romanized.add(source.field)
            if PINYIN in categories and role is not Role.PLACE:
                unique, several = _pinyin_in(words, reader)
                signs |= several
                if unique or (several and role is Role.HEADING):
                    pinyin[role] += 1
                    if role is source.role:
                        pinyin_fields.add(source.field)

    described, headed = wade_giles[Role.DESCRIPTION], wade_giles[Role.HEADING]
    clear = set()
    if not pinyin[Role.DESCRIPTION]:
        if (described or headed) and not pinyin[Role.HEADING]:
            clear = set(Role)
        elif described:
            clear = {Role.DESCRIPTION, Role.ASIDE}
    has_pinyin = signs or pinyin.total() > 0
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


def _unqualified(source: Source) -> Sequence[Word]:
    """(Beijing, China) stood in Wade-Giles records too, and (T'ai-pei, Taiwan) stands in pinyin ones."""
    if "(" not in source.text:
        return source.words
    words = outside(source.words, [found.span() for found in _QUALIFIER.finditer(source.text)])
    return words if "Taiwan" in source.text else sorted({*words, *(word for word in source.words if word.form.solid)})


def _pinyin_in(words: Sequence[Word], reader: Reader) -> tuple[bool, bool]:
    """Whether there is a syllable that only pinyin has, and whether a joined word stands among others."""
    unique = joined = False
    for word in words:
        if PINYIN in word.form.categories and not word.form.noise:
            parts = [part for syllable in word.form.syllables for part in reader.joined(syllable.key)]
            unique |= any(reader.syllabary.entries[part].category is PINYIN for part in parts)
            joined |= len(parts) > 1 and len(words) > 1
    return unique, joined
