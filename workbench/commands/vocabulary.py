"""The `vocabulary` command imports LC's vocabularies."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from workbench.folders import user_folder
from workbench.music.vocabulary_import import import_vocabulary
from workbench.terminal import Terminal, print_counts


def import_vocabularies(files: Sequence[Path]) -> int:
    with closing(Terminal()) as terminal:
        imported = import_vocabulary(files, user_folder(), terminal.progress, terminal.warn)
    print_counts([(f"Terms imported: {vocabulary}", count) for vocabulary, count in imported.items()])
    return 0
