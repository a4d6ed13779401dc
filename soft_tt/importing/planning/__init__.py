"""Makes classes of the meetings, and settles the times and rooms that they may take."""
