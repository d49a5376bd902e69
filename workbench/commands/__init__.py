"""These modules carry out the commands once their arguments are read, and print the results."""
