"""The kernels that change a timetable, and their state."""
