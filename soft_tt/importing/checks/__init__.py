"""Checks a reading against the rows that it came from."""
