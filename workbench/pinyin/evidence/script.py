"""What the characters of an 880 say about each romanized syllable."""

from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from pymarc import Field, Record

from workbench.chinese.alignment import align, is_character, units
from workbench.chinese.readings import readings
from workbench.cjk.pairing import linkage, partners
from workbench.pinyin.text.syllables import COMMON, OTHER, PINYIN, WADE_GILES, Category, Syllabary
from workbench.pinyin.text.words import Reader, Syllable, Word

_RARE = 2  # a character's readings from the third on


class Says(StrEnum):
    CONVERTED = "converted"  # only the pinyin agrees
    STANDS = "stands"  # only the text as it stands agrees
    EITHER = "either"
    RESTORED = "restored"  # it agrees once a lost aspiration or umlaut is restored
    LATIN = "latin"  # the 880 has the same word in Latin letters
    ODD = "odd"  # the character has no such reading


class Vote(NamedTuple):
    says: Says
    unit: str  # the character or Latin word
    pinyin: str  # what the syllable should become
    departs: bool = False  # that is not what the table gives


Votes = dict[int, Vote]  # by each syllable's start in the subfield
_OUTCOME = attrgetter("says", "departs")
_AS_EXPECTED = frozenset({(Says.CONVERTED, False), (Says.EITHER, False)})


def script_fields(record: Record) -> dict[int, Field]:
    """Each romanized field's 880, by the field's index."""
    fields, paired = record.fields, partners(record)
    taken = set(paired.values())
    # An 880 that has lost its link still serves where its tag leaves no doubt.
    for index, field in enumerate(fields):
        if field.tag == "880" and index not in taken and (link := linkage(field)):
            alike = [place for place, other in enumerate(fields) if other.tag == link.tag]
            if len(alike) == 1:
                paired.setdefault(alike[0], index)
    return {index: fields[partner] for index, partner in paired.items()}


def split_joined(words: Sequence[Word], reader: Reader) -> list[tuple[int, Syllable]]:
    """Every syllable with its start, those of joined pinyin words included. A number counts as Other."""
    found = []
    for start, _, form in words:
        for syllable in form.syllables or (Syllable(form.key, OTHER, form.key, 0, len(form.text)),):
            place = start + syllable.start
            if syllable.category is PINYIN and syllable.key not in reader.syllabary.pinyin:
                for part in reader.joined(syllable.key):
                    found.append((place, Syllable(part, PINYIN, part, 0, len(part))))
                    place += len(part)
            else:
                found.append((place, syllable))
    return found


def _in_order(words: Sequence[Word], script: str, reader: Reader, is_name: bool) -> Votes | None:
    """The usual case, with nothing to line up: each syllable stands opposite its own character. Otherwise None."""
    votes, opposite = {}, iter(units(script))
    for start, _, form in words:
        if not form.syllables:
            return None
        for syllable in form.syllables:
            place = start + syllable.start
            votes[place] = _vote(
                syllable.key,
                syllable.category,
                syllable.pinyin,
                next(opposite, ""),
                reader.syllabary,
                is_name and place == 0,
            )
    return votes if next(opposite, None) is None and _AS_EXPECTED.issuperset(map(_OUTCOME, votes.values())) else None


def vote(words: Sequence[Word], script: str, reader: Reader, is_name: bool = False) -> Votes:
    if votes := _in_order(words, script, reader, is_name):
        return votes
    syllables, syllabary = split_joined(words, reader), reader.syllabary
    pairs = align([(syllable.pinyin, syllable.key) for _, syllable in syllables], script)
    return {
        start: _vote(syllable.key, syllable.category, syllable.pinyin, unit, syllabary, is_name and start == 0)
        for (start, syllable), (unit, reading) in zip(syllables, pairs, strict=True)
        if reading or is_character(unit)
    }


def votes_on(words: Sequence[Word], votes: Votes) -> list[tuple[Syllable, Vote]]:
    return [
        (syllable, found)
        for word in (words if votes else ())
        for syllable in word.form.syllables
        if (found := votes.get(word.start + syllable.start))
    ]


@lru_cache(maxsize=20_000)
def _vote(spelling: str, category: Category, pinyin: str, unit: str, syllabary: Syllabary, is_surname: bool) -> Vote:
    syllable = Syllable(spelling, category, pinyin, 0, 0)
    if not is_character(unit):
        return Vote(Says.LATIN, unit, syllable.key)
    sounds = readings(unit)
    entry = syllabary.entries.get(syllable.key)
    meant = (syllable.pinyin, *entry.others) if entry else (syllable.pinyin,)
    converted = next((sound for sound in sounds if sound in meant), None)
    stands = syllable.category is COMMON and syllable.key in sounds
    if converted and stands:
        # Many characters have a rare reading in the other system: 著 is zhu, and chu only in old names.
        ranks = sounds.index(converted), sounds.index(syllable.key)
        if min(ranks) > 0 or max(ranks) < (1 if is_surname else _RARE):
            return Vote(Says.EITHER, unit, converted, converted != syllable.pinyin)
        converted = converted if ranks[0] == 0 else None
    if converted:
        says = Says.CONVERTED if syllable.category in (WADE_GILES, COMMON) else Says.EITHER
        return Vote(says, unit, converted, converted != syllable.pinyin)
    if stands:
        return Vote(Says.STANDS, unit, syllable.key, departs=True)
    if restored := next((sound for sound in sounds if sound in syllabary.alike(syllable.key)), None):
        return Vote(Says.RESTORED, unit, restored, departs=True)
    return Vote(Says.ODD, unit, syllable.pinyin)


def agreeing_characters(votes: Votes) -> dict[int, str]:
    return {start: vote.unit for start, vote in votes.items() if vote.says not in (Says.ODD, Says.LATIN)}
