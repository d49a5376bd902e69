"""These are the parts of the Headings view."""
