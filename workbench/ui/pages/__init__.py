"""The pages fill the window, one at a time: the welcome page, and the five tabs of an open project."""
