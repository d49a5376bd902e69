"""Before its words are read: the odds that text which is valid in both systems is pinyin already."""

from collections.abc import Sequence

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.names.exclusions import FAMILY
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.words import UNMISTAKABLE, Word, sounds_of

NO_EVIDENCE = 1.0
_SURELY_NOT, _HARDLY, _SELDOM, _SOMETIMES, _OFTEN, _MOSTLY, _NEARLY_ALWAYS, _SURELY = (
    1e-5,
    5e-4,
    0.03,
    0.3,
    3,
    30,
    100,
    1e5,
)


def odds_of_pinyin(passage: Passage, words: Sequence[Word], facts: Facts) -> float:
    record = facts.record
    if witnessed := _by_witness(passage, words, facts):
        return witnessed
    if record.reopened and any(word.form.must_change for word in passage.all_words):
        return _SURELY  # a subsection that was converted while the rest waited
    if facts.field is FieldShows.PINYIN and not record.reopened:
        # A name may have stayed in Wade-Giles when its title was converted.
        return _SOMETIMES if record.clear and facts.steps.method == "PER" else _NEARLY_ALWAYS
    if passage.is_parallel(facts):
        return _NEARLY_ALWAYS if record.mostly_pinyin else _OFTEN
    if facts.field.wade_giles and not (record.mostly_pinyin and facts.kind is FieldKind.QUOTING):
        return _SELDOM if record.mostly_pinyin else _HARDLY
    if record.mostly_pinyin:
        return _MOSTLY if facts.steps.method == "PER" else _NEARLY_ALWAYS
    if not record.clear:
        is_beside_wade_giles = not passage.may_quote(facts) and any(map(UNMISTAKABLE, passage.all_words))
        return _SELDOM if is_beside_wade_giles else NO_EVIDENCE
    return _in_wade_giles_record(facts)


def _by_witness(passage: Passage, words: Sequence[Word], facts: Facts) -> float:
    """Han, Yu is pinyin beside Han Yü, and Wade-Giles beside Han You."""
    standing = " ".join([part.sound for word in words for part in word.form.parts])
    if not facts.nearby.elsewhere or (" " not in standing and FAMILY not in passage.text):
        return 0.0
    stands, converts = (f" {sounds} " in facts.nearby.elsewhere for sounds in (standing, " ".join(sounds_of(words))))
    converts = converts and " " in standing  # any one syllable may stand elsewhere by chance
    return 0.0 if stands == converts else _SURELY if stands else _SURELY_NOT


def _in_wade_giles_record(facts: Facts) -> float:
    record = facts.record
    if facts.kind is FieldKind.DESCRIPTION:
        # An imprint or a series can be old in a record whose title was done again.
        return _SELDOM if facts.tag == "245" else _HARDLY
    if facts.kind is FieldKind.QUOTING:
        # A variant title is often the pinyin that the item bears.
        return _SOMETIMES if facts.tag in ("246", "740") else _SELDOM
    if facts.kind is FieldKind.PLACE:
        return _OFTEN  # Tai Lake and Chao Lake are today's headings, in records of either kind
    # Authority work converts headings before the rest, and often only some of them.
    if record.pinyin_headings:
        return _OFTEN if record.wade_giles_headings else _MOSTLY
    return _HARDLY * 4 if record.wade_giles_headings else _SELDOM
