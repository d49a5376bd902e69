"""The speed and memory of `convert`, beside pymarc and yaz-marcdump merely copying the same file."""

import shutil
import subprocess
import sys
import time
from contextlib import suppress

import psutil

from tests.benchmarks.catalog import ALL_NEED_WORK, ALL_WADE_GILES, GENERAL, write_catalog
from workbench.marc import Format

PYMARC_COPY = """
import sys, pymarc
with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as copy:
    for record in pymarc.MARCReader(source, hide_utf8_warnings=True):
        copy.write(record.as_marc())
"""
RUNS = 2
CATALOGS = (
    ("general", 100_000, GENERAL),
    ("all need work", 50_000, ALL_NEED_WORK),
    ("all Wade-Giles", 20_000, ALL_WADE_GILES),
)


def convert_command(source, *more):
    return [sys.executable, "-m", "workbench", "convert", source, "-o", source.with_name("out.mrc"), *more]


def seconds(command):
    """The better of two runs, start-up included."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def speed(folder, scale):
    print("| catalog | records | pymarc copy | convert | times pymarc's speed | with --jobs 1 | yaz-marcdump copy |")
    print("|---|---|---|---|---|---|---|")
    for name, count, share in CATALOGS:
        for encoding, to in (("UTF-8", Format.MARC), ("MARC-8", Format.MARC8)):
            source = write_catalog(folder / "speed.mrc", round(count * scale), share, to)
            baseline = seconds([sys.executable, "-c", PYMARC_COPY, source, folder / "out.mrc"])
            ours, alone = seconds(convert_command(source)), seconds(convert_command(source, "--jobs", "1"))
            yaz = ["yaz-marcdump", "-o", "marc", "-f", encoding.replace("MARC-", "marc"), "-t", "UTF-8", source]
            native = f"{seconds(yaz):.1f} s" if shutil.which(yaz[0]) else "not installed"
            figures = f"{baseline:.1f} s | {ours:.1f} s | {baseline / ours:.2f} | {baseline / alone:.2f} | {native}"
            print(f"| {name}, {encoding} | {round(count * scale):,} | {figures} |", flush=True)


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
