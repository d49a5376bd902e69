"""Other reasons for a person to see Wade-Giles before it is converted, or to look at it afterwards."""

from workbench import marc
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.own_spellings import is_cited
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.reasons import why_undecoded
from workbench.pinyin.readings.weighing import PARTICLE
from workbench.pinyin.text.words import UNMISTAKABLE
from workbench.pinyin.verdict import Do, Rule, Verdict


def among_pinyin(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    """In a record that is in pinyin, only a whole phrase of the description is converted unattended."""
    record = facts.record
    if not (record.mostly_pinyin and record.chinese) or verdict.rule in (Rule.PHRASE, Rule.OLD_DAMAGE):
        return None
    if not passage.words:
        reason = f"{verdict.reason} The rest of the record is in pinyin already."
        return Verdict(Do.SUGGEST, verdict.rule, reason) if record.already_pinyin else None
    if facts.steps.method == "PER":
        reason = "The record is in pinyin, so the name may be a leftover, or established as the person spells it."
        return Verdict(Do.SUGGEST, Rule.OWN_SPELLING, reason)
    by_script, may_quote = verdict.rule is Rule.SCRIPT_AGREES, passage.may_quote(facts)
    if (
        may_quote
        and passage.pure
        and passage.must_change
        and not (passage.marked or by_script or is_cited(passage, facts))
    ):
        return Verdict(Do.ASK, Rule.OWN_SPELLING, "The record is in pinyin, so this Wade-Giles may be meant.")
    is_phrase = sum(map(UNMISTAKABLE, passage.words)) > (not by_script) and not passage.all_capitalized
    if passage.pure and is_phrase and not may_quote:
        return None
    return Verdict(Do.SUGGEST, Rule.LEFTOVER, f"{verdict.reason} The rest of the record is in pinyin.")


def only_offered(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.nearby.linked and verdict.rule is not Rule.PHRASE:
        return Verdict(
            Do.SUGGEST,
            Rule.LINKED,
            f"{verdict.reason} The heading has $0 or $1, so its authority record settles its form.",
        )
    if facts.record.unrelated:
        return Verdict(
            Do.SUGGEST, verdict.rule, f"{verdict.reason} The record is not coded as having to do with Chinese."
        )
    if facts.steps.scope and not facts.steps.applies(facts.record.chinese):
        return Verdict(Do.SUGGEST, Rule.LEFTOVER, f"The specification passes this subfield through. {verdict.reason}")
    return None


def undecoded_text(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.record.undecoded and (piece := marc.undecoded(passage.own_text)):
        return Verdict(Do.SUGGEST, Rule.UNDECODED, why_undecoded(piece))
    return None


def hyphenated_words(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    for word in passage.doubtful_hyphens(facts):
        reason = f"Only a name is joined, and {word.form.text} has no capital. It may be two words, or a range."
        if word.form.capital:
            reason = f"{word.form.text} may be a forename, or two names."
        return Verdict(Do.SUGGEST, Rule.HYPHEN, reason)
    return None


def two_names(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    for word in passage.homographs():
        first, *others = passage.namesakes(word, facts)
        if not others:
            continue
        choice = f"{word.form.text} is {' or '.join(name.pinyin for name in (first, *others))}"
        hinted = [name for name in (first, *others) if not facts.nearby.hints.isdisjoint(name.hints)]
        if hinted == [first]:
            return Verdict(
                Do.CHECK, Rule.HOMOGRAPH, f"{choice}. A place or code in the record speaks for {first.pinyin}."
            )
        return Verdict(Do.SUGGEST, Rule.HOMOGRAPH, f"{choice}, and no 880 says which.")
    return None


def term_or_word(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    for term in passage.terms(verdict.words, verdict.reading, facts):
        if term.is_doubtful:
            reason = f"After this name, {term.words[0].form.text} may be 市 ({term.pinyin}) or 史, history."
            return Verdict(Do.SUGGEST, Rule.GENERIC_TERM, reason)
    return None


def particle(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if "的" in facts.script and verdict.reading and PARTICLE in verdict.reading:
        parts = [part.key for word in verdict.words or () for part in word.form.parts]
        if ("ti", PARTICLE) in zip(parts, verdict.reading, strict=True):
            reason = "The 880 has the particle 的. LC's conversion wrote di for it, and LC now directs de."
            return Verdict(Do.CHECK, Rule.PARTICLE, reason)
    return None
