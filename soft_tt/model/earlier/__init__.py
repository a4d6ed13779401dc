"""Relates an earlier timetable to today's problem."""
