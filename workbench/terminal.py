"""What a command shows while it works, and when it has finished."""

import os
import sys
from collections.abc import Sequence
from typing import Any, TextIO

# A catalog can give the same warning a million times. Rejected records are always named.
MOST_WARNINGS_PRINTED = 200


class Terminal:
    """Progress and problems, on standard error."""

    def __init__(self) -> None:
        self._warnings = 0
        self._bar: Any = None
        if sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=100, leave=False, delay=0.5, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")

    def progress(self, done: int, total: int) -> None:
        if self._bar is not None:
            self._bar.update(min(100, 100 * done / max(total, 1)) - self._bar.n)

    def warn(self, text: str) -> None:
        self._warnings += 1
        if self._warnings <= MOST_WARNINGS_PRINTED:
            self._say(f"warning: {text}")

    def tell(self, problem: tuple[str, bool]) -> None:
        text, rejected = problem
        self._say(f"error: {text}") if rejected else self.warn(text)

    def close(self) -> None:
        if self._warnings > MOST_WARNINGS_PRINTED:
            self._say(f"... and {self._warnings - MOST_WARNINGS_PRINTED:,} more warnings: see --report.")
        if self._bar is not None:
            self._bar.close()

    def _say(self, line: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        say(line, sys.stderr)


def say(line: str, stream: TextIO | None) -> None:
    """The work goes on, and keeps its exit code, when nobody is reading: `convert ... | head`."""
    if stream is None:
        return
    try:
        # Record text could hold a terminal's escape sequences.
        print("".join(char if char.isprintable() else " " for char in line), file=stream, flush=True)
    except OSError:
        # Python flushes the stream once more as it exits.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def say_counts(counts: Sequence[tuple[str, int]]) -> None:
    for label, count in counts:
        say(f"{label:<36}{count:>11,}", sys.stdout)
