"""Measures what reference files do for worn text, what a wrong one does, and what indexing a large one costs."""

import argparse
import random
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks import worn
from tests.benchmarks.answers import load
from tests.support import make_record, write_records
from workbench.api import Options, process
from workbench.pinyin.reference.index import REFERENCE_INDEX
from workbench.pinyin.text.syllables import Syllabary
from workbench.tables import Dictionaries


def converted_blindly(folder, name, mark):
    """The records as the specification alone converts them, once they have lost a mark."""
    sources = [record for record, _ in worn.worn(folder, name, mark, "", scripts=False)]
    records = [result.record for result in process(sources, Options(jobs=["pinyin"], strict=True))]
    for record in records:
        record.remove_fields("987")
    return records


def accuracy(folder, home):
    answers = load(folder, "reversed_answers")
    for record in answers:
        record.remove_fields("001")
    blind = converted_blindly(folder, "reversed", worn.EITHER)
    references = {
        ("reversed", "none"): [],
        ("reversed", "the same books, without their 001s"): random.Random(1).sample(answers, len(answers)),
        ("reversed", "unrelated records"): load(folder, "headings_answers"),
        ("reversed", "the same books, converted without their marks"): blind,
        ("reversed", "the same books, converted without umlauts"): converted_blindly(folder, "reversed", worn.UMLAUT),
        ("reversed", "the same books, 1 in 5 converted without marks"): [
            wrong if place % 5 == 0 else right for place, (right, wrong) in enumerate(zip(answers, blind, strict=True))
        ],
        ("headings", "none"): [],
        ("headings", "unrelated records"): load(folder, "pinyin_other") + load(folder, "pinyin_987"),
    }
    for number, ((name, label), records) in enumerate(references.items()):
        files = [write_records(home / f"{number}.mrc", *records)] if records else []
        cases = [*worn.worn(folder, name, worn.EITHER, "", scripts=False)]
        worn.show(f"{name}, reference: {label}", worn.graded(cases, reference=files, home=home))


def write_catalog(path, size):
    """Records of random syllables, which repeat far less than real ones and so make the largest index."""
    chance, syllables = random.Random(1), sorted(Dictionaries().cached(Syllabary).wade_giles)

    def text(length, space=" "):
        return space.join(chance.choices(syllables, k=length)).capitalize()

    with path.open("wb") as file:
        for number in range(size):
            surname, forename = text(1), text(2, "'")
            record = make_record(
                f"010 ## $a {number:08}",
                f"100 1# $a {surname}, {forename}, $d {1900 + number % 90}-",
                f"245 10 $a {text(7)} / $c {surname} {forename} zhu.",
                f"260 ## $a Beijing : $b {text(2)} chu ban she, $c 1990.",
                f"490 0# $a {text(2)} cong shu",
            )
            file.write(record.as_marc())


def indexing(size, home):
    write_catalog(path := home / "catalog.mrc", size)
    start = time.process_time()
    index = REFERENCE_INDEX.index_of(path, home)
    print(
        f"  {size:,} records: {time.process_time() - start:.0f} s of CPU, {index.stat().st_size / 1e6:.0f} MB on disk"
    )
    if sys.platform == "linux":
        import resource

        print(f"  peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=Path, help="measure accuracy, with the folder of the accuracy run")
    parser.add_argument("--index", type=int, metavar="N", help="index this many made-up records")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        if asked.index:
            indexing(asked.index, Path(home))
        if asked.records:
            accuracy(asked.records, Path(home))


if __name__ == "__main__":
    main()
