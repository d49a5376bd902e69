"""This package romanizes Korean fields and checks their pairs. It is imported only when Korean is met."""
