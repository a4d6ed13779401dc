"""Writes a timetable for people and for other programs. `softtt export` and the editor both come here."""
