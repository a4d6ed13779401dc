"""Reads who may teach what: a sheet of instructors against courses, and `A or B` in a cell."""
