"""Reads and writes the files of an exam session."""
