"""Fusion, also called optimal recombination: making one timetable of the better parts of two."""
