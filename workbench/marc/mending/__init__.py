"""Reading what a record means where an earlier system has left it otherwise."""
