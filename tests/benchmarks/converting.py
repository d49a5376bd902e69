"""The speed and memory of `convert`, beside pymarc and yaz-marcdump merely copying the same file."""

import shutil
import subprocess
import sys
import time
from contextlib import suppress

import psutil

from tests.benchmarks.catalog import ALL_NEED_WORK, ALL_WADE_GILES, GENERAL, write_catalog
from workbench.cli import NOTHING_DONE
from workbench.marc import Format, read_frames

PYMARC_COPY = """
import sys, pymarc
with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as copy:
    for record in pymarc.MARCReader(source, hide_utf8_warnings=True):
        if record is not None:
            copy.write(record.as_marc())
"""
RUNS = 2
SPEED_COLUMNS = """\
| catalog | records | pymarc copy | convert | times pymarc's speed | with --jobs 1 | yaz-marcdump copy |
|---|---|---|---|---|---|---|"""
CATALOGS = (
    ("general", 100_000, GENERAL),
    ("all need work", 50_000, ALL_NEED_WORK),
    ("all Wade-Giles", 20_000, ALL_WADE_GILES),
)
# These mixes of the public records that the accuracy script reads give each file so many times.
MIXES = {
    "general catalog": {"other_languages": 10, "japanese_korean": 1, "music": 2, "reversed_wade_giles": 12},
    "all need work": {"music": 6, "reversed_wade_giles": 60},
}


def convert_command(source, *more):
    return [sys.executable, "-m", "workbench", "convert", source, "-o", source.with_name("out.mrc"), *more]


def seconds(*commands):
    """Return each command's better time of two, start-up included. They take turns, as a machine's speed drifts."""
    rounds = [list(map(time_once, commands)) for _ in range(RUNS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def time_once(command):
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    # A real catalog may have damaged records, which `convert` puts aside and the others skip.
    if done.returncode and (b"Traceback" in done.stderr or done.returncode == NOTHING_DONE):
        sys.exit(done.stderr.decode(errors="replace"))
    return time.perf_counter() - start


def speed(folder, scale):
    print(SPEED_COLUMNS)
    for name, count, share in CATALOGS:
        for encoding, to in (("UTF-8", Format.MARC), ("MARC-8", Format.MARC8)):
            source = write_catalog(folder / "speed.mrc", round(count * scale), share, to)
            print_speed(f"{name}, {encoding}", source, encoding)


def speed_on_real_records(folder, records):
    """Time the ISO 2709 files in the folder `records`: all of them once, and then any mix whose files it has."""
    files = {path.stem: path for path in sorted(records.glob("*.mrc"))}
    if not files:
        sys.exit(f"{records} holds no .mrc files.")
    print(SPEED_COLUMNS)
    for name, mix in {"every file once": dict.fromkeys(files, 1), **MIXES}.items():
        if mix.keys() <= files.keys():
            with (source := folder / "speed.mrc").open("wb") as joined:
                for stem, times in mix.items():
                    joined.writelines([files[stem].read_bytes()] * times)
            print_speed(name, source, "UTF-8")


def print_speed(name, source, encoding):
    baseline, ours, alone = seconds(
        [sys.executable, "-c", PYMARC_COPY, source, source.with_name("out.mrc")],
        convert_command(source),
        convert_command(source, "--jobs", "1"),
    )
    yaz = ["yaz-marcdump", "-o", "marc", "-f", encoding.replace("MARC-", "marc"), "-t", "UTF-8", source]
    native = f"{seconds(yaz)[0]:.1f} s" if shutil.which(yaz[0]) else "not installed"
    figures = f"{baseline:.1f} s | {ours:.1f} s | {baseline / ours:.2f} | {baseline / alone:.2f} | {native}"
    print(f"| {name} | {sum(1 for _ in read_frames(source)):,} | {figures} |", flush=True)


def memory(folder, scale):
    print("| records | time | a record | largest process |\n|---|---|---|---|")
    for count in (round(100_000 * scale), round(1_000_000 * scale)):
        source = write_catalog(folder / "scale.mrc", count, GENERAL)
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(convert_command(source), stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, *(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            time.sleep(0.1)
        if process.returncode:
            sys.exit(f"convert exited with {process.returncode}")
        elapsed = time.perf_counter() - start
        print(f"| {count:,} | {elapsed:.1f} s | {1e6 * elapsed / count:.0f} µs | {peak / 1e6:.0f} MB |", flush=True)
