"""Which fields must have a parallel in script, and which must not (general guideline 3; specific 7f and 8)."""

import re
from collections.abc import Collection, Sequence

from pymarc import Field, Record

from workbench.cjk.findings import Findings
from workbench.cjk.links import Parallel
from workbench.cjk.practice import Practice, is_serial
from workbench.cjk.romanization import WORD, is_romanized, plain
from workbench.cjk.scripts import has_cjk, is_in_script, text_of

LINKING = "Linking field"
OUTSIDE_880 = "Script outside 880"
_PHRASE = re.compile(r"[^:;=/()\[\]]+")
_PRINTED_IN_ROMAN = re.compile("pinyin|roman|translit", re.IGNORECASE)


def check_mandatory(
    record: Record, settled: Collection[int], languages: Sequence[str], practice: Practice, findings: Findings
) -> None:
    """Script is applicable where the field is romanized: an English parallel title has none."""
    in_script_fields = _letters(" ".join(map(text_of, record.get_fields("880"))))
    title = "".join(_letters(text_of(field, "a")) for field in record.get_fields("245"))
    for index, field in enumerate(record.fields):
        rule = practice.of(field.tag)
        if rule.parallel != "mandatory" or index in settled or has_cjk(text_of(field)):
            continue
        if field.tag == "246" and _is_printed_in_roman(field, title, in_script_fields):
            continue
        phrases = [phrase for text in field.get_subfields(*rule.transcribed) for phrase in _PHRASE.findall(text)]
        if any(_is_romanized(phrase, turn == 0, languages, practice) for turn, phrase in enumerate(phrases)):
            reason = f"This {field.tag} is romanized but has no linked 880. One is mandatory if the item has script."
            findings.notice("Mandatory parallel field", reason, index)


def _is_printed_in_roman(variant: Field, title: str, in_script_fields: str) -> bool:
    """A variant that respells the title, or that an 880 gives in roman letters, has no characters of its own."""
    letters = _letters(text_of(variant, "a"))
    return letters == title or letters in in_script_fields or bool(_PRINTED_IN_ROMAN.search(text_of(variant, "i")))


def _is_romanized(phrase: str, opens_field: bool, languages: Sequence[str], practice: Practice) -> bool:
    """Inside a field, one plain word (a place, a year's name) shows too little."""
    words = WORD.findall(phrase)
    distinctive = [word for word in words if not word.isupper() and plain(word) not in practice.western_words]
    enough = 1 if opens_field or not "".join(distinctive).isascii() else 2
    return len(distinctive) >= enough and all(word.isupper() or is_romanized(word, languages) for word in words)


def check_romanized(record: Record, practice: Practice, findings: Findings) -> None:
    """Notes and local fields may quote script freely."""
    for index, field in enumerate(record.fields):
        rule = practice.of(field.tag)
        if (rule.parallel == "mandatory" or rule.kind != "text") and is_in_script(field):
            reason = f"This {field.tag} is in script under its own tag. Script belongs in an 880."
            findings.notice(OUTSIDE_880, reason, index)


def check_permitted(script: Field, parallel: Parallel, practice: Practice, findings: Findings) -> None:
    rule = practice.of(parallel.tag)
    if rule.parallel != "never":
        return
    if rule.kind != "topic":
        findings.notice("Field not given in script", f"CONSER gives no {parallel.tag} in script.", parallel.script)
        return
    reason = "Topical subject headings are not given in script."
    if parallel.roman is None or script.get_subfields("2"):
        reason += " This one is a heading in its own right."
    findings.notice("Script 650", reason, parallel.script)


def check_linking_entries(
    record: Record, parallels: Sequence[Parallel], practice: Practice, findings: Findings
) -> None:
    linking = [parallel for parallel in parallels if practice.of(parallel.tag).kind == "link"]
    paired = {parallel.roman for parallel in linking}
    roman_only = [
        title
        for index, field in enumerate(record.fields if linking else ())
        if practice.of(field.tag).kind == "link" and index not in paired and (title := text_of(field, "t"))
    ]
    for parallel in linking:
        if is_serial(record) and len(linking) == len(parallels):
            reason = "A linking field is given in script only in a record that has other script fields."
            findings.notice(LINKING, reason, parallel.script)
        if parallel.roman is None:
            continue
        if parallel.tag != "580":
            _check_numbers(record.fields[parallel.roman], record.fields[parallel.script], parallel, findings)
        elif is_serial(record) and (cited := _left_romanized(record.fields[parallel.script], roman_only)):
            reason = f"A 580 is given in script only when every title it cites has a script record. {cited} has none."
            findings.notice(LINKING, reason, parallel.script)


def _left_romanized(note: Field, titles: list[str]) -> str:
    text = _letters(text_of(note))
    return next((title.strip(" .") for title in titles if _letters(title) and _letters(title) in text), "")


def _check_numbers(roman: Field, script: Field, parallel: Parallel, findings: Findings) -> None:
    """Both partners must point to the same record. An 880 may leave the numbers out."""
    for code in "wxz":
        numbers = roman.get_subfields(code)
        own = [place for place, subfield in enumerate(script.subfields) if subfield.code == code]
        for turn, place in enumerate(own if numbers else ()):
            if _letters(script.subfields[place].value) in map(_letters, numbers):
                continue
            reason = f"This ${code} is not in the romanized {parallel.tag}, so the two may point to different records."
            if len(own) == len(numbers) and _letters(numbers[turn]) not in map(_letters, script.get_subfields(code)):
                findings.replace_text(LINKING, reason, parallel.script, place, numbers[turn])
            else:
                findings.notice(LINKING, reason, parallel.script, place)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, plain(text)))
