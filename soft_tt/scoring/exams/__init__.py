"""Scores an exam timetable from nothing. The search has its own kernels, which tests hold equal to this."""
