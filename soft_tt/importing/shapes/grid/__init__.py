"""Unfolds a grid into a row for each meeting. `unfolding.py` shows the steps."""
