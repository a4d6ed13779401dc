"""Defines problems, timetables and solutions as frozen types. It reads no files and does no search."""
