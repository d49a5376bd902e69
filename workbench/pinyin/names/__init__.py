"""Personal names: those established by usage, and those in a library's authority files."""
