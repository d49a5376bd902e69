"""How far to trust a table that has a heading only if an aspiration mark was lost from it."""

from collections.abc import Iterable, Iterator, Sequence

from workbench.pinyin.evidence.marks import DOUBTFUL, LOST
from workbench.pinyin.evidence.record import RecordShows
from workbench.pinyin.lookup.headings import Listed
from workbench.pinyin.text.edits import by_table, edited
from workbench.pinyin.text.words import Word, any_must_change, within
from workbench.pinyin.verdict import Rule


def with_marks_supplied(
    found: Iterable[Listed], text: str, words: Sequence[Word], record: RecordShows
) -> Iterator[tuple[Listed, Rule]]:
    """Those that stand: as any heading of a table does, or as a question on the lost mark."""
    for listed in found:
        own = within(words, listed.start, listed.end)
        # One syllable names many places and things, with its mark and without.
        is_distinctive = sum(len(word.form.parts) for word in own if word.form.convertible) > 1
        is_wade_giles = any_must_change(own)
        if not (is_distinctive or record.loss.aspiration >= DOUBTFUL) or (record.mostly_pinyin and not is_wade_giles):
            continue
        if listed.replacement is None or (is_distinctive and is_wade_giles and record.loss.aspiration == LOST):
            yield listed, Rule.HEADING
            continue
        as_written = edited(text[: listed.end], [by_table(word) for word in own if word.form.converted])
        note = f"An aspiration mark may have been lost. If so: {listed.note}"
        yield listed._replace(note=note, others=(as_written[listed.start :],)), Rule.LOST_MARK
