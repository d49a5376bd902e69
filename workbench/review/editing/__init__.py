"""What a reviewer does to a record by hand, without Qt: corrections, their checks, and find and replace."""
