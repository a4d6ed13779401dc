"""Writes problems and timetables as FET files."""
