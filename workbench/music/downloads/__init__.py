"""Readers for the forms in which LC publishes its vocabularies."""

from workbench.music.downloads.reading import read_terms
from workbench.music.downloads.values import UnreadableRecord

__all__ = ["UnreadableRecord", "read_terms"]
