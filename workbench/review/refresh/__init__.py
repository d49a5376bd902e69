"""A refresh takes a fresh export of the catalog as a project's source."""
