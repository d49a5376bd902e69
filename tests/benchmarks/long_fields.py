"""Whether time grows in proportion to a field's length, in every job and format."""

import time

from tests.support import make_record
from workbench import api, marc
from workbench.options import Options
from workbench.proposal import Job

SHORT = 10_000  # characters
CHINESE = "Chung-kuo wen hsüeh shih {} -- Tʻang tai shih jen yen chiu / Wang Ta-ming -- "
# For each job, a kind of record that it takes up, and the fields whose {} is made long.
JOBS = {
    Job.PINYIN: ("am", {"505 0# $a {}": CHINESE}),
    Job.MUSIC: ("jm", {"505 0# $a {}": "Sonata no. {} for violin and piano -- ", "500 ## $a {}": "For {} flutes ; "}),
    Job.CJK: ("as", {"505 0# $6 880-01 $a {}": "Wen xue shi {} -- ", "880 0# $6 505-01 $a {}": "文學史 {} -- "}),
}
FORMATS = (marc.Format.XML, marc.Format.JSON, marc.Format.MRK)


def long_record(job, length):
    kind, fields = JOBS[job]
    count = length // max(map(len, fields.values()))
    lines = [line.format("".join(map(part.format, range(count)))) for line, part in fields.items()]
    return make_record("001 1", "245 10 $a Wen hsüeh shih.", *lines, kind=kind)


def processor_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def write_and_read(record, to, path):
    with marc.Writer(path, to) as writer:
        writer.write(marc.encode(marc.from_record(record), None, to).data)
    return [marc.parse(result.data) for result in marc.read(path)]


def growth(folder, scale):
    print(f"| work | {SHORT:,} characters | ten times as long | ratio |\n|---|---|---|---|")
    for job in JOBS:
        options = Options(jobs=frozenset({job}))
        api.proposals(long_record(job, 100), options)  # loads the dictionaries
        report(job, [processor_seconds(api.proposals, long_record(job, size), options) for size in (SHORT, 10 * SHORT)])
    for to in FORMATS:
        records = [long_record(Job.PINYIN, size) for size in (SHORT, 10 * SHORT)]
        report(
            f"{to}, written and read", [processor_seconds(write_and_read, one, to, folder / "long") for one in records]
        )


def report(name, times):
    print(f"| {name} | {times[0]:.3f} s | {times[1]:.3f} s | {times[1] / max(times[0], 1e-6):.0f} |", flush=True)
