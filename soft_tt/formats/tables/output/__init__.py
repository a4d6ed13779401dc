"""The parts of `writing.py`: a problem as tables that a person can read."""
