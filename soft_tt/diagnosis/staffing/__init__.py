"""Proves, without a search, that the instructors cannot be chosen."""
