"""Writing the pinyin of a passage (4.3.1)."""

from collections.abc import Mapping, Sequence

from workbench.pinyin.evidence.by_readings import offers
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.lookup.generics import GenericTerm
from workbench.pinyin.lookup.homographs import Namesake
from workbench.pinyin.text.edits import Edit, new_edit, outside
from workbench.pinyin.text.syllables import OTHER, cased_like, join
from workbench.pinyin.text.words import Word, WordForm, sounds_by_word, sounds_of
from workbench.pinyin.verdict import QUESTIONS, Verdict

_DATES = ("260c", "264c", "362a")  # where a hyphen is likeliest to mark a range


def spellings(passage: Passage, verdict: Verdict, facts: Facts) -> list[list[Edit]]:
    """The ways to write the passage, each of them whole, and the best first."""
    if listed := passage.listed:
        replacements = [] if listed.replacement is None else [listed.replacement, *listed.others]
        return [[Edit(listed.start, listed.end, text)] for text in replacements] or [[]]
    words = passage.words if verdict.words is None else verdict.words
    if facts.record.strict:
        return [spell(words, None, passage.terms(words, None, facts))]
    names, chosen = [], {}
    for word in passage.homographs():
        names.append((word, namesakes := passage.namesakes(word, facts)))
        chosen[word.start] = cased_like(namesakes[0].pinyin, word.form.text)
    if verdict.do not in QUESTIONS:
        return [spell(words, verdict.reading, passage.terms(words, verdict.reading, facts), chosen)]
    return _offered(passage, verdict, facts, words, names, chosen)


def _offered(
    passage: Passage,
    verdict: Verdict,
    facts: Facts,
    words: Sequence[Word],
    names: Sequence[tuple[Word, list[Namesake]]],
    chosen: dict[int, str],
) -> list[list[Edit]]:
    """The best, then the same with each doubt taken the other way, then the other readings."""
    best, *others = offers(passage, verdict, words, facts)
    terms = passage.terms(words, best, facts)
    hyphens = passage.doubtful_hyphens(facts)

    def parted(reading: list[str], choice: int) -> dict[int, str]:
        pairs = zip(words, sounds_by_word(words, reading), strict=True)
        return chosen | {
            word.start: _ways(word.form, sounds, facts)[choice] for word, sounds in pairs if word in hyphens
        }

    found = [spell(words, best, terms, parted(best, 0))]
    if miskeyed := passage.miskeyed:
        found.append(spell(words, best, terms, parted(best, 0) | {miskeyed.word.start: miskeyed.written}))
    if any(term.is_doubtful for term in terms):
        found.append(spell(words, best, [term for term in terms if not term.is_doubtful], parted(best, 0)))
    for word, namesakes in names:
        for name in namesakes[1:]:
            found.append(
                spell(words, best, terms, parted(best, 0) | {word.start: cased_like(name.pinyin, word.form.text)})
            )
    found += [spell(words, best, terms, parted(best, choice)) for choice in (1, 2) if hyphens]
    return found + [spell(words, other, passage.terms(words, other, facts), parted(other, 0)) for other in others]


def spell(
    words: Sequence[Word], reading: Sequence[str] | None, terms: Sequence[GenericTerm], chosen: Mapping[int, str] = {}
) -> list[Edit]:
    """With no reading, by the table. `chosen` settles the spelling of whole words, by their start."""
    if reading is None or reading == sounds_of(words):
        spelled = {word.start: word.form.converted or word.form.text for word in words}
    else:
        pairs = zip(words, sounds_by_word(words, reading), strict=True)
        spelled = {word.start: _written(word.form, sounds) for word, sounds in pairs}
    if chosen:
        spelled.update({start: text for start, text in chosen.items() if start in spelled})
    edits = [edit for term in terms for edit in term.edits(spelled)] if terms else []
    rest = outside(words, [(edit.start, edit.end) for edit in edits]) if edits else words
    for word in rest:
        if (text := spelled[word.start]) != word.form.text:
            edits.append(new_edit((word.start, word.end, text, "")))
    return edits


def _ways(form: WordForm, sounds: Sequence[str], facts: Facts) -> tuple[str, str, str]:
    """To write a hyphenated word that may not be one name, the likeliest first."""
    pieces = [cased_like(sound, piece) for sound, piece in zip(sounds, form.text.split("-"), strict=False)]
    joined, spaced, hyphenated = _written(form, sounds), " ".join(pieces), "-".join(pieces)
    if form.capital:
        return joined, hyphenated, spaced
    return (hyphenated, spaced, joined) if facts.tag + facts.code in _DATES else (spaced, joined, hyphenated)


def _written(form: WordForm, sounds: Sequence[str]) -> str:
    if sounds == form.sounds:
        return form.converted or form.text
    stands = not (form.hyphenated or form.must_change) and sounds == [part.sound for part in form.parts]
    return form.text if stands or OTHER in form.categories else cased_like(join(sounds), form.text)
