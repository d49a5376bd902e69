"""The project file: what it holds, how records get into it, and decisions with their history."""
