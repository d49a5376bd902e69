"""Judging a passage: the facts that rules may know, and the rules in their order."""
