"""A reviewer settles a subfield a syllable at a time, as in an input method, and the rest is ranked again."""
