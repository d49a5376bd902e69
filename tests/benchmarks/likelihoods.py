"""Fits the numbers of workbench/pinyin/calibration.py on half the records, and checks them on the other half."""

import argparse
import math
import unicodedata
from collections import defaultdict
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from tests.benchmarks import worn
from tests.benchmarks.answers import load, spelling
from tests.benchmarks.real_text import marks_of, rows_of
from tests.support import make_record
from workbench.api import Action, Options, process
from workbench.fieldline import from_line
from workbench.pinyin import calibration, convert
from workbench.pinyin.calibration import FITS, Fit, QuestionKind
from workbench.pinyin.verdict import QUESTIONS

BOUNDS = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
# Every case of these batches has a fault, as few real subfields do. So each counts only for the question about that
# fault, and only one in so many is taken: a lost mark and old damage then raise about as many questions as sound text.
FAULTS = {
    "one mark lost": (QuestionKind.READING, 24),
    "miskeyed": (QuestionKind.KEYING_ERROR, 4),
    "converted twice": (QuestionKind.OLD_DAMAGE, 12),
}
MAKE_PROPOSAL = convert._proposal


class Case(NamedTuple):
    source: str
    is_held_out: bool
    arguments: tuple  # those from which the converter made its proposal
    is_right: object  # a function of a text

    @property
    def questions(self):
        _, facts, spelled, _ = self.arguments
        return [calibration.kind_of(verdict, facts) for verdict, _ in spelled if verdict.do in QUESTIONS]

    def offers(self):
        """Each offer's likelihood under the present numbers, and whether it is the first that is right."""
        proposal = MAKE_PROPOSAL(*self.arguments)
        texts = (proposal.after, *proposal.alternatives)
        right = next(filter(self.is_right, texts), None)
        return [(likelihood, text == right) for text, likelihood in zip(texts, proposal.likelihoods, strict=True)]


def batches(folder, tables):
    """Each batch's name, its records with their answers, its options, and how texts are compared."""
    for name in ("reversed", "headings"):
        for label, (mark, replacement, scripts) in worn.WEAR.items():
            if label != "aspiration garbled" and (name == "reversed" or not scripts):
                yield f"{name}, {label}", worn.worn(folder, name, mark, replacement, scripts), {}, spelling
        for label, cases, options in (
            ("one mark lost", worn.slipped(folder, name), {"marks": "kept"}),
            ("miskeyed", worn.miskeyed(folder, name), {"marks": "kept"}),
            ("converted twice", worn.finished(folder, name, False, True), {"recheck": True}),
        ):
            yield f"{name}, {label}", islice(cases, 0, None, FAULTS[label][1]), options, spelling
        yield f"{name}, sound pinyin", worn.finished(folder, name, False, False), {"recheck": True}, spelling
        yield f"{name}, headings in pinyin", with_headings_in_pinyin(folder, name), {}, spelling
    for name in ("pinyin_other", "japanese_korean", "other_languages"):
        yield "needs nothing", [(record, worn.romanized(record)) for record in load(folder, name)], {}, composed
    rows = sorted((row for table in tables for row in rows_of(table) if has_only_marks(row)), key=marks_of)
    for marks, batch in groupby(rows, key=marks_of):
        yield "as people wrote it", filter(None, map(case_of_row, batch)), {"marks": marks}, composed


def has_only_marks(row):
    return row["options"].removeprefix("--only pinyin").strip() in ("", f"--marks {marks_of(row)}")


def with_headings_in_pinyin(folder, name):
    for old, _, answers in worn.pairs(folder, name, scripts=False):
        headings = {place: text for place, text in answers.items() if old.fields[place[0]].tag[0] in "1678"}
        yield worn.with_texts(old, headings), headings


def case_of_row(row):
    lines = row["fields"].split(" + ")
    record = make_record(*lines, language=row["language"], country=row["country"])
    index = next(index for index, field in enumerate(record.fields) if field.tag == lines[0][:3])
    right = from_line(lines[0] if row["right"] == "=" else row["right"]).subfields
    answers = {(index, place): text for place, (_, text) in enumerate(right)}
    return (record, answers) if len(right) == len(record.fields[index].subfields) else None


def composed(text):
    return unicodedata.normalize("NFC", text)


