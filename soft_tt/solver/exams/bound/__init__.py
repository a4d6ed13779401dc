"""Proves what every timetable of an exam session must cost, or that there is none. It needs no Numba.

Exams, periods and rooms go by their numbers here, and a set of them is the bits of one integer.
"""
