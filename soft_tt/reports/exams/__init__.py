"""Shows an exam timetable: the summary, the reports, and the lists that an office hands out."""
