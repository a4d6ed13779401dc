"""Reads each of the tables into one shared `Draft`."""
