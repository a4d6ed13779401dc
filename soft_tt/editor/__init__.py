"""Changes a timetable by hand. `softtt edit` and `softtt move` both go through `editor.Editor`."""
