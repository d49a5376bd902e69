"""The specification's own rules for a passage. Under --strict there are no others."""

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.lookup.taiwan import has_body_in_taiwan
from workbench.pinyin.text.syllables import OTHER, PINYIN, WADE_GILES
from workbench.pinyin.text.words import categories_of
from workbench.pinyin.verdict import LEAVE, QUESTIONS, Do, Note, Rule, Verdict

UNCONTROLLED = ("245", "246", "740", "500", "505")
ALWAYS = Verdict(Do.CONVERT, Rule.WADE_GILES, "Ti in a numbering and min kuo in a date are always converted.")
_STD = Verdict(Do.CONVERT, Rule.WADE_GILES, "All its syllables are in the Wade-Giles table (STD).")
_PER = Verdict(Do.CONVERT, Rule.PERSONAL_NAME, "All the name's syllables are Wade-Giles (PER).")
_HALF_A_NAME = Verdict(Do.SUGGEST, Rule.MIXED, "The name mixes Wade-Giles with pinyin.")
_UNMATCHED = "It looks like Wade-Giles, but in a non-Chinese record only an authority match changes a name."
_COUNTY = "A two-syllable name that ends in hsien is taken for a county (G2)."
_NON_CHINESE = "In a non-Chinese record, check that this is not spelled as on the item."
_IN_TAIWAN = "The place in Taiwan keeps its spelling, but the name of an institution before it may need converting."


def listed_in_a_table(passage: Passage, facts: Facts) -> Verdict | None:
    if passage.listed is None:
        return None
    if passage.listed.replacement is not None:
        do = Do.CONVERT if passage.table in (Rule.PHRASE, Rule.HEADING) else Do.SUGGEST
        return Verdict(do, passage.table, passage.listed.note)
    # 987 $f, note E
    is_meeting_place = facts.tag[1:] == "11" and facts.code == "c" and passage.table is Rule.HEADING
    if is_meeting_place and has_body_in_taiwan(passage.text) and (facts.record.strict or facts.record.clear):
        return Verdict(Do.ASK, Rule.TAIWAN, _IN_TAIWAN)
    return LEAVE


def japanese_or_korean(passage: Passage, facts: Facts) -> Verdict | None:
    """2.4.1 E."""
    if facts.record.chinese:
        return None
    patterns = passage.reference.japanese_korean
    is_coded_and_reads_so = any(patterns.reads_as(language, passage.words) for language in facts.record.languages)
    return LEAVE if is_coded_and_reads_so or patterns.has_diacritics(passage.all_words) else None


def name_in_non_chinese(passage: Passage, facts: Facts) -> Verdict | None:
    if facts.record.chinese or facts.steps.method != "PER":
        return None
    if PINYIN in categories_of(passage.all_words) or by_categories(passage, facts).do is Do.LEAVE:
        return LEAVE
    return unmatched_name(passage.marked, facts)


def unmatched_name(romanized: bool, facts: Facts) -> Verdict:
    """987 $f, note F. Without a sign that a cataloger romanized it, it is taken to be the person's own spelling."""
    return Verdict(Do.SUGGEST if romanized or facts.tag == "600" else Do.ASK, Rule.UNMATCHED, _UNMATCHED)


def always_converted(passage: Passage, facts: Facts) -> Verdict | None:
    return ALWAYS if passage.always and by_categories(passage, facts).do is not Do.CONVERT else None


def by_categories(passage: Passage, facts: Facts) -> Verdict:
    """MXTXT's table, STD and PER in a Chinese record, and IsWadeGiles for all else."""
    method, chinese = facts.steps.method, facts.record.chinese
    if chinese and method == "MXTXT":
        verdict = passage.reference.matrix.verdict(passage.categories)
    elif chinese and passage.pure:
        verdict = _PER if method == "PER" else _STD
    elif chinese and method == "PER":
        verdict = _HALF_A_NAME if WADE_GILES in passage.categories else LEAVE
    else:
        answer = passage.reference.is_wade_giles.answer(passage.text, passage.words)
        verdict = answer.verdict(Do.CONVERT if chinese else Do.LEAVE)
    return verdict


def as_specified(passage: Passage, facts: Facts) -> Verdict:
    return with_suggestion(by_categories(passage, facts), passage)


def with_suggestion(verdict: Verdict, passage: Passage) -> Verdict:
    """A question on mixed text is about the words that are likeliest to be Wade-Giles."""
    if verdict.do not in QUESTIONS or passage.pure:
        return verdict
    runs = passage.runs()
    chinese = passage.chinese_runs()
    if OTHER in passage.categories:
        # A name alone in English text is most likely spelled as on the item.
        others = sum(OTHER in word.form.categories for word in passage.words)
        mostly_chinese = sum(map(len, chinese)) > 2 * others
        chinese = [run for run in chinese if mostly_chinese or not all(word.form.capital for word in run)]
    else:
        # Among pinyin, a lone Wade-Giles word is a slip, and the common syllables beside it are pinyin.
        pinyin = len(passage.words) - sum(map(len, runs))
        if pinyin > 2 * sum(word.form.unmistakable for word in passage.words):
            chinese = [[word for word in run if word.form.unmistakable] for run in chinese]
        elif chinese:
            chinese = runs
    words = [word for run in chinese for word in run]
    if words and verdict.do is Do.SUGGEST:
        return verdict._replace(words=words)
    return verdict._replace(do=Do.ASK, words=words or [word for run in runs for word in run])


def two_syllable_county(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if "G2" in facts.steps.generics and any(
        term.step is Note.G2 for term in passage.terms(verdict.words, verdict.reading, facts)
    ):
        return Verdict(Do.CHECK, Rule.G2, f"{verdict.reason} {_COUNTY}")
    return None


def uncontrolled_in_non_chinese(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    """987 $f, notes G and H."""
    if not facts.record.chinese and facts.tag in UNCONTROLLED:
        return Verdict(Do.CHECK, verdict.rule, f"{verdict.reason} {_NON_CHINESE}")
    return None
