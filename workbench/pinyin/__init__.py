"""Wade-Giles to pinyin conversion, and the 987 that records it."""

from workbench.pinyin.field_987 import Marker, arrived_status, marker, marker_index
from workbench.pinyin.job import PinyinRules

__all__ = ["Marker", "PinyinRules", "arrived_status", "marker", "marker_index"]
