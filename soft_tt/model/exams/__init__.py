"""Defines an exam session: its problem, its timetable and its solution."""
