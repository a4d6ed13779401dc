"""Making one timetable of the better parts of two."""
