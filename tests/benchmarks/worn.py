"""Pinyin accuracy on text that is miskeyed or worn, and on pinyin that was converted a second time."""

import random
import re
import string
import unicodedata
from collections import Counter
from copy import deepcopy

from pymarc import Field, Subfield

from tests.benchmarks.answers import load, spelling, without_scripts
from workbench.api import Action, Level, Options, process, survey
from workbench.tables import Dictionaries

UMLAUT, ASPIRATION = "\u0308", "[ʻʼ']"
EITHER = f"{UMLAUT}|{ASPIRATION}"
# What is replaced, by what, and whether the 880s stay.
WEAR = {
    "sound": ("^$", "", False),
    "aspiration garbled": (ASPIRATION, "°", False),
    "no umlauts": (UMLAUT, "", False),
    "no aspiration": (ASPIRATION, "", False),
    "neither mark": (EITHER, "", False),
    "neither mark, with 880s": (EITHER, "", True),
}
WORN_ONE_IN = 20
FINISHED = [Subfield("a", "PINYIN"), Subfield("d", "c")]


def romanized(record):
    """Each subfield's text, by its field and place."""
    return {
        (index, place): text
        for index, field in enumerate(record.fields)
        for place, (code, text) in enumerate(field.subfields)
        if field.tag != "880" and code != "6"
    }


def with_texts(record, texts):
    record = deepcopy(record)
    for (index, place), text in texts.items():
        subfields = record.fields[index].subfields
        subfields[place] = Subfield(subfields[place].code, text)
    return record


def pairs(folder, name, scripts):
    """Each record in Wade-Giles and in pinyin, and the pinyin of the subfields in which they differ."""
    sides = [load(folder, f"{name}_{side}") for side in ("wade_giles", "answers")]
    for old, new in zip(*(sides if scripts else map(without_scripts, sides)), strict=True):
        before = romanized(old)
        yield old, new, {place: text for place, text in romanized(new).items() if text != before[place]}


def graded(cases, **options):
    """`cases` are records, each with the right text of the subfields that count."""
    grades = Counter()
    results = process([record for record, _ in cases], Options(jobs=["pinyin"], **options))
    for (record, answers), result in zip(cases, results, strict=True):
        proposals = {(p.field, p.subfield): p for p in result.proposals if p.action is Action.REPLACE_TEXT}
        texts = romanized(record)
        for place, answer in answers.items():
            proposal = proposals.get(place)
            is_right = spelling(proposal.after if proposal else texts[place]) == spelling(answer)
            if proposal and proposal.level is Level.REVIEW:
                grades.update(asked=1, offered=is_right)
            else:
                grades["right" if is_right else "silent"] += 1
    return grades


def worn(folder, name, mark, replacement, scripts):
    for old, _, answers in pairs(folder, name, scripts):
        texts = {place: unicodedata.normalize("NFD", text) for place, text in romanized(old).items()}
        yield with_texts(old, {place: re.sub(mark, replacement, text) for place, text in texts.items()}), answers


def slipped(folder, name):
    """Sound records, once for each mark, without that one."""
    for old, _, answers in pairs(folder, name, scripts=False):
        texts = romanized(old)
        for place, answer in answers.items():
            text = unicodedata.normalize("NFD", texts[place])
            for mark in re.finditer(EITHER, text):
                yield with_texts(old, {place: text[: mark.start()] + text[mark.end() :]}), {place: answer}


def miskeyed(folder, name):
    """Sound records, once for each subfield, with a letter swapped, doubled, left out or replaced in one syllable."""
    chance = random.Random(1)
    for old, _, answers in pairs(folder, name, scripts=False):
        texts = romanized(old)
        for place, answer in answers.items():
            text = unicodedata.normalize("NFC", texts[place])
            if pairs_of_letters := [found.start() for found in re.finditer("(?=[a-zü]{2})", text)]:
                at = chance.choice(pairs_of_letters)
                one, following = text[at : at + 2]
                other = chance.choice(string.ascii_lowercase.replace(one, ""))
                typed = chance.choice([following + one, one + one + following, following, other + following])
                yield with_texts(old, {place: text[:at] + typed + text[at + 2 :]}), {place: answer}


def finished(folder, name, scripts, again):
    """Records marked c: each as it is, or `again`, once for each subfield that a second conversion alters."""
    table = {row.cells["wade_giles"]: row.cells["pinyin"] for row in Dictionaries().rows("pinyin/syllables")}
    for _, new, answers in pairs(folder, name, scripts):
        new.add_field(Field("987", subfields=FINISHED))
        if not again:
            yield new, answers
        for place, text in answers.items() if again else ():
            damaged = re.sub(r"(?<![\w'])[a-z]+(?![\w'\u0308])", lambda word: table.get(word[0], word[0]), text)
            if damaged != text:
                yield with_texts(new, {place: damaged}), {place: text}


def show(label, grades):
    total = grades["right"] + grades["asked"] + grades["silent"]
    shares = ", ".join(f"{grade} {grades[grade] / total:.1%}" for grade in ("right", "asked", "silent"))
    offered = grades["offered"] / max(grades["asked"], 1)
    print(f"  {label}: {total:,} subfields: {shares}; first offer right {offered:.0%}", flush=True)


def measure(folder):
    for name, has_scripts in (("reversed", True), ("headings", False)):
        for label, (mark, replacement, scripts) in WEAR.items():
            if has_scripts or not scripts:
                show(f"{name}, {label}", graded([*worn(folder, name, mark, replacement, scripts)]))
        show(f"{name}, one mark lost, in a sound file", graded([*slipped(folder, name)], marks="kept"))
        show(f"{name}, one syllable miskeyed, in a sound file", graded([*miskeyed(folder, name)], marks="kept"))
        sound, bare = ([*worn(folder, name, mark, "", scripts=False)] for mark in ("^$", EITHER))
        show(f"{name}, a record with neither mark, alone in a sound file", graded(bare, marks="kept"))
        mixed = survey([(sound if place % WORN_ONE_IN else bare)[place][0] for place in range(len(sound))]).survey
        for label, cases in (("sound", sound), ("worn", bare)):
            show(f"{name}, {label} records where 1 in {WORN_ONE_IN} has neither mark", graded(cases, survey=mixed))
        for scripts in (False, True) if has_scripts else (False,):
            for label, again in (("sound pinyin", False), ("converted twice", True)):
                grades = graded([*finished(folder, name, scripts, again)], recheck=True)
                show(f"{name}, --recheck, {label}{', with 880s' * scripts}", grades)
