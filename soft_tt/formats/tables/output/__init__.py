"""Problems and timetables as tables that a person can read."""
