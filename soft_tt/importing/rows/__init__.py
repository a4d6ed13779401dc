"""Reads the rows of a timetable into meetings, once the columns are known."""
