"""Turns a registrar's export of a timetable into tables. `importer.py` shows the steps."""