def collect(folder, tables):
    """Run the rules, and return a case for each subfield that has a proposal and an answer."""
    made = {}

    def recording(*arguments):
        proposal = MAKE_PROPOSAL(*arguments)
        made[proposal.before, proposal.after, proposal.likelihoods] = arguments
        return proposal

    for source, cases, options, comparable in batches(folder, tables):
        cases, (fault, _) = list(cases), FAULTS.get(source.partition(", ")[2], (None, 1))
        with mock.patch.object(convert, "_proposal", recording):
            results = list(process([record for record, _ in cases], Options(jobs=["pinyin"], **options)))
        for (record, answers), result in zip(cases, results, strict=True):
            for p in result.proposals:
                if p.action is Action.REPLACE_TEXT and (answer := answers.get((p.field, p.subfield))):
                    is_right = lambda text, answer=answer, form=comparable: form(text) == form(answer)  # noqa: E731
                    case = Case(source, is_held_out(record), made[p.before, p.after, p.likelihoods], is_right)
                    if fault is None or case.questions == [fault]:
                        yield case


def is_held_out(record):
    """Every form of one record falls on the same side, since its 001 decides. A table's row has only its text."""
    name = record["001"].data if "001" in record else str(record)
    return sum(name.encode()) % 2 == 1


def surprise(cases):
    """The negative logarithm of the chance that the present numbers give to what was right."""
    total = 0.0
    for case in cases:
        offers = case.offers()
        chance = next((chance for chance, is_right in offers if is_right), 1 - sum(chance for chance, _ in offers))
        total -= math.log(max(chance, 1e-3))
    return total


def fit(kind, cases):
    """Search each number in turn, in ever smaller steps. A weak prior keeps a few cases from giving extremes."""

    def cost(point):
        stays, unlisted = (1 / (1 + math.exp(-odds)) for odds in point[2:])
        FITS[kind] = Fit(math.exp(point[0]), math.exp(point[1]), stays, unlisted)
        prior = point[0] ** 2 + point[1] ** 2 - math.log(stays * (1 - stays) * unlisted * (1 - unlisted))
        return surprise(cases) + prior

    start = [0.0, 0.0, -3.0, -3.0]
    best = (cost(start), start)
    for step in (1.0, 0.3, 0.1):
        before = None
        while best != before:
            before = best
            for axis in range(len(start)):
                moves = ([x + move * (axis == at) for at, x in enumerate(best[1])] for move in (step, -step))
                best = min(best, *((cost(point), point) for point in moves))
    cost(best[1])
    return Fit(*(round(number, 3) for number in FITS[kind]))


def show_table(label, offers):
    print(f"\n{label}\n\n| likelihood | offers | expected right | right |\n|---|---:|---:|---:|")
    bands = defaultdict(list)
    for likelihood, is_right in offers:
        bands[max(bound for bound in BOUNDS if bound <= likelihood)].append((likelihood, is_right))
    for bound, band in sorted(bands.items()):
        expected, right = (sum(column) / len(band) for column in zip(*band, strict=True))
        print(f"| from {bound:g} | {len(band):,} | {expected:.1%} | {right:.1%} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path, help="the folder of the accuracy run")
    parser.add_argument("tables", type=Path, nargs="+", help="tables of Wade-Giles as people wrote it")
    parser.add_argument("--fit", action="store_true", help="print new numbers, and check those and not the shipped")
    asked = parser.parse_args()
    cases = list(collect(asked.records, asked.tables))
    if asked.fit:
        fitted = [case for case in cases if not case.is_held_out]
        applied = [case.offers()[0][1] for case in fitted if not case.questions]
        print(f"APPLIED = {sum(applied) / len(applied):.3f}  # {len(applied):,} changes")
        for kind in QuestionKind:
            alone = [case for case in fitted if case.questions == [kind]]
            FITS[kind] = fit(kind, alone)
            print(f"QuestionKind.{kind.name}: Fit{tuple(FITS[kind])},  # {len(alone):,} questions", flush=True)
    held_out = [(case, case.offers()) for case in cases if case.is_held_out]
    questions = [(case, offers) for case, offers in held_out if case.questions]
    show_table("First offers of questions", [offers[0] for _, offers in questions])
    show_table("Their other offers", [offer for _, offers in questions for offer in offers[1:]])
    show_table("Changes that are applied", [offers[0] for case, offers in held_out if not case.questions])
    print("\n| text | questions | expected right | right | from 0.9 | right |\n|---|---:|---:|---:|---:|---:|")
    for source in dict.fromkeys(case.source for case, _ in questions):
        firsts = [offers[0] for case, offers in questions if case.source == source]
        expected, right = (sum(column) / len(firsts) for column in zip(*firsts, strict=True))
        sure = [is_right for likelihood, is_right in firsts if likelihood >= 0.9]
        print(f"| {source} | {len(firsts):,} | {expected:.0%} | {right:.0%} | {len(sure):,} | {sum(sure):,} |")


if __name__ == "__main__":
    main()
