"""The search for an exam timetable. Its kernels are compiled only when a session is solved."""
