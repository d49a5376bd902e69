"""This package makes the pictures of the manual, by working through the demo batch in the real window."""
