"""What the window shows of a project, without Qt."""
