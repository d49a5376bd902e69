"""These modules follow decisions, corrections and proposals from one version of a record to another."""
