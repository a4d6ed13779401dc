"""Reads and writes files. Each format knows the model and nothing of the search."""
