"""Makes classes and lessons of a teaching list, which has no times yet."""
