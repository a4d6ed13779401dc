"""Keeps a worker's chosen instructors, and all that rests on them, up to date."""
