"""Finds the columns that say when a class meets. `finding.py` shows the steps."""
