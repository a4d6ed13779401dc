"""Reads an exam session from its own tables, and from those that it shares with the term."""
