"""Writes problems and timetables as tables that a person can read."""
