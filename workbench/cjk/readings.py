"""Moved to `workbench.chinese.readings`."""

from workbench.chinese.readings import HAN, all_syllables, readings, split_word

__all__ = ["HAN", "all_syllables", "readings", "split_word"]
