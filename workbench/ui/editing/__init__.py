"""Editing whole records, and many at once: the dialogs, and what saves their results."""
