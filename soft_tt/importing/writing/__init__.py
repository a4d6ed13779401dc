"""Writes the tables and the log of an import."""
