"""Moved to `workbench.chinese.alignment`."""

from workbench.chinese.alignment import Pair, align, is_character, units

__all__ = ["Pair", "align", "is_character", "units"]
