"""Music facets (046, 348, 370, 382, 385, 386 and 655), derived from LCSH and coded data."""

from workbench.music.rules import MusicRules

__all__ = ["MusicRules"]
