"""These modules serve the Headings page, where a name or title is decided across the whole batch."""
