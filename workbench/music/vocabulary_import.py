"""Importing LCMPT, LCGFT, LCDGT and place names from LC's downloads."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.music.downloads import UnreadableRecord, read_terms
from workbench.music.vocabulary import PLACE_SOURCES, ImportedTerm, save_terms
from workbench.progress import Progress, size_of

_PROGRESS_STEP = 1 << 18  # bytes


def import_vocabulary(
    paths: Sequence[Path],
    home: Path,
    progress: Progress | None = None,
    skipped: Callable[[str], None] | None = None,
) -> dict[str, int]:
    """Import every file or none, and count the terms of "lcmpt", "lcgft", "lcdgt" and "places" that they held.

    `progress(bytes done, total)` may raise to cancel. `skipped` is told of each record that cannot be read;
    without it, such a record stops the import.
    """
    counts: dict[str, int] = {}
    for vocabulary, count in save_terms(home, _terms(paths, progress, skipped)).items():
        name = "places" if vocabulary in PLACE_SOURCES else vocabulary
        counts[name] = counts.get(name, 0) + count
    return counts


def _terms(
    paths: Sequence[Path], progress: Progress | None, skipped: Callable[[str], None] | None
) -> Iterator[ImportedTerm]:
    sizes = [size_of([path]) for path in paths]
    total, before, reported = sum(sizes), 0, -_PROGRESS_STEP
    for path, size in zip(paths, sizes, strict=True):
        has_terms = False
        for offset, found in read_terms(path):
            if isinstance(found, UnreadableRecord):
                message = f"{path}, {found.place}: {found.cause}"
                if skipped is None:
                    raise WorkbenchError(f"{message}. Nothing was imported.")
                skipped(message)
            elif found:
                has_terms = True
                yield found
            if progress and before + offset - reported >= _PROGRESS_STEP:
                reported = before + offset
                progress(min(reported, total), total)
        if not has_terms:
            raise WorkbenchError(
                f"{path} has no LCMPT, LCGFT or LCDGT terms and no LC place names. Nothing was imported. "
                "Use LC's MARC authority records, or the MADS/RDF downloads of id.loc.gov."
            )
        before += size
    if progress:
        progress(total, total)
