"""One module for each file format: how its records are cut out, read and written."""
