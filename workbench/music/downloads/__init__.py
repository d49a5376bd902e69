"""Readers for the forms in which LC publishes its vocabularies."""

from workbench.music.downloads.reading import read_terms
from workbench.music.downloads.values import Problem

__all__ = ["Problem", "read_terms"]
