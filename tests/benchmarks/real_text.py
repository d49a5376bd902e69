"""Measures the pinyin job on a table of fields that people wrote. docs/accuracy-and-speed.md describes its columns."""

import argparse
import csv
import unicodedata
from collections import Counter
from itertools import groupby
from pathlib import Path

from pymarc import Subfield

from tests.support import make_record
from workbench.api import Level, Options, process
from workbench.fieldline import from_line, to_line


def comparable(field):
    return unicodedata.normalize("NFC", to_line(field))


def rows_of(table):
    lines = (line for line in table.read_text("utf-8").splitlines() if line[:1] != "#")
    return csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)


def marks_of(row):
    return row["options"].partition("--marks ")[2] or "auto"


def grade(row, source, result):
    """Compare the first field with its answer, as it is exported or with the first offer for each of its items."""
    index = next(index for index, field in enumerate(source.fields) if field.tag == row["fields"][:3])
    field, proposals = source.fields[index], [p for p in result.proposals if p.field == index]
    right = comparable(field if row["right"] == "=" else from_line(row["right"]))
    if not any(proposal.level is Level.REVIEW for proposal in proposals):
        return "right" if right in map(comparable, result.record.fields) else "wrong or missed, with no question"
    offered = from_line(to_line(field))
    for proposal in proposals:
        if proposal.subfield is not None:
            offered.subfields[proposal.subfield] = Subfield(proposal.code, proposal.after)
    return "asked, first offer right" if comparable(offered) == right else "asked, first offer wrong"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    rows = rows_of(parser.parse_args().table)
    grades = Counter()
    # Rows with the same options are one batch, and share a survey of marks.
    for _, batch in groupby(sorted(rows, key=lambda row: row["options"]), key=lambda row: row["options"]):
        cases = list(batch)
        sources = [make_record(*c["fields"].split(" + "), language=c["language"], country=c["country"]) for c in cases]
        grades.update(map(grade, cases, sources, process(sources, Options(jobs=["pinyin"], marks=marks_of(cases[0])))))
    for name, count in grades.most_common():
        print(f"{count:5} {count / grades.total():6.1%}  {name}")


if __name__ == "__main__":
    main()
