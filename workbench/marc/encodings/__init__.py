"""Character encodings: MARC-8, the legacy code pages, and telling one from another."""
