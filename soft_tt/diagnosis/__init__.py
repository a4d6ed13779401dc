"""Finds out why a problem has no timetable."""
