"""Running the rules over a batch, keeping decisions, and exporting: source + proposals + decisions."""
