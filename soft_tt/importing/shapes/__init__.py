"""Brings exports, grids and teaching lists to one flat table."""
