"""Wade-Giles to pinyin conversion, and the 987 that records it."""
