"""With evidence, a subfield is divided more finely, its marks and keying errors are repaired, and its 880 is read."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from workbench.chinese.variants import Variants
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.miskeyed import Proofreader, with_corrections
from workbench.pinyin.evidence.passage import Passage, WholeSubfield
from workbench.pinyin.evidence.record import ROMANIZED, RecordEvidence
from workbench.pinyin.lookup.gazetteer import Gazetteer
from workbench.pinyin.lookup.generics import Naming
from workbench.pinyin.lookup.headings import TableMatch
from workbench.pinyin.lookup.old_damage import OldDamage
from workbench.pinyin.lookup.tables import unaspirated_headings
from workbench.pinyin.passages.specified import CountedWords, Matches, PassageDivider
from workbench.pinyin.readings.script import Script
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.spec.steps import TableStep
from workbench.pinyin.subfields import DESCRIPTION, PLACE
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import apply_edits, table_edit
from workbench.pinyin.text.runs import role_after_name, without_pinyin_names
from workbench.pinyin.text.signs import (
    any_lower_case,
    any_may_change,
    any_must_change,
    categories_of,
    unmistakable_words,
)
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, Category
from workbench.pinyin.text.words import Hyphens, Word, are_adjacent, words_within
from workbench.pinyin.thresholds import DOUBTFUL, LOST
from workbench.pinyin.verdict import RuleName
from workbench.tables import Dictionaries

_MAX_WORDS = 50  # in one passage


class EvidenceDivider(PassageDivider):
    def __init__(self, dictionaries: Dictionaries) -> None:
        super().__init__(dictionaries)
        self._dictionaries = dictionaries
        self._tokenizer = self._resources.tokenizer
        self._proofreader = dictionaries.cached(Proofreader)
        self._place_words = wordlists.keys(dictionaries, "place-words")

    def _scan_first(self, whole: WholeSubfield) -> Matches:
        matches, facts = super()._scan_first(whole), whole.facts
        if facts.record.recheck:
            tables = [table.name for table in facts.steps.tables]
            damage = self._dictionaries.cached(OldDamage).scan(whole.text, whole.all_words, tables, facts.larger_place)
            matches += [(match, RuleName.OLD_DAMAGE) for match in damage]
        return matches

    def _scan_table(self, table: TableStep, whole: WholeSubfield) -> Matches:
        """Add what the table has only if an aspiration mark was lost, and the postal names of places."""
        matches, text, larger_place = super()._scan_table(table, whole), whole.text, whole.facts.larger_place
        if matches and table.final:
            return matches
        for match in self._dictionaries.cached(unaspirated_headings).scan(table.name, text, larger_place):
            matches += _with_lost_aspiration(match, whole)
        if table.name == "C2" and "China" in text + larger_place:
            postal = self._dictionaries.cached(Gazetteer).former_names(text, larger_place)
            matches += [(match, RuleName.FORMER_NAME) for match in postal]
        return matches

    def _unlisted_subject(self, whole: WholeSubfield, words: Sequence[Word]) -> list[Passage]:
        return [whole.part(words, categories_of(words))] if self._is_worth_judging(words, whole.facts.record) else []

    def _subsections(self, whole: WholeSubfield, words: Sequence[Word], beside_wade_giles: bool) -> list[Passage]:
        facts = whole.facts
        if miskeyed := self._proofreader.miskeyed(whole.text, words, facts):
            words, whole.all_words = with_corrections(words, miskeyed), with_corrections(whole.all_words, miskeyed)
        passages = super()._subsections(whole, words, beside_wade_giles)
        choices = self._resources.weigher.choices
        script = None
        if facts.script and passages:
            script = Script(self._dictionaries.cached(Variants).standardize(facts.script), whole.all_words, choices)
        for passage in passages:
            passage.naming, passage.script = _naming(facts), script
            if miskeyed:
                passage.miskeyed = next((error for error in miskeyed if error.word in passage.words), None)
        return passages

    def _is_worth_judging(self, words: Sequence[Word], record: RecordEvidence) -> bool:
        return any(word.form.parts for word in words) if record.recheck else any_may_change(words)

    def _is_mixed(self, categories: frozenset[Category]) -> bool:
        return OTHER in categories

    def _divide(self, whole: WholeSubfield, words: Sequence[Word]) -> list[Sequence[Word]]:
        """Divide all but a name, so that each subsection is weighed on its own."""
        if whole.facts.is_personal_name:
            return [words]
        sections = subsections(whole.text, words)
        if len(words) <= _MAX_WORDS:
            return sections
        return [piece for section in sections for piece in _cut_short(whole.text, section)]

    def _without_kept(self, whole: WholeSubfield, words: Sequence[Word]) -> Sequence[Word]:
        if whole.facts.kind is PLACE:
            words = [word for word in words if word.form.key not in self._place_words]
        return super()._without_kept(whole, words)

    def _is_qualifier(self, parenthesis: str, facts: Facts) -> bool:
        return True

    def _counted_in_subsection(self, whole: WholeSubfield, words: Sequence[Word]) -> CountedWords:
        chinese = words if categories_of(words) <= CONVERTIBLE else self._chinese_in(whole, words)
        return super()._counted_in_subsection(whole, chinese or words)

    def _chinese_in(self, whole: WholeSubfield, words: Sequence[Word]) -> Sequence[Word]:
        """Return the words without the letters, captions and foreign names among them, or none if they are mixed."""
        facts, record = whole.facts, whole.facts.record
        is_described = facts.kind is DESCRIPTION and facts.kind in record.wade_giles_kinds
        romanized = record.chinese and (is_described or facts.field is ROMANIZED)
        romanized = romanized or (record.from_chinese and facts.is_uniform_title)
        is_mixed = OTHER in categories_of(words)
        if chinese := self._without_labels(words, romanized) if is_mixed else without_pinyin_names(words):
            return chinese
        beside_wade_giles = romanized or (not is_mixed and unmistakable_words(whole.all_words))
        if not beside_wade_giles or facts.steps.hyphens is not Hyphens.NAMES:
            return ()
        return self._role_beside_foreign_name(words)

    def _role_beside_foreign_name(self, words: Sequence[Word]) -> Sequence[Word]:
        """Return what a person did, where the rest is a name that is no Wade-Giles: "yüan chu L.G. Alexander"."""
        role = role_after_name(words) or list(takewhile(lambda word: word.form.lower_case, words))
        name = [word for word in words if word not in role]
        is_known = all(word.form.key in self._resources.roles for word in role)
        return role if is_known and all(word.form.capital and not word.form.converted for word in name) else ()

    def _without_labels(self, words: Sequence[Word], romanized: bool) -> list[Word]:
        """Return the Chinese of "pt. 1. Lun wen chi" or "DNA yen chiu". What may be a name, as J. Pan, gives none."""
        captions = self._resources.captions
        rest = [w for w in words if w.form.convertible or not (w.form.text.isupper() or w.form.key in captions)]
        if not categories_of(rest) <= CONVERTIBLE:
            return []
        if any_lower_case(unmistakable_words(rest)):
            return rest
        forms = [word.form for word in rest if word.form.syllables]
        is_phrase = any_lower_case(rest) and not all(form.european for form in forms)
        return rest if romanized and (is_phrase or (len(forms) == 1 and forms[0].marked)) else []


def _with_lost_aspiration(match: TableMatch, whole: WholeSubfield) -> Matches:
    """Return a match that needs a lost mark: as a heading where marks are lost, as a question, or not at all."""
    record, words = whole.facts.record, words_within(whole.all_words, match.start, match.end)
    # One syllable names many places and things, with its mark and without.
    is_distinctive = sum(len(word.form.parts) for word in words if word.form.convertible) > 1
    is_wade_giles = any_must_change(words)
    if not (is_distinctive or record.loss.aspiration >= DOUBTFUL) or (record.mostly_pinyin and not is_wade_giles):
        return []
    if match.replacement is None or (is_distinctive and is_wade_giles and record.loss.aspiration == LOST):
        return [(match, RuleName.HEADING)]
    as_written = apply_edits(whole.text[: match.end], [table_edit(word) for word in words if word.form.converted])
    reason = f"An aspiration mark may have been lost. If so: {match.reason}"
    return [(match._replace(reason=reason, others=(as_written[match.start :],)), RuleName.LOST_MARK)]


def _cut_short(text: str, words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """Cut a very long subsection, at punctuation where there is any, since readings multiply with length."""
    start = 0
    while len(words) - start > _MAX_WORDS:
        ends = range(start + _MAX_WORDS, start + _MAX_WORDS // 2, -1)
        end = next((end for end in ends if not are_adjacent(text, words[end - 1], words[end])), ends[0])
        yield words[start:end]
        start = end
    yield words[start:]


def _naming(facts: Facts) -> Naming:
    is_body = facts.tag[1:] in ("10", "11") and facts.code in "ab"
    if facts.kind is PLACE or ("G1" in facts.steps.generics and not is_body):
        return Naming.PLACE
    may_name_body = is_body or facts.tag in ("260", "264", "533") or facts.steps.hyphens is Hyphens.NAMES
    return Naming.BODY if may_name_body else Naming.TITLE
