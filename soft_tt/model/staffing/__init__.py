"""Describes the choice of instructors, and what binds those who are chosen."""
