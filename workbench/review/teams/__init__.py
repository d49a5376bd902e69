"""Sharing a batch among reviewers: splitting a project into parts, and merging them back."""
