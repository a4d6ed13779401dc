"""Reads and writes the curriculum-based files of ITC 2007, track 3."""
