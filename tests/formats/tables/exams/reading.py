"""Provides what the tests of a session's tables share."""

import pytest

from soft_tt.errors import InputError
from soft_tt.formats.loading import load_any

# Periods 0 and 1 are on Monday, 2 and 3 on Tuesday.
HOURS = '[exams]\nfirst = 2027-05-10\nlast = 2027-05-11\nhours = ["09:00-12:00", "14:00-16:00"]\n'
BASE = {"exams": "exam\nA\nB\nC", "enrollments": "student,course\nS1,A;B\nS2,B;C", "settings": HOURS}


def session(tables, **texts):
    """Reads three exams in four periods, with these tables changed. None leaves a table out."""
    return load_any(tables(**{name: text for name, text in (BASE | texts).items() if text}), exams=True)


def refusal(tables, **texts):
    with pytest.raises(InputError) as caught:
        session(tables, **texts)
    assert all(finding.remedy for finding in caught.value.findings)
    return str(caught.value)


def students(problem):
    return {exam.id: set(exam.students) for exam in problem.exams}
