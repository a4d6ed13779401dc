"""Gives the readers of all tables their header, derived columns, and rows that report errors."""
