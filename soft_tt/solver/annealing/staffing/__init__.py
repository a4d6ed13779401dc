"""The moves of instructors. They are compiled only for a problem that has a choice of them."""
