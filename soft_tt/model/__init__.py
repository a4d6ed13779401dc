"""Problems, timetables and solutions as frozen types. No files and no search."""
