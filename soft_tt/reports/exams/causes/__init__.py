"""Words the causes of `diagnosis/exams`."""
