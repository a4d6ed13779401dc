"""A reader for each table, all of which fill one `Draft`."""
