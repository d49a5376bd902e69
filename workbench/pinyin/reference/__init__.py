"""Reference files hold records that are in pinyin already, and so can answer questions about Wade-Giles."""
