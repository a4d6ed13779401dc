"""Reads who may teach what, and how much."""
