"""The Terms view: derived fields, decided across the batch."""
