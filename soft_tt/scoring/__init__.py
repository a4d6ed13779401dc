"""Scores timetables from nothing. This scorer shares no code with the search, and has the last word."""
