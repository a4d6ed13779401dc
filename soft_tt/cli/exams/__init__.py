"""Does the part of each command that is only for exams."""
