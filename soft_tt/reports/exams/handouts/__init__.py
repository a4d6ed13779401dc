"""Works out the seats and the duties of a finished exam timetable."""
