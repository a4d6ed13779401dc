"""Reads and writes the files of FET, the free timetabler: FET 5, and the official mode of FET 6."""
