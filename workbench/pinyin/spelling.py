"""Spelling writes the pinyin of a passage (4.3.1), and for a question the other ways in which it may be written."""

from collections.abc import Iterator, Mapping, Sequence

from workbench.chinese.readings import join
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.comparison import loss_in
from workbench.pinyin.evidence.division.spans import divisions
from workbench.pinyin.evidence.offers import offered_readings, put_first
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.lookup.generics import GenericTerm
from workbench.pinyin.text.edits import Edit, Spelling
from workbench.pinyin.text.syllables import OTHER, cased_like
from workbench.pinyin.text.words import Word, WordForm, sounds_by_word, sounds_of, words_outside
from workbench.pinyin.verdict import QUESTIONS, Assumptions, Verdict

Spellings = list[Spelling]  # the ways to write a passage, the best first


def spell_by_table(passage: Passage, verdict: Verdict) -> Spellings:
    """Return what a table of headings gives, or the one spelling that the syllable table gives."""
    if match := passage.match:
        replacements = [] if match.replacement is None else [match.replacement, *match.others]
        return first_preferred([(Edit(match.start, match.end, text),) for text in replacements] or [()], 1.0)
    words = passage.words if verdict.words is None else verdict.words
    return [Spelling(spell(words, sounds_of(words), passage.generic_terms(words, None)))]


def spell_by_readings(passage: Passage, verdict: Verdict) -> Spellings:
    if passage.match:
        return spell_by_table(passage, verdict)
    words = passage.words if verdict.words is None else verdict.words
    if verdict.do not in QUESTIONS:
        return [Spelling(next(spellings_of(passage, words, verdict.reading or sounds_of(words))))]
    readings = offered_readings(
        passage, tuple(words), verdict.assumed or Assumptions(loss=loss_in(words, passage.facts))
    )
    best, *others = put_first(verdict.first_offer, readings) if verdict.first_offer else readings
    of_others = [Spelling(next(spellings_of(passage, words, sounds)), weight) for sounds, weight in others]
    return first_preferred(list(spellings_of(passage, words, best.sounds)), best.weight) + of_others


def first_preferred(ways: Sequence[tuple[Edit, ...]], weight: float) -> Spellings:
    """Weigh the ways to write one reading, which nothing but their order tells apart."""
    return [Spelling(ways[0], weight), *[Spelling(way, weight * thresholds.SECOND_WAY) for way in ways[1:]]]


def spell(
    words: Sequence[Word], reading: list[str], terms: list[GenericTerm], chosen: Sequence[Edit] = ()
) -> tuple[Edit, ...]:
    """Return the edits that write a reading. `chosen` settles how some of the words are written."""
    pairs = zip(words, sounds_by_word(words, reading), strict=True)
    spelled = {word.start: _joined(word.form, sounds) for word, sounds in pairs} | {e.start: e.text for e in chosen}
    if not (terms or chosen):
        return _changed(words, spelled)
    edits = [edit for term in terms for edit in term.edits(spelled)]
    edits += [edit for edit in chosen if not any(other.start <= edit.start < other.end for other in edits)]
    rest = words_outside(words, [(edit.start, edit.end) for edit in edits])
    return *edits, *_changed(rest, spelled)


def _changed(words: Sequence[Word], spelled: Mapping[int, str]) -> tuple[Edit, ...]:
    return tuple([Edit(w.start, w.end, spelled[w.start]) for w in words if spelled[w.start] != w.form.text])


def spellings_of(passage: Passage, words: Sequence[Word], reading: list[str]) -> Iterator[tuple[Edit, ...]]:
    """Yield the likeliest spelling of a reading, and then the same with each doubt taken the other way."""
    terms = passage.generic_terms(words, reading)
    spans = {(span.start, span.end): span.ways for span in divisions(passage, tuple(words), tuple(reading))}
    for word, names in passage.homographs:
        if word in words:
            spans[word.start, word.end] = tuple(cased_like(name.pinyin, word.form.text) for name in names)
    best = {span: ways[0] for span, ways in spans.items()}

    def spelled(changes: Mapping[tuple[int, int], str], terms: list[GenericTerm] = terms) -> tuple[Edit, ...]:
        return spell(words, reading, terms, [Edit(*span, text) for span, text in {**best, **changes}.items()])

    yield spelled({})
    if miskeyed := passage.miskeyed:
        yield spelled({(miskeyed.word.start, miskeyed.word.end): miskeyed.written})
    if any(term.is_doubtful for term in terms):
        yield spelled({}, [term for term in terms if not term.is_doubtful])
    for span, ways in spans.items():
        yield from (spelled({span: way}) for way in ways[1:])


def _joined(form: WordForm, sounds: Sequence[str]) -> str:
    """Return the sounds as one word with the form's capitals, or the form's own text if it is right as it is."""
    if sounds == form.sounds:
        return form.converted or form.text
    stands = not (form.hyphenated or form.must_change) and sounds == [part.sound for part in form.parts]
    return form.text if stands or OTHER in form.categories else cased_like(join(sounds), form.text)
