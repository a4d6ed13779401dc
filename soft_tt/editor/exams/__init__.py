"""Changes an exam timetable by hand."""
