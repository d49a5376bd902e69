"""The tables in which a heading or phrase is looked up, instead of being converted by syllable."""
