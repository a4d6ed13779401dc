"""Explains why an exam session has no valid timetable, or none without clashes. It needs no Numba."""
