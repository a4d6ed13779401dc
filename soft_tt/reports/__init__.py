"""Presents what the scorer found on the terminal, to other programs and on the web."""
