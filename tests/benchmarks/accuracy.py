"""Measures pinyin and music accuracy on a folder of records. docs/accuracy-and-speed.md says what its files hold."""

import argparse
import re
import unicodedata
from collections import Counter
from itertools import chain
from pathlib import Path

from tests.benchmarks import worn
from tests.benchmarks.answers import load, spelling, without_scripts
from workbench.api import Options, process
from workbench.music.job import MusicRules
from workbench.music.order import ALL_RULES
from workbench.pinyin.field_987 import arrived_status
from workbench.pinyin.job import PinyinRules
from workbench.pinyin.rules.order import AS_SPECIFIED, WITH_EVIDENCE
from workbench.tables import Dictionaries

NEED_NOTHING = ("pinyin_987", "pinyin_other", "japanese_korean", "other_languages")
OUTCOMES = ("right", "left for review", "missed", "wrong")
FACETS = ("046", "348", "370", "382", "385", "386", "655")


def converted(records, options):
    return [result.record for result in process(records, options)]


def subfields_by_tag(record):
    """A list of texts for each field. Linkage and the marker are not romanization."""
    fields = {}
    for field in record.fields:
        if field.tag != "987":
            fields.setdefault(field.tag, []).append([value for code, value in field.subfields if code != "6"])
    return fields


def grade(old, new, answer, is_flagged):
    if spelling(new) == spelling(answer):
        return "right" if spelling(old) != spelling(answer) else None
    fair = {spelling(word) for word in re.split(r"\s|--", f"{old} {answer}")} | {""}
    if not new or any(spelling(word) not in fair for word in re.split(r"\s|--", new)):
        return "wrong"
    return "left for review" if is_flagged else "missed"


def grade_batch(sources, answers, options):
    grades = Counter()
    for source, result, answer in zip(sources, converted(sources, options), answers, strict=True):
        new, right = subfields_by_tag(result), subfields_by_tag(answer)
        for tag, fields in subfields_by_tag(source).items():
            if len(new.get(tag, ())) != len(fields):
                continue  # a duplicate title was removed
            for olds, news, rights in zip(fields, new[tag], right[tag], strict=True):
                for texts in zip(olds, [*news, ""], rights, strict=False):
                    grades[grade(*texts, arrived_status(result) == "r")] += 1
    del grades[None]
    return grades


def second_run_input(folder, options):
    finished = [r for r in converted(load(folder, "reversed_wade_giles"), options) if arrived_status(r) != "r"]
    for record in finished:
        record.remove_fields("987")
    return finished


def pinyin(folder, options):
    answers = load(folder, "reversed_answers")
    for name, prepare in (("with 880s", list), ("without 880s", without_scripts)):
        grades = grade_batch(prepare(load(folder, "reversed_wade_giles")), answers, options)
        shares = ", ".join(f"{outcome} {grades[outcome] / grades.total():.1%}" for outcome in OUTCOMES)
        print(f"  {name}: {grades.total():,} subfields: {shares}")
    batches = {name: load(folder, name) for name in NEED_NOTHING} | {"second run": second_run_input(folder, options)}
    for name, sources in batches.items():
        pairs = list(zip(sources, converted(sources, options), strict=True))
        changed = sum(subfields_by_tag(source) != subfields_by_tag(result) for source, result in pairs)
        flagged = sum(arrived_status(source) != "r" == arrived_status(result) for source, result in pairs)
        print(f"  {name}: {len(pairs):,} records: text changed in {changed}, newly flagged {flagged}")


def terms(record, tag):
    def plain(term):
        return unicodedata.normalize("NFC", term).casefold().strip(" .")

    fields = [field for field in record.get_fields(tag) if tag == "382" or field.get("2", "").startswith("lcgft")]
    return {frozenset(map(plain, field.get_subfields("a", "b"))) for field in fields}


def music(folder):
    answers, sources = load(folder, "music_with_382"), load(folder, "music_with_382")
    for record in sources:
        record.remove_fields(*FACETS)
    results = converted(sources, Options(jobs=["music"]))
    for tag in ("382", "655"):
        pairs = [(terms(a, tag), terms(r, tag)) for a, r in zip(answers, results, strict=True) if terms(a, tag)]
        theirs, ours = (sum(map(len, side)) for side in zip(*pairs, strict=True))
        both = sum(len(given & derived) for given, derived in pairs)
        print(f"  {tag}: {both / theirs:.1%} of the catalogers' derived; {both / ours:.1%} of the derived theirs too")


def rules_fired(folder):
    """Print how often each pinyin rule has a say, in its order. One that never does is not measured here."""
    names = ("wade_giles", "reversed_wade_giles", "headings_wade_giles", "status_r", *NEED_NOTHING)
    batches = [load(folder, name) for name in names] + [without_scripts(load(folder, "reversed_wade_giles"))]
    settings = ({}, {"marks": "lost"}, {"recheck": True, "all_records": True}, {"strict": True})
    counts = [Counter() for _ in settings]
    for setting, fired in zip(settings, counts, strict=True):
        rules = PinyinRules(Dictionaries(), Options(authorities=[folder / "authorities.mrc"], **setting), fired)
        for record in chain(*batches):
            rules.examine(record)
    print(f"  {'':40}{'default':>9}{'lost':>9}{'recheck':>9}{'strict':>9}")
    for rule in dict.fromkeys(chain(*WITH_EVIDENCE, *AS_SPECIFIED)):
        print(f"  {rule.__name__:40}" + "".join(f"{fired[rule.__name__]:9,}" for fired in counts))


def music_rules_fired(folder):
    rules = MusicRules(Dictionaries(), Options())
    records = chain(*(load(folder, name) for name in ("music", "music_with_382", "music_more")))
    fired = Counter(name for record in records for name in rules.fired_rules(record))
    for name in ALL_RULES:
        print(f"  {name:58}{fired[name]:9,}")


def main():
    parser = argparse.ArgumentParser(prog="run.py accuracy", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    for strict in (False, True):
        print("pinyin, --strict" if strict else "pinyin")
        pinyin(folder, Options(jobs=["pinyin"], strict=strict))
    print("pinyin, worn text")
    worn.measure(folder)
    print("pinyin, rules that fired")
    rules_fired(folder)
    print("music")
    music(folder)
    print("music, rules that fired")
    music_rules_fired(folder)


if __name__ == "__main__":
    main()
