"""These doubts send plain Wade-Giles to a person before it is converted, or list it for a look afterwards."""

from workbench import marc
from workbench.pinyin.evidence.division.phrase import DivisionDoubt
from workbench.pinyin.evidence.division.spans import divisions
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.lookup.homographs import HomographName
from workbench.pinyin.readings.weighing import PARTICLE
from workbench.pinyin.rules.own_spellings import ask_if, is_cited
from workbench.pinyin.rules.reasons import why_undecoded
from workbench.pinyin.text.signs import unmistakable_words
from workbench.pinyin.text.words import Word, parts_of, sounds_of
from workbench.pinyin.verdict import Do, Note, RuleName, Verdict


def authority_match_in_doubt(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Ask before an authority match changes a linked heading, or one in a record that needs no conversion."""
    facts, record = passage.facts, passage.facts.record
    is_in_doubt = facts.linked or record.unrelated or (record.chinese and record.already_pinyin)
    return verdict._replace(do=Do.SUGGEST) if verdict.rule is RuleName.AUTHORITY and is_in_doubt else None


def loose_authority_match(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Ask where a body or a title lacks a mark, or matches a reference that was never its heading."""
    matched = passage.facts.matched
    return verdict._replace(do=Do.SUGGEST) if matched and not matched.match.is_sure else None


def undecoded_text(passage: Passage, verdict: Verdict) -> Verdict | None:
    first, last = (passage.match, passage.match) if passage.match else (passage.words[0], passage.words[-1])
    # What could not be decoded may cling to the first or the last word.
    before, after = passage.text[: first.start].rpartition(" ")[2], passage.text[last.end :].partition(" ")[0]
    piece = marc.find_undecoded(before + passage.text[first.start : last.end] + after)
    return Verdict(Do.SUGGEST, RuleName.UNDECODED, why_undecoded(piece)) if piece else None


def heading_among_pinyin(passage: Passage, verdict: Verdict) -> Verdict | None:
    if passage.match and _is_among_pinyin(passage, verdict) and passage.facts.record.already_pinyin:
        return Verdict(Do.SUGGEST, verdict.rule, f"{verdict.reason} The rest of the record is in pinyin already.")
    return None


def name_among_pinyin(passage: Passage, verdict: Verdict) -> Verdict | None:
    if passage.words and passage.facts.is_personal_name and _is_among_pinyin(passage, verdict):
        reason = "The record is in pinyin, so the name may be a leftover, or established as the person spells it."
        return Verdict(Do.SUGGEST, RuleName.OWN_SPELLING, reason)
    return None


def quotation_among_pinyin(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not (_is_among_pinyin(passage, verdict) and passage.must_change and passage.pure and passage.may_quote):
        return None
    is_romanized = passage.marked or verdict.rule is RuleName.SCRIPT_AGREES or is_cited(passage)
    return ask_if(not is_romanized, "The record is in pinyin, so this Wade-Giles may be meant.")


def leftover_among_pinyin(passage: Passage, verdict: Verdict) -> Verdict | None:
    """In a record that is in pinyin, convert unattended only a whole phrase of the description."""
    if not (passage.words and _is_among_pinyin(passage, verdict)):
        return None
    enough_words = 1 if verdict.rule is RuleName.SCRIPT_AGREES else 2
    is_phrase = len(unmistakable_words(passage.words)) >= enough_words and not passage.all_capitalized
    if passage.pure and is_phrase and not passage.may_quote:
        return None
    return Verdict(Do.SUGGEST, RuleName.LEFTOVER, f"{verdict.reason} The rest of the record is in pinyin.")


def linked_heading(passage: Passage, verdict: Verdict) -> Verdict | None:
    if passage.facts.linked and verdict.rule is not RuleName.PHRASE:
        reason = f"{verdict.reason} The heading has $0 or $1, so its authority record settles its form."
        return Verdict(Do.SUGGEST, RuleName.LINKED, reason)
    return None


def unrelated_record(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = f"{verdict.reason} The record is not coded as having to do with Chinese."
    return Verdict(Do.SUGGEST, verdict.rule, reason) if passage.facts.record.unrelated else None


def subfield_only_offered(passage: Passage, verdict: Verdict) -> Verdict | None:
    if passage.facts.steps.applies(passage.facts.record.chinese):
        return None
    return Verdict(Do.SUGGEST, RuleName.LEFTOVER, f"The specification passes this subfield through. {verdict.reason}")


def hyphenated_words(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = "Only a name is joined, and {} has no capital. It may be two words, a name or a range."
    return _about_division(passage, verdict, DivisionDoubt.SMALL_LETTERS, reason)


def capital_without_name(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = "Only a name is joined, and its capital does not show that {} is one name."
    return _about_division(passage, verdict, DivisionDoubt.CAPITAL, reason)


def forename_or_two_names(passage: Passage, verdict: Verdict) -> Verdict | None:
    return _about_division(passage, verdict, DivisionDoubt.TWO_CAPITALS, "{} may be a forename, or two names.")


def name_without_hyphen(passage: Passage, verdict: Verdict) -> Verdict | None:
    return _about_division(passage, verdict, DivisionDoubt.NO_HYPHEN, "{} may be one name, keyed without its hyphen.")


def homograph_with_hint(passage: Passage, verdict: Verdict) -> Verdict | None:
    for word, names in passage.homographs:
        if len(names) > 1 and _is_hinted_at(names, passage.facts):
            reason = f"{_either(word, names)}. A place or code in the record speaks for {names[0].pinyin}."
            return Verdict(Do.CHECK, RuleName.HOMOGRAPH, reason)
    return None


def homograph(passage: Passage, verdict: Verdict) -> Verdict | None:
    for word, names in passage.homographs:
        if len(names) > 1 and not _is_hinted_at(names, passage.facts):
            return Verdict(Do.SUGGEST, RuleName.HOMOGRAPH, f"{_either(word, names)}, and no 880 says which.")
    return None


def term_or_word(passage: Passage, verdict: Verdict) -> Verdict | None:
    for term in passage.generic_terms(verdict.words, verdict.reading):
        if term.is_doubtful:
            if term.step is Note.G2:
                reason = f"The word before chih may be the name of a county ({term.pinyin}), or some other word."
            else:
                reason = f"After this name, {term.words[0].form.text} may be 市 ({term.pinyin}) or 史, history."
            return Verdict(Do.SUGGEST, RuleName.GENERIC_TERM, reason)
    return None


def particle(passage: Passage, verdict: Verdict) -> Verdict | None:
    if "的" not in passage.facts.script or not verdict.reading:
        return None
    keys = [part.key for part in parts_of(verdict.words or ())]
    has_particle = ("ti", PARTICLE) in zip(keys, verdict.reading, strict=True)
    reason = "The 880 has the particle 的. LC's conversion wrote di for it, and LC now directs de."
    return Verdict(Do.CHECK, RuleName.PARTICLE, reason) if has_particle else None


def _about_division(passage: Passage, verdict: Verdict, doubt: DivisionDoubt, reason: str) -> Verdict | None:
    """Ask about the first span that has this doubt. Its text takes the place of the braces in the reason."""
    words = tuple(passage.words if verdict.words is None else verdict.words)
    for span in divisions(passage, words, tuple(verdict.reading or sounds_of(words))):
        if span.doubt is doubt:
            return Verdict(Do.SUGGEST, RuleName.HYPHEN, reason.format(passage.text[span.start : span.end]))
    return None


def _is_among_pinyin(passage: Passage, verdict: Verdict) -> bool:
    record = passage.facts.record
    return record.chinese and record.mostly_pinyin and verdict.rule not in (RuleName.PHRASE, RuleName.OLD_DAMAGE)


def _is_hinted_at(names: list[HomographName], facts: Facts) -> bool:
    """Return whether the record has hints for the first of the names, and for no other."""
    return [name for name in names if not facts.hints.isdisjoint(name.hints)] == names[:1]


def _either(word: Word, names: list[HomographName]) -> str:
    return f"{word.form.text} is {' or '.join(name.pinyin for name in names)}"
