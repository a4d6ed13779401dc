"""Why a problem has no timetable."""
