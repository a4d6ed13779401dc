"""One worker's timetable, with the running costs and the basic changes that all methods share."""
