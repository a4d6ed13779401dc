"""The plain scorer. It recomputes everything, shares no code with the search, and has the last word."""
