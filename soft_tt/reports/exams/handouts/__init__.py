"""Works out what an office hands out for an exam session: seats, duties, lists and calendars."""
