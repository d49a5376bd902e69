"""Writing pinyin from Chinese characters, by the ALA-LC rules."""
